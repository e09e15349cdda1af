package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/slimsat/slimsat/configs"
	"github.com/slimsat/slimsat/slim"
	"github.com/slimsat/slimsat/wcnf"
)

// boostName is the backend that --boost describes, so that --set can refine it.
const boostName = "boost"

// configFlags choose a pipeline.
type configFlags struct {
	config   string
	settings []string
}

func (f *configFlags) register(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.config, "config", "default", "run this preset or TOML `file`")
	f.registerSet(cmd)
}

func (f *configFlags) registerSet(cmd *cobra.Command) {
	cmd.Flags().StringArrayVar(&f.settings, "set", nil, "change one `key=value` of the config; may be repeated")
}

// pipelineFlags choose a pipeline, and what it starts from.
type pipelineFlags struct {
	configFlags
	boost     string
	boostTime string
	initial   string

	sawHeader bool           // in the instance
	start     *slim.Progress // the last improvement that came from --boost or --initial
}

func (f *pipelineFlags) register(cmd *cobra.Command) {
	f.configFlags.register(cmd)
	flags := cmd.Flags()
	flags.StringVar(&f.boost, "boost", "", "first run this `solver`, a backend's name or a command such as 'mysolver {file}'")
	flags.StringVar(&f.boostTime, "boost-time", "", "the boosted solver's `time`, as in 20, 5m or 50% (default a third of the limit)")
	flags.StringVar(&f.initial, "initial", "", "start from the solution in this `file`: any solver's saved output")
}

// load returns the pipeline. It runs before the instance is read, so that a mistake shows at once.
func (f *pipelineFlags) load(cmd *cobra.Command, limit time.Duration) (*configs.Pipeline, error) {
	var implied []string
	if cmd.Flags().Changed("boost") {
		var err error
		if implied, err = f.boostSettings(); err != nil {
			return nil, usageError{fmt.Errorf("--boost: %w", err)}
		}
	}
	if cmd.Flags().Changed("initial") && f.initial == "" {
		return nil, usageError{errors.New("--initial needs the name of a file")}
	}
	p, err := configs.Load(f.config, append(implied, f.settings...)...)
	if err != nil || !cmd.Flags().Changed("boost-time") {
		return p, err
	}
	if err := setBoostTime(&p.Boost, f.boostTime, limit); err != nil {
		return nil, usageError{fmt.Errorf("--boost-time: %w", err)}
	}
	return p, nil
}

// boostSettings turns --boost into settings. A command that runs a known solver gets that solver's description.
func (f *pipelineFlags) boostSettings() ([]string, error) {
	known, err := configs.Load(f.config, f.settings...)
	if err != nil { // the settings may need the boosted backend; if not, the error recurs
		known = configs.Default()
	}
	if _, named := known.Backends[f.boost]; named {
		return []string{"boost.backend=" + f.boost}, nil
	}
	var command configs.Command
	if err := command.UnmarshalTOML(f.boost); err != nil {
		return nil, err
	}
	list, _ := json.Marshal(command) // a JSON list of strings is also a TOML one
	d := resembling(command, known.Backends)
	set := func(key string, value any) string { return fmt.Sprintf("backends.%s.%s=%v", boostName, key, value) }
	return []string{
		"boost.backend=" + boostName, set("command", string(list)),
		set("kind", d.Kind), set("dialect", d.Dialect), set("output", d.Output), set("max_weight", d.MaxWeight), set("signal", d.Signal),
	}, nil
}

func setBoostTime(boost *configs.Boost, text string, limit time.Duration) error {
	if boost.Backend == "" {
		return errors.New("there is no solver to boost; add --boost")
	}
	if number, ok := strings.CutSuffix(text, "%"); ok {
		percent, err := strconv.ParseFloat(number, 64)
		if err != nil || !(0 < percent && percent < 100) {
			return errors.New("expected a percentage above 0% and below 100%")
		}
		boost.Share, boost.Time = percent/100, 0
		return nil
	}
	var t timeFlag
	if err := t.Set(text); err != nil {
		return err
	}
	if limit > 0 && time.Duration(t) >= limit {
		return fmt.Errorf("%v leaves nothing of the time limit, %v", time.Duration(t), limit)
	}
	boost.Time = math.Min(time.Duration(t).Seconds(), 1e9)
	return nil
}

func (f *pipelineFlags) readOptions() wcnf.ReadOptions {
	return wcnf.ReadOptions{OnHeader: func(wcnf.Dialect) { f.sawHeader = true }}
}

// prepare completes the options once the instance is known.
func (f *pipelineFlags) prepare(opts *slim.Options, formula *wcnf.Formula) error {
	if d, ok := opts.Pipeline.Backends[boostName]; ok && d.Dialect == "" {
		opts.Pipeline.Backends[boostName] = f.presume(d, formula.Dialect())
	}
	onImprove := opts.OnImprove
	opts.OnImprove = func(p slim.Progress) {
		if p.Search == "boost" || p.Search == "initial" {
			f.start = &p
		}
		onImprove(p)
	}
	return f.readInitial(opts, formula)
}

// presume has an unknown solver read the format that its user's instance is in, or the nearest that can be written.
func (f *pipelineFlags) presume(d configs.Backend, input wcnf.Dialect) configs.Backend {
	switch {
	case input == wcnf.OPB || input == wcnf.WBO:
		d.Dialect = "opb"
	case (input == wcnf.CNFPlus || input == wcnf.KNF) && d.Kind == "":
		d.Kind = configs.KindSAT
	case f.sawHeader:
		d.Dialect = "old"
	}
	return d
}

// summarize says how much was gained on the solution that came from outside.
func (f *pipelineFlags) summarize(out *printer, result slim.Result) {
	if f.start == nil {
		return
	}
	out.mu.Lock()
	defer out.mu.Unlock()
	gain := f.start.Cost - result.Cost
	share := "" // of an objective with a constant, it would mean nothing
	if out.units.Format(0) == "0" {
		share = fmt.Sprintf(" (%.1f%%)", 100*float64(gain)/float64(max(f.start.Cost, 1)))
	}
	out.comment("%s gave cost %s; slimsat reached %s, a gain of %s%s",
		f.start.Search, out.units.Format(f.start.Cost), out.units.Format(result.Cost), out.units.Scale().Format(gain), share)
}
