package slim

import (
	"slices"
	"testing"

	"github.com/slimsat/slimsat/internal/presolve/simplify"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/wcnf"
)

func TestSweepsGoOnUnderOtherNumbers(t *testing.T) {
	// A path on the variables from first on. Those before it are unused, so the reduction renames the others.
	path := func(first int) *search.Env {
		var b wcnf.Builder
		for v := first; v < 12_000; v++ {
			b.Soft(1, v, v+1)
			b.Soft(1, -v)
		}
		f, _ := b.Build()
		reduction := simplify.Normalize(f)
		env := search.NewEnv(t.Context(), reduction.Formula, 1)
		env.Input, env.Reduction = f, reduction
		env.Offer(make(wcnf.Assignment, env.Formula.NumVars()))
		return env
	}
	swept := func(env *search.Env) (origins []wcnf.Var) {
		for _, v := range commonSweep(env).Reached() {
			origins = append(origins, env.Reduction.Origin(v))
		}
		return origins
	}
	from, to := path(100), path(1)
	former := search.Shared(from, sweepsName, newSweeps)
	former.Run(1)
	carry(from).Resume(to)
	if len(swept(from)) == 0 || !slices.Equal(swept(from), swept(to)) {
		t.Errorf("it had swept %d variables, and goes on with %d, or with others", len(swept(from)), len(swept(to)))
	}
	if s := search.Shared(to, sweepsName, newSweeps); s.visits != former.visits {
		t.Errorf("it has %d short visits to come, and had %d", s.visits, former.visits)
	}
}
