package descent

import (
	"time"

	"github.com/slimsat/slimsat/internal/search"
)

const (
	// rivalShare is the time of the search that is behind, over that of the other.
	rivalShare = 0.05
	// headStartPasses is how long the whole runs alone, in passes over the formula.
	headStartPasses = 16
	// Windows leave seams, so they lead only while they gain this many times as fast.
	handicap = 10
)

// race runs weighting search on the whole formula, or windows, by how fast each has lately gained.
// On the whole, the cost is pressed only as fast as the hardest part gets back to a solution, which can stall all the rest.
// Until the whole has halved the cost, the one that is behind keeps a share, so the choice is not final.
type race struct {
	env                    *search.Env
	whole                  trailingSearch
	windows                search.Search
	wholePace, windowsPace pace
	start                  uint64 // the cost
	headStart              int64  // the ticks that the whole has yet to run alone
}

type trailingSearch interface {
	search.Search
	search.Trailing
}

func newRace(env *search.Env, whole trailingSearch, windows search.Search) *race {
	return &race{env: env, whole: whole, windows: windows, start: env.Cost(), headStart: headStartPasses * int64(search.Size(env.Formula))}
}

type pace struct {
	gain, seconds float64 // over the last few turns
	total         float64 // seconds
}

func (p *pace) note(gain uint64, seconds float64) {
	const memory = 0.7
	*p = pace{memory*p.gain + float64(gain), memory*p.seconds + seconds, p.total + seconds}
}

func (r *race) windowsLead() bool {
	return r.windowsPace.gain*r.wholePace.seconds > handicap*r.wholePace.gain*r.windowsPace.seconds
}

// Run implements search.Search.
func (r *race) Run(budget int64) (spent int64, more bool) {
	lowest, _ := r.whole.Headway()
	warming := lowest > r.start/2
	inWindows := warming && r.headStart <= 0 && r.windowsPace.total < rivalShare*r.wholePace.total
	if r.windowsLead() {
		inWindows = r.wholePace.total >= rivalShare*r.windowsPace.total
	}
	gain, began := r.env.Gain, time.Now()
	if inWindows {
		spent, more = r.windows.Run(budget)
		r.windowsPace.note(r.env.Gain-gain, search.Seconds(r.env.Repeatable, spent, time.Since(began)))
		return spent, more
	}
	spent, more = r.whole.Run(budget)
	r.headStart -= spent
	_, headway := r.whole.Headway() // its gains on the incumbent would hide behind those of the windows
	r.wholePace.note(headway, search.Seconds(r.env.Repeatable, spent, time.Since(began)))
	return spent, more
}

// Headway implements search.Trailing, for the one that leads.
func (r *race) Headway() (lowest, headway uint64) {
	if r.windowsLead() {
		return r.env.Cost(), 0
	}
	return r.whole.Headway()
}
