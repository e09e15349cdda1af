package main

import (
	"cmp"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/slimsat/slimsat/configs"
)

// wrappers are programs that run another one. Each has the options whose value is the next word.
var wrappers = map[string]string{
	"bash":       "-o -O",
	"caffeinate": "-t -w",
	"chrt":       "",
	"env":        "-u --unset -C --chdir",
	"gtimeout":   "-s --signal -k --kill-after",
	"ionice":     "-c --class",
	"nice":       "",
	"nohup":      "",
	"numactl":    "-C --physcpubind -N --cpunodebind -m --membind -i --interleave",
	"prlimit":    "",
	"python":     "-W -X",
	"runlim":     "-o",
	"runsolver":  "-w --watcher-data -v --var -o --solver-data",
	"setsid":     "",
	"sh":         "-o",
	"srun":       "-p --partition -A --account -J --job-name -w --nodelist",
	"stdbuf":     "-i -o -e",
	"sudo":       "-u --user -g --group",
	"taskset":    "",
	"time":       "-f --format -o --output",
	"timeout":    "-s --signal -k --kill-after",
	"unbuffer":   "",
	"valgrind":   "",
	"wine":       "",
}

// wrapperArgument matches an option, a variable's setting, a duration, a size, or a list or mask of processors.
var wrapperArgument = regexp.MustCompile(`^(-.*|\w+=.*|[-+.,:\d]+[smhdKMG]?|(0x)?[\da-f]+)$`)

// program returns the name of the solver that a command runs, behind any wrappers. It is empty if there is none.
func program(command configs.Command) string {
	for len(command) > 0 {
		name := strings.TrimSuffix(filepath.Base(command[0]), ".exe")
		wrapper := strings.TrimRight(name, ".0123456789") // as in python3.12
		options, wraps := wrappers[wrapper]
		if !wraps {
			return name
		}
		interprets := wrapper == "sh" || wrapper == "bash" || wrapper == "python"
		for command = command[1:]; len(command) > 0 && wrapperArgument.MatchString(command[0]); command = command[1:] {
			if interprets && command[0] == "-c" { // a script follows, not a program
				return ""
			}
			if len(command) > 1 && slices.Contains(strings.Fields(options), command[0]) {
				command = command[1:]
			}
		}
	}
	return ""
}

// resembling returns the description of the solver that the command runs, if that is a known one.
func resembling(command configs.Command, known map[string]configs.Backend) configs.Backend {
	solver := program(command)
	for _, name := range slices.Sorted(maps.Keys(known)) {
		if d := known[name]; solver != "" && !strings.HasSuffix(d.Kind, "-worker") && program(d.Command) == solver {
			d.Dialect = cmp.Or(d.Dialect, "wcnf")
			return d
		}
	}
	return configs.Backend{}
}
