package wcnf

import (
	"bytes"
	"fmt"

	"github.com/slimsat/slimsat/internal/fileio/decimal"
)

// Line ends mean nothing in the format, so a 0 too many or too few still leaves a
// well-formed instance, but another one. The layout is what gives such a slip away.

const zeroAdvice = "0 is no literal; number the variables from 1, and end each clause with a single 0"

// sighting counts the places that show one kind of slip.
type sighting struct {
	line  int // of the first
	count int
}

func (s *sighting) add(line int) {
	if s.count++; s.count == 1 {
		s.line = line
	}
}

// slips holds what was doubtful about the clauses.
type slips struct {
	zeroLiteral sighting // "h 0 3 0": an empty clause shares its line, and is hard or under a header
	sharedEmpty sighting // "h 3 0 2 0": any other empty clause does
	zeroWeight  sighting // "h 3 0 0 2 1 0": a weight of 0 follows a clause on its line
	loneZero    sighting // a weight of 0 has a line to itself, and a whole clause follows
	joined      sighting // a clause goes on with a line that could be a clause itself
	joinedTo    int      // that line, for the first of them
	aboveTop    sighting
	negative    sighting // a weight that could be a literal
	softSum     sighting
}

// noteEmpty looks around an empty clause that has just ended. Only a clause
// that starts with a number can be the rest of another.
func (p *parser) noteEmpty(weight uint64, followsClause bool) {
	line := p.line
	switch shared := followsClause || p.moreOnLine() && isNumeric(p.buf[p.pos]); {
	case shared && (weight == Hard || p.header.dialect != Headerless):
		p.slips.zeroLiteral.add(line)
	case shared:
		p.slips.sharedEmpty.add(line)
	}
}

// noteZeroWeight looks around a weight of 0, which may be the end of a clause written twice.
func (p *parser) noteZeroWeight(followsClause bool) error {
	line := p.line
	switch endsLine := !p.moreOnLine(); {
	case followsClause && endsLine:
		return p.errorf("a second 0 follows the end of the clause: %s", zeroAdvice)
	case followsClause:
		p.slips.zeroWeight.add(line)
	case endsLine && p.more() && p.looksLikeClause():
		p.slips.loneZero.add(line)
	}
	return nil
}

// noteWrap looks at the next line of a clause that has literals already.
func (p *parser) noteWrap() {
	if !p.looksLikeClause() {
		return
	}
	if p.slips.joined.add(p.wordLine); p.slips.joined.count == 1 {
		p.slips.joinedTo = p.line
	}
}

// looksLikeClause reports whether the rest of the line could start a clause with literals.
func (p *parser) looksLikeClause() bool {
	text := p.peekLine()
	if p.header.dialect != CNF {
		end := bytes.IndexAny(text, " \t")
		if end < 0 || text[0] == '-' || !isNumeric(text[0]) {
			return false
		}
		if text[0] == '0' && !bytes.HasSuffix(bytes.TrimSpace(text), []byte(" 0")) { // the closing 0, wrapped
			return false
		}
		text = bytes.TrimSpace(text[end:])
	}
	return len(text) > 0 && text[0] != '0' && isNumeric(text[0])
}

func isNumeric(c byte) bool { return c-'0' <= 9 || c == '-' || c == '+' }

// countConfirms reports whether the header counts the clauses as they were read.
func (p *parser) countConfirms() bool {
	return p.header.dialect != Headerless && p.header.clauses == uint64(p.numConstraints())
}

// errZero returns the error for the first 0 that was meant as a literal or written twice, if one was.
func (p *parser) errZero() error {
	first := p.slips.zeroLiteral
	if first.count == 0 || p.countConfirms() {
		return nil
	}
	return fmt.Errorf("%s:%d: %s, or give an empty clause a line of its own", p.name, first.line, zeroAdvice)
}

// warnOfSlips gives one warning for each kind.
func (p *parser) warnOfSlips() {
	warn := func(s sighting, format string, args ...any) {
		message := fmt.Sprintf(format, args...)
		if s.count > 1 {
			message += fmt.Sprintf(" (and %d more like it)", s.count-1)
		}
		if s.count > 0 {
			p.warnf(s.line, "%s", message)
		}
	}
	s := p.slips
	if !p.countConfirms() {
		warn(s.joined, "line %d has no closing 0, so it was joined to line %d; add the 0 if they are two clauses", s.joined.line, s.joinedTo)
	}
	warn(s.sharedEmpty, "an empty clause was read beside another on this line; if they are one clause, %s", zeroAdvice)
	warn(s.zeroWeight, "a 0 behind the end of a clause was read as the weight of the next; remove it if it is doubled")
	warn(s.loneZero, "a lone 0 was read as a weight, and joined to the next line; remove it if it is doubled")
	if p.header.top != nil {
		warn(s.aboveTop, "a weight is above the header's top of %s, so its clause is hard; raise the top if the clause is soft", decimal.Format(p.header.top))
	}
	warn(s.softSum, `a cardinality constraint with a weight is soft, although PySAT would take it as hard; write "h" if it is hard`)
	if p.header.dialect == Headerless && p.numConstraints() == 0 {
		p.warnf(p.line, "the input has no clauses; check the program that wrote it")
	}
}
