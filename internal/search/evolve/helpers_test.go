package evolve

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/slimsat/slimsat/configs"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/wcnf"
)

// draws is the sample for tests of a random operator. They are seeded, so they never vary.
const draws = 4000

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 1)) }

type recombinerFunc func(mate wcnf.Assignment) // stands in for SLIM, which is tested in its own package

func (f recombinerFunc) Recombine(mate wcnf.Assignment, budget int64) int64 {
	f(mate)
	return budget
}

func newSetup(t *testing.T, f *wcnf.Formula, settings ...string) Setup {
	t.Helper()
	for i := range settings {
		settings[i] = "evolve." + settings[i]
	}
	p, err := configs.Load("default", settings...)
	if err != nil {
		t.Fatal(err)
	}
	return Setup{
		Env:  search.NewEnv(t.Context(), f, 1),
		Keys: p.Evolve, Recombiner: recombinerFunc(func(wcnf.Assignment) {}),
	}
}

// create returns an algorithm without a budget, on WCNF clauses with ";" in place of "0" and a new line.
func create[A algorithm](t *testing.T, name, clauses string, settings ...string) A {
	t.Helper()
	f, err := wcnf.Read(strings.NewReader(strings.ReplaceAll(clauses+";", ";", " 0\n")), wcnf.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	s := New(name, newSetup(t, f, settings...))
	s.arena.limit = math.MaxInt64
	return s.algorithm.(A)
}

func genes(digits string) genome {
	g := newGenome(len(digits))
	for v, digit := range digits {
		if digit == '1' {
			g.flip(wcnf.Var(v))
		}
	}
	return g
}

func digits(g genome, n int) string {
	a := make(wcnf.Assignment, n)
	for v := range a {
		a[v] = g.has(wcnf.Var(v))
	}
	return a.String()
}

// at moves to an assignment, and forgets any solution that it passed before.
func (a *arena) at(digits string) {
	a.moveTo(genes(digits))
	a.engine.ForgetBest()
}

func (a *arena) position() string { return a.engine.Values().String() }

func (a *arena) populate(p *population, members ...string) {
	*p = nil
	for _, x := range members {
		a.at(x)
		a.store(p.add())
	}
}

func want[T comparable](t *testing.T, what string, got, wanted T) {
	t.Helper()
	if got != wanted {
		t.Errorf("%s: got %v, want %v", what, got, wanted)
	}
}

// wantShares checks that draw has the given outcomes and no others, each about as often as it should.
func wantShares[T comparable](t *testing.T, what string, shares map[T]float64, draw func() T) {
	t.Helper()
	const tolerance = 0.03
	got := map[T]float64{}
	for range draws {
		got[draw()] += 1.0 / draws
	}
	for outcome, share := range shares {
		if len(got) != len(shares) || math.Abs(got[outcome]-share) > tolerance {
			t.Errorf("%s: got shares %v, want %v", what, got, shares)
			return
		}
	}
}
