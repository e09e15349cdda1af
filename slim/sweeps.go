package slim

import (
	"time"

	"github.com/slimsat/slimsat/internal/search"
)

// sweeps gives each small window a short visit, for a fair solution everywhere, and then only long ones.
// From a fair start, a long visit makes a short one needless, so the first are as long as the time left allows.
type sweeps struct {
	env         *search.Env
	short, long search.Search
	first       *plans  // of short
	visits      int     // the short ones to come
	poor        bool    // the start
	regained    float64 // by the first long visits, as in partGained
}

func newSweeps(env *search.Env) *sweeps {
	short, long, p := newWindowPlans(env), newWindowPlans(env), &env.Params.Windows
	short.addSmall(p.ShortBudget / 2)
	long.addSmall(p.LongBudget)
	visits := env.Formula.NumVars() / p.Size * 7 / 4 // windows overlap, and a part that the sweep misses costs more than shorter visits do
	return &sweeps{env: env, short: short.search(), long: long.search(), first: short.plans, visits: visits}
}

// Run implements search.Search. A turn is one window.
func (s *sweeps) Run(int64) (spent int64, more bool) {
	if s.visits--; s.visits < 0 {
		return s.revisit()
	}
	began, gain := time.Now(), s.env.Gain
	spent, more = s.short.Run(1)
	// A window that loses half of its cost had a poor start, and so has its boundary. That would spoil a long visit.
	if s.poor = s.poor || s.partGained(gain) > 0.5; !s.poor {
		s.fit(search.Seconds(s.env.Repeatable, spent, time.Since(began)))
	}
	return spent, more
}

// revisit makes a long visit. It ends if the windows are hampered.
func (s *sweeps) revisit() (spent int64, more bool) {
	const probes = 12
	gain := s.env.Gain
	spent, more = s.long.Run(1)
	if s.visits >= -probes {
		s.regained += s.partGained(gain) / probes
	}
	return spent, more && !s.isHampered()
}

// isHampered reports whether the first long visits still gain much. Then the boundaries hold the windows back, and another course should follow.
func (s *sweeps) isHampered() bool {
	const much = 0.25
	return s.regained > much
}

// partGained returns what the thread has gained since, over the mean cost of a window.
func (s *sweeps) partGained(since uint64) float64 {
	share := float64(s.env.Params.Windows.Size) / float64(s.env.Formula.NumVars()) * float64(s.env.Cost())
	return float64(s.env.Gain-since) / max(share, 1)
}

// fit moves the length of the first visits towards that at which their sweep ends just before the run.
func (s *sweeps) fit(took float64) {
	const share, mostChange = 0.85, 2
	p, left := &s.env.Params.Windows, s.env.SecondsLeft()
	change := min(max(share*left/float64(s.visits+1)/max(took, 1e-9), 1.0/mostChange), mostChange)
	for _, plan := range s.first.all {
		plan.budget = min(max(int64(change*float64(plan.budget)), p.ShortBudget/2), p.LongBudget)
	}
}
