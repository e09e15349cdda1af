package kempe

import (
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
// into blocks that can be completed one by one. The first blocks are those of the items, in order,
// and the last are those that only count, which moves ignore.
type model struct {
	*blocks
	formula  *wcnf.Formula
	weight   func(c int) int64 // see search.ScaledWeights
	vars     []wcnf.Var        // by decision
	decision []int32           // by variable, or none

	// By decision:
	excluded flat.Lists[neighbor]
	clashes  flat.Lists[clash]
	price    []int64
	uses     flat.Lists[use] // its item's block first
	itemOf   []int32
	partners flat.Lists[int32]

	items  flat.Lists[int32]
	scored int32    // the blocks that do more than count
	shapes []uint64 // by block: the hash of its clauses
}

type neighbor struct{ decision, item int32 }

// A clash costs its weight while both decisions are true.
type clash struct {
	decision int32
	weight   int64
}

// findModel returns nil if f does not place items that exclude each other.
func findModel(f *wcnf.Formula, solution wcnf.Assignment, rng *random.Source, trustCounts bool) (m *model, ticks int64) {
	const maxGuesses, passesToGuess, passesToBuild = 3, 3, 8
	const passesToProbe = 100 // at most; a decision in many blocks makes probing quadratic
	excluded := exclusions(f)
	if ticks = int64(f.NumClauses()); len(excluded.Items) == 0 {
		return nil, ticks
	}
	cut := guessCutset(f, excluded)
	ticks += passesToGuess * int64(search.Size(f))
	var found layout
	for guess := 0; guess == 0 || guess < maxGuesses && widen(cut, excluded, found.itemOf); guess++ {
		if m = newModel(f, excluded, cut, layout{counts: make([]bool, len(cut))}); m == nil {
			return nil, ticks
		}
		found = m.findItems(solution, rng, search.TicksPerSecond+passesToProbe*int64(search.Size(f)))
		ticks += m.ticks + passesToBuild*int64(search.Size(f))
	}
	for v, item := range found.itemOf {
		cut[v] = item != none
	}
	if !trustCounts {
		clear(found.counts)
	}
	return newModel(f, excluded, cut, found), ticks + passesToBuild*int64(search.Size(f))
}

// newModel returns nil if the cutset is empty, or leaves too large a block.
func newModel(f *wcnf.Formula, excluded flat.Lists[int32], cut []bool, known layout) *model {
	if !slices.Contains(cut, true) {
		return nil
	}
	pieces := connect(f, cut, func(int) bool { return true })
	m := &model{formula: f, weight: search.ScaledWeights(f), decision: slices.Repeat([]int32{none}, f.NumVars())}
	for v := range int32(f.NumVars()) {
		if pieces.Size(v) > min(maxBlock, f.NumVars()/maxBlockPart+1) {
			return nil
		}
		if cut[v] {
			m.decision[v], m.vars, m.itemOf = int32(len(m.vars)), append(m.vars, wcnf.Var(v)), append(m.itemOf, none)
		}
	}
	if itemOf := known.itemOf; itemOf != nil {
		m.items = flat.Gather(int(slices.Max(itemOf))+1, func(add func(int32, int32)) {
			for d, v := range m.vars {
				m.itemOf[d] = itemOf[v]
				add(itemOf[v], int32(d))
			}
		})
	}
	clausesOf := m.divide(pieces, known.counts)
	m.blocks = newBlocks(m, clausesOf)
	m.findUses(clausesOf)
	m.findPartners(clausesOf)
	m.indexDirect(excluded)
	return m
}

func (m *model) isInner(l wcnf.Lit) bool { return m.decision[l.Var()] == none }

// isDirect reports whether c is a clash or a price of decisions, which need no block.
func (m *model) isDirect(c int) bool {
	lits := m.formula.Clause(c)
	return (isClash(m.formula, c) || len(lits) == 1 && !m.formula.IsHard(c)) && !slices.ContainsFunc(lits, m.isInner)
}

// divide returns the clauses of each block. All that depends on one item alone is one block, to save lookups.
func (m *model) divide(pieces flat.Sets, counts []bool) flat.Lists[int32] {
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
	m.scored = blocks
	for v, only := range counts {
		if only && pieces.Root(int32(v)) == int32(v) && blockOf[v] < m.items.Count() {
			blockOf[v], blocks = blocks, blocks+1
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
