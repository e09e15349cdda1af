package kempe

import (
	"math/bits"
	"slices"

	"github.com/slimsat/slimsat/internal/engine/flat"
	"github.com/slimsat/slimsat/internal/engine/random"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/wcnf"
)

const (
	none = -1
	// A block may have this many variables of its own, and this part of all.
	maxBlock, maxBlockPart = 5000, 4
)

// model is a formula seen from a cutset of decisions. Once they are set, the other variables fall
// into blocks that can be completed one by one. The first blocks are those of the items, in order.
type model struct {
	*blocks
	formula  *wcnf.Formula
	vars     []wcnf.Var // by decision
	decision []int32    // by variable, or none

	// By decision:
	excluded flat.Lists[neighbor]
	clashes  flat.Lists[clash]
	price    []int64
	uses     flat.Lists[use] // its item's block first
	itemOf   []int32
	partners flat.Lists[int32]

	items flat.Lists[int32]
}

type neighbor struct{ decision, item int32 }

// A clash costs its weight while both decisions are true.
type clash struct {
	decision int32
	weight   int64
}

// A use is a decision's part in a block. The keys of a block's true inputs add up to a hash.
// Inputs that play the same part have the same key, so a teacher's costs do not depend on the course.
type use struct {
	block int32
	key   uint64
}

// findModel returns nil if f does not place items that exclude each other.
func findModel(f *wcnf.Formula, solution wcnf.Assignment, rng *random.Source) (m *model, ticks int64) {
	const maxGuesses, passesToGuess, passesToBuild = 3, 3, 8
	excluded := exclusions(f)
	if ticks = int64(f.NumClauses()); len(excluded.Items) == 0 {
		return nil, ticks
	}
	cut := guessCutset(f, excluded)
	ticks += passesToGuess * int64(search.Size(f))
	var itemOf []int32
	for guess := 0; guess == 0 || guess < maxGuesses && widen(cut, excluded, itemOf); guess++ {
		if m = newModel(f, excluded, cut, nil); m == nil {
			return nil, ticks
		}
		itemOf = m.findItems(solution, rng)
		ticks += m.ticks + passesToBuild*int64(search.Size(f))
	}
	for v, item := range itemOf {
		cut[v] = item != none
	}
	return newModel(f, excluded, cut, itemOf), ticks + passesToBuild*int64(search.Size(f))
}

// newModel returns nil if the cutset is empty, or leaves too large a block. itemOf is by variable, and may be nil.
func newModel(f *wcnf.Formula, excluded flat.Lists[int32], cut []bool, itemOf []int32) *model {
	if !slices.Contains(cut, true) {
		return nil
	}
	pieces := connect(f, cut, func(int) bool { return true })
	m := &model{formula: f, decision: slices.Repeat([]int32{none}, f.NumVars())}
	for v := range int32(f.NumVars()) {
		if pieces.Size(v) > min(maxBlock, f.NumVars()/maxBlockPart+1) {
			return nil
		}
		if cut[v] {
			m.decision[v], m.vars, m.itemOf = int32(len(m.vars)), append(m.vars, wcnf.Var(v)), append(m.itemOf, none)
		}
	}
	if itemOf != nil {
		m.items = flat.Gather(int(slices.Max(itemOf))+1, func(add func(int32, int32)) {
			for d, v := range m.vars {
				m.itemOf[d] = itemOf[v]
				add(itemOf[v], int32(d))
			}
		})
	}
	clausesOf := m.divide(pieces)
	m.blocks = newBlocks(f, clausesOf, m.decision, m.weight)
	m.findUses(clausesOf)
	m.findPartners(clausesOf)
	m.indexDirect(excluded)
	return m
}

// weight returns 0 for a hard clause, and scales the others so that no sum overflows.
func (m *model) weight(c int) int64 {
	if m.formula.IsHard(c) {
		return 0
	}
	return int64(max(m.formula.Weight(c)>>max(bits.Len64(m.formula.SoftWeight())-60, 0), 1))
}

func (m *model) isInner(l wcnf.Lit) bool { return m.decision[l.Var()] == none }

// isDirect reports whether c is a clash or a price of decisions, which need no block.
func (m *model) isDirect(c int) bool {
	lits := m.formula.Clause(c)
	return (isClash(m.formula, c) || len(lits) == 1 && !m.formula.IsHard(c)) && !slices.ContainsFunc(lits, m.isInner)
}

// divide returns the clauses of each block. All that depends on one item alone is one block, to save lookups.
func (m *model) divide(pieces flat.Sets) flat.Lists[int32] {
	const several = -2
	f := m.formula
	// A piece is named by its root, and a clause without inner variables is a piece of its own.
	pieceOf := func(c int) int {
		if i := slices.IndexFunc(f.Clause(c), m.isInner); i >= 0 {
			return int(pieces.Root(int32(f.Clause(c)[i].Var())))
		}
		return f.NumVars() + c
	}
	blockOf := slices.Repeat([]int32{none}, f.NumVars()+f.NumClauses())
	for c := range f.NumClauses() {
		block := &blockOf[pieceOf(c)]
		for _, l := range f.Clause(c) {
			if d := m.decision[l.Var()]; d != none && *block == none {
				*block = m.itemOf[d]
			} else if d != none && *block != m.itemOf[d] {
				*block = several
			}
		}
	}
	blocks := m.items.Count()
	for c := range f.NumClauses() {
		if block := &blockOf[pieceOf(c)]; *block < 0 && !m.isDirect(c) {
			*block, blocks = blocks, blocks+1
		}
	}
	return flat.Gather(int(blocks), func(add func(int32, int32)) {
		for c := range f.NumClauses() {
			if !m.isDirect(c) {
				add(blockOf[pieceOf(c)], int32(c))
			}
		}
	})
}

// findUses makes a key from the clauses that a decision is in. A hard binary one counts by its other literal.
func (m *model) findUses(clausesOf flat.Lists[int32]) {
	key := make([]uint64, len(m.vars))
	m.uses = flat.Gather(len(m.vars), func(add func(int32, use)) {
		for b := range clausesOf.Count() {
			for _, c := range clausesOf.Of(b) {
				lits := m.formula.Clause(int(c))
				for i, l := range lits {
					part := 1<<63 | uint64(c)<<1
					if len(lits) == 2 && m.formula.IsHard(int(c)) && m.isInner(lits[1-i]) {
						part = uint64(lits[1-i]) << 1
					}
					if d := m.decision[l.Var()]; d != none {
						key[d] += scramble(emptyHash(b) + part + uint64(l&1))
					}
				}
			}
			for _, d := range m.inputs.Of(b) {
				add(d, use{b, key[d]})
				key[d] = 0
			}
		}
	})
}

func emptyHash(block int32) uint64 { return scramble(uint64(block) + 1) }

// scramble is the finaliser of SplitMix64.
func scramble(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

func (m *model) indexDirect(excluded flat.Lists[int32]) {
	for _, v := range m.vars {
		var price int64
		for _, u := range excluded.Of(int32(v)) {
			if d := m.decision[u]; d != none {
				m.excluded.Add(neighbor{d, m.itemOf[d]})
			}
		}
		for _, c := range m.formula.Occurrences().OfVar(v) {
			switch lits, weight := m.formula.Clause(int(c)), m.weight(int(c)); {
			case weight == 0 || !m.isDirect(int(c)):
			case len(lits) == 2:
				m.clashes.Add(clash{m.decision[lits[0].Var()^lits[1].Var()^v], weight})
			case lits[0].IsPos():
				price -= weight
			default:
				price += weight
			}
		}
		m.excluded.Close()
		m.clashes.Close()
		m.price = append(m.price, price)
	}
}
