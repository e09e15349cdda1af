package walk

import (
	"github.com/slimsat/slimsat/internal/unchecked"
	"github.com/slimsat/slimsat/wcnf"
)

// Flip inverts v.
func (e *Engine) Flip(v wcnf.Var) {
	e.values[v] = !e.values[v]
	l, clauses := e.values.Lit(v), e.clauses
	gained, lost := e.index.Of(l), e.index.Of(l.Not())
	for _, c := range gained {
		state := unchecked.At(clauses, c)
		switch state.trues++; state.trues {
		case 1:
			e.delist(c, state)
			e.creditOthers(c, state.shape, v, -int64(state.weight))
		case 2:
			e.credit(wcnf.Var(state.critical), state.kind(), int64(state.weight))
		}
		state.critical ^= uint32(v)
	}
	for _, c := range lost {
		state := unchecked.At(clauses, c)
		state.critical ^= uint32(v)
		switch state.trues--; state.trues {
		case 0:
			e.enlist(c, state)
			e.creditOthers(c, state.shape, v, int64(state.weight))
		case 1:
			e.credit(wcnf.Var(state.critical), state.kind(), -int64(state.weight))
		}
	}
	e.flips++
	x := &e.vars[v]
	x.score[Hard], x.score[Soft], x.flipped = -x.score[Hard], -x.score[Soft], e.flips
	e.classify(v, x)
	e.ticks += int64(4 + len(gained) + len(lost))
	e.best.note(e, v)
}

// creditOthers credits the variables of clause c other than v.
func (e *Engine) creditOthers(c uint32, s shape, v wcnf.Var, delta int64) {
	e.ticks++
	if s.isShort() {
		if u := s.partner(v); u != v {
			e.credit(u, s.kind(), delta)
		}
		return
	}
	for _, l := range e.formula.Clause(int(c)) {
		if l.Var() != v {
			e.credit(l.Var(), s.kind(), delta)
		}
	}
}

func (e *Engine) credit(v wcnf.Var, kind Kind, delta int64) {
	x := unchecked.At(e.vars, v)
	x.score[kind&1] += delta
	e.ticks++
	e.classify(v, x)
}

// classify keeps v among the promising exactly while its score is positive.
func (e *Engine) classify(v wcnf.Var, x *variable) {
	if (e.score(x) > 0) != (x.slot != 0) {
		e.toggle(v, x)
	}
}

func (e *Engine) toggle(v wcnf.Var, x *variable) {
	if x.slot == 0 {
		e.promising = append(e.promising, v)
		x.slot = int32(len(e.promising))
		return
	}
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
	last := (*list)[len(*list)-1]
	*unchecked.At(*list, state.critical), unchecked.At(e.clauses, last).critical = last, state.critical
	*list, state.critical = (*list)[:len(*list)-1], 0
	if state.kind() == Soft {
		e.cost -= e.formula.Weight(int(c))
	}
}
