package wcnf

import (
	"bytes"
	"regexp"
	"slices"
	"strconv"
)

// model is one assignment in a solver's output.
type model struct {
	line    int   // where it starts; 0 for no model
	isBits  bool  // written as in "v 011", not as in "v -1 2 3"
	lits    []Lit // its true literals, each variable at most once
	extra   int   // values beyond the formula's variables
	highest int   // the highest variable among those, if they are literals
}

// models finds where each of a series of models ends, and keeps the one that counts.
type models struct {
	*scanner
	numVars      int
	untagged     bool // nothing marks the lines as models, so only a whole one is believed
	open         model
	inOpen       []bool // by literal
	best         model
	lastLine     int // where the last closed model starts
	lastComplete bool

	prices   *pricer // nil unless the cheapest model counts
	bestCost uint64  // if priced
	priced   bool    // a single model needs no price

	numbers map[string]int // of the variables from 1, unless their names are x1, x2 and so on
	sawName bool
}

func newModels(s *scanner, f *Formula, prices *pricer) *models {
	m := &models{scanner: s, numVars: f.NumInputVars(), prices: prices, inOpen: make([]bool, 2*f.NumInputVars())}
	if names := f.origin.names; names != nil {
		m.numbers = make(map[string]int, len(names))
		for v, name := range names {
			m.numbers[name] = v + 1
		}
	}
	return m
}

// parseLine reads the values on the rest of the line.
func (m *models) parseLine() error {
	if m.open.isBits && m.isComplete(m.open) {
		m.close()
	}
	if line := m.line; !m.more() || m.line != line {
		if m.numVars == 0 { // a bare "v" is this formula's only model
			m.open.line = line
		}
		return nil
	}
	m.wordLine = m.line
	text := m.peekLine()
	switch {
	case m.open.line == 0:
		m.open.line, m.open.isBits = m.line, m.looksLikeBits(text)
	case m.open.isBits && !consistsOf(text, "01") && slices.Equal(m.open.lits, []Lit{Var(0).Pos()}):
		m.open.isBits = false // "v 1" means the same either way
	}
	if m.open.isBits {
		return m.parseBits()
	}
	return m.parseLiterals()
}

// looksLikeBits decides how to read the first line of a model. Digits 0 and 1 alone
// are bits, unless they also make a list of literals, as in "v 1 10 11 0".
func (m *models) looksLikeBits(text []byte) bool {
	if !consistsOf(text, "01") {
		return false
	}
	words := bytes.Fields(text)
	if len(words) == 1 || len(bytes.Join(words, nil)) == m.numVars {
		return true
	}
	var vars []int
	for i, word := range words {
		v, err := strconv.Atoi(string(word))
		closing := string(word) == "0" && i == len(words)-1
		if err != nil || v > m.numVars || word[0] == '0' && !closing || slices.Contains(vars, v) {
			return true
		}
		vars = append(vars, v)
	}
	return false
}

func (m *models) parseBits() error {
	for m.moreOnLine() {
		word := m.word()
		if !consistsOf(word, "01") {
			return m.errorf("%s is not bits, as in the rest of the model on line %d; "+
				`write a model either as "v 011" or as "v -1 2 3 0"`, quote(word), m.open.line)
		}
		m.items += int64(len(word))
		m.addBits(word)
	}
	return nil
}

func (m *models) addBits(digits []byte) {
	for _, digit := range digits {
		if m.isComplete(m.open) {
			m.open.extra++
		} else {
			m.add(Var(len(m.open.lits)).Lit(digit == '1'))
		}
	}
}

func (m *models) parseLiterals() error {
	for first := true; m.moreOnLine(); first = false {
		word := m.word()
		m.items++
		n, err := strconv.Atoi(string(word))
		switch {
		case err != nil || n == 0 && len(word) > 1 || n != 0 && word[0] == '0':
			err = m.addNamed(word, first)
		case n == 0:
			m.close()
		default:
			err = m.addDimacs(n, first)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// addNamed takes a literal as the Pseudo-Boolean Competition writes it, such as -x3.
func (m *models) addNamed(word []byte, startsLine bool) error {
	name, sign := word, 1
	if len(word) > 0 && (word[0] == '-' || word[0] == '~') {
		name, sign = word[1:], -1
	}
	n := numberInName(name)
	if m.numbers != nil {
		if n = m.numbers[string(name)]; n == 0 {
			return m.errorf("the instance has no variable %s; check that the model belongs to it", quote(name))
		}
	}
	if n == 0 {
		return m.errorf(`%s is not a literal; write a model either as "v 011" or as "v -1 2 3 0"`, quote(word))
	}
	if m.sawName = true; !startsLine && n <= m.numVars && m.inOpen[FromDimacs(-sign*n)] {
		return m.errorf("the model has both %s and -%[1]s; remove one of them", name)
	}
	return m.addDimacs(sign*n, startsLine)
}

// parseDefinition reads the rest of an entry of z3's, such as "(define-fun k!7 () Bool true)".
func (m *models) parseDefinition() error {
	if m.open.isBits {
		m.close()
	}
	var entry []byte
	for i := 0; i < 4 && m.more(); i++ {
		entry = append(entry, m.word()...)
	}
	match := definition.FindSubmatch(entry)
	if match == nil {
		return nil
	}
	m.items++
	n, _ := strconv.Atoi(string(match[1])) // the pattern lets nothing else through
	if string(match[2]) == "false" {
		n = -n
	}
	return m.addDimacs(n, true)
}

var definition = regexp.MustCompile(`^k!([1-9]\d{0,8})\(\)Bool(true|false)\)$`)

// addDimacs takes one literal. Not every solver ends a model with 0, so a line
// that starts with a variable of the open model starts the next model.
func (m *models) addDimacs(n int, startsLine bool) error {
	if m.open.line == 0 {
		m.open.line = m.line
	}
	if n > m.numVars || n < -m.numVars {
		m.open.extra++
		m.open.highest = max(m.open.highest, n, -n)
		return nil
	}
	switch l := FromDimacs(n); {
	case !m.inOpen[l] && !m.inOpen[l.Not()]:
		m.add(l)
	case startsLine:
		m.close()
		m.open.line = m.line
		m.add(l)
	case m.inOpen[l.Not()]:
		return m.errorf("the model has both %d and %d; remove one of them", -n, n)
	}
	return nil
}

func (m *models) add(l Lit) {
	m.inOpen[l] = true
	m.open.lits = append(m.open.lits, l)
}

func (m *models) isComplete(of model) bool { return of.line != 0 && len(of.lits) == m.numVars }

func (m *models) hasComplete() bool { return m.isComplete(m.best) }

// close ends the open model, if there is one.
func (m *models) close() {
	if m.open.line == 0 {
		return
	}
	if m.untagged && !m.isWhole(m.open) {
		m.abandon()
		return
	}
	m.lastLine, m.lastComplete = m.open.line, m.isComplete(m.open)
	if m.prefersOpen() {
		spare := m.best.lits[:0]
		m.best = m.open
		m.best.lits = append(spare, m.open.lits...)
	}
	m.abandon()
}

// isWhole reports whether a model is complete, and any further values are the literals of the next variables.
func (m *models) isWhole(of model) bool {
	return m.isComplete(of) && (of.extra == 0 || of.highest == m.numVars+of.extra)
}

// prefersOpen reports whether the open model is to replace the best.
func (m *models) prefersOpen() bool {
	if m.prices != nil && m.best.line != 0 {
		if !m.priced {
			m.bestCost, m.priced = m.prices.price(m.best), true
		}
		if cost := m.prices.price(m.open); cost != m.bestCost {
			m.bestCost = min(m.bestCost, cost)
			return cost == m.bestCost
		}
	}
	return m.isComplete(m.open) || !m.hasComplete()
}

// abandon forgets the open model, at a cost of its size and not the formula's.
func (m *models) abandon() {
	for _, l := range m.open.lits {
		m.inOpen[l] = false
	}
	m.open = model{lits: m.open.lits[:0]}
}
