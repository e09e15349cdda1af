package start

import (
	"math"

	"github.com/slimsat/slimsat/wcnf"
)

// luckyPasses is how often the clauses are read before luck is given up.
const luckyPasses = 4

// lucky returns a solution found without a SAT solver and the ticks that took, or nil if there is no
// such luck. It reads the formula in order, where a solver would miss the cache at every step.
func lucky(f *wcnf.Formula, votes []float64) (wcnf.Assignment, int64) {
	m := mender{votes: votes, values: make(wcnf.Assignment, f.NumVars()), changed: make([]bool, f.NumVars())}
	for v, vote := range m.votes {
		m.values[v] = vote > 0
	}
	work := cover(f, votes, m.values)
	for pass := 1; pass <= luckyPasses; pass++ {
		solved := true
		for c := range f.NumClauses() {
			if f.IsHard(c) && !m.values.Satisfies(f.Clause(c)) {
				if solved = false; !m.mend(f.Clause(c)) {
					return nil, 0
				}
			}
		}
		if solved && !keepsHardSums(f, m.values) {
			break
		}
		if solved {
			return m.values, work + int64(pass*f.NumLits())
		}
	}
	return nil, 0
}

func keepsHardSums(f *wcnf.Formula, a wcnf.Assignment) bool {
	for i := range f.NumSums() {
		if sum := f.Sum(i); sum.Weight == wcnf.Hard && sum.Violation(sum.Value(a)) > 0 {
			return false
		}
	}
	return true
}

// mender starts from the values that the soft clauses ask for, and changes each at most once.
type mender struct {
	votes   []float64
	values  wcnf.Assignment
	changed []bool
}

// mend satisfies a falsified clause where that loses the fewest votes, and reports whether it could.
func (m *mender) mend(clause []wcnf.Lit) bool {
	best, least := clause[0], math.Inf(1)
	for _, l := range clause {
		if loss := math.Abs(m.votes[l.Var()]); loss < least && !m.changed[l.Var()] {
			best, least = l, loss
		}
	}
	if m.changed[best.Var()] {
		return false
	}
	m.values.Set(best)
	m.changed[best.Var()] = true
	return true
}
