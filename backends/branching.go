package backends

import (
	"context"
	"math/rand/v2"

	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/search/branch"
	"github.com/slimsat/slimsat/wcnf"
)

// branchingSlice is the work, in ticks, between two looks at the context.
const branchingSlice = search.TicksPerSecond / 200

// Branching returns the variant that runs branch and bound on the linear relaxation.
// It computes in floating point, so its answers are untrusted.
func (b *builtin) Branching() Backend { return new(branching) }

type branching struct {
	search branch.Search
	best   cheapest
}

func (b *branching) Solve(ctx context.Context, p Problem) (Answer, error) {
	b.best.formula, b.best.cost = p.Formula, search.NoCost
	if p.Hint != nil {
		b.best.Offer(p.Hint)
	}
	b.search.Load(p.Formula, &b.best, rand.New(rand.NewPCG(p.Seed, 0)))
	answer, more := Answer{Untrusted: true}, true
	for more && answer.Work < p.Work && ctx.Err() == nil {
		var spent int64
		spent, more = b.search.Run(min(p.Work-answer.Work, branchingSlice))
		answer.Work += spent
	}
	switch found := b.best.cost != search.NoCost; {
	case found && more:
		answer.Status, answer.Model = wcnf.Satisfiable, b.best.model
	case found:
		answer.Status, answer.Model = wcnf.Optimal, b.best.model
	case !more:
		answer.Status = wcnf.Unsatisfiable
	}
	return answer, nil
}

func (b *branching) Close() error { return nil }

// cheapest is the judge of one instance.
type cheapest struct {
	formula *wcnf.Formula
	model   wcnf.Assignment
	cost    uint64
}

func (c *cheapest) Cost() uint64 { return c.cost }

func (c *cheapest) Offer(a wcnf.Assignment) bool {
	cost, err := c.formula.Cost(a)
	if err != nil || cost >= c.cost {
		return false
	}
	c.model, c.cost = append(c.model[:0], a...), cost
	return true
}
