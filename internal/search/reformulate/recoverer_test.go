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

func TestABulkyFormulaIsGivenUpAfterASample(t *testing.T) {
	env := randomEnv(t, 2*search.LargeFormula/3, 60_000)
	if spent, more := NewRecover(env).Run(1 << 40); spent > 0 || more || sharedRecoverer(env).Recovery != nil {
		t.Errorf("it went on for %d ticks, more: %v", spent, more)
	}
}

func TestTheTrialDoesNotJumpAtTheSizeOfALargeFormula(t *testing.T) {
	below := sharedRecoverer(randomEnv(t, search.LargeFormula/3-4000, 6000))
	above := sharedRecoverer(randomEnv(t, search.LargeFormula/3+4000, 6000))
	if ratio := float64(above.trial) / float64(below.trial); !(0.95 < ratio && ratio < 1.05) {
		t.Errorf("trials of %d and %d ticks", below.trial, above.trial)
	}
}

func TestWithoutAHintRecoveryEndsAfterAShortTrial(t *testing.T) {
	// Each clause has one variable that could be an encoder's.
	env := randomEnv(t, 60_000, 10_000)
	early, spent := NewRecover(env), int64(0)
	for more := true; more; {
		var ticks int64
		ticks, more = early.Run(100_000)
		spent += ticks
	}
	whole := int64(trialTicks + trialPasses*search.Size(env.Input))
	if _, more := NewRecovered(env).Run(1); more || spent > whole*2/5 {
		t.Errorf("%d ticks of a whole trial of %d, and more: %v", spent, whole, more)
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
