// Command figures reruns the experiments of docs/algorithms.md, and prints their tables.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"runtime"
	"sync"
	"time"

	"github.com/slimsat/slimsat/configs"
	"github.com/slimsat/slimsat/wcnf"
)

const usage = `usage: figures EXPERIMENT [flags] [CNF...]

  flips      success rate and flips to solution, on forced random 3-SAT and on the files
  gaspi      time to decide each file, from GASPI's phases and from the default ones
  preamble   falsified clauses of each file, with evolved preambles and without

`

// experiment holds what the command line says.
type experiment struct {
	files    []string
	runs     int
	seed     uint64
	limit    time.Duration
	q        float64
	only     string
	settings []string
}

func main() {
	log.SetFlags(0)
	var e experiment
	flags := flag.NewFlagSet("figures", flag.ExitOnError)
	flags.IntVar(&e.runs, "runs", 1, "runs for each instance")
	flags.Uint64Var(&e.seed, "seed", 0, "seed of the first run, and of the generated instances")
	flags.DurationVar(&e.limit, "time", 5*time.Second, "time for each run of gaspi and preamble")
	flags.Float64Var(&e.q, "q", 1, "below 1, forced instances hide their solution better")
	flags.StringVar(&e.only, "only", "", "run only the algorithms whose `name` starts with this")
	flags.Func("set", "change one `key=value` of the presets", func(setting string) error {
		e.settings = append(e.settings, setting)
		return nil
	})
	experiments := map[string]func(){"flips": e.flips, "gaspi": e.gaspi, "preamble": e.preamble}
	if len(os.Args) < 2 || experiments[os.Args[1]] == nil {
		fmt.Fprint(os.Stderr, usage)
		flags.PrintDefaults()
		os.Exit(2)
	}
	flags.Parse(os.Args[2:]) // exits on an error
	if e.files = flags.Args(); e.runs < 1 || e.limit <= 0 || !(e.q >= 0) {
		log.Fatal("-runs and -time must be positive, and -q not negative")
	}
	experiments[os.Args[1]]()
}

func (e *experiment) pipeline(preset string, settings ...string) *configs.Pipeline {
	return must(configs.Load(preset, append(settings, e.settings...)...))
}

func (e *experiment) read(opts wcnf.ReadOptions) (formulas []*wcnf.Formula) {
	for _, file := range e.files {
		formulas = append(formulas, must(wcnf.ReadFile(file, opts)))
	}
	return formulas
}

// collect does every run on every formula, one to a core, and returns the outcomes by formula.
func collect[T any](e *experiment, formulas []*wcnf.Formula, run func(f *wcnf.Formula, seed uint64) T) [][]T {
	outcomes := make([][]T, len(formulas))
	cores := make(chan struct{}, runtime.NumCPU())
	var group sync.WaitGroup
	for i, f := range formulas {
		outcomes[i] = make([]T, e.runs)
		for r := range e.runs {
			cores <- struct{}{}
			group.Go(func() {
				outcomes[i][r] = run(f, e.seed+uint64(i*e.runs+r))
				<-cores
			})
		}
	}
	group.Wait()
	return outcomes
}

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}
