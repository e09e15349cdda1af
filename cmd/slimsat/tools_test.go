package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const toolInstance = "c pick one\nh 1 2 0\n3 -1 0\n5 -2 0\n"

// toolCase runs in a folder that holds toolInstance as in.wcnf.
type toolCase struct {
	args, stdin    string
	code           int
	stdout, stderr string // the whole output, or with a final "…" a part of it
}

func runToolCases(t *testing.T, cases []toolCase) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("in.wcnf", []byte(toolInstance), 0o644); err != nil {
		t.Fatal(err)
	}
	matches := func(got, want string) bool {
		part, isPart := strings.CutSuffix(want, "…")
		return got == want || isPart && strings.Contains(got, part)
	}
	for _, c := range cases {
		var stdout, stderr strings.Builder
		code := execute(strings.Fields(c.args), strings.NewReader(c.stdin), &stdout, &stderr)
		if code != c.code || !matches(stdout.String(), c.stdout) || !matches(stderr.String(), c.stderr) {
			t.Errorf("slimsat %s: exit code %d, output %q, errors %q", c.args, code, &stdout, &stderr)
		}
	}
}

func TestVerifyCommand(t *testing.T) {
	runToolCases(t, []toolCase{
		{"verify in.wcnf -", "o 3\ns SATISFIABLE\nv 10\n", 0, "valid: cost 3\n", ""},
		{"verify --list in.wcnf -", "o 8\nv 1 2 0\n", 0, "valid: cost 8\nline 3: 3 -1 0\nline 4: 5 -2 0\n", ""},
		{"verify --list in.wcnf -", "o 0\nv 00\n", 1, "invalid: the model does not satisfy the hard clause on line 2\nline 2: h 1 2 0\n", ""},
		{"verify in.wcnf -", "o 3\nv 101\n", 0, "valid: cost 3\n", "warning: standard input:2: the instance has 2 variables…"},
		{"verify in.wcnf -", "v 1 x\n", 1, "", `standard input:1: "x" is not a literal…`},
		{"verify in.wcnf in.wcnf", "", 1, "invalid: the output holds no model…", ""},
		{"verify in.wcnf missing.txt", "", 1, "", "missing.txt…"},
		{"verify in.wcnf", "", 2, "", "expected an instance file and a solution file…"},
		{"verify - -", "", 2, "", "only one…"},
	})
}

func TestConvertCommand(t *testing.T) {
	const cnf = "p cnf 3 1\n1 -2 0\n"
	runToolCases(t, []toolCase{
		{"convert --to old in.wcnf old.wcnf.xz", "", 0, "", ""},
		{"convert old.wcnf.xz old.wcnf.xz", "", 0, "", ""},
		{"convert old.wcnf.xz -", "", 0, "h 1 2 0\n3 -1 0\n5 -2 0\n", ""},
		{"convert --to old in.wcnf -", "", 0, "p wcnf 2 3 9\n9 1 2 0\n3 -1 0\n5 -2 0\n", ""},
		{"convert --compress gzip in.wcnf -", "", 0, "\x1f\x8b…", ""},
		{"convert --to cnf - -", cnf, 0, cnf, ""},
		{"convert --sat - -", cnf, 0, "h 1 -2 0\n", "the unused variables above 2 are lost…"},
		{"convert in.wcnf out.cnf", "", 1, "", "clause 1 is hard…"},
		{"convert in.wcnf out.wcnf.bz2", "", 1, "", "bzip2 can be read but not written…"},
		{"convert --to lp in.wcnf -", "", 2, "", `unknown dialect "lp"…`},
		{"convert --compress rar in.wcnf -", "", 2, "", `unknown compression "rar"…`},
	})
	if files, _ := filepath.Glob("*"); strings.Join(files, " ") != "in.wcnf old.wcnf.xz" {
		t.Errorf("the folder holds %q", files)
	}
}

func TestInspectCommand(t *testing.T) {
	runToolCases(t, []toolCase{
		{"inspect in.wcnf", "", 0, "weights:    3 to 5, median 3, 2 distinct, sum 8\n…", ""},
		{"inspect --sat -", "p cnf 1 1\n1 0\n", 0, "hard:       1 (1 unit; longest 1)\n…", ""},
		{"inspect --dot in.wcnf", "", 0, `"1" -- "2"…`, ""},
		{"inspect --dot --solution - in.wcnf", "v 11\n", 0, "and cost 8…", ""},
		{"inspect --dot --solution - in.wcnf", "v 00\n", 1, "", "falsifies clause 1…"},
		{"inspect --dot --solution - in.wcnf", "v 1\n", 1, "", "holds no model of all 2 variables…"},
		{"inspect --dot -", "h 1 0\nh -1 0\n", 1, "", "the hard clauses have no solution…"},
		{"inspect --size 5 in.wcnf", "", 2, "", "--size needs --dot…"},
		{"inspect --dot --rule dual in.wcnf", "", 2, "", `unknown rule "dual"…`},
	})
}
