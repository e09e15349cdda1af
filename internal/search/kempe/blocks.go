package kempe

import (
	"cmp"
	"math"
	"slices"

	"github.com/slimsat/slimsat/internal/engine/flat"
	"github.com/slimsat/slimsat/wcnf"
)

const (
	infeasible    = math.MaxInt64
	maxBacktracks = 30 // after which a block counts as infeasible
	noLit         = ^wcnf.Lit(0)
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

// newBlocks takes each block's clauses of f. decision numbers the variables of the cutset, and is -1 for the rest.
func newBlocks(f *wcnf.Formula, clausesOf flat.Lists[int32], decision []int32, weight func(int) int64) *blocks {
	b := &blocks{phase: make([]bool, clausesOf.Count())}
	local, owner := make([]wcnf.Var, f.NumVars()), make([]int32, f.NumVars())
	var hard []int32
	for i := range clausesOf.Count() {
		b.first = append(b.first, wcnf.Var(len(b.original)))
		for _, inputs := range []bool{true, false} {
			for _, c := range clausesOf.Of(i) {
				for _, l := range f.Clause(int(c)) {
					if v := l.Var(); owner[v] != i+1 && decision[v] >= 0 == inputs {
						owner[v], local[v], b.original = i+1, wcnf.Var(len(b.original)), append(b.original, v)
						if inputs {
							b.inputs.Add(decision[v])
						}
					}
				}
			}
		}
		for _, c := range clausesOf.Of(i) {
			if w := weight(int(c)); w > 0 {
				b.softs.Add(soft{b.clauses.Count(), w})
			} else {
				hard = append(hard, b.clauses.Count())
			}
			for _, l := range f.Clause(int(c)) {
				b.clauses.Add(local[l.Var()].Lit(l.IsPos()))
			}
			b.clauses.Close()
		}
		b.inputs.Close()
		b.softs.Close()
		slices.SortStableFunc(b.softs.Of(i), func(x, y soft) int { return cmp.Compare(y.weight, x.weight) })
	}
	b.first, b.value = append(b.first, wcnf.Var(len(b.original))), make([]int8, 2*len(b.original))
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
	return b
}
