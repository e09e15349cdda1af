package optimize

import (
	"cmp"
	"math"
	"slices"

	"github.com/slimsat/slimsat/internal/engine/sat"
	"github.com/slimsat/slimsat/wcnf"
)

// maxRungs limits the ladder of one group, since pricing a rung reads the members below it.
const maxRungs = 128

// ladders restate the weights on exactly-one groups, in the order encoding.
type ladders struct {
	members []wcnf.Lit   // of each group, lightest first
	rungs   [][]wcnf.Lit // each is paid for unless one of these members holds
	taken   []bool       // by variable: is in a ladder
}

// chargeGroups moves the least weight of each exactly-one into the constant, since
// some member must be paid for. Groups that share no variable get a ladder each.
func (r *Relaxation) chargeGroups() {
	r.ladders = ladders{r.members[:0], r.rungs[:0], r.taken[:0]}
	for i := range r.formula.NumSums() {
		sum := r.formula.Sum(i)
		if !sum.IsGroup() || sum.Min != 1 {
			continue
		}
		if len(r.taken) == 0 {
			r.taken = append(r.taken, make([]bool, r.formula.NumVars())...)
		}
		least, most, overlaps := uint64(math.MaxUint64), uint64(0), false
		for _, t := range sum.Terms {
			least, most = min(least, r.penalty[t.Lit]), max(most, r.penalty[t.Lit])
			overlaps = overlaps || r.taken[t.Lit.Var()]
		}
		r.constant += least
		for _, t := range sum.Terms {
			r.penalty[t.Lit] -= least
		}
		if most > least && !overlaps && len(sum.Terms) > 2 {
			r.addLadder(sum)
		}
	}
}

// addLadder moves the members' weights to rungs, each true unless a lighter member is.
// A cost bound then counts the least that is still possible in the group, before any member is chosen.
func (r *Relaxation) addLadder(group *wcnf.Sum) {
	first := len(r.members)
	for _, t := range group.Terms {
		r.members, r.taken[t.Lit.Var()] = append(r.members, t.Lit), true
	}
	members := r.members[first:]
	slices.SortFunc(members, func(a, b wcnf.Lit) int { return cmp.Compare(r.penalty[a], r.penalty[b]) })
	rung, from, paid := sat.NoLit, 0, uint64(0)
	for k, l := range members {
		if weight := r.penalty[l]; weight > paid && (rung == sat.NoLit || k-from > len(members)/maxRungs) {
			rung = r.addRung(rung, members[from:k])
			r.terms = append(r.terms, sat.Term{Lit: rung, Weight: weight - paid})
			r.relaxed = append(r.relaxed, uint32(r.formula.NumClauses()+r.formula.NumSums()+len(r.rungs)))
			r.rungs, from, paid = append(r.rungs, members[:k]), k, weight
		}
		if r.penalty[l] -= paid; rung != sat.NoLit {
			r.oracle.AddClause(l.Not(), rung)
		}
	}
}

// addRung returns a new literal that is true exactly if the rung below, if any, is true and no member between them is.
func (r *Relaxation) addRung(below wcnf.Lit, between []wcnf.Lit) wcnf.Lit {
	rung := r.oracle.NewVar().Pos()
	r.clause = append(append(r.clause[:0], rung), between...)
	if below != sat.NoLit {
		r.clause = append(r.clause, below.Not())
	}
	r.oracle.AddClause(r.clause...)
	for _, l := range r.clause[1:] {
		r.oracle.AddClause(rung.Not(), l.Not())
	}
	return rung
}
