package backends

import (
	"context"

	"github.com/slimsat/slimsat/internal/engine/sat"
	"github.com/slimsat/slimsat/internal/search/optimize"
)

// Builtin returns slimsat's own backend: core-guided search, then linear search on
// what the cores leave, both on the built-in SAT solver. It counts ticks, not time.
func Builtin() Backend { return &builtin{oracle: sat.New()} }

type builtin struct {
	oracle *sat.Solver
	solver optimize.Solver
}

func (b *builtin) Solve(ctx context.Context, p Problem) (Answer, error) {
	b.oracle.Reset()
	b.oracle.Interrupt(ctx.Done())
	status, model := b.solver.Solve(b.oracle, p.Formula, p.Hint, p.Work, p.Seed)
	return Answer{Status: status, Model: model, Work: b.oracle.Ticks()}, nil
}

// Linear returns the variant that skips core-guided search. SLIM learns which of the two suits a formula.
func (b *builtin) Linear() Backend {
	return &builtin{oracle: b.oracle, solver: optimize.Solver{LinearOnly: true}}
}

func (b *builtin) Close() error { return nil }
