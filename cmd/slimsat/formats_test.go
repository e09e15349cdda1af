//go:build unix

package main

import (
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/slimsat/slimsat/internal/engine/encode"
	"github.com/slimsat/slimsat/internal/testkit/brute"
	"github.com/slimsat/slimsat/wcnf"
)

// Each has one best solution.
var dialectFiles = map[string]string{
	"min.opb":  "* a product\nmin: -2 x1 +3 x2 -1 x1 x3;\n1 x1 1 x2 1 ~x3 >= 2;\n2 x1 3 x3 <= 4;\n",
	"max.opb":  "max: 5 tea 4 jam 2.5 egg;\n3 tea 2 jam 2 egg <= 4;\n",
	"any.opb":  "1 x1 -1 x2 = 1;\n",
	"top.wbo":  "soft: 5;\n[2] 1 x1 1 x2 = 2;\n1 x1 1 x2 <= 1;\n[3] 1 x1 1 x3 != 1;\n1 x3 -1 x2 = 1;\n",
	"sign.txt": "h 1 2 3 >= 2\n0.25 -1 0\n-1.5 -2 -3 0\n",
	"one.knf":  "p knf 3 2\nk 2 1 2 3 0\n-2 0\n",
}

func inDialectFolder(t *testing.T) string {
	dir := t.TempDir()
	for name, text := range dialectFiles {
		if err := os.WriteFile(dir+"/"+name, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

// runDialectCases is runToolCases among dialectFiles, whose names start with "@".
func runDialectCases(t *testing.T, cases []toolCase) {
	dir := inDialectFolder(t)
	for i := range cases {
		cases[i].args = strings.ReplaceAll(cases[i].args, "@", dir+"/")
	}
	runToolCases(t, cases)
}

func TestAnswersInTheFilesOwnTerms(t *testing.T) {
	runDialectCases(t, []toolCase{
		{"-q @min.opb", "", 30, "o -2\ns OPTIMUM FOUND\nv x1 -x2 -x3\n", ""},
		{"-q --literals @max.opb", "", 30, "o 6.5\ns OPTIMUM FOUND\nv -tea jam egg\n", ""},
		{"-q @any.opb", "", 10, "s SATISFIABLE\nv x1 -x2\n", ""},
		{"-q @top.wbo", "", 30, "o 2\ns OPTIMUM FOUND\nv x1 -x2 x3\n", ""},
		{"-q @sign.txt", "", 30, "o -1.5\ns OPTIMUM FOUND\nv 011\n", ""},
		{"-q @one.knf", "", 10, "s SATISFIABLE\nv 1 -2 3 0\n", ""},
		{"-q -", "h 1 2 0\n0.25 -1 0\n0.125 -2 0\n", 30, "o 0.125\ns OPTIMUM FOUND\nv 01\n", ""},
		{"@min.opb", "", 30, "c LB -2\n…", ""},
		{"@max.opb", "", 30, "c UB 6.5\n…", ""},
		{"@max.opb", "", 30, "c cost 6.5, bound 6.5, gap 0%…", ""},
		{"--json @max.opb", "", 30, `"version":2,"status":"OPTIMUM FOUND","cost":6.5,"bound":6.5,…`, ""},
		{"--json @top.wbo", "", 30, `"model":["x1","-x2","x3"],"falsified":[1]}…`, ""},
		{"--json @sign.txt", "", 30, `"model":"011","falsified":[3]}…`, ""},
		{"--json @one.knf", "", 10, `"version":1,"status":"SATISFIABLE"…`, ""},
		{"--sat @min.opb", "", 1, "", "has soft clauses…"},
		{"-q --target 12 @max.opb", "", 30, "o 6.5\n…", "--target cannot be reached: 12 is beyond 11.5…"},
	})
}

func TestEveryFileOfARunInTheFilesOwnTerms(t *testing.T) {
	t.Chdir(inDialectFolder(t))
	expect := func(args string, code int, file, pattern string) {
		t.Helper()
		e := runProcess(t, "", strings.Fields(args)...)
		text, _ := os.ReadFile(file)
		if e.code != code || !regexp.MustCompile("(?s)"+pattern).MatchString(e.stdout+e.stderr+string(text)) {
			t.Errorf("%s: got %v\n%s\nwant %d and %s", args, e, text, code, pattern)
		}
	}
	os.WriteFile("poor", []byte("o 4\nv -tea jam -egg\n"), 0o600)
	expect("-q --initial poor --target 3.9 --checkpoint best max.opb", 10, "best", `^o 4\n.*checkpoint 2\n.*\no 4\ns SATISFIABLE\nv -tea jam -egg\n$`)
	expect("--checkpoint best --target 4.1 --trace run max.opb --exit-zero", 0, "best", `at cost 4\n.*\no (5|6\.5)\ns [A-Z ]+\nv [^\n]*\n$`)
	expect("--checkpoint best --trace run max.opb", 30, "run", `"units":{"offset":11.5,"step":-0.5}.*"status":"OPTIMUM FOUND","cost":6.5,"bound":6.5}`)
	expect("report run -o -", 0, "", `Upper bound.*>6\.5<`)
	expect("verify max.opb best", 0, "", `^valid: cost 6.5\n`)
	for old, changed := range map[string]string{"<= 4": "<= 5", "max:": "max: 1 +", "tea": "ale"} { // a sum, the units, a name
		os.WriteFile("other.opb", []byte(strings.ReplaceAll(dialectFiles["max.opb"], old, changed)), 0o600)
		expect("--checkpoint best other.opb", 1, "", "belongs to another instance")
	}
	for _, name := range []string{"min.opb", "top.wbo", "sign.txt"} {
		for range 2 { // the second run replaces and resumes
			expect("--checkpoint "+name+".best -o answer "+name, 30, "", "")
			expect("verify "+name+" answer", 0, "", "^valid")
			expect("--json -o result "+name, 30, "", "")
			expect("verify "+name+" result", 0, "", "^valid")
			expect("--initial result --target 100 --exit-zero "+name, 0, "", "initial gave")
		}
	}
}

func TestVerifyConstraints(t *testing.T) {
	runDialectCases(t, []toolCase{
		{"verify @min.opb -", "o 1\nv x1 x2\nv -x3\n", 0, "valid: cost 1\n", ""},
		{"verify @min.opb -", "o -9\nv x1 x2 -x3\n", 1, `claims cost -9, but the model costs 1…`, ""},
		{"verify --list @min.opb -", "o 0\nv x1 x2 x3\n", 1, "invalid: the model does not satisfy the hard constraint on line 4\nline 4: a hard constraint\n", ""},
		{"verify @min.opb -", "v x1 x2\n", 1, "invalid: the model gives no value to variable x3\n", ""},
		{"verify @max.opb -", "v tea ham\n", 1, "", `the instance has no variable "ham"…`},
		{"verify @max.opb -", "v tea -tea\n", 1, "", "the model has both tea and -tea…"},
		{"verify @any.opb -", "s SATISFIABLE\nv x1 -x2\n", 0, "valid: cost 0\n", ""},
		{"verify --list @top.wbo -", "o 5\nv -x1 -x2 x3\n", 1,
			"invalid: the model does not cost less than the top cost on line 1\nline 2: a constraint of weight 2\nline 4: a constraint of weight 3\n", ""},
		{"verify --list @sign.txt -", "o -1.25\nv 111\n", 0, "valid: cost -1.25\nline 2: 0.25 -1 0\nline 3: a clause of weight -1.5\n", ""},
		{"verify @one.knf -", "v 1 -2 -3 0\n", 1, "the hard constraint on line 2…", ""},
	})
}

func TestVerifyAllowsForRounding(t *testing.T) {
	t.Chdir(t.TempDir())
	os.WriteFile("in", []byte("1e15 1 0\n0.1234567 -1 0\n"), 0o600)
	for claim, code := range map[string]int{"0.1234567": 0, "0.123": 0, "0.124": 1} {
		if e := runProcess(t, "o "+claim+"\nv 1\n", "verify", "in", "-"); e.code != code {
			t.Errorf("claim %s: got %v", claim, e)
		}
	}
}

func TestConvertConstraints(t *testing.T) {
	runDialectCases(t, []toolCase{
		{"convert @min.opb out.opb", "", 0, "", ""},
		{"-q out.opb", "", 30, "o -2\ns OPTIMUM FOUND\nv x1 -x2 -x3 -x4\n", ""},
		{"convert @min.opb out.wcnf", "", 0, "", "the input's objective is -3 + cost…"},
		{"-q out.wcnf", "", 30, "o 1\ns OPTIMUM FOUND\nv 100…", ""},
		{"convert --to opb @max.opb -", "", 0, "* the input's objective is 11.5 - 0.5 * cost\n* variable 1 is tea\n…", "its comments give their names…"},
		{"convert @one.knf out.cnf", "", 0, "", ""},
		{"-q --sat out.cnf", "", 10, "s SATISFIABLE\nv 1 -2 3 …", ""},
		{"convert --to opb in.wcnf -", "", 0, "* #variable= 2 #constraint= 1\nmin: +3 x1 +5 x2 ;\n+1 x1 +1 x2 >= 1 ;\n", ""},
		{"convert --recover in.wcnf -", "", 0, "min: +3 x1 +5 x2 ;\n…", "found no sums…"},
		{"convert --recover in.wcnf out.wcnf", "", 2, "", "--recover writes OPB…"},
		{"inspect @min.opb", "", 0, "variables:  3 (0 unused), and 1 added in reading\n…", ""},
		{"inspect @max.opb", "", 0, "sums:       1 (1 weighted; 0 soft; longest 3)\nweights:    2.5 to 5, median 4, 3 distinct, sum 11.5\nobjective:  maximized, from 11.5 down to 0\n…", ""},
		{"inspect --dot @max.opb", "", 0, `label="tea"…`, ""},
	})
}

func TestRandomOPBIsSolvedToItsOptimum(t *testing.T) {
	for seed := range uint64(12) {
		f := brute.WithSums(seed, 8)
		var opb strings.Builder
		if err := wcnf.Write(&opb, f, wcnf.WriteOptions{Dialect: wcnf.OPB}); err != nil {
			t.Fatal(err)
		}
		best, cost := brute.Optimum(f)
		e := runProcess(t, opb.String(), "-q", "-")
		switch {
		case e.code == 1 && strings.Contains(e.stderr, "2^6"): // the slack for a huge soft sum can pass the limits
		case best != nil && e.code == 10 && cost == 0 && !strings.Contains(opb.String(), "min:"):
		case best == nil && e.code != 20, best != nil && !strings.HasPrefix(e.stdout, fmt.Sprintf("o %d\ns OPTIMUM", cost)):
			t.Errorf("seed %d: got %v, want cost %d", seed, e, cost)
		}
	}
}

// TestRecoveredModelHasTheInputsSolutions hides a knapsack behind unused variables and a constant cost.
func TestRecoveredModelHasTheInputsSolutions(t *testing.T) {
	const first, items = 5, 14
	var b wcnf.Builder
	var sizes []int64
	var lits []int
	for i := range items {
		sizes, lits = append(sizes, int64(3+i*7%11)), append(lits, first+i)
		b.Soft(uint64(2+i*5%9), first+i)
	}
	b.Soft(1000)
	b.HardLinear(sizes, lits, 0, 40)
	f, _ := b.Build()
	encoded, err := encode.Clauses(f)
	var clauses strings.Builder
	if err != nil || wcnf.Write(&clauses, encoded.Formula, wcnf.WriteOptions{}) != nil {
		t.Fatal("cannot write the clauses: ", err)
	}
	inspected := runProcess(t, clauses.String(), "inspect", "-")
	if !strings.Contains(inspected.stdout, "recovered:  1 sum (1 weighted), ") {
		t.Errorf("inspect gave %v", inspected)
	}
	mark := "* estimate\n"
	if strings.Contains(inspected.stdout, "1 proved") {
		mark = "* proved\n"
	}
	e := runProcess(t, clauses.String(), "convert", "--recover", "-", "-")
	model, err := wcnf.Read(strings.NewReader(e.stdout), wcnf.ReadOptions{})
	if err != nil || model.NumSums() != 1 || model.NumVars() != f.NumVars()+1 || !strings.Contains(e.stdout, mark) || (e.stderr == "") != (mark == "* proved\n") {
		t.Fatalf("convert gave %v (%v)", e, err)
	}
	a := make(wcnf.Assignment, model.NumVars())
	a[f.NumVars()] = true // it carries the constant
	for bits := range 1 << items {
		for i := range items {
			a[first-1+i] = bits>>i&1 == 1
		}
		want, feasible := brute.Evaluate(f, a[:f.NumVars()])
		if got, ok := brute.Evaluate(model, a); ok != feasible || ok && model.Units().Format(got) != fmt.Sprint(want) {
			t.Fatalf("%v costs %d (%v), but %s (%v) in the model", a, want, feasible, model.Units().Format(got), ok)
		}
	}
}

func TestBenchOnConstraints(t *testing.T) {
	t.Chdir(inDialectFolder(t))
	for name, text := range map[string]string{
		"known.tsv": "instance\tbest_known\nmin\t-2\n",
		"low.tsv":   "instance\tbest_known\nmin\t-50\n",
		"pb":        "#!/bin/sh\ngrep -q '^min: -2 x1' \"$1\" && echo o 1 && echo v x1 x2 -x3\n",
		"boaster":   "#!/bin/sh\necho o 1; echo s OPTIMUM FOUND; echo v x1 x2 -x3\n",
		"mine.toml": fmt.Sprintf("[backends.clauses]\ncommand = ['sh', '-c', 'grep -q ^h \"$1\" && exec \"$0\" \"$1\"', %q, '{file}']\n", os.Args[0]),
	} {
		if err := os.WriteFile(name, []byte(text), 0o700); err != nil {
			t.Fatal(err)
		}
	}
	for _, test := range []struct {
		args string // split at "|"
		code int
		want string // in the output or the table
	}{
		{".", 0, "max.opb,default,optimal,6.5,6.5,1.000000"},
		{".", 0, "one.knf,default,solution,0,0,1.000000"},
		{".|--config|mine.toml|--solver|clauses", 0, "min.opb,clauses,optimal,-2,-2,1.000000"},
		{".|--suite|known.tsv|--solver|./pb {file}", 0, "min.opb,pb,solution,1,-2,0.400000"}, // from the floor of -3
		{".|--suite|known.tsv|--solver|./pb {file}", 0, "min.opb,pb,solution,1,-2,0.400000"}, // from the store
		{".|--suite|known.tsv|--solver|./boaster", 1, "claimed that cost 1 is optimal, but cost -2 is known"},
		{".|--suite|low.tsv", 0, "no solution can have the best known cost, -50"},
	} {
		e := runProcess(t, "", strings.Split("bench|"+test.args, "|")...)
		table, _ := os.ReadFile("slimsat-bench/results.csv")
		if e.code != test.code || !strings.Contains(e.stdout+e.stderr+string(table), test.want) {
			t.Errorf("%s: got %v\n%s\nwant %d and %q", test.args, e, table, test.code, test.want)
		}
	}
}
