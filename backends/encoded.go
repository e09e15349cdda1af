package backends

import (
	"context"
	"fmt"

	"github.com/slimsat/slimsat/internal/engine/encode"
	"github.com/slimsat/slimsat/wcnf"
)

// ticksPerEncodedLit is about the work of writing a literal of an encoding, and of extending a hint over it.
const ticksPerEncodedLit = 8

// SumSolver is a Backend that reads a formula's sums. All those of this package are.
type SumSolver interface {
	Backend
	// SolvesSums only marks the type.
	SolvesSums()
}

func (*builtin) SolvesSums()           {}
func (*giniBackend[L, V]) SolvesSums() {}
func (*supervisor) SolvesSums()        {}
func (encoded) SolvesSums()            {}

// WithSums returns b if it is a SumSolver. Otherwise it returns one that gives b an encoding of the sums as clauses.
func WithSums(b Backend) SumSolver {
	if solver, ok := b.(SumSolver); ok {
		return solver
	}
	return encoded{b}
}

type encoded struct{ Backend }

func (e encoded) Solve(ctx context.Context, p Problem) (Answer, error) {
	clauses, err := encodeSums(p, anySum)
	if err != nil {
		return Answer{Work: 1}, err
	}
	answer, err := e.Backend.Solve(ctx, clauses)
	return decode(answer, clauses, p), err
}

func anySum(*wcnf.Sum) bool { return true }

// encodeSums returns p with the chosen sums as clauses.
func encodeSums(p Problem, chosen func(*wcnf.Sum) bool) (Problem, error) {
	e, err := encode.Some(p.Formula, chosen)
	if err != nil {
		return p, fmt.Errorf("the sums are too large to encode: %w", err)
	}
	if e.Formula != p.Formula && p.Hint != nil {
		p.Hint = e.Extend(p.Hint)
	}
	p.Formula = e.Formula
	return p, nil
}

// decode turns an answer to the encoding of p into one to p.
func decode(answer Answer, encoding, p Problem) Answer {
	if encoding.Formula != p.Formula {
		answer.Model = answer.Model[:min(len(answer.Model), p.Formula.NumVars())]
		answer.Work += ticksPerEncodedLit * int64(encoding.Formula.NumLits())
	}
	return answer
}
