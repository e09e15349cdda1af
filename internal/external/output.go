package external

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/slimsat/slimsat/wcnf"
)

const (
	// A line is cut off beyond the length of a model written as literals.
	// That bounds memory by the instance, whatever the solver prints.
	lineBytesPerVar = len(" -x100000000")
	lineSlack       = 4096
	readBufferSize  = 32 << 10
)

// ErrNoModel is no lie: most solvers print their model only when asked to.
var ErrNoModel = errors.New("claimed a solution but printed no model; it may need a flag for that")

// Report is what a solver claimed. Model satisfies the hard clauses and costs Cost.
// Optimal and Unsatisfiable are only the solver's word.
type Report struct {
	Status wcnf.Status
	Model  wcnf.Assignment
	Cost   uint64
}

// output digests what a solver prints, and keeps the cheapest valid model.
type output struct {
	formula *wcnf.Formula
	line    []byte

	claim       wcnf.Status
	concluded   bool // the solver gave a status, if only "unknown"
	claimedCost uint64
	claimsCost  bool

	draft    draft
	literals bool   // the last model was given as literals, not bits
	named    []byte // the "v" lines of an OPB solver that are still to be read
	pending  int    // the variable, from 1, that the next line is about

	best     Report
	fault    error // why a whole model was refused
	fragment error // why the last part of a model was
	withheld bool  // a solution came without its model
}

func newOutput(f *wcnf.Formula) *output {
	return &output{formula: f, draft: newDraft(f.NumVars())}
}

func (o *output) read(r io.Reader, style Style) {
	for lines := bufio.NewReaderSize(r, readBufferSize); o.readLine(lines, style); {
	}
}

// lineLimit allows for the variables that OPB adds for soft constraints and parities.
func (o *output) lineLimit() int {
	f := o.formula
	return lineBytesPerVar*(f.NumVars()+f.NumSoft()+f.NumSums()+f.NumTerms()) + lineSlack
}

// readLine digests one line, and reports whether there may be more.
func (o *output) readLine(r *bufio.Reader, style Style) bool {
	limit := o.lineLimit()
	o.line = o.line[:0]
	for {
		chunk, err := r.ReadSlice('\n')
		o.line = append(o.line, chunk[:min(len(chunk), limit-len(o.line))]...)
		if err != bufio.ErrBufferFull {
			style(o, bytes.TrimSpace(o.line))
			return err == nil
		}
	}
}

func (o *output) conclude(claim wcnf.Status) { o.claim, o.concluded = claim, true }

func (o *output) claimCost(text []byte) {
	cost, err := strconv.ParseUint(string(text), 10, 64)
	o.claimedCost, o.claimsCost = cost, err == nil
}

// assign records a value for the variable that files call n.
func (o *output) assign(n int, value bool) {
	if o.draft.set(n, value); o.draft.complete() {
		o.accept()
	}
}

// accept ends a model that the solver has marked as whole, so that the variables left out are false.
func (o *output) accept() {
	if o.draft.count == 0 {
		return
	}
	defer o.draft.reset()
	cost, err := o.formula.Cost(o.draft.values)
	if err != nil {
		o.fault = fmt.Errorf("gave a wrong model: %w", err)
	} else if o.best.Status == wcnf.Unknown || cost <= o.best.Cost {
		o.best = Report{wcnf.Satisfiable, append(o.best.Model[:0], o.draft.values...), cost}
	}
}

// breakOff ends a model that may have been cut short. It counts only if the missing values do not matter.
func (o *output) breakOff() {
	o.readNamed()
	if o.draft.count > 0 && !o.draft.decides(o.formula) {
		o.fragment = fmt.Errorf("gave a partial model, with %d of %d values", o.draft.count, o.formula.NumVars())
		o.draft.reset()
	}
	o.accept()
}

// readNamed makes a draft of an OPB solver's model.
func (o *output) readNamed() {
	if len(o.named) == 0 {
		return
	}
	s, err := wcnf.ReadSolution(bytes.NewReader(o.named), o.formula.NumVars(), wcnf.ReadOptions{Name: "its model"})
	if o.named = o.named[:0]; err != nil {
		o.fragment = fmt.Errorf("gave a model that cannot be read: %w", err)
		return
	}
	for v, given := range s.Given {
		if given {
			o.draft.set(v+1, s.Values[v])
		}
	}
	if o.draft.count == 0 && o.draft.decides(o.formula) { // it had none of our variables to name
		o.draft.set(1, false)
	}
}

// verdict weighs the solver's claims against its models.
// A solver that was interrupted is not blamed for a model cut short.
func (o *output) verdict(interrupted bool) (Report, error) {
	o.breakOff()
	report, solved := o.best, o.best.Status == wcnf.Satisfiable
	switch {
	case o.fault != nil:
		return report, o.fault
	case o.claim == wcnf.Unsatisfiable && solved:
		return report, errors.New("claimed that there is no solution, and gave one")
	case o.claim == wcnf.Unsatisfiable:
		report.Status = wcnf.Unsatisfiable
	case !solved && o.withheld:
		return report, ErrNoModel
	case !solved && !interrupted && (o.claim != wcnf.Unknown || o.fragment != nil):
		return report, cmp.Or(o.fragment, ErrNoModel)
	case o.claim == wcnf.Optimal && solved && !interrupted:
		if o.claimsCost && o.claimedCost != report.Cost {
			return report, fmt.Errorf("claimed an optimum of %d, but its model costs %d", o.claimedCost, report.Cost)
		}
		if o.claimsCost || o.fragment == nil { // else the optimum may be the model that was refused
			report.Status = wcnf.Optimal
		}
	}
	return report, nil
}
