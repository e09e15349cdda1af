package bench

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// inFolder moves the test to a new folder that holds these files.
func inFolder(t *testing.T, files map[string]string) {
	t.Chdir(t.TempDir())
	for name, text := range files {
		put(t, name, text)
	}
}

func put(t *testing.T, name, text string) {
	t.Helper()
	os.MkdirAll(filepath.Dir(name), 0o700)
	if err := os.WriteFile(name, []byte(text), 0o700); err != nil {
		t.Fatal(err)
	}
}

// Users' stored results must open in every later release, so the fixture never changes.
func TestVersion1Opens(t *testing.T) {
	data, err := os.ReadFile("testdata/version1.json")
	if err != nil {
		t.Fatal(err)
	}
	inFolder(t, map[string]string{"runs/stored.json": string(data)})
	if got, err := store(".").load("stored"); err != nil || got != (result{Status: optimal, Cost: 18446744073709551613, Seconds: 2.92}) {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestKnownCosts(t *testing.T) {
	inFolder(t, map[string]string{
		"all/a/x.wcnf.xz": "", "all/b/x.wcnf": "", "all/b/y.CNF": "", "all/b/notes.txt": "", "all/b/._y.cnf": "",
	})
	const header = "instance\tsource\tbest_known\n"
	for _, test := range []struct{ folder, table, suite, annotated string }{
		{"all", header + "b/y.cnf.gz\tme\t4\na/x\tme\t0\n", "a/x.wcnf.xz=0 b/y.CNF=4", "a/x.wcnf.xz=0 b/x.wcnf b/y.CNF=4"},
		{"all", "\uFEFFbest_known\t\"instance\"\r\n\r\n 4 \t\"b\\y\"\r\n", "b/y.CNF=4", "a/x.wcnf.xz b/x.wcnf b/y.CNF=4"},
		{"all", header + "y\n", "b/y.CNF", "a/x.wcnf.xz b/x.wcnf b/y.CNF"},
		{"all/b", header + "a/x\t\t1\nb/x\t\t2\n", "t:2: a/x is not in the folder (1 of 2 rows are missing)", "x.wcnf=2 y.CNF"},
		{"all", header + "z\t\t1\n", "t:2: z is not in", "t names none of the instances"},
		{"all", header + "x\t\t1\n", "t:2: x could be a/x.wcnf.xz or b/x.wcnf", ""},
		{"all", header + "y\t\tmany\n", `t:2: best_known is "many"`, ""},
		{"all", header + "y\t\t1\ny.cnf\t\t2\n", "t:3: y.cnf is already on line 2", ""},
		{"all", header + "\tme\t1\n", "t:2: the row names no instance", ""},
		{"all", "instance,cost\n", "t:1: expected a header", ""},
		{"all", header, "t lists no instance", ""},
	} {
		put(t, "t", test.table)
		if got := applyTable(test.folder, (*Known).Select); !strings.HasPrefix(got, test.suite) {
			t.Errorf("%q selects %s", test.table, got)
		}
		if got := applyTable(test.folder, (*Known).Annotate); !strings.HasPrefix(got, test.annotated) {
			t.Errorf("%q annotates %s", test.table, got)
		}
	}
}

func applyTable(folder string, apply func(*Known, []Instance) ([]Instance, error)) string {
	instances, _ := Find(folder)
	known, err := ReadKnown("t")
	if err == nil {
		instances, err = apply(known, instances)
	}
	if err != nil {
		return err.Error()
	}
	var words []string
	for _, instance := range instances {
		if instance.Known != "" {
			instance.Name += fmt.Sprint("=", instance.Known)
		}
		words = append(words, instance.Name)
	}
	return strings.Join(words, " ")
}

func TestRunNamesCoverWhatAResultDependsOn(t *testing.T) {
	in, solver := Instance{Name: "a/-x y.wcnf.xz"}, &Solver{Name: "s", identity: []string{"1"}}
	seen := map[string]bool{}
	for _, name := range []string{
		runName(in, "hash", solver, time.Second, 0),
		runName(Instance{Name: "b/-x y.wcnf.xz"}, "hash", solver, time.Second, 0),
		runName(in, "edited", solver, time.Second, 0),
		runName(in, "hash", &Solver{Name: "s", identity: []string{"2"}}, time.Second, 0),
		runName(in, "hash", solver, time.Minute, 0),
		runName(in, "hash", solver, time.Second, 1),
	} {
		if seen[name] || !strings.HasPrefix(name, "_x_y.s.") {
			t.Errorf("the name %s is repeated or unsafe", name)
		}
		seen[name] = true
	}
}
