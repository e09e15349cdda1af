package reformulate

import (
	"math/rand/v2"
	"testing"

	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/wcnf"
)

// randomEnv has random clauses of three literals, and prices on some of the variables.
func randomEnv(t *testing.T, clauses, priced int) *search.Env {
	rng, vars := rand.New(rand.NewPCG(1, 2)), clauses/12
	var b wcnf.Builder
	for range clauses {
		lit := func(third int) wcnf.Lit { return wcnf.Var(third*vars + rng.IntN(vars)).Lit(rng.IntN(2) == 0) }
		b.Add(wcnf.Hard, lit(0), lit(1), lit(2))
	}
	for v := range wcnf.Var(priced) {
		b.Add(1, v.Pos())
	}
	f, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	env := search.NewEnv(t.Context(), f, 1)
	env.Input = f
	return env
}

func TestALargeFormulaIsGivenUpAfterASample(t *testing.T) {
	env := randomEnv(t, search.LargeFormula/3+1, 60_000)
	if spent, more := NewRecover(env).Run(1 << 40); spent > 0 || more || sharedRecoverer(env).Recovery != nil {
		t.Errorf("it went on for %d ticks, more: %v", spent, more)
	}
}

func TestRecoveryWithoutPromiseGivesWay(t *testing.T) {
	env := randomEnv(t, 60_000, 100)
	early, r := NewRecover(env), sharedRecoverer(env)
	if Priority(env) <= 1 {
		t.Errorf("the trial has priority %v", Priority(env))
	}
	for more := true; more; {
		_, more = early.Run(1_000_000)
	}
	if r.Recovery == nil || r.spent > 3*r.trial/2 || Priority(env) >= 1 {
		t.Errorf("%d ticks of a trial of %d, and then priority %v", r.spent, r.trial, Priority(env))
	}
}
