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

// printer writes the output of the MaxSAT Evaluation.
type printer struct {
	style
	started time.Time
	giveUp  func() // ends the run, once no answer can be printed

	mu          sync.Mutex
	out         *bufio.Writer
	formula     *wcnf.Formula // once it is read
	latest      slim.Progress
	cost, bound uint64      // as last printed
	timer       *time.Timer // runs while printing is held back
	answered    bool
}

func newPrinter(w io.Writer, s style, started time.Time, giveUp func()) *printer {
	const none = math.MaxUint64
	s.quiet = s.quiet || s.json
	return &printer{
		style: s, started: started, giveUp: giveUp,
		out: bufio.NewWriterSize(w, 1<<16), cost: none, latest: slim.Progress{Cost: none},
	}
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
	p.formula = f
	p.comment("slimsat %s", version)
	p.comment("%d variables, %d hard and %d soft clauses", f.NumVars(), f.NumHard(), f.NumSoft())
	p.flush()
}

func (p *printer) progress(latest slim.Progress) {
	p.mu.Lock()
	defer p.mu.Unlock()
	first := p.cost == math.MaxUint64
	if p.latest = latest; !p.quiet && !p.sat && (p.timer == nil || first && latest.Cost < p.cost) {
		p.printLatest()
	}
}

// printLatest prints what is new, and holds back the next lines for an interval.
func (p *printer) printLatest() {
	if p.latest.LowerBound > p.bound {
		p.bound = p.latest.LowerBound
		p.comment("LB %d", p.bound)
	}
	if p.latest.Cost < p.cost {
		p.cost = p.latest.Cost
		fmt.Fprintf(p.out, "o %d\n", p.cost)
	}
	if p.timer = nil; p.out.Buffered() == 0 {
		return
	}
	if p.flush() != nil {
		return
	}
	p.timer = time.AfterFunc(printInterval, func() {
		p.mu.Lock()
		defer p.mu.Unlock()
		if !p.answered {
			p.printLatest()
		}
	})
}

// answer prints the result, and returns its exit code.
func (p *printer) answer(result slim.Result) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.answered = true
	if p.sat && hasModel(result) {
		result.Status = wcnf.Satisfiable // a SAT problem has no optimum
	}
	switch {
	case p.json:
		p.printJSON(result)
	case p.sat:
		p.printSAT(result)
	default:
		p.printText(result)
	}
	if err := p.flush(); err != nil {
		return fmt.Errorf("printing the answer: %w", err)
	}
	return exitCodes[result.Status]
}

func hasModel(result slim.Result) bool {
	return result.Status == wcnf.Satisfiable || result.Status == wcnf.Optimal
}

func (p *printer) printText(result slim.Result) {
	if hasModel(result) && result.Cost < p.cost {
		fmt.Fprintf(p.out, "o %d\n", result.Cost)
	}
	if result.LowerBound > p.bound {
		p.comment("LB %d", result.LowerBound)
	}
	p.printSummary(result)
	fmt.Fprintf(p.out, "s %v\n", result.Status)
	if !hasModel(result) {
		return
	}
	p.out.WriteString("v")
	if p.literals {
		p.printLiterals(result.Model)
	} else {
		p.printBits(result.Model)
	}
	p.out.WriteString("\n")
}

func (p *printer) printBits(model wcnf.Assignment) {
	const chunk = 1 << 16
	if len(model) > 0 {
		p.out.WriteString(" ")
	}
	for from := 0; from < len(model); from += chunk {
		p.out.WriteString(model[from:min(from+chunk, len(model))].String())
	}
}

func (p *printer) printLiterals(model wcnf.Assignment) {
	for v := range model {
		p.printLiteral(model.Lit(wcnf.Var(v)))
	}
}

func (p *printer) printLiteral(l wcnf.Lit) {
	p.out.Write(strconv.AppendInt(append(p.out.AvailableBuffer(), ' '), int64(l.Dimacs()), 10))
}
