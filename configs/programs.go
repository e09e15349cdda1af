package configs

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// lookedFor opens the advice that Load adds for a program that is missing. It is no part of the config.
const lookedFor = "looked for it as "

// locatePrograms looks beside a config file for the programs that it names and the current folder lacks.
func (p *Pipeline) locatePrograms(layers []*layer) {
	for name, d := range p.Backends {
		for _, l := range slices.Backward(layers) {
			if (path{"backends", name, "command"}).find(l.tree) {
				if l.dir != "" {
					p.Backends[name] = locate(d, l.dir)
				}
				break
			}
		}
	}
}

// locate leaves a missing program for its user to report, since it may be unused or have a fallback.
func locate(d Backend, dir string) Backend {
	for i, word := range d.Command[:min(2, len(d.Command))] {
		slashed := filepath.ToSlash(word)
		isProgram := i == 0 && strings.Contains(slashed, "/") && !filepath.IsAbs(word)
		isScript := strings.HasPrefix(slashed, "./") || strings.HasPrefix(slashed, "../") // as in "python3 ./mine.py"
		if !isProgram && !isScript || exists(word) {
			continue
		}
		here, _ := filepath.Abs(word)
		beside, _ := filepath.Abs(filepath.Join(dir, word))
		if exists(beside) {
			d.Command[i] = beside
		} else if isProgram && beside != here {
			d.Install = strings.TrimPrefix(fmt.Sprintf("%s; %s%s and, beside the config, as %s", d.Install, lookedFor, here, beside), "; ")
		}
	}
	return d
}

// ownAdvice returns Install as the config has it.
func ownAdvice(d Backend) string {
	advice, _, _ := strings.Cut("; "+d.Install, "; "+lookedFor)
	return strings.TrimPrefix(advice, "; ")
}

func exists(file string) bool {
	if _, err := exec.LookPath(file); err == nil { // which on Windows tries endings such as .exe
		return true
	}
	info, err := os.Stat(file)
	return err == nil && !info.IsDir()
}
