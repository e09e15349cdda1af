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

func TestLoadingSumsGetsDearBeyondTheSizeOfALargeFormula(t *testing.T) {
	triples := func(terms int) session.Catalog {
		var b wcnf.Builder
		for v := range wcnf.Var(terms / 3) {
			b.AddSum(wcnf.Sum{Terms: []wcnf.Term{{Coef: 1, Lit: v.Pos()}, {Coef: 1, Lit: (v + 1).Pos()}, {Coef: 1, Lit: (v + 2).Pos()}}, Min: 1, Max: 2, Weight: wcnf.Hard})
		}
		f, err := b.Build()
		if err != nil {
			t.Fatal(err)
		}
		return catalog(f)
	}
	small, above, large := triples(300), triples(search.LargeFormula+3000), triples(2*search.LargeFormula)
	for name, waits := range map[string]bool{"jump": true, "dive": true, "branch": true, "linear": true, "slim": false, "spb": false, "descend": false} {
		if e := large[name]; (e.Whole && e.Setup > 10*solverSetup) != waits {
			t.Errorf("%s has a setup of %g passes; it should wait: %v", name, e.Setup, waits)
		}
		if small[name].Setup > solverSetup || above[name].Setup > 1.1*small[name].Setup {
			t.Errorf("%s has setups of %g and %g passes up to just above the size", name, small[name].Setup, above[name].Setup)
		}
	}
}
