package search_test

import (
	"context"
	"fmt"

	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/wcnf"
)

// oneFlip offers the best solution with one random variable inverted.
type oneFlip struct{ *search.Env }

func newOneFlip(env *search.Env) search.Search { return oneFlip{env} }

func (s oneFlip) Run(budget int64) (spent int64, more bool) {
	const ticksPerTry = 20
	for ; spent < budget; spent += ticksPerTry {
		s.Merge([]wcnf.Lit{wcnf.Lit(s.Rand.IntN(2 * s.Formula.NumVars()))})
	}
	return spent, !s.Done()
}

func Example_addASearch() {
	var b wcnf.Builder
	b.Hard(1, 2)
	b.Soft(3, -1)
	b.Soft(3, -2)
	f, _ := b.Build()

	env := search.NewEnv(context.Background(), f, 1)
	env.Offer(wcnf.Assignment{true, true})
	newOneFlip(env).Run(1000)
	fmt.Println(env.Cost())
	// Output: 3
}
