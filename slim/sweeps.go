package slim

import (
	"time"

	"github.com/slimsat/slimsat/internal/search"
)

// sweeps gives each small window a short visit, for a fair solution everywhere, and then only long ones.
// A long visit makes a short one needless, so the first are as long as the time left allows.
type sweeps struct {
	env         *search.Env
	short, long search.Search
	first       *plans // of short
	visits      int    // the short ones to come
}

func newSweeps(env *search.Env) *sweeps {
	short, long, p := newWindowPlans(env), newWindowPlans(env), &env.Params.Windows
	short.addSmall(p.ShortBudget / 2)
	long.addSmall(p.LongBudget)
	return &sweeps{env, short.search(), long.search(), short.plans, env.Formula.NumVars() / p.Size * 5 / 4} // windows overlap
}

// Run implements search.Search. A turn is one window.
func (s *sweeps) Run(int64) (spent int64, more bool) {
	if s.visits--; s.visits < 0 {
		return s.long.Run(1)
	}
	began := time.Now()
	spent, more = s.short.Run(1)
	s.fit(search.Seconds(s.env.Repeatable, spent, time.Since(began)))
	return spent, more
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
