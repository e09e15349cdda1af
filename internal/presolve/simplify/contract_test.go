package simplify

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/slimsat/slimsat/internal/testkit/brute"
	"github.com/slimsat/slimsat/wcnf"
)

const (
	unlimited     = math.MaxInt64
	allTechniques = Grouping<<1 - 1
)

// solutions calls visit with every solution of f and its cost.
func solutions(f *wcnf.Formula, visit func(a wcnf.Assignment, cost uint64)) {
	a := make(wcnf.Assignment, f.NumVars())
	for bits := range 1 << len(a) {
		for v := range a {
			a[v] = bits>>v&1 == 1
		}
		if cost, ok := brute.Evaluate(f, a); ok {
			visit(a, cost)
		}
	}
}

// checkShape checks that the reduced formula is normal, and its variables are in order.
func checkShape(t *testing.T, r *Reduction) {
	t.Helper()
	g := r.Formula
	lastSeen := make([]int, g.NumVars())
	for c := range g.NumClauses() {
		if len(g.Clause(c)) == 0 || g.Weight(c) == 0 {
			t.Fatalf("clause %d is empty or weightless", c)
		}
		for _, l := range g.Clause(c) {
			if lastSeen[l.Var()] == c+1 {
				t.Fatalf("clause %v repeats a variable", g.Clause(c))
			}
			lastSeen[l.Var()] = c + 1
		}
	}
	for i := range g.NumSums() {
		checkTidy(t, g.Sum(i))
		for _, term := range g.Sum(i).Terms {
			lastSeen[term.Lit.Var()] = -1
		}
	}
	for v := range wcnf.Var(g.NumVars()) {
		if lastSeen[v] == 0 || v > 0 && r.Origin(v-1) >= r.Origin(v) {
			t.Fatalf("variable %d is unused or out of order", v)
		}
	}
}

// checkContract checks everything that a reduction promises, on all assignments.
func checkContract(t *testing.T, f *wcnf.Formula, r *Reduction) {
	t.Helper()
	checkShape(t, r)
	if r.Unsatisfiable {
		if best, _ := brute.Optimum(f); best != nil {
			t.Fatalf("called unsatisfiable, but %v is a solution", best)
		}
		return
	}
	solutions(r.Formula, func(a wcnf.Assignment, cost uint64) {
		lifted := r.Lift(a)
		if got, err := f.Cost(lifted); err != nil || got != cost+r.Offset {
			t.Fatalf("Lift(%v) costs %d (%v), want %d+%d", a, got, err, cost, r.Offset)
		}
	})
	solutions(f, func(b wcnf.Assignment, cost uint64) {
		if got, err := r.Formula.Cost(r.Project(b)); err != nil || got+r.Offset > cost {
			t.Fatalf("Project(%v) costs %d+%d (%v), want at most %d", b, got, r.Offset, err, cost)
		}
	})
}

// circuit returns a seeded formula of gates, with a few constraints and soft clauses on top.
func circuit(seed uint64, maxVars int) *wcnf.Formula {
	rng := rand.New(rand.NewPCG(seed, 1))
	numVars := 5 + rng.IntN(maxVars-4)
	order := rng.Perm(numVars)
	var b wcnf.Builder
	hard := func(lits ...wcnf.Lit) {
		if rng.IntN(30) > 0 { // incomplete gates must not pass for definitions
			b.Add(wcnf.Hard, lits...)
		}
	}
	literal := func(i int) wcnf.Lit { return wcnf.Var(order[i]).Lit(rng.IntN(2) == 0) }
	for i := 4; i < numVars; i++ {
		x, in := literal(i), rng.Perm(i)
		p, q, r := literal(in[0]), literal(in[1]), literal(in[2])
		switch rng.IntN(6) {
		case 0:
			addAnd(hard, x, p)
		case 1:
			addAnd(hard, x, p, q)
		case 2:
			addAnd(hard, x, p, q, r)
		case 3:
			addIfThenElse(hard, x, p, q, r)
		case 4:
			addXor(hard, []wcnf.Lit{x, p, q, r, literal(in[3])}[:3+rng.IntN(3)]...)
		}
	}
	for range rng.IntN(2 * numVars) {
		hard(brute.Clause(rng, numVars, []int{1, 2, 2, 2, 3, 3, 3, 3, 3, 4, 4, 4, 5}[rng.IntN(13)])...)
	}
	numSoft := 2 + rng.IntN(numVars)
	heaviest := []uint64{3, wcnf.MaxTotalWeight / uint64(numSoft)}[rng.IntN(2)]
	softVars := 1 + rng.IntN(numVars)
	for range numSoft {
		b.Add(heaviest-rng.Uint64N(3), brute.Clause(rng, softVars, 1+rng.IntN(2))...)
	}
	return build(&b)
}

func addAnd(add func(...wcnf.Lit), x wcnf.Lit, inputs ...wcnf.Lit) {
	long := []wcnf.Lit{x}
	for _, l := range inputs {
		add(x.Not(), l)
		long = append(long, l.Not())
	}
	add(long...)
}

func addIfThenElse(add func(...wcnf.Lit), x, i, t, e wcnf.Lit) {
	add(x, i.Not(), t.Not())
	add(i.Not(), x.Not(), t)
	add(e.Not(), i, x)
	add(x.Not(), i, e)
}

func addXor(add func(...wcnf.Lit), lits ...wcnf.Lit) {
	for flips := range 1 << (len(lits) - 1) {
		clause := slices.Clone(lits)
		for i := range clause[1:] {
			if flips>>i&1 == 1 {
				clause[0], clause[i+1] = clause[0].Not(), clause[i+1].Not()
			}
		}
		add(clause...)
	}
}

// forFormulas runs check on random and on structured formulas.
func forFormulas(t *testing.T, seeds uint64, check func(f *wcnf.Formula, seed uint64)) {
	var seed uint64
	defer func() {
		if t.Failed() {
			t.Logf("seed %d", seed)
		}
	}()
	for seed = range seeds {
		check(brute.Formula(seed, 8), seed)
		check(circuit(seed, 11), seed)
	}
}

func sameFormula(f, g *wcnf.Formula) bool {
	same := f.NumClauses() == g.NumClauses()
	for c := 0; same && c < f.NumClauses(); c++ {
		same = f.Weight(c) == g.Weight(c) && slices.Equal(f.Clause(c), g.Clause(c))
	}
	return same
}

func TestNormalizeContract(t *testing.T) {
	forFormulas(t, 500, func(f *wcnf.Formula, _ uint64) {
		r := Normalize(f)
		checkContract(t, f, r)
		if Normalize(r.Formula).Formula != r.Formula {
			t.Fatal("a normal formula was copied")
		}
	})
}

func TestPreprocessContract(t *testing.T) {
	forFormulas(t, 4000, func(f *wcnf.Formula, seed uint64) {
		subset := Technique(seed*goldenRatio>>32) & allTechniques &^ Units
		for _, skip := range []Technique{0, subset} {
			opts := Options{Budget: unlimited, Skip: skip, Growth: int(seed % 3 * 4)}
			r := Preprocess(t.Context(), f, opts)
			checkContract(t, f, r)
			if again := Preprocess(t.Context(), f, opts); again.Work != r.Work || !sameFormula(again.Formula, r.Formula) {
				t.Fatal("two runs differ")
			}
		}
	})
}

func TestEachTechniqueFiresAlone(t *testing.T) {
	const wanted = 20
	for technique := Units; technique <= Gates; technique <<= 1 {
		with := Units | technique
		if technique == Gates {
			with |= Elimination
		}
		fired := 0
		forFormulas(t, 600, func(f *wcnf.Formula, _ uint64) {
			r := Preprocess(t.Context(), f, Options{Budget: unlimited, Skip: ^with})
			checkContract(t, f, r)
			without := Preprocess(t.Context(), f, Options{Budget: unlimited, Skip: ^with | technique})
			if r.Formula.NumLits() < without.Formula.NumLits() {
				fired++
			}
		})
		if fired < wanted {
			t.Errorf("technique %08b shrank %d formulas, want at least %d", technique, fired, wanted)
		}
	}
}

func TestEveryBudget(t *testing.T) {
	forFormulas(t, 40, func(f *wcnf.Formula, _ uint64) {
		enough := 4 * Preprocess(t.Context(), f, Options{Budget: unlimited}).Work
		var last *Reduction
		for budget := int64(0); budget < enough; budget += 1 + budget/1000 {
			r := Preprocess(t.Context(), f, Options{Budget: budget})
			if last == nil || r.Work != last.Work || !sameFormula(r.Formula, last.Formula) {
				checkContract(t, f, r)
			}
			last = r
		}
	})
}

// countdown is a context that ends after it was asked a number of times.
type countdown struct {
	context.Context
	left int
}

func (c *countdown) Err() error {
	if c.left--; c.left < 0 {
		return context.Canceled
	}
	return nil
}

// plantedCircuit returns a large circuit with soft inputs, and one of its solutions.
func plantedCircuit(numVars int) (*wcnf.Formula, wcnf.Assignment) {
	const window = 30
	rng := rand.New(rand.NewPCG(1, 2))
	var b wcnf.Builder
	hard := func(lits ...wcnf.Lit) { b.Add(wcnf.Hard, lits...) }
	a := make(wcnf.Assignment, numVars)
	for v := range wcnf.Var(numVars) {
		near := func() wcnf.Lit { return (v - 1 - wcnf.Var(rng.IntN(window))).Lit(rng.IntN(2) == 0) }
		if v < window || v%5 == 0 {
			a[v] = rng.IntN(2) == 0
			b.Add(1+rng.Uint64N(9), v.Pos())
			continue
		}
		i, t, e := near(), near(), near()
		if v%2 == 0 {
			e = i
		}
		addIfThenElse(hard, v.Pos(), i, t, e)
		a[v] = a.Holds(i) && a.Holds(t) || !a.Holds(i) && a.Holds(e)
		if v%7 == 0 {
			hard(a.Lit(v), near())
		}
	}
	return build(&b), a
}

func TestCancellation(t *testing.T) {
	f, planted := plantedCircuit(5000)
	plantedCost, _ := f.Cost(planted)
	full := Preprocess(t.Context(), f, Options{Budget: unlimited})
	for polls := 0; ; polls++ {
		r := Preprocess(&countdown{t.Context(), polls}, f, Options{Budget: unlimited})
		checkShape(t, r)
		a := r.Project(planted)
		cost, err := r.Formula.Cost(a)
		if err != nil || cost+r.Offset > plantedCost {
			t.Fatalf("after %d polls, the projection costs %d+%d (%v)", polls, cost, r.Offset, err)
		}
		if got, err := f.Cost(r.Lift(a)); err != nil || got != cost+r.Offset {
			t.Fatalf("after %d polls, the lifted solution costs %d (%v), want %d+%d", polls, got, err, cost, r.Offset)
		}
		if r.Work == full.Work {
			if polls < 5 {
				t.Errorf("the context was consulted only %d times", polls)
			}
			return
		}
	}
}
