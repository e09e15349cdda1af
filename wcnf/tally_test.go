package wcnf_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/slimsat/slimsat/internal/testkit/brute"
	"github.com/slimsat/slimsat/wcnf"
)

func TestTallyFollowsChanges(t *testing.T) {
	for seed := range uint64(200) {
		rng := rand.New(rand.NewPCG(seed, 1))
		f := brute.Formula(seed, 10)
		a := randomAssignment(rng, f.NumVars())
		tally := wcnf.NewTally(f, a)
		for range 50 {
			checkTally(t, tally, a)
			l, touched := wcnf.Lit(rng.IntN(2*f.NumVars())), 0
			if !a.Holds(l) {
				touched = len(f.Occurrences().OfVar(l.Var()))
			}
			a.Set(l)
			if got := tally.Set(l); got != touched {
				t.Fatalf("seed %d: setting %v touched %d clauses, want %d", seed, l, got, touched)
			}
		}
	}
}

func checkTally(t *testing.T, tally *wcnf.Tally, a wcnf.Assignment) {
	t.Helper()
	f := tally.Formula()
	cost, err := f.Cost(a)
	if !slices.Equal(tally.Values(), a) || tally.Feasible() != (err == nil) || err == nil && tally.Cost() != cost {
		t.Fatalf("%s under %v: the tally costs %d, the formula %d (error: %v)", show(f), a, tally.Cost(), cost, err)
	}
	var falsified []uint32
	for c := range f.NumClauses() {
		var count int32
		for _, l := range f.Clause(c) {
			if a.Holds(l) {
				count++
			}
		}
		if got := tally.TrueCount(uint32(c)); got != count {
			t.Fatalf("%s under %v: clause %d has %d true literals, not %d", show(f), a, c+1, count, got)
		}
		if count == 0 && !f.IsHard(c) {
			falsified = append(falsified, uint32(c))
		}
	}
	if got := slices.Sorted(slices.Values(tally.Falsified())); !slices.Equal(got, falsified) {
		t.Fatalf("%s under %v: got falsified clauses %v, want %v", show(f), a, got, falsified)
	}
}
