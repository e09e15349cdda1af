package main

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"strconv"
	"sync"
	"time"

	"github.com/slimsat/slimsat/slim"
	"github.com/slimsat/slimsat/wcnf"
)

// printInterval batches progress, since a large instance improves thousands of times a second.
const printInterval = 20 * time.Millisecond

var exitCodes = map[wcnf.Status]exitCode{wcnf.Optimal: 30, wcnf.Unsatisfiable: 20, wcnf.Satisfiable: 10, wcnf.Unknown: 0}

// style holds the flags that shape the output.
type style struct{ quiet, json, literals, sat bool }

// noCost stands for the cost while there is no solution.
const noCost = math.MaxUint64

// printer writes the output of the MaxSAT Evaluation.
type printer struct {
	style
	started time.Time
	giveUp  func() // ends the run, once no answer can be printed

	// The news has a lock of its own, so that a reader who pauses does not hold up the search.
	news struct {
		sync.Mutex
		cost, bound uint64
		due         bool // a call of printNews is on its way
	}

	mu          sync.Mutex
	out         *bufio.Writer
	formula     *wcnf.Formula // once it is read
	units       wcnf.Units
	cost, bound uint64 // as last printed
	answered    bool
	extras      // set before the answer
}

func newPrinter(w io.Writer, s style, started time.Time, giveUp func()) *printer {
	s.quiet = s.quiet || s.json
	p := &printer{style: s, started: started, giveUp: giveUp, out: bufio.NewWriterSize(w, 1<<16), cost: noCost}
	p.news.cost = noCost
	return p
}

// bare returns a printer to w that gives the same answer, and nothing else.
func (p *printer) bare(w io.Writer) *printer {
	bare := newPrinter(w, p.style, p.started, func() {})
	bare.quiet, bare.formula, bare.units, bare.extras = true, p.formula, p.units, p.extras
	return bare
}

func (p *printer) flush() error {
	err := p.out.Flush()
	if err != nil {
		p.giveUp()
	}
	return err
}

func (p *printer) comment(format string, args ...any) {
	if !p.quiet {
		fmt.Fprintf(p.out, "c "+format+"\n", args...)
	}
}

func (p *printer) header(f *wcnf.Formula) {
	p.formula, p.units = f, f.Units()
	p.sat = p.sat || f.IsDecision()
	p.comment("slimsat %s", version)
	if f.NumSums() == 0 {
		p.comment("%d variables, %d hard and %d soft clauses", f.NumVars(), f.NumHard(), f.NumSoft())
	} else {
		p.comment("%d variables, %d hard and %d soft clauses, %d sums", f.NumVars(), f.NumHard(), f.NumSoft(), f.NumSums())
	}
	p.flush()
}

// progress prints the first solution at once, and leaves the rest to a timer.
func (p *printer) progress(latest slim.Progress) {
	if p.quiet || p.sat || p.top > 0 { // in a list, each "o" line has its model
		return
	}
	p.news.Lock()
	first := p.news.cost == noCost && latest.Cost != noCost
	p.news.cost, p.news.bound = latest.Cost, latest.LowerBound
	if !p.news.due {
		p.news.due = true
		time.AfterFunc(printInterval, p.printNews)
	}
	p.news.Unlock()
	if first {
		p.mu.Lock()
		defer p.mu.Unlock()
		p.printProgress(latest.Cost, latest.LowerBound)
	}
}

func (p *printer) printNews() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.news.Lock()
	cost, bound := p.news.cost, p.news.bound
	p.news.due = false
	p.news.Unlock()
	p.printProgress(cost, bound)
}

func (p *printer) printProgress(cost, bound uint64) {
	if p.answered {
		return
	}
	p.printBound(bound)
	if cost < p.cost {
		p.cost = cost
		fmt.Fprintf(p.out, "o %s\n", p.units.Format(cost))
	}
	p.flush()
}

func (p *printer) printBound(bound uint64) {
	if bound > p.bound {
		p.bound = bound
		if p.units.Maximizes() {
			p.comment("UB %s", p.units.Format(bound))
		} else {
			p.comment("LB %s", p.units.Format(bound))
		}
	}
}

// verdict returns the status to print: a SAT problem has no optimum.
func (s style) verdict(result slim.Result) wcnf.Status {
	if s.sat && hasModel(result) {
		return wcnf.Satisfiable
	}
	return result.Status
}

func (p *printer) answer(result slim.Result) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.answered = true
	result.Status = p.verdict(result)
	switch {
	case p.json:
		p.printJSON(result)
	case p.sat && p.top == 0: // the SAT Competition's format has no cost
		p.commentOnQuery()
		p.printStatusAndModel(result)
	default:
		p.printText(result)
	}
	return p.flush()
}

func hasModel(result slim.Result) bool {
	return result.Status == wcnf.Satisfiable || result.Status == wcnf.Optimal
}

func (p *printer) printText(result slim.Result) {
	p.printBound(result.LowerBound)
	p.printSummary(result)
	p.commentOnQuery()
	if hasModel(result) { // even if printed before, for those who read only the last lines
		fmt.Fprintf(p.out, "o %s\n", p.units.Format(result.Cost))
	}
	p.printStatusAndModel(result)
	for _, next := range p.list[min(1, len(p.list)):] {
		fmt.Fprintf(p.out, "o %s\n", p.units.Format(next.Cost))
		p.printModel(next.Model)
	}
}

func (p *printer) printStatusAndModel(result slim.Result) {
	fmt.Fprintf(p.out, "s %v\n", result.Status)
	if hasModel(result) {
		p.printModel(result.Model)
	}
}

func (p *printer) printModel(model wcnf.Assignment) {
	p.out.WriteString("v")
	switch {
	case p.formula.IsNamed():
		p.printNames(model)
	case p.sat || p.literals && len(model) > 0:
		p.printLiterals(model)
	default:
		p.printBits(model)
	}
	p.out.WriteString("\n")
}

// literalsPerLine keeps far below the SAT Competition's limit of 4096 characters.
const literalsPerLine = 20

func (p *printer) printNames(model wcnf.Assignment) {
	for v := range p.formula.NumInputVars() {
		if v > 0 && v%literalsPerLine == 0 {
			p.out.WriteString("\nv")
		}
		p.out.WriteString(" " + p.namedLiteral(model.Lit(wcnf.Var(v))))
	}
}

func (p *printer) namedLiteral(l wcnf.Lit) string {
	if l.IsPos() {
		return p.formula.Name(l.Var())
	}
	return "-" + p.formula.Name(l.Var())
}

func (p *printer) printBits(model wcnf.Assignment) {
	const chunk = 1 << 16
	p.out.WriteString(" ") // even before no bits, as parsers look for "v "
	for from := 0; from < len(model); from += chunk {
		p.out.WriteString(model[from:min(from+chunk, len(model))].String())
	}
}

func (p *printer) printLiterals(model wcnf.Assignment) {
	for v := range model {
		p.out.Write(strconv.AppendInt(append(p.out.AvailableBuffer(), ' '), int64(model.Lit(wcnf.Var(v)).Dimacs()), 10))
		if p.sat && (v+1)%literalsPerLine == 0 {
			p.out.WriteString("\nv")
		}
	}
	if p.sat {
		p.out.WriteString(" 0")
	}
}
