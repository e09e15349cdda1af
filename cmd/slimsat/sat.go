package main

import (
	"fmt"

	"github.com/slimsat/slimsat/slim"
	"github.com/slimsat/slimsat/wcnf"
)

// literalsPerLine keeps a "v" line far below the SAT Competition's limit of 4096 characters.
const literalsPerLine = 20

// readProblem reads the instance to solve. Under --sat it must have no cost, as the answer would hide it.
func (j *job) readProblem(s *source) (*wcnf.Formula, error) {
	opts := j.pipeline.readOptions()
	opts.HardCNF, opts.Warn = j.sat, j.opts.OnWarning
	f, err := s.read(opts, j.budget)
	if err == nil && j.sat && (f.NumSoft() > 0 || f.SoftWeight() > 0) {
		return nil, fmt.Errorf(`%s has soft clauses; --sat needs a "p cnf" file, or only hard clauses`, s.path)
	}
	return f, err
}

// printSAT prints the result in the format of the SAT Competition.
func (p *printer) printSAT(result slim.Result) {
	fmt.Fprintf(p.out, "s %v\n", result.Status)
	if !hasModel(result) {
		return
	}
	p.out.WriteString("v")
	if isNamed(p.formula) {
		p.printNames(result.Model)
		p.out.WriteString("\n")
		return
	}
	for v := range result.Model {
		p.printLiteral(result.Model.Lit(wcnf.Var(v)))
		if (v+1)%literalsPerLine == 0 {
			p.out.WriteString("\nv")
		}
	}
	p.out.WriteString(" 0\n")
}
