package verify_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/slimsat/slimsat/internal/testkit/brute"
	"github.com/slimsat/slimsat/internal/tool/verify"
	"github.com/slimsat/slimsat/wcnf"
)

func check(t *testing.T, f *wcnf.Formula, lines []int, output string) *verify.Verdict {
	t.Helper()
	s, err := wcnf.ReadSolution(strings.NewReader(output), f.NumVars(), wcnf.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return verify.Check(f, lines, s)
}

func TestCheck(t *testing.T) {
	var b wcnf.Builder
	b.Hard(1, 2)
	b.Soft(3, -1)
	b.Soft(5, -2)
	b.Declare(3)
	f, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	for _, test := range []struct {
		output, fault, note string
		falsified           []int
	}{
		{"o 3\nv 100", "", "", []int{1}},
		{"o 8\ns OPTIMUM FOUND\nv 110", "", "optimal was not checked", []int{1, 2}},
		{"v 100", "", `no "o" line`, []int{1}},
		{"o 3\nv 10", "", "occur in no clause", []int{1}},
		{"o 8\nv 1 3 0", "no value to variable 2", "", []int{1}},
		{"o 8\nv 3 0", "no value to variable 1 and 1 more", "", nil},
		{"o 0\nv 000", "hard clause on line 10", "", []int{0}},
		{"o 2\nv 100", "claims cost 2, but the model costs 3", "", []int{1}},
		{"o 3\ns UNSATISFIABLE\nv 100", "yet gives a model", "", []int{1}},
		{"s UNSATISFIABLE", "cannot be checked", "", nil},
		{"o 3\ns SATISFIABLE", "no model", "", nil},
	} {
		v := check(t, f, []int{10, 11, 12}, test.output)
		if !says(v.Faults, test.fault) || !says(v.Notes, test.note) || !slices.Equal(v.Falsified, test.falsified) {
			t.Errorf("%q: got %+v", test.output, v)
		}
	}
}

func TestPartialModelIsNotPriced(t *testing.T) {
	f, err := wcnf.Read(strings.NewReader("h 2 3 0\n3 -1 0\n5 -2 0\n"), wcnf.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	for _, output := range []string{"o 1\nv 1", "v 1 0"} {
		v := check(t, f, []int{1, 2, 3}, output)
		if len(v.Faults) != 1 || !says(v.Faults, "gives no value") || v.Notes != nil || v.Cost != 0 {
			t.Errorf("%q: got %+v", output, v)
		}
	}
}

func says(messages []string, want string) bool {
	return (len(messages) == 0) == (want == "") && strings.Contains(strings.Join(messages, "\n"), want)
}

func TestCheckAgreesWithCost(t *testing.T) {
	for seed := range uint64(500) {
		f, rng := brute.Formula(seed, 12), rand.New(rand.NewPCG(seed, 1))
		a := make(wcnf.Assignment, f.NumVars())
		for v := range a {
			a[v] = rng.IntN(2) == 1
		}
		cost, err := f.Cost(a)
		v := check(t, f, make([]int, f.NumClauses()), fmt.Sprintf("o %d\nv %v\n", cost, a))
		if v.Valid() != (err == nil) || v.Valid() && v.Cost != cost {
			t.Fatalf("seed %d: got %+v, but Cost gives %d and error %v", seed, v, cost, err)
		}
	}
}
