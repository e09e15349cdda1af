package main

import (
	"fmt"

	"github.com/slimsat/slimsat/slim"
	"github.com/slimsat/slimsat/wcnf"
)

// readInitial puts the solution that --initial names into the options.
func (f *pipelineFlags) readInitial(opts *slim.Options, formula *wcnf.Formula) error {
	if f.initial == "" {
		return nil
	}
	solution, err := wcnf.ReadSolutionFile(f.initial, formula.NumVars(), wcnf.ReadOptions{Warn: opts.OnWarning})
	if err != nil {
		return err
	}
	if solution.Values == nil {
		return fmt.Errorf(`%s holds no model; --initial needs a "v" line of bits or literals`, f.initial)
	}
	opts.Initial = solution
	return nil
}
