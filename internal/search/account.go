package search

import (
	"github.com/slimsat/slimsat/incumbent"
	"github.com/slimsat/slimsat/wcnf"
)

// Account is a thread's Judge. It passes offers to the incumbent, and adds up what came of them.
type Account struct {
	// Gain is the cost that offers have taken off, and Bound the highest that the thread has proved.
	Gain, Bound uint64
	// Overhead is the ticks that no search has reported: those of checking offers, and of shared setup.
	Overhead int64
	// OnGain and OnBound, if set, hear of each cheaper solution and each higher bound.
	OnGain  func(incumbent.Verdict)
	OnBound func(bound uint64)

	incumbent *incumbent.Incumbent
}

func (a *Account) Cost() uint64                        { return a.incumbent.Cost() }
func (a *Account) CopyBest(dst wcnf.Assignment) uint64 { return a.incumbent.CopyTo(dst) }
func (a *Account) Offer(x wcnf.Assignment) bool        { return a.note(a.incumbent.Offer(x)) }
func (a *Account) Absorb(x wcnf.Assignment) bool       { return a.note(a.incumbent.Absorb(x)) }

// Merge offers the best solution with some literals made true.
func (a *Account) Merge(changes []wcnf.Lit) bool { return a.note(a.incumbent.Merge(changes)) }

// Follow returns a copy of the best solution that catches up on demand.
func (a *Account) Follow() *incumbent.Follower { return a.incumbent.Follow() }

func (a *Account) RaiseBound(bound uint64) {
	if bound > a.Bound {
		if a.Bound = bound; a.OnBound != nil {
			a.OnBound(bound)
		}
	}
}

func (a *Account) note(v incumbent.Verdict) (fell bool) {
	if a.Overhead += v.Work; v.Before != NoCost {
		a.Gain += v.Before - v.After
	}
	if v.After < v.Before && a.OnGain != nil {
		a.OnGain(v)
	}
	return v.After < v.Before
}
