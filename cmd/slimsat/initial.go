package main

import (
	"fmt"
	"os"

	"github.com/slimsat/slimsat/slim"
	"github.com/slimsat/slimsat/wcnf"
)

// readInitial puts the cheapest solution in the file that --initial names into the options.
func (f *pipelineFlags) readInitial(opts *slim.Options, formula *wcnf.Formula) error {
	if f.initial == "" {
		return nil
	}
	file, err := os.Open(f.initial)
	if err != nil {
		return err
	}
	defer file.Close()
	solution, err := wcnf.ReadBestSolution(file, formula, wcnf.ReadOptions{Name: f.initial, Warn: opts.OnWarning})
	if err != nil {
		return err
	}
	if solution.Values == nil {
		return fmt.Errorf(`%s holds no model; --initial needs a "v" line of bits or literals, or a --json result with a model`, f.initial)
	}
	opts.Initial = solution
	return nil
}
