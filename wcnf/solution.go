package wcnf

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/slimsat/slimsat/internal/fileio/decimal"
)

// Solution is what a solver's output claims. None of it has been checked.
type Solution struct {
	// Status is that of the last "s" line, or Unknown without one.
	Status Status
	// Cost is that of the last "o" line, if HasCost says that there was one.
	Cost    uint64
	HasCost bool
	// Objective is the number on the last "o" line, in the units of the instance's file, or "".
	// If no cost stands for it, HasCost is false.
	Objective string
	// Values is nil if the output holds no model. Otherwise it has an entry for each variable,
	// but only those marked in Given come from the solver: ask Complete before pricing it.
	Values Assignment
	// Given tells for each variable whether the model gave its value.
	Given []bool
}

// Complete reports whether there is a model that gives every variable a value.
func (s *Solution) Complete() bool {
	return s != nil && s.Values != nil && !slices.Contains(s.Given, false)
}

// ReadSolutionFile reads the solver output in a file, as ReadSolution does.
func ReadSolutionFile(path string, numVars int, opts ReadOptions) (*Solution, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	opts.Name = cmp.Or(opts.Name, path)
	return ReadSolution(file, numVars, opts)
}

// ReadSolution reads a solver's saved output for a formula of numVars variables,
// in any compression and encoding that Read accepts. Models may be bits, literals or "x1 -x2",
// on one "v" line or many, or in a result of "slimsat --json". Of several models the
// last complete one counts, or the last if none is complete. Lines that are no part
// of the answer are skipped.
// Of the options, only Name and Warn apply.
func ReadSolution(r io.Reader, numVars int, opts ReadOptions) (*Solution, error) {
	if numVars < 0 || numVars > MaxVars {
		return nil, fmt.Errorf("the number of variables, %d, is not in the range 0 to %d", numVars, MaxVars)
	}
	return readSolution(r, &Formula{numVars: numVars}, nil, opts)
}

// ReadSolutionOf is ReadSolution for an output in the names and units of the file that f was read from.
// The variables that the reader added get the values that follow from the others.
func ReadSolutionOf(r io.Reader, f *Formula, opts ReadOptions) (*Solution, error) {
	if f == nil {
		return nil, errNilFormula
	}
	return readSolution(r, f, nil, opts)
}

// readSolution chooses among the models by their cost if it has a pricer.
func readSolution(r io.Reader, f *Formula, prices *pricer, opts ReadOptions) (*Solution, error) {
	s, err := newScanner(r, opts)
	if err != nil {
		return nil, err
	}
	p := &outputParser{scanner: s, formula: f, tagged: newModels(s, f, prices), bare: newModels(s, f, prices)}
	p.bare.untagged = true
	for p.more() {
		if err := p.parseLine(); err != nil {
			return nil, err
		}
		if !p.startsLine() {
			p.skipLine()
		}
	}
	if err := p.failure(); err != nil {
		return nil, err
	}
	if p.oddCost != nil && !p.tagged.sawName {
		return nil, p.oddCost
	}
	return p.finish(), nil
}

// outputParser turns the lines of a solver's output into a Solution.
type outputParser struct {
	*scanner
	formula  *Formula
	oddCost  error // an "o" line that only an answer to OPB could have
	solution Solution
	tagged   *models // from "v" lines, and z3's definitions
	bare     *models // from lines of numbers alone, as MiniSat and toulbar2 write them

	afterText  bool // the last line with a word in it was no part of an answer
	isInstance bool // a header or a hard clause shows that lines of numbers are clauses
}

// runsolver starts each line of a log with the CPU and wall time.
var timestamp = regexp.MustCompile(`^\d+\.\d+/\d+\.\d+$`)

func (p *outputParser) parseLine() error {
	if consistsOf(p.peekLine(), "-0123456789") {
		p.parseNumbers()
		return nil
	}
	p.bare.close()
	if objectStart.Match(p.buf[p.pos:]) {
		return p.parseResult()
	}
	p.isInstance = p.isInstance || instanceLine.Match(p.peekLine())
	p.afterText = !beforeModel.Match(p.peekLine())
	key := p.word()
	if timestamp.Match(key) {
		if !p.moreOnLine() {
			return nil
		}
		key = p.word()
	}
	switch {
	case isKey(key, 'v'):
		return p.parseValues()
	case isKey(key, 'o'):
		p.tagged.close()
		return p.parseCost()
	case isKey(key, 's'):
		p.tagged.close()
		p.parseStatus()
	case string(key) == "(define-fun":
		return p.tagged.parseDefinition()
	}
	return nil
}

var (
	instanceLine = regexp.MustCompile(`^(?i:p\s+(w?cnf\+?|knf)\s|h(\s+-?\d+)*\s+0\s*$)`)
	beforeModel  = regexp.MustCompile(`^((?i:[cos])|SAT|New solution:)(\s|$)`)
	loneNumber   = regexp.MustCompile(`^(0|-?[1-9]\d{0,19})\s*$`)
)

// parseNumbers reads a line of numbers alone. A single number below other
// text, as in "cost:" and "10", is more likely a figure than a model.
func (p *outputParser) parseNumbers() {
	if p.afterText && p.bare.open.line == 0 && loneNumber.Match(p.peekLine()) {
		p.word()
	} else if p.bare.parseLine() != nil { // some other numbers, then
		p.bare.abandon()
	}
}

func (p *outputParser) parseValues() error {
	err := p.tagged.parseLine()
	if cutShort := p.pos == len(p.buf); err != nil && cutShort && p.tagged.hasComplete() {
		return nil // the solver was killed in the middle of a word
	}
	return err
}

func (p *outputParser) parseCost() error {
	if !p.moreOnLine() {
		return p.errorf(`the "o" line gives no cost; add the cost or remove the line`)
	}
	word := p.word()
	return p.setCost(word, `the "o" line`)
}

func (p *outputParser) setCost(word []byte, holder string) error {
	f := p.formula
	value, isNumber := decimal.Parse(string(word))
	plain := f.Units().IsZero() && f.Dialect() != OPB
	cost, exact, _ := f.Units().Cost(string(word))
	p.solution.Cost, p.solution.HasCost = cost, exact
	switch isNumber = isNumber && len(word) < maxWord; {
	case plain && (!isNumber || !exact):
		err := p.errorf("cost %s is not a whole number from 0 to 2^64-1; correct or remove %s", quote(word), holder)
		if !isNumber {
			return err
		}
		p.oddCost = cmp.Or(p.oddCost, err)
	case !isNumber:
		return p.errorf("cost %s is not a number; correct or remove %s", quote(word), holder)
	}
	p.solution.Objective = decimal.Format(value)
	return nil
}

func (p *outputParser) parseStatus() {
	var word []byte
	if p.moreOnLine() {
		word = p.word()
	}
	p.setStatus(word)
}

// setStatus takes the first word of a status.
func (p *outputParser) setStatus(word []byte) {
	switch strings.ToUpper(string(word)) {
	case "OPTIMUM", "OPTIMAL", "OPTIMUM_FOUND":
		p.solution.Status = Optimal
	case "SATISFIABLE", "SAT":
		p.solution.Status = Satisfiable
	case "UNSATISFIABLE", "UNSAT":
		p.solution.Status = Unsatisfiable
	case "UNKNOWN":
		p.solution.Status = Unknown
	default:
		p.solution.Status = Unknown
		p.warnf(p.wordLine, "status %s is read as UNKNOWN", quote(word))
	}
}

func (p *outputParser) finish() *Solution {
	p.tagged.close()
	p.bare.close()
	from := p.tagged
	if from.best.line == 0 && from.numVars > 0 && p.bare.hasComplete() && !p.isInstance {
		from = p.bare
	}
	best := from.best
	if best.extra > 0 {
		p.warnf(best.line, "the instance has %d variables; ignoring %d more in the model", from.numVars, best.extra)
	}
	if best.line == 0 || len(best.lits) == 0 && from.numVars > 0 {
		return &p.solution
	}
	if from == p.tagged && from.lastLine != best.line && !from.lastComplete {
		p.warnf(from.lastLine, "the last model is incomplete; using the one on line %d", best.line)
	}
	p.solution.Values, p.solution.Given = make(Assignment, from.numVars), make([]bool, from.numVars)
	for _, l := range best.lits {
		p.solution.Values.Set(l)
		p.solution.Given[l.Var()] = true
	}
	if f := p.formula; from.numVars < f.numVars {
		p.solution.Values = f.Extend(p.solution.Values)
		for _, d := range f.origin.added {
			open := slices.ContainsFunc(d.Terms, func(t Term) bool { return !p.solution.Given[t.Lit.Var()] })
			p.solution.Given = append(p.solution.Given, !open)
		}
	}
	return &p.solution
}

// consistsOf reports whether text holds only blanks and the given characters.
func consistsOf(text []byte, chars string) bool {
	return len(bytes.TrimLeft(text, chars+" \t\r\n")) == 0
}
