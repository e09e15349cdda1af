package main

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/slimsat/slimsat/wcnf"
)

const namedPick = "min: -3 ann +2.5 bob ;\n+1 ann +1 bob >= 1 ;\n"

func TestAssume(t *testing.T) {
	runToolCases(t, []toolCase{
		{"-q --assume -1 in.wcnf", "", 30, "o 5\ns OPTIMUM FOUND\nv 01\n", ""},
		{"-q --assume 1,2 in.wcnf", "", 30, "o 8\ns OPTIMUM FOUND\nv 11\n", ""},
		{"--assume -1 --assume 3 --assume -2 -", "h 1 2 0\n1 3 0\n", 20, "c failed assumptions: -1 -2\ns UNSATISFIABLE\n…", ""},
		{"--assume 2 -", "h 0\n1 2 0\n", 20, "c there is no solution even without the assumptions\n…", ""},
		{"--json --assume -1,-2 in.wcnf", "", 20, `"failed":[-1,-2]}…`, ""},
		{"--json --assume 2 -", "h 0\n1 2 0\n", 20, `"failed":[]}…`, ""},
		{"--sat --assume -1 -q -", "p cnf 2 1\n1 2 0\n", 10, "s SATISFIABLE\nv -1 2 0\n", ""},
		{"-q --assume ~ann -", namedPick, 30, "o 2.5\ns OPTIMUM FOUND\nv -ann bob\n", ""},
		{"--json --assume -ann --assume -bob -", namedPick, 20, `"failed":["-ann","-bob"]}…`, ""},
		{"-q --assume -1 --assume x3 -", "min: +1 x1 +2 x2 +4 x3 ;\n+1 x1 +1 x2 >= 1 ;\n", 30, "o 6\ns OPTIMUM FOUND\nv -x1 x2 x3\n", ""},
		{"-q --assume 1 -", namedPick, 2, "", `no variable named "1"…`},
		{"-q --assume 3 -", "+1 x1 x2 >= 1 ;\n", 2, "", `no variable named "3"…`},
		{"-q --assume 3 in.wcnf", "", 2, "", "there is no variable 3; the instance has 2…"},
		{"-q --assume 99999999999999999999 in.wcnf", "", 2, "", "there is no variable 99999999999999999999…"},
		{"-q --assume x1 in.wcnf", "", 2, "", `"x1" is not a literal…`},
		{"-q --assume 0 in.wcnf", "", 2, "", `"0" is not a literal…`},
		{"-q --assume - in.wcnf", "", 2, "", `"-" is not a literal…`},
		{"--assume 1 --checkpoint best.txt in.wcnf", "", 2, "", "--assume cannot be used with --checkpoint…"},
	})
	if e := runProcess(t, pickOne, "-q", "--assume", " 1\t2 0", "-"); e.stdout != "o 8\ns OPTIMUM FOUND\nv 11\n" {
		t.Errorf("got %v", e)
	}
}

func TestTop(t *testing.T) {
	const all = "o 3\ns OPTIMUM FOUND\nv 10\no 5\nv 01\no 8\nv 11\n"
	runToolCases(t, []toolCase{
		{"-q --top 1 in.wcnf", "", 30, pickOneAnswer, ""},
		{"-q --top 9 --output list.txt in.wcnf", "", 30, all, ""},
		{"verify in.wcnf list.txt", "", 0, "valid: cost 8…", ""},
		{"--top 2000000000 --time 1h in.wcnf", "", 30, "c solutions: 3 of 2000000000 found, 3 proved best; there are no others\n" + all + "…", ""},
		{"-q --top 9 --assume 2 --literals --trace run.jsonl in.wcnf", "", 30, "o 5\ns OPTIMUM FOUND\nv -1 2\no 8\nv 1 2\n", ""},
		{"report -o - run.jsonl", "", 0, "<html…", ""},
		{"-q --top 2 -", "h 0\n", 20, "s UNSATISFIABLE\n", ""},
		{"--json --top 2 -", "h 0\n", 20, `"solutions":[]}…`, ""},
		{"-q --top 2 --sat -", "p cnf 2 2\n1 0\n-2 0\n", 10, "o 0\ns SATISFIABLE\nv 1 -2 0\n", ""},
		{"-q --top 2 -", namedPick, 30, "o -3\ns OPTIMUM FOUND\nv ann -bob\no -0.5\nv ann bob\n", ""},
		{"--json --top 2 -", namedPick, 30, `"solutions":[{"cost":-3,"proved":true,"model":["ann","-bob"],"falsified":[]},{"cost":-0.5,…`, ""},
		{"--top 9 -", "soft: 7 ;\n[3] +1 x1 +1 x2 >= 1 ;\n[4] +1 x1 +1 x2 = 2 ;\n", 30, "c solutions: 3 of 9 found…", ""},
		{"--top 0 in.wcnf", "", 2, "", "--top must be from 1…"},
		{"--top 2 --checkpoint best.txt in.wcnf", "", 2, "", "--top cannot be used with --checkpoint…"},
	})
	if saved := loadText("list.txt"); saved != all {
		t.Errorf("saved %q", saved)
	}
}

var listedSolution = regexp.MustCompile(`(?m)^o (\d+)\n(?:s .*\n)?v ([01]*)$`)

// checkList returns how many solutions are listed. They must be right, distinct and in order.
func (in instance) checkList(t *testing.T, text string) int {
	t.Helper()
	var costs []uint64
	seen := map[string]bool{}
	for _, match := range listedSolution.FindAllStringSubmatch(text, -1) {
		model := make(wcnf.Assignment, len(match[2]))
		for v := range model {
			model[v] = match[2][v] == '1'
		}
		cost, err := in.Cost(model)
		if err != nil || fmt.Sprint(cost) != match[1] || seen[match[2]] {
			t.Errorf("%s costs %d, or is listed twice: %v", match[0], cost, err)
		}
		costs, seen[match[2]] = append(costs, cost), true
	}
	if !slices.IsSorted(costs) || len(costs) != len(numbersIn(text, costLines)) {
		t.Errorf("the costs are %v in\n%s", costs, text)
	}
	return len(costs)
}

func TestTopSharesALimit(t *testing.T) {
	in := endlessInstance(t, 300)
	e := runProcess(t, "", "--top=4", "--max-work=40000000", in.path)
	if in.checkList(t, e.stdout) != 4 || e.code != 10 || !strings.Contains(e.stdout, "4 of 4 found, 0 proved") {
		t.Errorf("got %v", e)
	}
	var result struct{ Solutions []struct{ Cost uint64 } }
	json.Unmarshal([]byte(runProcess(t, "", "--top=4", "--max-work=40000000", "--json", in.path).stdout), &result)
	if costs := numbersIn(e.stdout, costLines); len(result.Solutions) != 4 || result.Solutions[3].Cost != costs[3] {
		t.Errorf("a run with the costs %v was repeated as %v", costs, result)
	}
}

func TestTopKeepsWhatItHasOnASignal(t *testing.T) {
	in, dir := endlessInstance(t, 300), t.TempDir()
	trace, output := filepath.Join(dir, "trace"), filepath.Join(dir, "output")
	p := newProcess(t, "--top=3", "--trace", trace, "--output", output, in.path).start()
	for began := time.Now(); !strings.Contains(loadText(trace), `"cost"`) && time.Since(began) < patience; {
		time.Sleep(10 * time.Millisecond)
	}
	if err := p.Process.Signal(os.Interrupt); err != nil {
		p.Process.Kill()
		t.Skip(err)
	}
	if e := p.wait(); e.code != 10 || in.checkList(t, e.stdout) != 1 || !strings.HasSuffix(e.stdout, loadText(output)) {
		t.Errorf("got %v", e)
	}
}
