package recovery

import (
	"slices"

	"github.com/slimsat/slimsat/wcnf"
)

// Census counts what a model has recovered. Each recovered sum is of one kind.
type Census struct {
	// Gates are the encoder's variables that the model does without, each a function of those before it.
	Gates int
	// Clauses is how many hard clauses the sums replace.
	Clauses int

	ExactlyOne, AtMostOne, Parities, Counts, Weighted int
	// Conditional sums are counts or weighted sums that some literal switches off.
	Conditional int

	// Proved is how many of the sums are proved. The others are estimates.
	Proved int
}

// add counts a sum in its natural form.
func (c *Census) add(s *finding) {
	count := !slices.ContainsFunc(s.Terms, func(t wcnf.Term) bool { return t.Coef != 1 })
	switch {
	case s.Parity:
		c.Parities++
	case count && s.Min == 1 && s.Max == 1:
		c.ExactlyOne++
	case count && s.Max == 1:
		c.AtMostOne++
	case count:
		c.Counts++
	case conditions(&s.Sum) > 0:
		c.Conditional++
	default:
		c.Weighted++
	}
	if s.proved {
		c.Proved++
	}
}

// conditions counts the literals that alone can meet one bound of a sum.
func conditions(s *wcnf.Sum) (count int) {
	total := s.Total()
	for _, t := range s.Terms {
		if s.Min < s.Max && (s.Max < total && total-t.Coef <= s.Max || s.Min > 0 && t.Coef >= s.Min) {
			count++
		}
	}
	return count
}

// isTrivial reports whether a sum says no more than a few short clauses would.
func isTrivial(s *wcnf.Sum) bool {
	if s.Parity || s.Min > 0 {
		return false
	}
	rest, bound := len(s.Terms), s.Max
	total := s.Total()
	for _, t := range s.Terms {
		if total-t.Coef <= s.Max {
			rest, bound = rest-1, bound-t.Coef
		}
	}
	for _, t := range s.Terms {
		if total-t.Coef > s.Max && t.Coef > bound {
			rest--
		}
	}
	return rest < 3
}
