package inspect_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/slimsat/slimsat/internal/testkit/brute"
	"github.com/slimsat/slimsat/internal/tool/inspect"
	"github.com/slimsat/slimsat/wcnf"
)

func read(t *testing.T, text string) *wcnf.Formula {
	t.Helper()
	f, err := wcnf.Read(strings.NewReader(text), wcnf.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func TestSummary(t *testing.T) {
	for text, want := range map[string]string{
		"h 1 2 0  h 2 3 4 5 1 0  3 -1 0  3 7 8 0  10 0": `variables:  8 (1 unused)
clauses:    5
literals:   10
hard:       2 (1 binary, 1 longer; longest 5)
soft:       3 (1 empty, 1 unit, 1 binary; longest 2)
weights:    3 to 10, median 3, 2 distinct, sum 16
components: 2 (variables in each: 5, 2)
`,
		"": `variables:  0 (0 unused)
clauses:    0
literals:   0
hard:       0
soft:       0
weights:    none
components: 0
`,
	} {
		if got := inspect.Summary(read(t, text)); got != want {
			t.Errorf("%q: got\n%swant\n%s", text, got, want)
		}
	}
}

func TestDOTShowsEachRole(t *testing.T) {
	// Variable 1 is unused, so the others' numbers must be translated back.
	f := read(t, "h 2 3 0  5 -2 0  1 -3 4 0  h 5 0  h 5 4 0")
	dot, err := inspect.DOT(f, wcnf.Assignment{false, true, false, false, true}, inspect.Selection{Rule: "bfs", Size: 9})
	if err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{
		`"2" [ color="red", fillcolor="lightblue", style="filled",`,
		`"3" [ fillcolor="white", style="filled",`,
		`"5" [ fillcolor="lightblue", style="filled,dashed",`,
		`"2" -- "3" [ color="black",`,
		`"3" -- "4" [ color="blue",`,
		`"4" -- "5" [ color="gray80",`,
		"4 variables freed; the local instance has 3 variables, 3 clauses and cost 5",
	} {
		if !strings.Contains(dot, want) {
			t.Errorf("no %s in\n%s", want, dot)
		}
	}
	if edges := strings.Count(dot, " -- "); edges != 2*3 { // the library lists an edge from both ends
		t.Errorf("%d edge statements in\n%s", edges, dot)
	}
}

func TestDOTRepeats(t *testing.T) {
	formulas := []*wcnf.Formula{read(t, ""), read(t, "3 0  1 1 -1 0")}
	for seed := range uint64(30) {
		formulas = append(formulas, brute.Formula(seed, 10))
	}
	for i, f := range formulas {
		best, _ := brute.Optimum(f)
		if best == nil {
			continue
		}
		for _, rule := range []string{"primal", "bfs", "random-walk", "sample"} {
			choice := inspect.Selection{Rule: rule, Size: 5, Seed: uint64(i)}
			first, err := inspect.DOT(f, best, choice)
			second, _ := inspect.DOT(f, best, choice)
			if err != nil || first != second || !strings.HasPrefix(first, "strict graph {\n") || !strings.HasSuffix(first, "\n}\n") {
				t.Fatalf("formula %d, %s: error %v, or a fault in\n%s\n%s", i, rule, err, first, second)
			}
		}
	}
}

func TestDOTRefuses(t *testing.T) {
	long := "1"
	for v := range 300 {
		long += fmt.Sprint(" ", v+1)
	}
	for text, want := range map[string]string{long + " 0": "more than 20000 edges", "h 1 0": "needs a solution"} {
		_, err := inspect.DOT(read(t, text), make(wcnf.Assignment, 300), inspect.Selection{Rule: "primal", Size: 300})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got error %v, want %q", err, want)
		}
	}
}
