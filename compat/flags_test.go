//go:build unix

package compat_test

import (
	"regexp"
	"slices"
	"strings"
	"testing"
)

// A use is a command line as a user's script has it, with what it must do.
type use struct {
	args   string
	code   int
	prints string
}

const (
	pick       = " instances/pick.wcnf"
	exams      = " instances/exams.wcnf.xz"
	pickAnswer = "o 3\ns OPTIMUM FOUND\nv 10\n"
)

// uses holds, for each command, lines that between them have all its flags.
var uses = map[string][]use{
	"slimsat": {
		{"--quiet --time 10m --seed 7 --threads 2 --memory 4G" + pick, 30, pickAnswer},
		{"--quiet - 600 <" + pick, 30, pickAnswer},
		{"--literals" + pick, 30, "\nv 1 -2\n"},
		{"--json" + pick, 30, `"model":"10"`},
		{"--sat instances/plain.cnf", 10, "s SATISFIABLE\nv -1 2 3 0\n"},
		{"--target 1000000" + exams, 10, "s SATISFIABLE\n"},
		{"--max-work 1 --initial results/exams.txt" + exams, 10, "s SATISFIABLE\n"},
		{"--config lns --set preprocess=false --max-work 1000000 --trace new.jsonl" + pick + " >out; cat new.jsonl", 0, `"config":"lns","settings":["preprocess=false"]`},
		{"--checkpoint new.txt" + pick + " >out; cat new.txt", 0, "\nv 10\n"},
		{"--boost './solver {file}' --boost-time 50%" + pick + " 600", 30, "boost gave cost 3"},
		{"instances/unsatisfiable.wcnf", 20, "s UNSATISFIABLE\n"},
		{"--version", 0, "slimsat "},
		{"absent.wcnf", 1, "absent.wcnf"},
		{"--no-such-flag" + pick, 2, "no-such-flag"},
	},
	"slimsat backends": {{"--config lns --set backends.own.kind=builtin own", 0, "own"}},
	"slimsat bench": {
		{"--suite known.tsv --config lns --set stages.1.searches=core --solver './solver {file}' --time 600 --jobs 2 --seed 5 --out new instances && cat new/results.csv", 0, "pick.wcnf,lns,optimal,3,3,"},
		{"--best-known known.tsv small && cat slimsat-bench/results.csv", 0, "pick.wcnf,default,optimal,3,3,"},
	},
	"slimsat completion bash":       {{"--no-descriptions", 0, "__completeNoDesc"}},
	"slimsat completion fish":       {{"--no-descriptions", 0, "__completeNoDesc"}},
	"slimsat completion powershell": {{"--no-descriptions", 0, "__completeNoDesc"}},
	"slimsat completion zsh":        {{"--no-descriptions", 0, "__completeNoDesc"}},
	"slimsat config check":          {{"--set backend=rc2 lns configs/heir.toml", 0, "heir.toml: ok"}},
	"slimsat config list":           {{"", 0, "maxslim"}},
	"slimsat config show":           {{"--set backend=rc2", 0, `backend = "rc2"`}},
	"slimsat convert": {
		{"--to old --compress gzip" + pick + " - | gzip -d", 0, "p wcnf 2 3 9\n"},
		{"--to cnf --compress none instances/plain.cnf -", 0, "p cnf 3 3\n"},
		{"--to wcnf --sat --compress xz instances/plain.cnf - | slimsat convert --compress zstd - - | slimsat convert - -", 0, "h -2 3 0\n"},
	},
	"slimsat inspect": {
		{"--sat instances/plain.cnf", 0, "hard"},
		{"--dot --rule bfs --size 5 --seed 1 --solution results/exams.txt" + exams, 0, "graph"},
	},
	"slimsat report": {
		{"--output - traces/pick.jsonl", 0, "<svg"},
		{"traces/pick.jsonl && cat report.html", 0, "<svg"},
	},
	"slimsat verify": {
		{"--list" + pick + " results/pick.txt", 0, "line 3: 3 -1 0\n"},
		{"--sat instances/plain.cnf results/plain.sat.txt", 0, "valid: cost 0"},
	},
}

var helpFlag = regexp.MustCompile(`(?m)^  (?:(-\w), |    )(--[\w-]+)`)

func TestEveryFlagStillWorks(t *testing.T) {
	f := newFolder(t)
	f.expect(`mkdir small && cp`+pick+` small && printf 'instance\tbest_known\npick\t3\n' >known.tsv`, 0)
	for _, help := range stored(t, "help/*.txt") {
		command := strings.ReplaceAll(stem(help), "-", " ")
		lines := append(slices.Clone(uses[command]), use{"--help", 0, "Usage:"})
		for _, u := range lines {
			f.expect(command+" "+u.args, u.code, u.prints)
		}
		flags := helpFlag.FindAllStringSubmatch(read(t, "testdata", help), -1)
		if len(flags) == 0 {
			t.Errorf("found no flags in %s", help)
		}
		for _, flag := range flags {
			short, long := flag[1], flag[2]
			i := slices.IndexFunc(lines, func(u use) bool { return slices.Contains(strings.Fields(u.args), long) })
			if i < 0 {
				t.Errorf("no line tries %s %s", command, long)
			} else if u := lines[i]; short != "" {
				f.expect(command+" "+strings.Replace(u.args, long, short, 1), u.code, u.prints)
			}
		}
	}
}
