package bench

import (
	"cmp"
	"fmt"
	"os/exec"
	"slices"
	"time"

	"github.com/slimsat/slimsat/configs"
	"github.com/slimsat/slimsat/internal/external"
	"github.com/slimsat/slimsat/wcnf"
)

// defaultGrace is the time from the signal to SIGKILL, as in the MaxSAT Evaluation's scripts.
const defaultGrace = 3 * time.Second

// Solver is a competitor: slimsat with some pipeline, or another program.
type Solver struct {
	Name string
	// identity changes with anything that could change the solver's answers.
	identity []string
	recipe   recipe
	backend  configs.Backend
	// own says that backend.Command runs slimsat, which writes its own trace.
	own bool
	// described says that the solver is known to read only its dialect. Any other gets OPB and the like as they are.
	described bool
}

// recipe holds the arguments of Pipeline or of Outside, so that another process can make the same Solver.
type recipe struct {
	Name, Config string
	Settings     []string
	Outside      *configs.Backend
}

func (r recipe) solver(slimsat string) (Solver, error) {
	if r.Outside != nil {
		return Outside(r.Name, *r.Outside)
	}
	return Pipeline(r.Name, slimsat, r.Config, r.Settings)
}

// Pipeline returns the slimsat at the given path, running a preset or a config file.
func Pipeline(name, slimsat, config string, settings []string) (Solver, error) {
	p, err := configs.Load(config, settings...)
	if err != nil {
		return Solver{}, err
	}
	hash, err := hashFile(slimsat)
	if err != nil {
		return Solver{}, err
	}
	command := []string{slimsat, "--quiet", "--config=" + config}
	for _, setting := range settings {
		command = append(command, "--set="+setting)
	}
	r := recipe{Name: name, Config: config, Settings: settings}
	return Solver{Name: name, identity: []string{hash, p.String()}, recipe: r, backend: configs.Backend{Command: command}, own: true}, nil
}

// Outside returns the MaxSAT solver that d describes.
func Outside(name string, d configs.Backend) (Solver, error) {
	if kind := cmp.Or(d.Kind, configs.KindMaxSAT); kind != configs.KindMaxSAT || len(d.Command) == 0 {
		return Solver{}, fmt.Errorf("%s is a backend of kind %q, not a MaxSAT solver's command; use it in a pipeline, with --config", name, kind)
	}
	if _, err := exec.LookPath(d.Command[0]); err != nil {
		return Solver{}, fmt.Errorf("found no program %q to run; %s", d.Command[0], cmp.Or(d.Install, "check the command and your PATH"))
	}
	r := recipe{Name: name, Outside: new(d)}
	if d.Dialect == "opb" {
		d.Output = cmp.Or(d.Output, "pb")
	}
	described := d.Dialect != "" || cmp.Or(d.Output, "mse") != "mse"
	d.Dialect, d.Output = cmp.Or(d.Dialect, "new"), cmp.Or(d.Output, "mse")
	identity := append(slices.Clone(d.Command), d.Dialect, d.Output, fmt.Sprint(d.MaxWeight, d.Grace))
	if cmp.Or(d.Signal, "TERM") != "TERM" { // the default is left out, so that stored runs stay valid
		identity = append(identity, d.Signal)
	}
	for _, program := range programs(d.Command) {
		hash, _ := hashFile(program) // one that we may only execute is known by its name
		identity = append(identity, hash)
	}
	return Solver{Name: name, identity: identity, recipe: r, backend: d, described: described}, nil
}

// programs returns every program on a command line, since the solver may come after a wrapper such as nice.
func programs(command []string) (paths []string) {
	for _, word := range command {
		if path, err := exec.LookPath(word); err == nil {
			paths = append(paths, path)
		}
	}
	return paths
}

// args returns the command line of a run.
func (s *Solver) args(file string, limit time.Duration, seed uint64, trace string) []string {
	if s.own {
		return append(slices.Clone(s.backend.Command), fmt.Sprint("--seed=", seed), "--time="+limit.String(), "--trace="+trace, "--", file)
	}
	own := time.Duration(external.OwnShare * float64(limit))
	return external.Placeholders{File: file, Time: limit, Precise: own, Seed: seed}.Expand(s.backend.Command)
}

func (s *Solver) dialect() wcnf.Dialect {
	dialect, _ := external.Format(s.backend.Dialect, s.backend.Output)
	return dialect
}

func (s *Solver) grace() time.Duration {
	return cmp.Or(time.Duration(s.backend.Grace*float64(time.Second)), defaultGrace)
}

// takes reports whether the solver counts exactly up to f's top weight.
func (s *Solver) takes(f *wcnf.Formula) bool {
	return s.backend.MaxWeight == 0 || f.SoftWeight() < uint64(s.backend.MaxWeight)
}
