package wcnf

import (
	"regexp"
	"strconv"
	"strings"
)

// opbParser reads the statements of an OPB or WBO file.
type opbParser struct {
	*scanner
	translator
	start   int // the line on which the statement starts
	left    expression
	factors []Lit

	headerLine, declaredConstraints int
}

func readOPB(s *scanner, opts ReadOptions) (*Formula, error) {
	p := &opbParser{scanner: s, translator: newTranslator(opts)}
	for p.more() {
		p.start, p.at = p.line, place{line: p.line}
		start, before, hadGoal := p.offset(), p.numConstraints, p.goalLine > 0
		if err := p.parseStatement(); err != nil {
			return nil, err
		}
		switch {
		case opts.OnStatement == nil:
		case p.numConstraints > before:
			opts.OnStatement(Statement{p.numConstraints, p.start, start, p.offset()})
		case p.goalLine > 0 && !hadGoal:
			opts.OnStatement(Statement{0, p.start, start, p.offset()})
		}
	}
	if err := p.failure(); err != nil {
		return nil, err
	}
	f, err := p.finish()
	if err != nil {
		p.wordLine = p.at.line
		return nil, p.errorf("%v", err)
	}
	switch {
	case p.headerLine > 0 && p.declaredConstraints != p.numConstraints:
		p.warnf(p.headerLine, "the header declares %d constraints, but the file has %d", p.declaredConstraints, p.numConstraints)
	case p.headerLine == 0 && p.numConstraints == 0 && f.IsDecision():
		p.warnf(p.line, "the input has no constraints; check the program that wrote it")
	}
	return f, nil
}

func (p *opbParser) parseStatement() error {
	switch first := p.buf[p.pos]; {
	case first == '*':
		return p.parseComment()
	case first == ';':
		p.take(1)
		return nil
	case first == '[':
		return p.parseSoft()
	case startsName(first):
		if match := keyword.FindSubmatch(p.peekLine()); match != nil {
			p.take(len(match[0]))
			return p.parseGoal(strings.ToLower(string(match[1])))
		}
	}
	return p.parseConstraint(nil)
}

var opbHeader = regexp.MustCompile(strings.ReplaceAll(`^(?i)\* #variable = (\d+) #constraint = (\d+)`, " ", blanks))

func (p *opbParser) parseComment() error {
	defer p.skipLine()
	if p.headerLine > 0 || p.numConstraints > 0 {
		return nil
	}
	if match := opbHeader.FindSubmatch(p.peekLine()); match != nil {
		p.headerLine, p.wordLine = p.line, p.line
		p.declaredVars, _ = strconv.Atoi(string(match[1])) // too large a number gives the largest
		p.declaredConstraints, _ = strconv.Atoi(string(match[2]))
		if p.declaredVars > MaxVars {
			return p.errorf("the header declares %s variables, above the limit of %d; renumber them from 1", match[1], MaxVars)
		}
	}
	return nil
}

// parseGoal reads what follows "min:", "max:" or "soft:".
func (p *opbParser) parseGoal(key string) (err error) {
	switch {
	case p.goalLine > 0:
		return p.errorf(`"%s:" follows the objective on line %d; keep one "min:", "max:" or "soft:"`, key, p.goalLine)
	case key != "soft" && len(p.softs) > 0:
		return p.errorf(`"%s:" follows soft constraints; keep either the objective or their weights`, key)
	}
	p.goalLine, p.maximize = p.start, key == "max"
	if key != "soft" {
		err = p.parseExpression(&p.objective)
	} else if p.weighted = true; p.next() != ';' {
		p.top = new(amount)
		*p.top, err = p.parseNumber(`the top cost or ";"`)
	}
	if err != nil {
		return err
	}
	return p.expect(';', `the ";" that ends the objective`)
}

func (p *opbParser) parseSoft() error {
	p.take(1)
	if p.goalLine > 0 && !p.weighted {
		return p.errorf(`a soft constraint follows the objective on line %d; write "soft: ;" there, or remove the weight`, p.goalLine)
	}
	p.weighted = true
	weight, err := p.parseNumber("a weight")
	if err != nil {
		return err
	}
	if weight.sign() < 0 {
		return p.errorf("the weight of a soft constraint is negative; use weights of 0 or more")
	}
	if err := p.expect(']', `the "]" that ends the weight`); err != nil {
		return err
	}
	return p.parseConstraint(&weight)
}

// parseConstraint reads a constraint, which is hard if it has no weight.
func (p *opbParser) parseConstraint(weight *amount) error {
	p.left.reset()
	if err := p.parseExpression(&p.left); err != nil {
		return err
	}
	rel, ok := p.takeRelation()
	if !ok {
		return p.errExpected(`a term such as "+2 x1", or a relation such as ">="`)
	}
	bound, err := p.parseNumber("a number as the right-hand side")
	if err != nil {
		return err
	}
	if line := p.line; p.next() != ';' && p.line > line && p.pos < len(p.buf) {
		return p.errorf(`the constraint has no ";" at its end; add one`)
	}
	if err := p.expect(';', `the ";" that ends the constraint`); err != nil {
		return err
	}
	if err := p.addConstraint(&p.left, rel, bound, weight); err != nil {
		p.wordLine = p.start
		return p.errorf("%v", err)
	}
	return nil
}

// parseExpression reads terms, up to the first word that starts none.
func (p *opbParser) parseExpression(e *expression) error {
	for afterConstant := false; ; {
		negative, signed := p.parseSign()
		coef, hasCoef := amount{small: 1}, false
		if c := p.next(); c-'0' <= 9 || c == '.' {
			if afterConstant && !signed {
				return p.errExpected("a variable")
			}
			if coef, hasCoef = p.takeAmount(); !hasCoef {
				return p.errExpected("a coefficient of fewer than 128 digits")
			}
		}
		if negative {
			coef = coef.negated()
		}
		if err := p.parseFactors(hasCoef); err != nil {
			return err
		}
		switch afterConstant = len(p.factors) == 0; {
		case len(p.factors) > 0:
			e.add(coef, p.product(p.factors))
		case hasCoef:
			e.constant = e.constant.plus(coef)
		case signed:
			return p.errExpected("a coefficient or a variable")
		default:
			return nil
		}
	}
}

// parseFactors reads the literals of a term.
func (p *opbParser) parseFactors(hasCoef bool) error {
	for p.factors = p.factors[:0]; ; {
		c, promised, positive := p.next(), false, true
		if c == '*' && (hasCoef || len(p.factors) > 0) {
			p.take(1)
			c, promised = p.next(), true
		}
		if c == '~' {
			p.take(1)
			p.next()
			promised, positive = true, false
		}
		n := nameLength(p.buf[p.pos:])
		switch {
		case n == 0 && promised:
			return p.errExpected("a variable")
		case n == 0:
			return nil
		case n >= maxWord:
			return p.errExpected("a name of fewer than 128 bytes")
		}
		p.factors = append(p.factors, p.variable(p.take(n)).Lit(positive))
		if p.items++; p.numRead >= p.opts.MaxLits {
			return p.errorf("the instance is above the limit of %d literals; simplify or split it", p.opts.MaxLits)
		}
		p.numRead++
	}
}

// parseSign also reads "+ -", as a program writes that joins terms with "+".
func (p *opbParser) parseSign() (negative, signed bool) {
	for c := p.next(); c == '+' || c == '-'; c = p.next() {
		negative, signed = negative != (c == '-'), true
		p.take(1)
	}
	return negative, signed
}

func (p *opbParser) parseNumber(what string) (amount, error) {
	negative, _ := p.parseSign()
	n, ok := p.takeAmount()
	if !ok {
		return n, p.errExpected(what)
	}
	if negative {
		n = n.negated()
	}
	return n, nil
}

func (p *opbParser) expect(c byte, what string) error {
	if p.next() != c {
		return p.errExpected(what)
	}
	p.take(1)
	return nil
}

func (p *opbParser) errExpected(what string) error {
	if p.next() == 0 {
		return p.errorf("the input ends inside the statement that starts on line %d; add %s, or copy the file again if it was cut short", p.start, what)
	}
	if p.line == p.start {
		return p.errorf("unexpected %s; write %s", quote(p.word()), what)
	}
	return p.errorf("unexpected %s in the statement that starts on line %d; write %s", quote(p.word()), p.start, what)
}
