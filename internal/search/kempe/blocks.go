package kempe

import (
	"cmp"
	"math"
	"slices"

	"github.com/slimsat/slimsat/internal/engine/flat"
	"github.com/slimsat/slimsat/wcnf"
)

const (
	infeasible = math.MaxInt64
	// A block counts as infeasible after this many backtracks: for a move, and for a solution.
	moveBacktracks, offerBacktracks = 30, 1000
	noLit                           = ^wcnf.Lit(0)
)

type soft struct {
	clause int32
	weight int64
}

// blocks completes one block at a time from its inputs, by DPLL. Each block has a range
// of variables here: a copy of each decision that it reads, and then its own.
type blocks struct {
	first    []wcnf.Var // by block, and one more
	inputs   flat.Lists[int32]
	original []wcnf.Var

	clauses flat.Lists[wcnf.Lit]
	implied flat.Lists[wcnf.Lit] // by literal
	longs   flat.Lists[int32]    // by literal: the other hard clauses that it shortens
	softs   flat.Lists[soft]     // by block, the heaviest first

	phase  []bool // by block
	value  []int8 // by literal
	trail  []wcnf.Lit
	levels []level
	ticks  int64
}

// A level begins with a choice.
type level struct {
	trail, next int // see choose
	flipped     bool
}

// newBlocks takes the clauses of each of a model's blocks.
func newBlocks(m *model, clausesOf flat.Lists[int32]) *blocks {
	b := &blocks{phase: make([]bool, clausesOf.Count())}
	local := make([]wcnf.Var, m.formula.NumVars())
	var hard []int32
	for i := range clausesOf.Count() {
		b.addVars(m, i, clausesOf.Of(i), local)
		for _, c := range clausesOf.Of(i) {
			if weight := m.weight(int(c)); weight > 0 {
				b.softs.Add(soft{b.clauses.Count(), weight})
			} else {
				hard = append(hard, b.clauses.Count())
			}
			for _, l := range m.formula.Clause(int(c)) {
				b.clauses.Add(local[l.Var()].Lit(l.IsPos()))
			}
			b.clauses.Close()
		}
		b.softs.Close()
		slices.SortStableFunc(b.softs.Of(i), func(x, y soft) int { return cmp.Compare(y.weight, x.weight) })
	}
	b.first, b.value = append(b.first, wcnf.Var(len(b.original))), make([]int8, 2*len(b.original))
	b.index(hard)
	return b
}

// addVars begins a block with the variables of its clauses, and notes in local what they are called there.
func (b *blocks) addVars(m *model, block int32, clauses []int32, local []wcnf.Var) {
	var inputs, inner []wcnf.Var
	if block < m.items.Count() {
		for _, d := range m.items.Of(block) {
			inputs = append(inputs, m.vars[d])
		}
	}
	for _, c := range clauses {
		for _, l := range m.formula.Clause(int(c)) {
			if m.isInner(l) {
				inner = append(inner, l.Var())
			} else {
				inputs = append(inputs, l.Var())
			}
		}
	}
	slices.Sort(inputs)
	slices.Sort(inner)
	b.first = append(b.first, wcnf.Var(len(b.original)))
	for _, v := range slices.Compact(append(inputs, inner...)) {
		if local[v], b.original = wcnf.Var(len(b.original)), append(b.original, v); m.decision[v] != none {
			b.inputs.Add(m.decision[v])
		}
	}
	b.inputs.Close()
}

func (b *blocks) index(hard []int32) {
	b.implied = flat.Gather(len(b.value), func(add func(int32, wcnf.Lit)) {
		for _, c := range hard {
			if lits := b.clauses.Of(c); len(lits) <= 2 {
				add(int32(lits[0].Not()), lits[len(lits)-1])
				add(int32(lits[len(lits)-1].Not()), lits[0])
			}
		}
	})
	b.longs = flat.Gather(len(b.value), func(add func(int32, int32)) {
		for _, c := range hard {
			if lits := b.clauses.Of(c); len(lits) > 2 {
				for _, l := range lits {
					add(int32(l.Not()), c)
				}
			}
		}
	})
}
