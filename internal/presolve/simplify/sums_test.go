package simplify

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/slimsat/slimsat/internal/engine/repair"
	"github.com/slimsat/slimsat/internal/testkit/brute"
	"github.com/slimsat/slimsat/wcnf"
)

func checkTidy(t *testing.T, s *wcnf.Sum) {
	t.Helper()
	n, total := len(s.Terms), s.Total()
	if s.Weight != wcnf.Hard || n < 2 {
		t.Fatalf("%v is soft or short", s)
	}
	if s.Parity {
		return
	}
	var divisor int64
	for _, term := range s.Terms {
		for rest := term.Coef; rest != 0; {
			divisor, rest = rest, divisor%rest
		}
	}
	degree, oneSided := s.Min+total-s.Max, s.Min == 0 || s.Max == total
	if divisor != 1 || oneSided && (s.Terms[0].Coef > degree || s.Terms[n-1].Coef == degree) {
		t.Fatalf("%v is trivial, a clause, or not saturated and divided", s)
	}
}

// checkEncodedContract is checkContract for a reduction with too many variables to enumerate.
func checkEncodedContract(t *testing.T, f *wcnf.Formula, r *Reduction) {
	t.Helper()
	checkShape(t, r)
	checkLift := func(a wcnf.Assignment) uint64 {
		cost, err := r.Formula.Cost(a)
		if got, ok := brute.Evaluate(f, r.Lift(a)); err != nil || !ok || got != cost+r.Offset {
			t.Fatalf("the lifted solution costs %d (%v), want %d+%d (%v)", got, ok, cost, r.Offset, err)
		}
		return cost + r.Offset
	}
	solutions(f, func(a wcnf.Assignment, cost uint64) {
		if got := checkLift(r.Project(a)); got > cost {
			t.Fatalf("Project(%v) costs %d, want at most %d", a, got, cost)
		}
	})
	all := slices.Repeat([]bool{true}, r.Formula.NumVars())
	if a, _ := repair.Nearest(t.Context(), r.Formula, all, all, unlimited); a != nil {
		checkLift(a)
	}
}

// related returns a seeded formula whose sums have what random ones lack: opposite halves,
// a clause over the same literals, carries, and equivalences and units among their variables.
func related(seed uint64) *wcnf.Formula {
	rng := rand.New(rand.NewPCG(seed, 4))
	numVars := 3 + rng.IntN(4)
	var b wcnf.Builder
	for range 1 + rng.IntN(2) {
		s := brute.Sum(rng, numVars)
		switch rng.IntN(3) {
		case 0:
			for range 1 + rng.IntN(3) {
				s.Terms = append(s.Terms[:min(len(s.Terms), 5)], wcnf.Term{Coef: -2 << rng.IntN(2), Lit: wcnf.Var(numVars + rng.IntN(4)).Pos()})
			}
			for i := range s.Terms {
				s.Terms[i].Coef %= 5
			}
			s.Min = rng.Int64N(3)
			s.Max = s.Min
		case 1:
			b.Add(wcnf.Hard, literalsOf(s.Terms)...)
		}
		opposite := wcnf.Sum{Min: math.MinInt64, Max: -max(s.Min, -wcnf.MaxSum), Weight: wcnf.Hard}
		for _, term := range s.Terms {
			opposite.Terms = append(opposite.Terms, wcnf.Term{Coef: -term.Coef, Lit: term.Lit})
		}
		s.Min = math.MinInt64
		b.AddSum(s)
		b.AddSum(opposite)
	}
	for range rng.IntN(3) {
		lits := brute.Clause(rng, numVars+1, 2)
		addXor(func(lits ...wcnf.Lit) { b.Add(wcnf.Hard, lits...) }, lits[rng.IntN(3)/2:]...)
	}
	for range numVars {
		b.Add(1+rng.Uint64N(9), brute.Clause(rng, numVars, 1)...)
	}
	return build(&b)
}

func TestSumsKeepTheContract(t *testing.T) {
	var seed uint64
	defer func() {
		if t.Failed() {
			t.Logf("seed %d", seed)
		}
	}()
	for seed = range 1500 {
		for _, f := range []*wcnf.Formula{brute.WithSums(seed, 7), related(seed)} {
			full := Preprocess(t.Context(), f, Options{Budget: unlimited, Growth: int(seed % 2 * 4)})
			normal, cut := Normalize(f), Preprocess(t.Context(), f, Options{Budget: full.Work * int64(seed%16) / 8})
			for _, r := range []*Reduction{normal, full, cut} {
				if r.Formula.NumVars() > 13 {
					checkEncodedContract(t, f, r)
				} else {
					checkContract(t, f, r)
				}
			}
		}
	}
}

// linear returns a hard sum over the variables from 1 on.
func linear(least, most int64, coefs ...int64) wcnf.Sum {
	s := wcnf.Sum{Min: least, Max: most, Weight: wcnf.Hard}
	for v, coef := range coefs {
		s.Terms = append(s.Terms, wcnf.Term{Coef: coef, Lit: wcnf.Var(v).Pos()})
	}
	return s
}

func TestNormalFormsOfSums(t *testing.T) {
	const open = math.MaxInt64
	odd := linear(1, 1, 1, 1, 1, 1)
	odd.Parity = true
	for name, test := range map[string]struct {
		sums   []wcnf.Sum
		clause []int
		want   wcnf.Sum
	}{
		"opposite halves":     {sums: []wcnf.Sum{linear(6, open, 6, 4, 2, 2), linear(-4, open, -3, -2, -1, -1)}, want: linear(3, 4, 3, 2, 1, 1)},
		"saturated, divided":  {sums: []wcnf.Sum{linear(4, open, 9, 2, 2, 2)}, want: linear(2, 5, 2, 1, 1, 1)},
		"exactly one":         {sums: []wcnf.Sum{linear(-1, open, -1, -1, -1), linear(1, open, 1, 1, 1)}, want: linear(1, 1, 1, 1, 1)},
		"with its clause":     {sums: []wcnf.Sum{linear(-1, open, -1, -1, -1)}, clause: []int{3, 1, 2}, want: linear(1, 1, 1, 1, 1)},
		"parity with carries": {sums: []wcnf.Sum{linear(1, 1, 1, 1, 1, 1, -2, -2)}, want: odd},
	} {
		var b wcnf.Builder
		for _, s := range test.sums {
			b.AddSum(s)
		}
		if test.clause != nil {
			b.Hard(test.clause...)
		}
		f := build(&b)
		r := Normalize(f)
		checkContract(t, f, r)
		g, want := r.Formula, test.want
		if g.NumClauses() != 0 || g.NumSums() != 1 || Normalize(g).Formula != g {
			t.Fatalf("%s: %d clauses and %d sums, or not normal", name, g.NumClauses(), g.NumSums())
		}
		if got := g.Sum(0); !slices.Equal(got.Terms, want.Terms) || got.Min != want.Min || got.Max != want.Max || got.Parity != want.Parity {
			t.Errorf("%s: got %v, want %v", name, got, want)
		}
	}
}

func TestUnitsPropagateThroughSums(t *testing.T) {
	var b wcnf.Builder
	b.AddSum(linear(0, 7, 5, 3, 2, 2))
	b.Hard(1)
	b.Hard(2, 3)
	if r := Preprocess(t.Context(), build(&b), Options{Budget: unlimited, Skip: ^Units}); r.Formula.NumVars() != 0 || r.Lift(nil).String() != "1010" {
		t.Errorf("%d variables are left", r.Formula.NumVars())
	}
}

func TestASumJoinsComponents(t *testing.T) {
	var b wcnf.Builder
	b.AddSum(linear(1, 1, 1, 0, 1, 1))
	b.Hard(2, 5)
	if labels, _ := Components(build(&b)); !slices.Equal(labels, []uint32{0, 1, 0, 0, 1}) {
		t.Errorf("got %v", labels)
	}
}
