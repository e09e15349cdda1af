// Package incumbent keeps the best solution of a formula. It is the one judge:
// it checks every offer itself, at a cost in proportion to what changed.
package incumbent

import (
	"math"
	"sync"
	"sync/atomic"

	"github.com/slimsat/slimsat/wcnf"
)

// NoCost is the cost while there is no solution.
const NoCost uint64 = math.MaxUint64

// Incumbent is the best solution so far. It is safe for concurrent use.
type Incumbent struct {
	formula *wcnf.Formula
	cost    atomic.Uint64

	mu      sync.Mutex
	tally   *wcnf.Tally
	diff    []wcnf.Lit
	undo    []wcnf.Lit
	parts   partition
	journal journal
}

// Verdict is the outcome of an offer.
type Verdict struct {
	// Accepted says that the incumbent changed, perhaps at equal cost.
	Accepted bool
	// Before and After are the incumbent's costs.
	Before, After uint64
	// Work is the ticks that checking took.
	Work int64
}

// New returns an incumbent without a solution.
func New(f *wcnf.Formula) *Incumbent {
	in := &Incumbent{formula: f}
	in.cost.Store(NoCost)
	return in
}

// Cost returns the best solution's cost, or NoCost.
func (in *Incumbent) Cost() uint64 { return in.cost.Load() }

// CopyTo fills dst with the best solution and returns its cost.
// While there is none it returns NoCost and leaves dst alone.
func (in *Incumbent) CopyTo(dst wcnf.Assignment) uint64 {
	in.mu.Lock()
	defer in.mu.Unlock()
	if in.tally != nil {
		copy(dst, in.tally.Values())
	}
	return in.Cost()
}

// Offer accepts a if it is a solution and costs no more than the best.
func (in *Incumbent) Offer(a wcnf.Assignment) Verdict {
	return in.judge(func(v *Verdict) {
		if in.tally == nil {
			in.begin(a, v)
			return
		}
		in.diff = in.tally.Values().AppendDiff(in.diff[:0], a)
		in.apply(in.diff, v)
	})
}

// Merge makes the literals true in the best solution, if the result is a solution and
// costs no more. Changes found against an older version are thus rechecked for free.
func (in *Incumbent) Merge(changes []wcnf.Lit) Verdict {
	return in.judge(func(v *Verdict) {
		if in.tally != nil {
			in.apply(changes, v)
		}
	})
}

func (in *Incumbent) judge(try func(*Verdict)) Verdict {
	in.mu.Lock()
	defer in.mu.Unlock()
	v := Verdict{Before: in.Cost()}
	try(&v)
	if v.Accepted {
		in.cost.Store(in.tally.Cost())
	}
	v.After = in.Cost()
	return v
}

func (in *Incumbent) begin(a wcnf.Assignment, v *Verdict) {
	v.Work += int64(in.formula.NumLits())
	if _, err := in.formula.Cost(a); err == nil {
		in.tally, v.Accepted = wcnf.NewTally(in.formula, a), true
	}
}

func (in *Incumbent) apply(changes []wcnf.Lit, v *Verdict) {
	before := in.tally.Cost()
	in.undo = in.undo[:0]
	for _, l := range changes {
		if !in.tally.Values().Holds(l) {
			in.undo = append(in.undo, l.Not())
			v.Work += int64(in.tally.Set(l))
		}
	}
	if in.tally.Feasible() && in.tally.Cost() <= before {
		v.Accepted = v.Accepted || len(in.undo) > 0
		in.journal.note(in.undo, in.formula.NumVars())
		return
	}
	for i := len(in.undo) - 1; i >= 0; i-- {
		v.Work += int64(in.tally.Set(in.undo[i]))
	}
}
