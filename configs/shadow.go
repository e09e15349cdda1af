package configs

import (
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
)

// These names were free in the first release, so a user's own backend or file of such a name comes first.
// Every backend and preset that is added belongs here.
var (
	yieldingBackends = []string{"clasp-opb", "cpsat", "highs", "minisat+"}
	yieldingPresets  = []string{"cpsat", "highs"}
)

// preferOwnBackends keeps the shipped keys out of a backend that the user describes under a yielding name.
func (p *Pipeline) preferOwnBackends(layers []*layer) {
	for _, name := range yieldingBackends {
		var own Backend
		for _, l := range layers {
			tables, _ := l.tree["backends"].(map[string]any)
			if table, ok := tables[name]; ok && l.name != shippedPrefix+backendsName {
				merge(reflect.ValueOf(&own).Elem(), table, path{"backends", name}) // it has been merged once without a fault
			}
		}
		merged := p.Backends[name]
		sameWorker := isNewWorker(merged.Kind) && (own.Kind != "" || isInterpreter(own.Command))
		if own.Kind == KindBuiltin || len(own.Command) > 0 && !sameWorker {
			p.Backends[name] = own
		}
	}
}

func isNewWorker(kind string) bool { return kind == KindCPSATWorker || kind == KindHiGHSWorker }

var interpreter = regexp.MustCompile(`(^|[ /\\])(python|py)[\d.]*(\.exe)?( -[A-Za-z]{1,2})*$`)

// isInterpreter reports whether a command ends with a Python that has no script to run, which is no solver.
func isInterpreter(command Command) bool {
	line := strings.Join(command, " ")
	return interpreter.MatchString(line) && !strings.Contains(line, "{file}")
}

// isPreset reports whether a name in a config from dir, which is empty for a shipped one, means a preset.
func isPreset(name, dir string) bool {
	if dir == "" || !slices.Contains(yieldingPresets, name) {
		return slices.Contains(Presets(), name)
	}
	file := filepath.Join(dir, name)
	info, err := os.Stat(file)
	if err != nil || info.IsDir() {
		return true
	}
	if info.Mode()&0o111 == 0 {
		return false
	}
	data, err := readFile(file) // it may be the solver's own program
	if err == nil {
		_, err = parseLayer(file, data)
	}
	return err != nil
}
