package optimize

import (
	"math/rand/v2"
	"testing"

	"github.com/slimsat/slimsat/internal/engine/encode"
	"github.com/slimsat/slimsat/internal/presolve/simplify"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/testkit/brute"
	"github.com/slimsat/slimsat/wcnf"
)

func TestCountingAgreesWithBruteForce(t *testing.T) {
	const numVars = 10
	tested := 0
	for seed := range uint64(300) {
		rng := rand.New(rand.NewPCG(seed, 0))
		var b wcnf.Builder
		for range rng.IntN(25) {
			b.Add(wcnf.Hard, brute.Clause(rng, numVars, 2+rng.IntN(2))...)
		}
		for v := range wcnf.Var(numVars) {
			b.Add(1<<(seed%60), append(brute.Clause(rng, numVars, rng.IntN(3)/2), v.Pos())...)
		}
		f, _ := b.Build()
		f = simplify.Normalize(f).Formula
		env := search.NewEnv(t.Context(), f, seed)
		s := newCounting(f, env)
		best, optimum := brute.Optimum(f)
		if best == nil || !s.isUniform() {
			continue
		}
		tested++
		if _, more := s.repeat(1e7, s.step); more || env.Cost() != optimum || env.Bound != optimum {
			t.Fatalf("seed %d: from %d to %d, and the optimum is %d", seed, env.Bound, env.Cost(), optimum)
		}
	}
	if tested < 100 {
		t.Errorf("only %d formulas were tested", tested)
	}
}

type hardSink struct {
	wcnf.Builder
	next wcnf.Var
}

func (s *hardSink) NewVar() wcnf.Var           { s.next++; return s.next - 1 }
func (s *hardSink) AddClause(lits ...wcnf.Lit) { s.Add(wcnf.Hard, lits...) }

// The formula counts its terms in a random order, and lets half of them hold.
func TestProvesThroughTheFormulasOwnCounter(t *testing.T) {
	const terms, ticks = 50, 60_000_000
	sink := hardSink{next: terms}
	var lits []wcnf.Lit
	for _, v := range rand.New(rand.NewPCG(1, 0)).Perm(terms) {
		lits = append(lits, wcnf.Var(v).Pos())
		sink.Add(1, wcnf.Var(v).Pos())
	}
	sink.AddClause(encode.NewTotalizer(lits).AtLeast(&sink, terms/2+1).Not())
	f, _ := sink.Build()
	env := search.NewEnv(t.Context(), f, 0)
	s := NewProving(env)
	for spent, more := int64(0), true; more && spent < ticks; {
		var turn int64
		turn, more = s.Run(1e6)
		spent += turn
	}
	if env.Bound != terms/2 || env.Cost() != terms/2 {
		t.Errorf("from %d to %d, and the optimum is %d", env.Bound, env.Cost(), terms/2)
	}
}
