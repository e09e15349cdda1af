package external

import (
	"io"
	"runtime"
	"strings"
	"testing"

	"github.com/slimsat/slimsat/internal/testkit/brute"
	"github.com/slimsat/slimsat/wcnf"
)

// sample needs 1 or 2 to hold. Each true variable n costs 2^(n-1).
func sample(t testing.TB) *wcnf.Formula {
	var b wcnf.Builder
	b.Hard(1, 2)
	for n := 1; n <= 4; n++ {
		b.Soft(1<<(n-1), -n)
	}
	f, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func TestOutput(t *testing.T) {
	const sat, optimal, unsat, unknown = wcnf.Satisfiable, wcnf.Optimal, wcnf.Unsatisfiable, wcnf.Unknown
	tests := []struct {
		name, style, text string
		interrupted       bool
		status            wcnf.Status
		model, fault      string
	}{
		{"bits", "mse", "c hello\no 1\ns OPTIMUM FOUND\nv 1000\n", false, optimal, "1000", ""},
		{"bits over lines", "mse", "s SATISFIABLE\r\nv 01\r\nc\r\nv 10", false, sat, "0110", ""},
		{"bits with the solver's own variables", "mse", "v 1010111\n", false, sat, "1010", ""},
		{"bits without the last variable", "mse", "v 011\ns SATISFIABLE\n", false, unknown, "", "3 of 4 values"},
		{"bits with blanks", "mse", "v 0 1 1 0\n", false, sat, "0110", ""},
		{"bits cut short", "mse", "v 1", true, unknown, "", ""},
		{"only an end mark", "mse", "s SATISFIABLE\nv 0\n", false, unknown, "", "partial model"},
		{"only the true literals", "mse", "v 2 0\nv 1 3 0\n", false, sat, "0100", ""},
		{"a repeated literal", "mse", "v -2 1 1 1", true, unknown, "", ""},
		{"two halves of different models", "mse", "v -1 2 3\no 1\nv -4\n", true, unknown, "", ""},
		{"words among the literals", "mse", "v 2 is out since 1 0\n", true, unknown, "", ""},
		{"toulbar2 without -s", "toulbar2", "New solution: 1 (1 nodes)\nOptimum: 1 in 0\n", false, unknown, "", "printed no model"},
		{"toulbar2 without -s, out of time", "toulbar2", "New solution: 2\n1 unassigned variables, 0\n", true, unknown, "", "printed no model"},
		{"toulbar2 without -s, stopped", "toulbar2", "New solution: 2\n\nTime limit expired... Aborting...\n", true, unknown, "", "printed no model"},
		{"toulbar2 cut short", "toulbar2", "New solution: 2\n 0 1", true, unknown, "", ""},
		{"z3 without -model", "z3", "sat\n", false, unknown, "", "printed no model"},
		{"z3 cut short", "z3", "unknown\n(define-fun k!2 () Bool\n  true)\n(define-fun k!1 () Bool\n", true, unknown, "", ""},
		{"literals before the cost", "mse", "v 1 -2\nv -3 -4 0\no 1\ns OPTIMUM FOUND\n", false, optimal, "1000", ""},
		{"a literal a line", "mse", "v 1\nv -2\nv 3\nv -4\nv 0\ns SATISFIABLE\n", false, sat, "1010", ""},
		{"literals without an end mark", "mse", "v -1 2 -3 4 5 -6\n", false, sat, "0101", ""},
		{"the best of several", "mse", "v 1111\nv 0100\nv 0110\n", false, sat, "0100", ""},
		{"the last model cut short", "mse", "v -1 2 3 -4 0\no 6\nv -1 -2", true, sat, "0110", ""},
		{"a model after UNKNOWN", "mse", "o 2\ns UNKNOWN\nv 0100\n", true, sat, "0100", ""},
		{"a cost without a model", "mse", "o 2\ns UNKNOWN\n", true, unknown, "", ""},
		{"unsatisfiable", "mse", "s UNSATISFIABLE\n", false, unsat, "", ""},
		{"chatter", "mse", "version 1 0\nsolving\nok 3\n", false, unknown, "", ""},
		{"an infeasible model", "mse", "s OPTIMUM FOUND\nv 0000\n", false, unknown, "", "wrong model"},
		{"a wrong cost", "mse", "o 0\ns OPTIMUM FOUND\nv 0100\n", false, sat, "0100", "its model costs 2"},
		{"no model", "mse", "o 1\ns OPTIMUM FOUND\n", false, unknown, "", "printed no model"},
		{"a contradiction", "mse", "v 1000\ns UNSATISFIABLE\n", false, sat, "1000", "no solution"},
		{"toulbar2", "toulbar2", "New solution: 2 (0 nodes)\n 0 1 0 0\nNew solution: 1 (1 nodes)\n 1 0 0 0\nOptimum: 1 in 0\n", false, optimal, "1000", ""},
		{"toulbar2 out of time", "toulbar2", "Time limit expired... Aborting...\nNo solution found\n", true, unknown, "", ""},
		{"toulbar2 unsatisfiable", "toulbar2", "No solution found by initial propagation!\n", false, unsat, "", ""},
		{"z3", "z3", "sat\n(define-fun s!2 () Bool\n  true)\n(define-fun k!1 () Bool\n  true)\n   1\n", false, optimal, "1000", ""},
		{"z3 out of time", "z3", "unknown\n(define-fun k!2 () Bool\n  true)\n  [0:2]\n", false, sat, "0100", ""},
		{"OPB", "pb", "c Answer: 1\nv -x1 x2\nv -x3 -x4 x5\no 2\nv x1 -x2 -x3 -x4 -x5\no 1\ns OPTIMUM FOUND\n", false, optimal, "1000", ""},
		{"OPB in any order", "pb", "s SATISFIABLE\nv x9 -x4 x2 -x3 -x1\n", false, sat, "0100", ""},
		{"OPB cut short", "pb", "v -x1 x2 -x3 -x4\no 2\nv -x1 -x", true, sat, "0100", ""},
		{"OPB in part", "pb", "s OPTIMUM FOUND\nv -x1\n", false, unknown, "", "partial model"},
		{"OPB with a wrong model", "pb", "s OPTIMUM FOUND\nv -x1 -x2 -x3 -x4\n", false, unknown, "", "wrong model"},
		{"z3 unsatisfiable", "z3", "unsat\n  [0:1]\n", false, unsat, "", ""},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			out := newOutput(sample(t))
			out.read(strings.NewReader(test.text), Styles[test.style])
			report, err := out.verdict(test.interrupted)
			if report.Status != test.status || report.Model.String() != test.model {
				t.Errorf("got %v %q, want %v %q", report.Status, report.Model, test.status, test.model)
			}
			if (err == nil) != (test.fault == "") || err != nil && !strings.Contains(err.Error(), test.fault) {
				t.Errorf("got error %v, want %q", err, test.fault)
			}
		})
	}
}

func TestAValueThatASumNeedsMayNotBeLeftOut(t *testing.T) {
	terms := []wcnf.Term{{Coef: 2, Lit: wcnf.FromDimacs(1)}, {Coef: 1, Lit: wcnf.FromDimacs(2)}}
	for _, c := range []struct {
		sum     wcnf.Sum
		decided bool
	}{
		{wcnf.Sum{Min: 2, Max: 3, Weight: 1}, true},
		{wcnf.Sum{Min: 2, Max: 2, Weight: 1}, false},
		{wcnf.Sum{Min: 3, Max: 3, Weight: 1}, false},
		{wcnf.Sum{Parity: true, Weight: 1}, false},
	} {
		var b wcnf.Builder
		c.sum.Terms = terms
		b.AddSum(c.sum)
		f, _ := b.Build()
		out := newOutput(f)
		out.read(strings.NewReader("s SATISFIABLE\nv x1\n"), pbLine)
		if _, err := out.verdict(false); c.decided != (err == nil) {
			t.Errorf("%+v: got %v", c.sum, err)
		}
	}
}

func TestValuesThatDoNotMatterMayBeLeftOut(t *testing.T) {
	var b wcnf.Builder
	b.Declare(4)
	b.Hard(1, 3)
	b.Soft(2, -2)
	f, _ := b.Build()
	for _, text := range []string{"v 10\n", "v 1 -2\nv 1 2\n"} {
		out := newOutput(f)
		out.read(strings.NewReader(text), mseLine)
		if report, err := out.verdict(false); err != nil || report.Model.String() != "1000" {
			t.Errorf("%q: got %q, %v", text, report.Model, err)
		}
	}
}

// Wherever a solver is cut off, it is credited with the model that it was printing or with none.
func TestNoPrefixOfAnOutputInventsAModel(t *testing.T) {
	z3 := "unknown\n"
	for _, n := range "2143" {
		z3 += "(define-fun k!" + string(n) + " () Bool\n  true)\n"
	}
	for _, test := range [][2]string{
		{"mse", "o 15\ns SATISFIABLE\nv 1111\n"},
		{"mse", "v 1 2\nv 3 4 0\no 15\n"},
		{"toulbar2", "New solution: 15 (0 nodes)\n 1 1 1 1\nend.\n"},
		{"z3", z3 + "  [0:15]\n"},
	} {
		style, text := test[0], test[1]
		for end := range len(text) + 1 {
			out := newOutput(sample(t))
			out.read(strings.NewReader(text[:end]), Styles[style])
			report, err := out.verdict(true)
			if err != nil || report.Model.String() != "1111" && (report.Model != nil || end == len(text)) {
				t.Errorf("%q: got %q, %v", text[:end], report.Model, err)
			}
		}
	}
}

// endless repeats a text for ever.
type endless string

func (e endless) Read(p []byte) (n int, err error) {
	for n+len(e) <= len(p) {
		n += copy(p[n:], e)
	}
	return max(n, copy(p[n:], e)), nil
}

func TestFloodsTakeBoundedMemory(t *testing.T) {
	const floodSize = 32 << 20
	for _, flood := range []endless{"1", "c noise\n", "v 1111\n"} {
		text := io.MultiReader(strings.NewReader("v "), io.LimitReader(flood, floodSize), strings.NewReader("\no 1\nv 1000\n"))
		out := newOutput(sample(t))
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		out.read(text, mseLine)
		runtime.ReadMemStats(&after)
		if used := after.TotalAlloc - before.TotalAlloc; used > floodSize/16 {
			t.Errorf("a flood of %q allocated %d bytes", flood, used)
		}
		if report, _ := out.verdict(false); report.Model.String() != "1000" {
			t.Errorf("after a flood of %q, got model %q", flood, report.Model)
		}
	}
}

func TestModelLineOfMegabytes(t *testing.T) {
	const numVars = 3_000_000
	var b wcnf.Builder
	b.Hard(numVars)
	f, _ := b.Build()
	out := newOutput(f)
	out.read(strings.NewReader("v "+strings.Repeat("01", numVars/2)+"\n"), mseLine)
	if report, err := out.verdict(false); err != nil || len(report.Model) != numVars || report.Model[0] {
		t.Errorf("got %v, %v", report.Status, err)
	}
}

func FuzzOutput(f *testing.F) {
	f.Add("o 1\ns OPTIMUM FOUND\nv 10\nv 00\nv -1 2 0\n")
	f.Add("New solution: 1\n 1 0 0 0\nsat\n(define-fun k!1 () Bool\ntrue)\n1\n")
	formula := sample(f)
	f.Fuzz(func(t *testing.T, text string) {
		for name, style := range Styles {
			out := newOutput(formula)
			out.read(strings.NewReader(text), style)
			if report, _ := out.verdict(false); report.Model != nil {
				if cost, err := formula.Cost(report.Model); err != nil || cost != report.Cost {
					t.Errorf("%s passed on a wrong model: cost %d for %d, %v", name, report.Cost, cost, err)
				}
			}
		}
	})
}

func TestPortableKeepsSolutionsAndObeysTheLimit(t *testing.T) {
	const limit = 500
	for seed := range uint64(300) {
		f := brute.Formula(seed, 8)
		portable, exact := Portable(f, limit)
		if portable.SoftWeight() >= limit || portable.NumSoft() == 0 {
			t.Fatalf("seed %d: %d soft clauses weigh %d", seed, portable.NumSoft(), portable.SoftWeight())
		}
		want, optimum := brute.Optimum(f)
		got, _ := brute.Optimum(portable)
		if (got == nil) != (want == nil) {
			t.Fatalf("seed %d: satisfiability changed", seed)
		}
		if got == nil {
			continue
		}
		if cost, err := f.Cost(got); err != nil || exact && cost != optimum {
			t.Fatalf("seed %d: cost %d, want %d: %v", seed, cost, optimum, err)
		}
	}
}
