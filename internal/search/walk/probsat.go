package walk

import (
	"math"
	"math/rand/v2"

	"github.com/slimsat/slimsat/internal/engine/random"
	"github.com/slimsat/slimsat/wcnf"
)

// ProbSAT is a focused random walk that takes every clause as hard (Balint and Schöning, 2012).
// It excels on formulas without structure. It needs only break counts, so it
// keeps its own: a flip then costs a fraction of one on the Engine.
type ProbSAT struct {
	formula   *wcnf.Formula
	index     *wcnf.Occurrences
	values    wcnf.Assignment
	supports  []support // by clause
	breaks    []int32   // by variable: the clauses that rest on it alone
	falsified []uint32
	ticks     int64

	rng     random.Source
	chances [32]float64 // by break count
	sums    []float64
}

// support counts a clause's true literals. critical is as in an Engine's clause.
type support struct{ trues, critical uint32 }

// NewProbSAT starts a walk at a copy of a. The formula must be normalised.
func NewProbSAT(f *wcnf.Formula, a wcnf.Assignment, rng *rand.Rand) *ProbSAT {
	s := &ProbSAT{
		formula: f, index: f.Occurrences(), rng: random.From(rng), values: make(wcnf.Assignment, f.NumVars()),
		supports: make([]support, f.NumClauses()), breaks: make([]int32, f.NumVars()),
	}
	// The paper's choice: polynomial for 3-SAT, exponential for longer clauses.
	length := float64(f.NumLits()) / float64(max(f.NumClauses(), 1))
	for breaks := range s.chances {
		if s.chances[breaks] = math.Pow(0.9+float64(breaks), -2.06); length > 3.5 {
			s.chances[breaks] = math.Pow(min(0.75*length, 5.4), -float64(breaks))
		}
	}
	s.Restart(a)
	return s
}

// Restart moves to a copy of a.
func (s *ProbSAT) Restart(a wcnf.Assignment) {
	copy(s.values, a)
	clear(s.breaks)
	s.falsified = s.falsified[:0]
	for c := range s.supports {
		state := &s.supports[c]
		*state = support{}
		for _, l := range s.formula.Clause(c) {
			if a.Holds(l) {
				*state = support{state.trues + 1, state.critical ^ uint32(l.Var())}
			}
		}
		switch state.trues {
		case 0:
			state.critical, s.falsified = uint32(len(s.falsified)), append(s.falsified, uint32(c))
		case 1:
			s.breaks[state.critical]++
		}
	}
	s.ticks += int64(s.formula.NumLits())
}

// Values returns the current assignment. The caller must not change it.
func (s *ProbSAT) Values() wcnf.Assignment { return s.values }

// NumFalsified returns the number of clauses that it falsifies.
func (s *ProbSAT) NumFalsified() int { return len(s.falsified) }

// Ticks returns the work done so far.
func (s *ProbSAT) Ticks() int64 { return s.ticks }

// Walk flips for about budget ticks, and reports whether it has reached a solution.
func (s *ProbSAT) Walk(budget int64) bool {
	for limit := s.ticks + budget; len(s.falsified) > 0 && s.ticks < limit; {
		s.satisfy(s.choose(s.formula.Clause(int(s.falsified[s.rng.Below(len(s.falsified))]))))
	}
	return len(s.falsified) == 0
}

// choose draws a literal, with the best odds for those that break least.
func (s *ProbSAT) choose(lits []wcnf.Lit) wcnf.Lit {
	sums, total := s.sums[:0], 0.0
	for _, l := range lits {
		total += s.chances[min(int(s.breaks[l.Var()]), len(s.chances)-1)]
		sums = append(sums, total)
	}
	s.sums = sums
	s.ticks += int64(2 + len(lits))
	chosen, drawn := 0, total*s.rng.Float()
	for chosen < len(lits)-1 && sums[chosen] < drawn {
		chosen++
	}
	return lits[chosen]
}

// satisfy makes a false literal true.
func (s *ProbSAT) satisfy(l wcnf.Lit) {
	s.values.Set(l)
	v, gained, lost := uint32(l.Var()), s.index.Of(l), s.index.Of(l.Not())
	s.breaks[v] = 0
	for _, c := range gained {
		state := &s.supports[c]
		switch state.trues++; state.trues {
		case 1:
			last := s.falsified[len(s.falsified)-1]
			s.falsified[state.critical], s.supports[last].critical = last, state.critical
			s.falsified, state.critical = s.falsified[:len(s.falsified)-1], 0
			s.breaks[v]++
		case 2:
			s.breaks[state.critical]--
		}
		state.critical ^= v
	}
	for _, c := range lost {
		state := &s.supports[c]
		state.critical ^= v
		switch state.trues--; state.trues {
		case 0:
			state.critical, s.falsified = uint32(len(s.falsified)), append(s.falsified, c)
		case 1:
			s.breaks[state.critical]++
		}
	}
	s.ticks += int64(len(gained) + len(lost))
}
