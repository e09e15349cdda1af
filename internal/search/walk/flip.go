package walk

import (
	"github.com/slimsat/slimsat/internal/engine/unchecked"
	"github.com/slimsat/slimsat/wcnf"
)

// Flip inverts v.
func (e *Engine) Flip(v wcnf.Var) {
	e.values[v] = !e.values[v]
	l, clauses := e.values.Lit(v), e.clauses
	gained, lost := e.index.othersOf(l), e.index.othersOf(l.Not())
	ticks := 4 + len(gained) + len(lost) + e.gainPairs(l) + e.losePairs(l.Not())
	for _, c := range gained {
		state := unchecked.At(clauses, c)
		switch state.trues++; state.trues {
		case 1:
			e.delist(c, state)
			ticks += e.debitOthers(c, state, v)
		case 2:
			e.credit(wcnf.Var(state.critical), state.kind(), float64(state.weight))
			ticks++
		}
		state.critical ^= uint32(v)
	}
	for _, c := range lost {
		state := unchecked.At(clauses, c)
		state.critical ^= uint32(v)
		switch state.trues--; state.trues {
		case 0:
			e.enlist(c, state)
			ticks += e.creditOthers(c, state, v)
		case 1:
			e.debit(wcnf.Var(state.critical), state.kind(), float64(state.weight))
			ticks++
		}
	}
	if e.sides != nil {
		ticks += e.flipInSums(v)
	}
	e.flips++
	x := &e.vars[v]
	x.score[Hard], x.score[Soft], x.flipped = -x.score[Hard], -x.score[Soft], e.flips
	e.classify(v, x)
	e.ticks += int64(ticks)
	e.best.note(e, v)
}

// gainPairs updates the binary clauses of a literal that has turned true, and returns the ticks.
func (e *Engine) gainPairs(l wcnf.Lit) int {
	pairs, values, vars := e.index.pairsOf(l), e.values, e.vars
	for i := range pairs {
		p := &pairs[i]
		u := p.partner.Var()
		if *unchecked.At(values, u) != p.partner.IsPos() {
			state := &e.clauses[p.clause]
			state.trues = 1
			e.delist(p.clause, state)
			e.debit(u, p.twin.kind(), float64(p.weight))
			e.ticks += 2
			continue
		}
		x := unchecked.At(vars, u)
		if x.score[p.twin.kind()] += float64(p.weight); e.score(x) > 0 && x.slot == 0 {
			e.promote(u, x)
		}
	}
	return len(pairs)
}

// losePairs is the same for a literal that has turned false.
func (e *Engine) losePairs(l wcnf.Lit) int {
	pairs, values, vars := e.index.pairsOf(l), e.values, e.vars
	for i := range pairs {
		p := &pairs[i]
		u := p.partner.Var()
		if *unchecked.At(values, u) != p.partner.IsPos() {
			state := &e.clauses[p.clause]
			state.trues = 0
			e.enlist(p.clause, state)
			e.credit(u, p.twin.kind(), float64(p.weight))
			e.ticks += 2
			continue
		}
		x := unchecked.At(vars, u)
		if x.score[p.twin.kind()] -= float64(p.weight); x.slot != 0 && e.score(x) <= 0 {
			e.demote(x)
		}
	}
	return len(pairs)
}

// creditOthers adds the weight of clause c to its variables other than v, and returns the ticks.
func (e *Engine) creditOthers(c uint32, state *clause, v wcnf.Var) int {
	if state.isUnit() {
		return 1
	}
	kind, weight := state.kind(), float64(state.weight)
	lits := e.formula.Clause(int(c))
	for _, l := range lits {
		if l.Var() != v {
			e.credit(l.Var(), kind, weight)
		}
	}
	return len(lits)
}

// debitOthers is the reverse of creditOthers. One loop for both would test the sign for each literal.
func (e *Engine) debitOthers(c uint32, state *clause, v wcnf.Var) int {
	if state.isUnit() {
		return 1
	}
	kind, weight := state.kind(), float64(state.weight)
	lits := e.formula.Clause(int(c))
	for _, l := range lits {
		if l.Var() != v {
			e.debit(l.Var(), kind, weight)
		}
	}
	return len(lits)
}

// credit raises a score, which cannot make a variable less promising.
func (e *Engine) credit(v wcnf.Var, kind Kind, weight float64) {
	x := unchecked.At(e.vars, v)
	if x.score[kind&1] += weight; e.score(x) > 0 && x.slot == 0 {
		e.promote(v, x)
	}
}

// debit lowers a score. Few variables are promising, so it seldom has to compute one.
func (e *Engine) debit(v wcnf.Var, kind Kind, weight float64) {
	x := unchecked.At(e.vars, v)
	if x.score[kind&1] -= weight; x.slot != 0 && e.score(x) <= 0 {
		e.demote(x)
	}
}

// classify keeps v among the promising exactly while its score is positive.
func (e *Engine) classify(v wcnf.Var, x *variable) {
	switch positive := e.score(x) > 0; {
	case positive && x.slot == 0:
		e.promote(v, x)
	case !positive && x.slot != 0:
		e.demote(x)
	}
}

func (e *Engine) promote(v wcnf.Var, x *variable) {
	e.promising = append(e.promising, v)
	x.slot = int32(len(e.promising))
}

func (e *Engine) demote(x *variable) {
	last := e.promising[len(e.promising)-1]
	*unchecked.At(e.promising, int(x.slot-1)), unchecked.At(e.vars, last).slot = last, x.slot
	e.promising, x.slot = e.promising[:len(e.promising)-1], 0
}

func (e *Engine) enlist(c uint32, state *clause) {
	list := &e.falsified[state.kind()]
	state.critical = uint32(len(*list))
	*list = append(*list, c)
	if state.kind() == Soft {
		e.cost += e.formula.Weight(int(c))
	}
}

func (e *Engine) delist(c uint32, state *clause) {
	list := &e.falsified[state.kind()]
	if state.kind() == Soft {
		if e.cost -= e.formula.Weight(int(c)); state.critical < e.aside {
			e.aside--
			e.swapFalsified(state.critical, e.aside)
		}
	}
	last := (*list)[len(*list)-1]
	*unchecked.At(*list, state.critical), unchecked.At(e.clauses, last).critical = last, state.critical
	*list, state.critical = (*list)[:len(*list)-1], 0
}

// setAside moves the falsified soft clause at position i to the front of its list, where it stays
// for as long as it is falsified. A scheme does so with those that it need not visit again.
func (e *Engine) setAside(i uint32) {
	e.swapFalsified(i, e.aside)
	e.aside++
}

func (e *Engine) swapFalsified(i, j uint32) {
	list := e.falsified[Soft]
	list[i], list[j] = list[j], list[i]
	e.clauses[list[i]].critical, e.clauses[list[j]].critical = i, j
}
