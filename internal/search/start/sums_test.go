package start

import (
	"testing"

	"github.com/slimsat/slimsat/internal/presolve/simplify"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/testkit/brute"
)

func TestStartsRespectSums(t *testing.T) {
	for seed := range uint64(500) {
		input := brute.WithSums(seed, 9)
		r := simplify.Normalize(input)
		if r.Unsatisfiable {
			continue
		}
		if solution, _ := lucky(r.Formula, softVotes(r.Formula)); solution != nil {
			if _, err := r.Formula.Cost(solution); err != nil {
				t.Fatalf("seed %d, luck: %v", seed, err)
			}
		}
		best, _ := brute.Optimum(input)
		for i, create := range []func(*search.Env) search.Search{NewGreedy, func(env *search.Env) search.Search { return NewSAT(env) }} {
			env := search.NewEnv(t.Context(), r.Formula, seed)
			for s, more := create(env), true; more; {
				_, more = s.Run(1000)
			}
			if refuted, solved := env.Bound == search.NoCost, env.Cost() != search.NoCost; refuted != (best == nil) || solved != (best != nil) {
				t.Fatalf("seed %d, start %d: refuted %v, solved %v", seed, i, refuted, solved)
			}
		}
	}
}
