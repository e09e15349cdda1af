// Package explain finds a minimal conflict in an instance, and quotes it from the instance's text.
package explain

import (
	"bytes"
	"cmp"
	"context"
	"slices"
	"strings"
	"unicode"

	"github.com/slimsat/slimsat/internal/incremental"
	"github.com/slimsat/slimsat/internal/presolve/simplify"
	"github.com/slimsat/slimsat/slim"
	"github.com/slimsat/slimsat/wcnf"
)

// Text is an instance as it was written. It is kept whole, since a pipe cannot be read twice.
type Text struct {
	bytes.Buffer
	statements []wcnf.Statement // by position; 0 is the objective or "soft:"
}

// Track returns a Text that a read with these options fills in.
func Track(opts *wcnf.ReadOptions) *Text {
	t := &Text{statements: make([]wcnf.Statement, 1)}
	opts.Copy = &t.Buffer
	opts.OnStatement = func(s wcnf.Statement) {
		if s.Position == 0 {
			t.statements[0] = s
		} else {
			t.statements = append(t.statements, s)
		}
	}
	return t
}

// Conflict is slim.Conflict in the instance's own words.
type Conflict struct {
	Status      wcnf.Status
	Lines       []Line
	Assumptions []int
	Minimal     bool
}

// Line is one constraint, however many lines it took. Number is the first of them.
type Line struct {
	Number int
	Text   string
}

// Explain looks for a minimal conflict in f, which was read from t, until ctx ends.
func (t *Text) Explain(ctx context.Context, f *wcnf.Formula, assumptions []int, opts slim.Options) (Conflict, error) {
	answer, err := satisfy(ctx, f, assumptions, opts)
	if err != nil || answer.Status == wcnf.Unknown {
		return Conflict{}, err
	} else if answer.Model != nil {
		return Conflict{Status: wcnf.Satisfiable}, nil
	}
	var p incremental.Problem
	if err := p.AddFormula(f); err != nil {
		return Conflict{}, err
	}
	var failed []wcnf.Lit
	for _, l := range answer.Failed {
		failed = append(failed, wcnf.FromDimacs(l))
	}
	found, err := p.Narrow(incremental.Limits{Context: ctx, Work: incremental.Unlimited}, failed, func(int) int { return incremental.Alone })
	conflict := Conflict{Status: found.Status, Lines: t.quoteAll(f, found.Constraints), Minimal: found.Minimal}
	for _, l := range found.Assumptions {
		conflict.Assumptions = append(conflict.Assumptions, l.Dimacs())
	}
	return conflict, err
}

func satisfy(ctx context.Context, f *wcnf.Formula, assumptions []int, opts slim.Options) (slim.Answer, error) {
	s, err := slim.NewSolver(opts)
	if err != nil {
		return slim.Answer{}, err
	}
	defer s.Close()
	if _, err := s.AddFormula(simplify.HardPart(f)); err != nil {
		return slim.Answer{}, err
	}
	return s.Solve(ctx, slim.Query{Assumptions: assumptions})
}

func (t *Text) quoteAll(f *wcnf.Formula, constraints []int) (lines []Line) {
	statements := make([]wcnf.Statement, len(constraints))
	for i, c := range constraints {
		position, _ := f.Position(c)
		statements[i] = t.statements[position]
	}
	slices.SortFunc(statements, func(a, b wcnf.Statement) int { return cmp.Compare(a.Start, b.Start) })
	commentStarts := "cC"
	if f.IsNamed() {
		commentStarts = "*"
	}
	for _, s := range statements {
		lines = append(lines, Line{s.Line, oneLine(string(t.Bytes()[s.Start:s.End]), commentStarts)})
	}
	return lines
}

// oneLine joins the lines of a statement, without its comments.
func oneLine(text, commentStarts string) string {
	newline := "\n"
	if !strings.Contains(text, newline) {
		newline = "\r"
	}
	var words []string
	for line := range strings.SplitSeq(text, newline) {
		more := strings.FieldsFunc(line, func(r rune) bool { return unicode.IsSpace(r) || r == '\ufeff' || r == '\x1a' })
		if len(more) > 0 && !strings.ContainsRune(commentStarts, rune(more[0][0])) {
			words = append(words, more...)
		}
	}
	return strings.Join(words, " ")
}
