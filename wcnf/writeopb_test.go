package wcnf_test

import (
	"math"
	"math/rand/v2"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/slimsat/slimsat/wcnf"
)

// assignments yields every assignment of n variables, in one slice.
func assignments(n int) func(func(wcnf.Assignment) bool) {
	return func(yield func(wcnf.Assignment) bool) {
		a := make(wcnf.Assignment, n)
		for bits := range 1 << n {
			for v := range a {
				a[v] = bits>>v&1 == 1
			}
			if !yield(a) {
				return
			}
		}
	}
}

// leastCosts gives the least cost that goes with each assignment of the first n variables, if any does.
func leastCosts(f *wcnf.Formula, n int) map[string]uint64 {
	least := map[string]uint64{}
	for a := range assignments(f.NumVars()) {
		if cost, err := f.Cost(a); err == nil {
			if old, seen := least[a[:n].String()]; !seen || cost < old {
				least[a[:n].String()] = cost
			}
		}
	}
	return least
}

var strictOPB = regexp.MustCompile(`^\* #variable= \d+ #constraint= \d+\n(min:( [-+]\d+ x\d+)+ ;\n)?(([-+]\d+ x\d+ )+>?= -?\d+ ;\n)*$`)

func TestWrittenOPBHasTheSameSolutionsAndCosts(t *testing.T) {
	const numVars = 4
	for seed := range uint64(400) {
		rng := rand.New(rand.NewPCG(seed, 1))
		var b wcnf.Builder
		b.Declare(numVars)
		for range 1 + rng.IntN(3) {
			s := wcnf.Sum{Min: rng.Int64N(6) - 3, Parity: rng.IntN(4) == 0, Weight: []uint64{wcnf.Hard, 0, 3, 1 << 62}[rng.IntN(4)]}
			s.Max = []int64{s.Min, s.Min + 2, math.MaxInt64}[rng.IntN(3)]
			var lits []wcnf.Lit
			for range rng.IntN(5) {
				lits = append(lits, wcnf.Lit(rng.IntN(2*numVars)))
				s.Terms = append(s.Terms, wcnf.Term{Coef: rng.Int64N(7) - 3, Lit: lits[len(lits)-1]})
			}
			if rng.IntN(3) == 0 {
				b.Add(s.Weight, lits...)
			} else {
				b.AddSum(s)
			}
		}
		f, err := b.Build()
		if err != nil {
			t.Fatal(err)
		}
		text := string(mustWrite(t, f, wcnf.WriteOptions{Dialect: wcnf.OPB}))
		if !strictOPB.MatchString(text) {
			t.Fatalf("seed %d: not strict OPB:\n%s", seed, text)
		}
		back, err := wcnf.Read(strings.NewReader(text), wcnf.ReadOptions{Warn: func(m string) { t.Error(m) }})
		if err != nil {
			t.Fatal(err)
		}
		want, got := leastCosts(f, numVars), leastCosts(back, numVars)
		for a, cost := range want {
			if least, ok := got[a]; !ok || back.Units().Format(least) != strconv.FormatUint(cost, 10) {
				t.Fatalf("seed %d: %s costs %d, but %s (%v) in\n%s", seed, a, cost, back.Units().Format(least), ok, text)
			}
		}
		if len(got) != len(want) {
			t.Fatalf("seed %d: %d solutions became %d in\n%s", seed, len(want), len(got), text)
		}
	}
}

func TestReadsTheAnswerOfAnOPBSolver(t *testing.T) {
	s, err := wcnf.ReadSolution(strings.NewReader("o -4\ns OPTIMUM FOUND\nv x2 -x1\nv x3 -x4\n"), 3, wcnf.ReadOptions{})
	if err != nil || !s.Complete() || s.Values.String() != "011" || s.HasCost || s.Objective != "-4" {
		t.Errorf("got %+v, %v", s, err)
	}
}
