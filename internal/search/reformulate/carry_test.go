package reformulate

import (
	"math/rand/v2"
	"testing"

	"github.com/slimsat/slimsat/internal/engine/encode"
	"github.com/slimsat/slimsat/internal/presolve/simplify"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/testkit/brute"
	"github.com/slimsat/slimsat/wcnf"
)

const items = 10

// knapsack returns a random one, and the clauses that encode it.
func knapsack(t *testing.T, rng *rand.Rand) (plain, encoded *wcnf.Formula) {
	var b wcnf.Builder
	sum := wcnf.Sum{Weight: wcnf.Hard}
	for v := range wcnf.Var(items) {
		b.Add(1+rng.Uint64N(20), v.Pos())
		sum.Terms = append(sum.Terms, wcnf.Term{Coef: 1 + rng.Int64N(9), Lit: v.Pos()})
	}
	sum.Max = sum.Total() / 2
	b.AddSum(sum)
	plain, _ = b.Build()
	e, err := encode.Clauses(plain)
	if err != nil {
		t.Fatal(err)
	}
	return plain, e.Formula
}

// changed gives f other weights, and more constraints on the items and on a new variable.
func changed(f *wcnf.Formula, seed uint64) *wcnf.Formula {
	var b wcnf.Builder
	rng, fresh := rand.New(rand.NewPCG(seed, 2)), f.NumVars()+1
	item := func() int { return (1 + rng.IntN(items)) * (1 - 2*rng.IntN(2)) }
	b.Hard(item(), item(), fresh)
	b.Soft(3, -fresh)
	b.SoftLinear(7, nil, []int{item(), item(), item(), fresh}, 2, 2)
	b.HardLinear(nil, []int{item(), item(), item(), item()}, 0, 3)
	for c := range f.NumClauses() {
		if f.IsHard(c) {
			b.Add(wcnf.Hard, f.Clause(c)...)
		} else {
			b.Add(rng.Uint64N(20), f.Clause(c)...)
		}
	}
	for i := range f.NumSums() {
		b.AddSum(*f.Sum(i))
	}
	g, _ := b.Build()
	return g
}

func envOf(t *testing.T, f *wcnf.Formula, seconds float64) *search.Env {
	env := search.NewEnv(t.Context(), f, 1)
	env.Input, env.SecondsLeft = f, func() float64 { return seconds }
	return env
}

func TestAModelServesTheChangedProblem(t *testing.T) {
	served := 0
	for seed := range uint64(20) {
		plain, encoded := knapsack(t, rand.New(rand.NewPCG(seed, 1)))
		from, to := envOf(t, encoded, 1), envOf(t, changed(encoded, seed), 1)
		for more := true; more; {
			_, more = sharedRecoverer(from).advance(1 << 30)
		}
		if Carry(from)(to, nil, 0); sharedRecoverer(to).model() == nil {
			continue
		}
		served++
		v := sharedRecoverer(to).view(to.Input)
		best, _ := brute.Optimum(v.formula)
		full, _ := v.complete(best)
		cost, err := to.Input.Cost(full)
		if _, optimum := brute.Optimum(changed(plain, seed)); err != nil || cost != optimum || v.proves() {
			t.Errorf("seed %d: got cost %d, want %d and no proof: %v", seed, cost, optimum, err)
		}
		if back, err := v.formula.Cost(v.project(full)); err != nil || back != cost {
			t.Errorf("seed %d: cost %d came back as %d: %v", seed, cost, back, err)
		}
	}
	if served < 10 {
		t.Errorf("only %d problems had a model after the change", served)
	}
}

// A sequential counter's outputs are priced, so the model has them as slack, which a clause could set at will.
func TestARepairOnTheModelHoldsForTheClauses(t *testing.T) {
	const inputs, limit, numCounters = 8, 3, 6
	var b wcnf.Builder
	var outputs []int
	fresh := inputs * numCounters
	for x := range fresh / 2 {
		b.Hard(-1-x, -1-x-fresh/2)
	}
	for first := 1; first <= inputs*numCounters; first += inputs {
		b.Soft(20, -first)
		previous := []int{first}
		for x := first + 1; x < first+inputs; x++ {
			b.Soft(20, -x)
			var row []int
			for j := range min(limit, len(previous)+1) {
				fresh++
				row = append(row, fresh)
				carried := previous[j:min(j+1, len(previous))]
				if b.Hard(append([]int{-fresh, x}, carried...)...); len(carried) > 0 {
					b.Hard(-carried[0], fresh)
				}
				if j == 0 {
					b.Hard(-x, fresh)
				} else {
					b.Hard(-x, -previous[j-1], fresh)
					b.Hard(-fresh, previous[j-1])
				}
			}
			previous = row
		}
		for _, out := range previous {
			b.Soft(5, out)
		}
		outputs = previous
	}
	before, _ := b.Build()
	b.Hard(outputs[limit-1], 1, 2)
	b.Hard(outputs[0], 9)
	after, _ := b.Build()

	from, to := envOf(t, before, 1), envOf(t, after, 1)
	for more := true; more; {
		_, more = sharedRecoverer(from).advance(1 << 30)
	}
	if m := sharedRecoverer(from).model(); m == nil || len(m.Outputs()) == 0 {
		t.Fatal("no counter was recovered")
	}
	to.Reduction = simplify.Normalize(after)
	if Carry(from)(to, make(wcnf.Assignment, after.NumVars()), 1<<30); to.Cost() > 5*limit*numCounters+2*(20-5) {
		t.Errorf("the repair has cost %d", to.Cost())
	}
}

func TestAModelIsNotKeptWhereItWouldMisleadOrIsCheap(t *testing.T) {
	_, encoded := knapsack(t, rand.New(rand.NewPCG(0, 1)))
	from := envOf(t, encoded, 1)
	for more := true; more; {
		_, more = sharedRecoverer(from).advance(1 << 30)
	}
	var shorter, intruding wcnf.Builder
	for c, dropped := 0, false; c < encoded.NumClauses(); c++ {
		if intruding.Add(encoded.Weight(c), encoded.Clause(c)...); dropped || !encoded.IsHard(c) {
			shorter.Add(encoded.Weight(c), encoded.Clause(c)...)
		} else {
			dropped = true
		}
	}
	intruding.Hard(1, (items+encoded.NumVars())/2)
	for name, b := range map[string]*wcnf.Builder{"a hard clause less": &shorter, "a clause on an encoder's variable": &intruding} {
		if f, _ := b.Build(); sharedRecoverer(from).view(f) != nil {
			t.Errorf("the model stands with %s", name)
		}
	}
	long := envOf(t, changed(encoded, 1), 300)
	if Carry(from)(long, nil, 0); long.Holds(SharedName) {
		t.Error("a long run does not recover anew")
	}
}
