package convert

import (
	"fmt"
	"io"
	"strings"

	"github.com/slimsat/slimsat/internal/engine/encode"
	"github.com/slimsat/slimsat/internal/fileio/atomicfile"
	"github.com/slimsat/slimsat/wcnf"
)

// Plan is what to write, in a form that every solver of the dialect reads.
type Plan struct {
	Formula *wcnf.Formula
	Options wcnf.WriteOptions
	// Warnings say what the dialect cannot hold.
	Warnings []string
}

// Translate plans to write f, with an encoding of its sums unless the dialect is OPB.
func Translate(f *wcnf.Formula, opts wcnf.WriteOptions) (*Plan, error) {
	p := newPlan(f, opts)
	if opts.Dialect == wcnf.OPB {
		return p, nil
	}
	var err error
	if p.Formula, err = Clauses(f); err != nil {
		return nil, err
	}
	if lost := LostVars(p.Formula, opts.Dialect); lost > 0 {
		p.warnf("the unused variables above %d are lost without a header; --to old keeps them", p.Formula.NumVars()-lost)
	}
	return p, nil
}

// newPlan keeps the units and names of f where it can, and else says what became of them.
func newPlan(f *wcnf.Formula, opts wcnf.WriteOptions) *Plan {
	opts.HardCNF, opts.Comments = opts.HardCNF || f.IsDecision(), new(wcnf.Comments)
	p, u := &Plan{Formula: f, Options: opts}, f.Units()
	if isWhole := !strings.Contains(u.Format(0)+u.Format(1), "."); opts.Dialect == wcnf.OPB && isWhole && !u.Maximizes() {
		p.Options.Units = u
	} else if !u.IsZero() {
		p.commentf("the input's objective is %v", u)
		p.warnf("the output has costs of its own; the input's objective is %v", u)
	}
	var top strings.Builder
	for v := range wcnf.Var(f.NumInputVars()) {
		if f.IsNamed() && f.Name(v) != "x"+v.Pos().String() {
			fmt.Fprintf(&top, "variable %v is %s\n", v.Pos(), f.Name(v))
		}
	}
	if opts.Comments.Top += top.String(); top.Len() > 0 {
		p.warnf("the output numbers the variables; its comments give their names")
	}
	return p
}

func (p *Plan) commentf(format string, args ...any) {
	p.Options.Comments.Top += fmt.Sprintf(format+"\n", args...)
}

func (p *Plan) warnf(format string, args ...any) {
	p.Warnings = append(p.Warnings, fmt.Sprintf(format, args...))
}

// Clauses returns f as a solver of plain WCNF sees it: with its sums encoded, and no units or names.
// The variables of f come first, and the costs are the same.
func Clauses(f *wcnf.Formula) (*wcnf.Formula, error) {
	if f.NumSums() > 0 {
		encoding, err := encode.Clauses(f)
		if err != nil {
			return nil, fmt.Errorf("encoding the constraints as clauses: %w", err)
		}
		return encoding.Formula, nil
	}
	return Bare(f)
}

// Bare returns f without the units and names of its file.
func Bare(f *wcnf.Formula) (*wcnf.Formula, error) {
	if f.Units().IsZero() && !f.IsNamed() {
		return f, nil
	}
	var b wcnf.Builder
	b.Declare(f.NumVars())
	for c := range f.NumClauses() {
		b.Add(f.Weight(c), f.Clause(c)...)
	}
	for i := range f.NumSums() {
		b.AddSum(*f.Sum(i))
	}
	return b.Build()
}

// Write writes the instance.
func (p *Plan) Write(w io.Writer) error { return wcnf.Write(w, p.Formula, p.Options) }

// Save leaves no half instance after a failure, which a solver could take for a whole one.
func (p *Plan) Save(path string) error { return atomicfile.Write(path, p.Write) }
