package wcnf

import (
	"bufio"
	"fmt"
	"io"
	"math/big"
	"math/bits"
	"strconv"
)

// opbWriter writes the strict linear form that every solver reads: "min:", ">=" and "=", and no "~".
// It goes over the formula twice, since the header and the objective tell of what follows them.
type opbWriter struct {
	f    *Formula
	opts WriteOptions
	out  *bufio.Writer // nil in the first pass
	line []byte
	row  []Term

	numVars, numRows int
	objective        expression
}

func writeOPB(w io.Writer, f *Formula, opts WriteOptions) error {
	plan := &opbWriter{f: f, opts: opts}
	plan.writeRows()
	out := bufio.NewWriterSize(w, bufferSize)
	fmt.Fprintf(out, "* #variable= %d #constraint= %d\n", plan.numVars, plan.numRows)
	writeComment(out, "* ", opts.Comments.Top)
	if e := &plan.objective; len(e.lits) > 0 {
		out.WriteString("min:")
		for i, l := range e.lits {
			if coef := e.coefs[i]; coef.exact == nil {
				fmt.Fprintf(out, " %+d x%d", coef.small, l.Dimacs())
			} else {
				fmt.Fprintf(out, " %+d x%d", coef.exact.Num(), l.Dimacs())
			}
		}
		out.WriteString(" ;\n")
	}
	(&opbWriter{f: f, opts: opts, out: out}).writeRows()
	return out.Flush()
}

func (w *opbWriter) writeRows() {
	f := w.f
	w.numVars = max(f.numVars, 1) // a row needs a term
	for c, weight := range f.weights {
		clause := f.Clause(c)
		switch {
		case weight == 0:
		case weight != Hard && len(clause) == 0:
			w.objective.constant = w.objective.constant.plus(amountOfWeight(weight))
		case weight != Hard && len(clause) == 1:
			w.objective.add(amountOfWeight(weight), clause[0].Not())
		default:
			w.row = w.row[:0]
			for _, l := range clause {
				w.row = append(w.row, Term{1, l})
			}
			s, _ := Sum{Terms: w.row, Min: 1, Max: MaxSum, Weight: weight}.normal() // not every solver takes a variable twice
			w.writeSum(&s)
		}
	}
	for i := range f.sums {
		if w.out != nil && i < len(w.opts.Comments.Sums) {
			writeComment(w.out, "* ", w.opts.Comments.Sums[i])
		}
		if f.sums[i].Weight != 0 {
			w.writeSum(&f.sums[i])
		}
	}
	w.finishObjective()
}

func (w *opbWriter) newVar() Lit {
	w.numVars++
	return Var(w.numVars - 1).Pos()
}

func amountOfWeight(weight uint64) amount {
	if weight <= uint64(maxSmall) {
		return amount{small: int64(weight)}
	}
	return amount{exact: new(big.Rat).SetUint64(weight)}
}

func (w *opbWriter) writeSum(s *Sum) {
	if !s.Parity && s.Min == 0 && s.Max == s.Total() {
		return
	}
	var violated Lit
	if s.Weight != Hard {
		violated = w.newVar()
		w.objective.add(amountOfWeight(s.Weight), violated)
	}
	switch {
	case s.Parity: // the value is Min plus twice a binary number
		terms := append([]Term{}, s.Terms...)
		if s.Weight != Hard {
			terms = append(terms, Term{1, violated})
		}
		for bit := range bits.Len(uint(len(terms) / 2)) {
			terms = append(terms, Term{-2 << bit, w.newVar()})
		}
		w.writeRow(terms, 1, "=", s.Min)
	case s.Weight != Hard:
		for _, part := range s.implied(violated.Not()) {
			if part.Min > 0 {
				w.writeRow(part.Terms, 1, ">=", part.Min)
			} else {
				w.writeRow(part.Terms, -1, ">=", part.Max)
			}
		}
	case s.Min == s.Max:
		w.writeRow(s.Terms, 1, "=", s.Min)
	default:
		if s.Min > 0 {
			w.writeRow(s.Terms, 1, ">=", s.Min)
		}
		if s.Max < s.Total() {
			w.writeRow(s.Terms, -1, ">=", s.Max)
		}
	}
}

// writeRow multiplies both sides by the sign.
func (w *opbWriter) writeRow(terms []Term, sign int64, relation string, bound int64) {
	if len(terms) == 0 { // it always holds, or never
		if bound == 0 {
			return
		}
		terms, relation, bound = []Term{{1, Var(0).Pos()}}, ">=", 2
	}
	if w.numRows++; w.out == nil {
		return
	}
	line := w.line[:0]
	for _, t := range terms {
		coef := sign * t.Coef
		if !t.Lit.IsPos() {
			coef, bound = -coef, bound-t.Coef
		}
		if coef > 0 {
			line = append(line, '+')
		}
		line = append(strconv.AppendInt(line, coef, 10), " x"...)
		line = append(strconv.AppendInt(line, int64(t.Lit.Var())+1, 10), ' ')
	}
	line = append(append(line, relation...), ' ')
	w.line = append(strconv.AppendInt(line, sign*bound, 10), " ;\n"...)
	w.out.Write(w.line)
}

// finishObjective leaves only positive literals. The constant goes to a variable that is always true.
func (w *opbWriter) finishObjective() {
	e := &w.objective
	e.merge()
	for i, l := range e.lits {
		if !l.IsPos() {
			e.constant, e.coefs[i], e.lits[i] = e.constant.plus(e.coefs[i]), e.coefs[i].negated(), l.Not()
		}
	}
	if u := w.opts.Units; !u.IsZero() {
		scaled := func(a amount) amount { return amountOf(new(big.Rat).Mul(a.rat(), u.step)) }
		for i, coef := range e.coefs {
			e.coefs[i] = scaled(coef)
		}
		e.constant = scaled(e.constant).plus(amountOf(u.offset))
	}
	if e.constant.sign() != 0 {
		always := w.newVar()
		e.add(e.constant, always)
		w.writeRow([]Term{{1, always}}, 1, ">=", 1)
	}
}
