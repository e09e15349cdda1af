package slim

import (
	"testing"

	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/search/optimize"
	"github.com/slimsat/slimsat/internal/search/walk"
	"github.com/slimsat/slimsat/internal/session"
	"github.com/slimsat/slimsat/wcnf"
)

// envAt returns an environment whose incumbent is a.
func envAt(t *testing.T, f *wcnf.Formula, a wcnf.Assignment) *search.Env {
	t.Helper()
	env := search.NewEnv(t.Context(), f, 0)
	env.Input = f
	if !env.Offer(a) {
		t.Fatal("the start is no solution")
	}
	return env
}

func TestEachEntryNamesWhatItsSearchShares(t *testing.T) {
	for _, f := range []*wcnf.Formula{chain(t, 300), chain(t, search.LargeFormula+300)} {
		for name, entry := range catalog(f) {
			if f.NumLits() > search.LargeFormula && name != "core" || entry.Create == nil {
				continue
			}
			env := envAt(t, f, make(wcnf.Assignment, f.NumVars()))
			entry.Create(env, session.Stage{})
			for _, shared := range []string{optimize.SharedName, walk.SharedName} {
				if env.Holds(shared) != (entry.Shares == shared) {
					t.Errorf("%s uses the shared %s: %v; its catalog entry disagrees", name, shared, env.Holds(shared))
				}
			}
		}
	}
}
