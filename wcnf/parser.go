package wcnf

import (
	"cmp"
	"fmt"
	"math/big"
	"regexp"
)

// parser turns the words of an instance into a Formula.
type parser struct {
	*scanner
	opts          ReadOptions
	lines, spaces int // from survey
	header        header
	slips         slips

	lits       pile[Lit]
	starts     pile[uint32]
	weights    pile[uint64]
	highestVar uint64
	numHard    int
	softWeight uint64
	sums       sums

	odd                  pile[oddWeight]
	firstOddLine         int
	negative             bool // the open clause has a negative weight
	sawFraction, sawHard bool // either shows that lines start with weights
}

func (p *parser) parse() error {
	for p.more() {
		var err error
		statement := Statement{Position: p.numConstraints() + 1, Line: p.line, Start: p.offset()}
		switch first := lower(p.buf[p.pos]); {
		case first == 'c':
			err = p.parseComment()
		case first == 'p' || first == 'h' || first == '%' || first == 'k':
			err = p.parseKeyword()
		case p.header.allHard:
			err = p.parseClause(Hard, p.line, !p.startsLine())
		case p.header.dialect == CNF:
			err = p.parseClause(1, p.line, !p.startsLine())
		default:
			err = p.parseWeightedClause()
		}
		if err != nil {
			if p.header.dialect == Headerless { // no count can excuse an earlier slip
				return cmp.Or(p.failure(), p.errZero(), err)
			}
			return err
		}
		if p.opts.OnStatement != nil && p.numConstraints() == statement.Position {
			statement.End = p.offset()
			p.opts.OnStatement(statement)
		}
	}
	return cmp.Or(p.failure(), p.errZero(), p.errAmbiguous())
}

// parseComment skips a line that starts with "c", or the rest of a line after a lone "c".
func (p *parser) parseComment() error {
	startsLine := p.startsLine()
	if word := p.word(); !startsLine && !isKey(word, 'c') {
		return p.errStray(word)
	}
	p.skipLine()
	return nil
}

func (p *parser) parseKeyword() error {
	switch word := p.word(); {
	case isKey(word, 'h'):
		p.sawHard = true
		return p.parseClause(Hard, p.line, false)
	case isKey(word, 'k'):
		return p.parseAtLeast()
	case isKey(word, 'p'):
		return p.parseHeader()
	case isKey(word, '%'):
		return p.parseTrailer()
	default:
		return p.errStray(word)
	}
}

// parseTrailer reads what SATLIB puts after "%": a 0 that is not an empty clause.
func (p *parser) parseTrailer() error {
	line := p.line
	for p.more() {
		if word := p.word(); lower(word[0]) == 'c' {
			p.skipLine()
		} else if !isKey(word, '0') {
			return p.errorf(`%s follows the "%%" that ends the instance on line %d; remove the "%%", or start comments with "c"`, quote(word), line)
		}
	}
	return nil
}

func (p *parser) parseWeightedClause() error {
	followsClause := !p.startsLine()
	weight, negative, ok := p.number()
	if !ok || negative {
		w := oddWeight{digits: weight, negative: negative}
		if !ok {
			word := p.word()
			if w, ok = parseOddWeight(word); !ok {
				return p.errWeightWord(word)
			}
		}
		if w.places > 0 || w.negative && w.digits > 0 || w.long != nil && (w.negative || !w.long.IsUint64()) {
			return p.parseOddClause(w, followsClause)
		}
		weight = w.numerator(new(big.Int)).Uint64()
	}
	if p.header.top != nil && weight >= p.header.smallTop {
		order := cmp.Compare(weight, p.header.smallTop)
		if !p.header.topIsSmall {
			order = new(big.Rat).SetUint64(weight).Cmp(p.header.top)
		}
		if order >= 0 {
			return p.parseTopClause(order > 0, followsClause)
		}
	}
	switch {
	case weight > MaxWeight:
		return p.errLargeWeight(weight)
	case weight == 0:
		if err := p.noteZeroWeight(followsClause); err != nil {
			return err
		}
	}
	return p.parseClause(weight, p.wordLine, followsClause)
}

// parseTopClause reads a clause whose weight reaches the header's top.
func (p *parser) parseTopClause(aboveTop, followsClause bool) error {
	if p.header.smallTop == 0 && p.header.topIsSmall {
		return fmt.Errorf("%s:%d: a top of 0 makes every clause hard; write a top above all soft weights, or leave it out", p.name, p.header.line)
	}
	if aboveTop {
		p.slips.aboveTop.add(p.line)
	}
	return p.parseClause(Hard, p.wordLine, followsClause)
}

// parseClause reads literals up to the closing 0 of the clause that starts on that line.
// followsClause says that it starts with a number, behind another clause.
func (p *parser) parseClause(weight uint64, line int, followsClause bool) error {
	for empty := true; ; {
		if !p.skipSpace() {
			if !p.more() {
				return p.errCutShort(line)
			}
			if p.startsLine() && !empty {
				p.noteWrap()
			}
		}
		index, negative, ok := p.number()
		if !ok {
			if lower(p.buf[p.pos]) == 'c' && p.startsLine() {
				p.skipLine()
				continue
			}
			if p.startsSum(empty) {
				return p.parseSum(weight, line)
			}
			word := p.word()
			n, ok := parseInteger(word)
			if !ok {
				return p.errLiteralWord(word, line)
			}
			if n.BitLen() > 64 {
				return p.errIndex(n)
			}
			index, negative = capped(n), word[0] == '-'
		}
		switch {
		case index == 0 && negative:
			return p.errorf(`"-0" is not a literal; number the variables from 1, and end a clause with 0`)
		case index == 0:
			if empty && p.line == line {
				p.noteEmpty(weight, followsClause)
			}
			return p.closeClause(weight, line)
		case index > MaxVars:
			return p.errIndex(index)
		case p.lits.len() >= p.opts.MaxLits:
			return p.errManyLits()
		}
		p.highestVar = max(p.highestVar, index)
		p.lits.push(Var(index - 1).Lit(!negative))
		empty = false
	}
}

func (p *parser) closeClause(weight uint64, line int) error {
	switch {
	case p.numConstraints() >= p.opts.MaxClauses:
		return p.errManyClauses()
	case p.negative:
		return p.closeNegated(line)
	case weight == Hard:
		p.numHard++
	case weight > MaxTotalWeight-p.softWeight:
		return p.errTotalWeight()
	default:
		p.softWeight += weight
	}
	if p.weights.len() == 0 {
		p.reserve()
	}
	p.starts.push(uint32(p.lits.len()))
	p.weights.push(weight)
	if p.opts.OnClause != nil {
		p.opts.OnClause(line)
	}
	return nil
}

// reserve makes room for the usual layout: a clause per line, a space after each
// weight and literal. It waits for the first clause, when the dialect is known.
func (p *parser) reserve() {
	const slack = 64
	lits := p.spaces
	if p.header.dialect != CNF {
		lits = max(lits-p.lines, 0)
	}
	clauses := min(p.lines, p.opts.MaxClauses) + slack
	p.lits.reserve(min(lits+lits/slack, p.opts.MaxLits) + slack)
	p.starts.reserve(clauses)
	p.weights.reserve(clauses)
	p.starts.push(0)
}

func (p *parser) formula() *Formula {
	p.warnOfSlips()
	p.checkHeader()
	f := &Formula{
		numVars: int(max(p.highestVar, p.header.vars)), numHard: p.numHard, softWeight: p.softWeight,
		lits: p.lits.take(), starts: p.starts.take(), weights: p.weights.take(),
		sums: p.sums.builder.sums, numTerms: p.sums.builder.numTerms,
	}
	f.origin.dialect = cmp.Or(p.header.extension, p.header.dialect)
	f.origin.decision = f.Dialect() == CNFPlus || f.Dialect() == KNF
	if len(f.sums) > 0 || p.slips.negative.count > 0 {
		p.sums.number(f)
	}
	if p.odd.len() > 0 {
		p.scaleWeights(f)
	}
	return f
}

var separated = regexp.MustCompile(`^[-+]?[\d.]*,[\d.,]+([eE][-+]?\d+)?$|^[-+]?\d+(\.\d{3}){2,}$`)

func (p *parser) errWeightWord(word []byte) error {
	if separated.Match(word) {
		return p.errorf("weight %s has separators; write it as in 1000 or 2.5", quote(word))
	}
	return p.errStray(word)
}

func (p *parser) errLargeWeight(weight any) error {
	return p.errorf(`weight %v is not below 2^63; scale the weights down, or write "h" for a hard clause`, weight)
}

func (p *parser) errTotalWeight() error {
	return p.errorf(`the soft weights sum to 2^64-1 or more; scale them down, or write "h" for a hard clause`)
}

func (p *parser) errManyClauses() error {
	return p.errorf("the instance is above the limit of %d clauses; simplify or split it", p.opts.MaxClauses)
}

func (p *parser) errManyLits() error {
	return p.errorf("the instance is above the limit of %d literals; simplify or split it", p.opts.MaxLits)
}

func (p *parser) errCutShort(line int) error {
	return p.errorf("the input ends inside the clause that starts on line %d; add its closing 0, or copy the file again if it was cut short", line)
}

func (p *parser) errStray(word []byte) error {
	return p.errorf(`unexpected %s where a clause should start; write whole numbers with blanks between them, and start comments with "c"`, quote(word))
}

func (p *parser) errLiteralWord(word []byte, clauseLine int) error {
	if isKey(word, 'h') || isKey(word, 'p') || isKey(word, 'c') || isKey(word, 'k') || isKey(word, '%') {
		return p.errorf("unexpected %s inside the clause that starts on line %d; end that clause with 0", quote(word), clauseLine)
	}
	return p.errorf("%s is not a literal; write whole numbers such as 3 or -3 with blanks between them, and end the clause with 0", quote(word))
}

func (p *parser) errIndex(index any) error {
	return p.errorf("variable %d is above the limit of %d; renumber the variables from 1, or look for a missing 0 before it", index, MaxVars)
}
