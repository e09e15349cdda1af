package wcnf

import (
	"cmp"
	"math"
	"math/big"
	"strings"

	"github.com/slimsat/slimsat/internal/fileio/decimal"
)

// Dialect is one of the text formats of an instance.
type Dialect int

// The dialects. The readers detect them, and Write takes one.
const (
	Headerless Dialect = iota // the MaxSAT Evaluation's format since 2022: "h" marks a hard clause
	OldWCNF                   // "p wcnf VARS CLAUSES TOP": a weight of TOP or more marks a hard clause
	CNF                       // "p cnf VARS CLAUSES": no weights
	OPB                       // the Pseudo-Boolean Competition's: linear constraints and an objective
	WBO                       // OPB with soft constraints in place of the objective; not written
	CNFPlus                   // "p cnf+ VARS CONSTRAINTS": hard clauses and cardinality constraints; not written
	WCNFPlus                  // "p wcnf+ VARS CONSTRAINTS TOP": OldWCNF with cardinality constraints; not written
	KNF                       // "p knf VARS CONSTRAINTS": hard clauses, and "k" lines for at least so many literals; not written
)

// header is what a "p" line declares. The zero value stands for no such line.
type header struct {
	dialect       Dialect // Headerless, OldWCNF or CNF
	extension     Dialect // the dialect that adds sums to it, if any
	allHard       bool
	line          int
	vars, clauses uint64
	top           *big.Rat // nil if absent; some generators exceed 64 bits
	smallTop      uint64   // its whole part, capped at 2^64-1
	topIsSmall    bool     // the two are equal
}

const headerForms = `write "p wcnf VARS CLAUSES TOP" or "p cnf VARS CLAUSES" on a line of its own`

// parseHeader reads the rest of a "p" line.
func (p *parser) parseHeader() error {
	if p.header.dialect != Headerless {
		return p.errorf("a second header, after that on line %d; keep one instance per file", p.header.line)
	}
	if p.numConstraints() > 0 {
		return p.errorf("the header comes after a clause; move it above the clauses")
	}
	if !p.moreOnLine() {
		return p.errorf("the header names no format; %s", headerForms)
	}
	h, maxCounts := header{line: p.line}, 2
	switch format := p.word(); strings.ToLower(string(format)) {
	case "cnf":
		h.dialect, h.allHard = CNF, p.opts.HardCNF
	case "cnf+":
		h.dialect, h.extension, h.allHard = CNF, CNFPlus, true
	case "knf":
		h.dialect, h.extension, h.allHard = CNF, KNF, true
	case "wcnf+":
		h.dialect, h.extension, maxCounts = OldWCNF, WCNFPlus, 3
	case "wcnf":
		h.dialect, maxCounts = OldWCNF, 3
	default:
		return p.errorf("unknown format %s; %s", quote(format), headerForms)
	}

	var counts []*big.Rat
	for p.moreOnLine() {
		word := p.word()
		if isKey(word, 'c') {
			p.skipLine()
			break
		}
		count, ok := decimal.Parse(string(word))
		if !ok || len(word) >= maxWord || count.Sign() < 0 || len(counts) < 2 && !count.IsInt() || len(counts) == maxCounts {
			return p.errorf("unexpected %s in the header; %s", quote(word), headerForms)
		}
		counts = append(counts, count)
	}
	if len(counts) < 2 {
		return p.errorf("the header lacks a count; %s", headerForms)
	}
	h.vars, h.clauses = capped(counts[0].Num()), capped(counts[1].Num())
	if h.vars > MaxVars {
		return p.errorf("the header declares %d variables, above the limit of %d; renumber them from 1", counts[0].Num(), MaxVars)
	}
	if len(counts) == 3 {
		h.top, h.smallTop = counts[2], capped(new(big.Int).Quo(counts[2].Num(), counts[2].Denom()))
		h.topIsSmall = h.top.IsInt() && h.top.Num().IsUint64()
	}
	p.header = h
	if p.opts.OnHeader != nil {
		p.opts.OnHeader(cmp.Or(h.extension, h.dialect))
	}
	return nil
}

// checkHeader warns where the header and the clauses disagree.
func (p *parser) checkHeader() {
	h := p.header
	if h.dialect == Headerless {
		return
	}
	if p.highestVar > h.vars {
		p.warnf(h.line, "the header declares %d variables, but variable %d occurs", h.vars, p.highestVar)
	}
	if found := p.numConstraints(); uint64(found) != h.clauses {
		p.warnf(h.line, "the header declares %d clauses, but the file has %d", h.clauses, found)
	}
}

// parseInteger reads a decimal integer of any size, unless the scanner has cut it.
func parseInteger(word []byte) (*big.Int, bool) {
	if len(word) >= maxWord {
		return nil, false
	}
	return new(big.Int).SetString(string(word), 10)
}

// parseWeight also reads whole numbers as Python and spreadsheets write them, such as 3.0 and 1e3.
func parseWeight(word []byte) (*big.Int, bool) {
	if len(word) >= maxWord {
		return nil, false
	}
	return decimal.Whole(string(word))
}

// capped returns the magnitude of n, or 2^64-1 if that is less.
func capped(n *big.Int) uint64 {
	if n.BitLen() > 64 {
		return math.MaxUint64
	}
	return new(big.Int).Abs(n).Uint64()
}

// isKey reports whether word is the given letter alone, in either case.
func isKey(word []byte, letter byte) bool { return len(word) == 1 && lower(word[0]) == letter }

func lower(c byte) byte {
	if 'A' <= c && c <= 'Z' {
		return c - 'A' + 'a'
	}
	return c
}
