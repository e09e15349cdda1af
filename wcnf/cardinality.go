package wcnf

import (
	"bytes"
	"errors"
	"math/big"
	"strconv"

	"github.com/slimsat/slimsat/internal/fileio/decimal"
)

// The DIMACS dialects state sums in three ways:
//
//	1 -2 3 <= 2        CNF+, and WCNF+ after a weight or "h"
//	w 5*1 3*-2 >= 4    the same, with coefficients
//	k 2 1 -2 3 0       KNF: at least 2

// sums holds what a DIMACS file has besides clauses.
type sums struct {
	builder Builder
	after   []int32 // the number of clauses before each
	left    expression
}

func (p *parser) numConstraints() int { return p.weights.len() + len(p.sums.after) }

// takeOpenClause moves the literals of the clause that is being read into an expression.
func (p *parser) takeOpenClause() *expression {
	start, e := 0, &p.sums.left
	if p.weights.len() > 0 {
		start = int(p.starts.top())
	}
	for e.reset(); p.lits.len() > start; {
		e.add(amount{small: 1}, p.lits.pop())
	}
	return e
}

// startsSum reports whether the next word shows that the open clause is a sum. Call more first.
func (p *parser) startsSum(empty bool) bool {
	c := p.buf[p.pos]
	return c == '<' || c == '>' || c == '=' || empty && lower(c) == 'w' && nameLength(p.buf[p.pos:]) == 1
}

// parseSum reads the rest of a constraint of CNF+ or WCNF+, from its relation or its "w".
func (p *parser) parseSum(weight uint64, line int) error {
	if p.header.dialect == CNF && p.header.extension != CNFPlus {
		return p.errorf(`%s belongs to a cardinality constraint; write "p cnf+" in the header, which makes the clauses hard`, quote(p.word()))
	}
	e := p.takeOpenClause()
	if lower(p.buf[p.pos]) == 'w' {
		for p.word(); p.moreOnLine() && !p.startsSum(false); {
			coef, literal, _ := bytes.Cut(p.word(), []byte("*"))
			r, ok := decimal.Parse(string(coef))
			if !ok || len(literal) == 0 {
				return p.errorf(`%s is not a term; write a coefficient and a literal, as in "5*-2"`, quote(coef))
			}
			l, err := p.literal(literal, line)
			if err != nil {
				return err
			}
			e.add(amountOf(r), l)
		}
	}
	rel, ok := p.takeRelation()
	if !ok || rel == unequal || !p.moreOnLine() {
		return p.errorf(`the constraint has no bound; end its line as in "<= 3" or ">= 2"`)
	}
	word := p.word()
	bound, ok := decimal.Parse(string(word))
	if !ok || len(word) >= maxWord {
		return p.errorf(`%s is not a bound; end the line as in "<= 3" or ">= 2"`, quote(word))
	}
	if p.moreOnLine() && lower(p.buf[p.pos]) != 'c' {
		return p.errorf(`%s follows the bound; end the line there, without a 0`, quote(p.word()))
	}
	if p.negative {
		return p.errorf("a cardinality constraint has a negative weight; give its opposite a positive one")
	}
	if p.header.dialect != CNF {
		p.header.extension = WCNFPlus
	}
	if weight != Hard {
		p.slips.softSum.add(line)
	}
	return p.closeSum(rel, amountOf(bound), weight, line)
}

// parseAtLeast reads the rest of a "k" line.
func (p *parser) parseAtLeast() error {
	line, e := p.line, &p.sums.left
	if p.header.extension != KNF {
		return p.errorf(`"k" starts a cardinality constraint, which needs the header "p knf VARS CONSTRAINTS"`)
	}
	var word []byte
	if p.more() {
		word = p.word()
	}
	bound, ok := parseWeight(word)
	if !ok {
		return p.errorf(`%s is not a bound; write "k 2 1 -2 3 0" for at least 2 of three literals`, quote(word))
	}
	for e.reset(); p.more(); {
		if lower(p.buf[p.pos]) == 'c' && p.startsLine() {
			p.skipLine()
			continue
		}
		if p.startsLine() && len(e.lits) > 0 {
			p.noteWrap()
		}
		if word = p.word(); isKey(word, '0') {
			return p.closeSum(atLeast, amountOf(new(big.Rat).SetInt(bound)), Hard, line)
		}
		l, err := p.literal(word, line)
		if err != nil {
			return err
		}
		e.add(amount{small: 1}, l)
	}
	return p.errCutShort(line)
}

// literal reads a literal of the sum that starts on that line.
func (p *parser) literal(word []byte, line int) (Lit, error) {
	n, err := strconv.Atoi(string(word))
	switch {
	case errors.Is(err, strconv.ErrSyntax) || n == 0:
		return 0, p.errLiteralWord(word, line)
	case n > MaxVars || n < -MaxVars:
		exact, _ := new(big.Int).SetString(string(word), 10)
		return 0, p.errIndex(exact.Abs(exact))
	case p.lits.len()+p.sums.builder.numTerms+len(p.sums.left.lits) >= p.opts.MaxLits:
		return 0, p.errManyLits()
	}
	p.items++
	p.highestVar = max(p.highestVar, uint64(max(n, -n)))
	return FromDimacs(n), nil
}

// closeSum adds the constraint on p.sums.left.
func (p *parser) closeSum(rel relation, bound amount, weight uint64, line int) error {
	s, err := p.sums.left.compare(rel, bound)
	switch {
	case err != nil:
		return p.errorf("%v", err)
	case p.numConstraints() >= p.opts.MaxClauses:
		return p.errManyClauses()
	case p.lits.len()+p.sums.builder.numTerms+len(s.Terms) > p.opts.MaxLits:
		return p.errManyLits()
	case weight == Hard:
	case weight > MaxTotalWeight-p.softWeight:
		return p.errTotalWeight()
	default:
		p.softWeight += weight
	}
	s.Weight = weight
	if p.sums.builder.AddSum(s); p.sums.builder.err != nil {
		return p.errorf("%v", p.sums.builder.err)
	}
	p.sums.after = append(p.sums.after, int32(p.weights.len()))
	if p.opts.OnSum != nil {
		p.opts.OnSum(line)
	}
	return nil
}

// number gives each clause and sum its place in the file.
func (s *sums) number(f *Formula) {
	o := &f.origin
	o.clauseNumbers, o.sumNumbers = make([]int32, f.NumClauses()), make([]int32, len(s.after))
	before := 0
	for c := range o.clauseNumbers {
		for before < len(s.after) && int(s.after[before]) <= c {
			before++
		}
		o.clauseNumbers[c] = int32(c + before + 1)
	}
	for i, clauses := range s.after {
		o.sumNumbers[i] = clauses + int32(i) + 1
	}
}
