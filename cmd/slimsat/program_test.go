package main

import (
	"testing"

	"github.com/slimsat/slimsat/configs"
)

func TestOnlyTheProgramSelectsADescription(t *testing.T) {
	known := configs.Default().Backends
	known["wrapped"] = configs.Backend{Command: configs.Command{"nice", "mine"}, Install: "write it"}
	known["inline"] = configs.Backend{Command: configs.Command{"sh", "-c", "a 2>/dev/null"}, Install: "type it"}
	for line, want := range map[string]string{
		"cadical -q":                                 "cadical",
		"/opt/bin/z3.exe -wcnf {file}":               "z3",
		"nice -n 10 toulbar2 {file} -s":              "toulbar2",
		"timeout -s INT -k 1 2.5m z3 {file}":         "z3",
		"env -i A=/x/z3 -u cadical clasp":            "clasp",
		"taskset -c 0,2-3 nice -5 ./toulbar2":        "toulbar2",
		"taskset 0xf cadical":                        "cadical",
		"/usr/bin/time -o z3 stdbuf -o L clasp":      "clasp",
		"python3.12 -u bin/rc2.py {file}":            "rc2-command",
		"runsolver -w log -W 60 -- open-wbo {file}":  "open-wbo",
		"./mine {file}":                              "wrapped",
		"./my.sh -s cadical {file}":                  "",
		"nice ./my.sh --oracle /usr/bin/kissat":      "",
		"timeout 60 ./my.sh z3":                      "",
		"python3 my.py clasp":                        "",
		"sh -c 'b 2>/dev/null' cadical":              "",
		"env SOLVER=/usr/bin/cadical ./my.sh {file}": "",
		"timeout -s":                                 "",
	} {
		var command configs.Command
		if err := command.UnmarshalTOML(line); err != nil {
			t.Fatal(err)
		}
		if got := resembling(command, known); got.Install != known[want].Install {
			t.Errorf("%s: got the description of %q, want %q", line, got.Command, want)
		}
	}
}
