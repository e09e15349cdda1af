package recovery

import (
	"slices"

	"github.com/slimsat/slimsat/wcnf"
)

// reconsider undoes guesses that cut a few gates off an encoding, which left a smaller sum over their
// outputs. It reopens each encoding with a doubtful input, and examines it together with that input's clauses.
func (r *Recovery) reconsider() {
	r.stage = r.assemble
	r.compact()
	doubtful, reader := r.doubtfulInputs()
	r.encodings = slices.DeleteFunc(r.encodings, func(e *encoding) bool {
		if !slices.ContainsFunc(e.circuit.inputVars(), func(v wcnf.Var) bool { return doubtful[v] }) {
			return false
		}
		r.reopened = append(r.reopened, e)
		return true
	})
	if len(r.reopened) == 0 {
		return
	}
	r.patience = r.ticks + basePatience
	for _, e := range r.reopened {
		r.release(e)
		r.patience += patiencePerClause * int64(len(e.clauses))
	}
	for v := range r.known {
		r.known[v] = r.known[v] && !doubtful[v]
	}
	r.waiting = r.partition.split(&r.remainder, &guess{isDecision: func(v wcnf.Var) bool { return reader[v] == several }}, &r.meter)
	r.stage, r.afterBlocks = r.nextBlock, r.restore
}

// restore claims again the reopened encodings that nothing larger has replaced.
func (r *Recovery) restore() {
	for _, e := range r.reopened {
		if !slices.ContainsFunc(e.clauses, func(c uint32) bool { return r.gone[c] }) {
			r.claim(e)
			r.encodings = append(r.encodings, e)
		}
		r.charge(len(e.clauses))
	}
	r.stage = r.assemble
}

// doubtfulInputs marks the guessed inputs of just one encoding whose other clauses are few and short.
// It spares the links, which two or more decisions from outside that encoding imply.
// It also returns the encoding that each variable feeds, directly or through a doubtful input.
func (r *Recovery) doubtfulInputs() (doubtful []bool, reader []int32) {
	reader, doubtful = slices.Repeat([]int32{none}, len(r.known)), make([]bool, len(r.known))
	for i, e := range r.encodings {
		for _, v := range e.circuit.inputVars() {
			meet(&reader[v], int32(i))
		}
		r.charge(e.circuit.inputs)
	}
	var clause []wcnf.Lit
	for v := range wcnf.Var(len(doubtful)) {
		if reader[v] < 0 || r.given[v] || !r.known[v] {
			continue
		}
		outside := func(l wcnf.Lit) bool { return l.Var() != v && r.known[l.Var()] && reader[l.Var()] != reader[v] }
		open, longest := 0, 0
		var links [2]int // by sign
		for _, c := range r.occurrences.ofVar(v) {
			if r.charge(2); !r.gone[c] {
				clause = r.appendFree(clause[:0], c)
				open, longest = open+1, max(longest, len(clause))
				for _, l := range clause {
					if !r.known[l.Var()] {
						meet(&reader[l.Var()], reader[v])
					}
				}
				if len(clause) == 2 && slices.ContainsFunc(clause, outside) {
					links[clause[slices.IndexFunc(clause, func(l wcnf.Lit) bool { return l.Var() == v })]&1]++
				}
			}
		}
		doubtful[v] = open > 0 && open <= 16 && longest <= 4 && (open == 1 || max(links[0], links[1]) < open)
	}
	r.charge(len(doubtful))
	return doubtful, reader
}
