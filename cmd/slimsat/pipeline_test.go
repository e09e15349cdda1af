//go:build unix

package main

import (
	"os"
	"strings"
	"testing"

	"github.com/slimsat/slimsat/configs"
)

func TestPipelineFlagsAndCommands(t *testing.T) {
	t.Chdir(t.TempDir())
	os.Mkdir("terse", 0o700)
	for name, text := range map[string]string{
		"new.wcnf":       "h 1 2 0\n3 -1 0\n5 -2 0\n",
		"old.wcnf":       "p wcnf 2 3 9\n9 1 2 0\n3 -1 0\n5 -2 0\n",
		"reads-new":      "#!/bin/sh\ngrep -q '^h' \"$1\" && echo 'v 01'\n",
		"reads-old":      "#!/bin/sh\ngrep -q '^p' \"$1\" && echo 'v 01'\n",
		"toulbar2":       "#!/bin/sh\ngrep -q '^p' \"$1\" && printf 'New solution: 5\\n 0 1\\n'\n",
		"my.sh":          "#!/bin/sh\ngrep -q '^h' \"$3\" && echo 'v 01'\n",
		"terse/toulbar2": "#!/bin/sh\nprintf 'New solution: 3\\nOptimum: 3 in 0 backtracks\\n'\n",
		"in.opb":         "min: +3 x1 +5 x2 -9 x3 ;\n+2 x1 +2 x2 +1 x3 >= 3 ;\n",
		"in.knf":         "p knf 3 1\nk 2 1 2 3 0\n",
		"reads-opb":      "#!/bin/sh\ngrep -q '^min:' \"$1\" && printf 'o 5\\nv -x1 x2 x3\\n'\n",
		"reads-cnf":      "#!/bin/sh\ngrep -q '^p cnf' \"$1\" && echo 's UNSATISFIABLE'\n",
		"saved.txt":      "o 8\ns SATISFIABLE\nv 1 2 0\n",
		"wrong.txt":      "v 00\n",
		"empty.txt":      "s UNKNOWN\n",
		"mine.toml":      "[backends.mine]\ncommand = './reads-new {file}'\n",
		"bad.toml":       "\nbakend = 'rc2'\n",
	} {
		if err := os.WriteFile(name, []byte(text), 0o700); err != nil {
			t.Fatal(err)
		}
	}
	const gained = "c boost gave cost 5; slimsat reached 3, a gain of 2 (40.0%)"
	for _, test := range []struct {
		args string // split at "|"
		code int
		want string
	}{
		{"--boost|./reads-new {file}|new.wcnf", 30, gained},
		{"--boost|./reads-opb {file}|in.opb", 30, "c boost gave cost -4; slimsat reached -6, a gain of 2"},
		{"--boost|./reads-opb {file}|in.opb|--set|backends.boost.dialect=old", 30, "gave no solution"},
		{"--boost|./reads-cnf {file}|in.knf", 10, "boost says that there is no solution"},
		{"--boost|./reads-old {file}|old.wcnf|600|--boost-time|50%", 30, gained},
		{"--boost|./reads-old {file}|new.wcnf|--set|backends.boost.dialect=old", 30, gained},
		{"--boost|nice ./toulbar2 {file}|new.wcnf|--boost-time|10m", 30, gained},
		{"--boost|./my.sh -s cadical {file}|new.wcnf", 30, gained},
		{"--boost|terse/toulbar2 {file}|new.wcnf", 30, "printed no model; it may need a flag"},
		{"--config|mine.toml|--boost|mine|new.wcnf", 30, gained},
		{"--boost|false|new.wcnf", 30, "gave no solution; carrying on"},
		{"--boost|no-such-solver {file}|new.wcnf", 1, `found no program "no-such-solver"`},
		{"--boost|solver {file} > log|new.wcnf", 2, "only to a shell"},
		{"--boost||new.wcnf", 2, "expected a command"},
		{"--boost-time|5|new.wcnf", 2, "add --boost"},
		{"--boost|false|--boost-time|60|new.wcnf|60", 2, "leaves nothing"},
		{"--boost|false|--boost-time|150%|new.wcnf", 2, "percentage"},
		{"--initial|saved.txt|new.wcnf", 30, "c initial gave cost 8; slimsat reached 3"},
		{"--initial|wrong.txt|new.wcnf", 30, "repaired it"},
		{"--initial|empty.txt|new.wcnf", 1, "empty.txt holds no model"},
		{"--initial|gone.txt|new.wcnf", 1, "gone.txt"},
		{"--config|bad.toml|new.wcnf", 1, `bad.toml:2:1: bakend: unknown key "bakend"; did you mean "backend"?`},
		{"--config|maxsilm|new.wcnf", 1, `did you mean "maxslim"?`},
		{"config|list", 0, "maxslim"},
		{"config|show|lns|--set|stages.1.share=0.25", 0, "share = 0.25"},
		{"config|check|mine.toml|rc2", 0, "mine.toml: ok\nrc2: ok"},
		{"config|check|bad.toml|mine.toml", 1, "bad.toml:2:1"},
		{"config", 2, "expected list, show, check or params"},
		{"backends|builtin", 0, "builtin      ok"},
		{"backends|mse", 1, "not installed"},
		{"backends|mine|--config|mine.toml", 1, "FAILED: gave a partial model"},
		{"backends|nothing", 2, `unknown backend "nothing"`},
	} {
		var stdout, stderr strings.Builder
		code := execute(strings.Split(test.args, "|"), strings.NewReader(""), &stdout, &stderr)
		if output := stdout.String() + stderr.String(); code != test.code || !strings.Contains(output, test.want) {
			t.Errorf("%s: got exit code %d and\n%s\nwant %d and %q", test.args, code, output, test.code, test.want)
		}
	}
}

func TestBoostCarriesOverTheSignal(t *testing.T) {
	flags := pipelineFlags{configFlags: configFlags{config: "default"}, boost: "nice z3 -wcnf -model {file}"}
	settings, err := flags.boostSettings()
	if err != nil {
		t.Fatal(err)
	}
	if p, err := configs.Load("default", settings...); err != nil || p.Backends[boostName].Signal != "INT" {
		t.Errorf("got %q, %v", settings, err)
	}
}
