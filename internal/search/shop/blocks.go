package shop

import (
	"slices"

	"github.com/slimsat/slimsat/internal/engine/flat"
	"github.com/slimsat/slimsat/wcnf"
)

const (
	// A block has at most this many guards.
	maxGuards = 3
	// A schedule may have one stray clause for so many ladders.
	laddersPerStray = 50
)

// A block is the clauses that relate two operations: those that share guards, or all that have none.
// A guard is a variable without a price that is on no ladder, such as one for "this operation goes first".
type block struct {
	operations [2]int32 // or none
	guards     []wcnf.Var
	options    []wcnf.Lit // the priced variables in it, as the soft clauses want them
	size       int        // in clauses
}

// reader sorts a formula's clauses into blocks.
type reader struct {
	f        *wcnf.Formula
	ladders  []ladder
	ladderOf []int32
	paid     []uint64 // by literal, if it is false
	blocks   []block
	clauses  flat.Lists[uint32] // by block
	strays   int                // the clauses that fit no block, such as a user's late additions
}

func (r *reader) isOption(v wcnf.Var) bool {
	return r.ladderOf[v] == none && r.paid[v.Pos()]|r.paid[v.Neg()] != 0
}

func (r *reader) isGuard(v wcnf.Var) bool { return r.ladderOf[v] == none && !r.isOption(v) }

// readPrices takes the soft units.
func (r *reader) readPrices() {
	r.paid = make([]uint64, 2*r.f.NumVars())
	for c := range r.f.NumClauses() {
		if lits := r.f.Clause(c); !r.f.IsHard(c) && len(lits) == 1 {
			r.paid[lits[0]] += r.f.Weight(c)
		} else if !r.f.IsHard(c) && len(lits) > 1 {
			r.strays++
		}
	}
}

// isRegular reports whether few clauses are strays.
func (r *reader) isRegular() bool { return r.strays <= 1+len(r.ladders)/laddersPerStray }

// joinGuards puts the guards that share a hard clause into one set, unless that would be too large.
func (r *reader) joinGuards() flat.Sets {
	sets := flat.NewSets(r.f.NumVars())
	for c := 0; c < r.f.NumClauses() && r.isRegular(); c++ {
		first := int32(none)
		for _, l := range r.f.Clause(c) {
			switch v := int32(l.Var()); {
			case !r.f.IsHard(c) || !r.isGuard(l.Var()):
			case first == none:
				first = v
			case sets.Root(first) != sets.Root(v) && sets.Size(first)+sets.Size(v) > maxGuards:
				r.strays++
			default:
				sets.Join(first, v)
			}
		}
	}
	return sets
}

// readBlocks sorts the hard clauses. It gives up once there are many strays.
func (r *reader) readBlocks() {
	sets := r.joinGuards()
	// Each holds a block's number plus 1.
	blockOf, byGuard, byPair := make([]int32, r.f.NumClauses()), make([]int32, r.f.NumVars()), map[[2]int32]int32{}
	open := func(id int32) int32 {
		if id == 0 {
			r.blocks = append(r.blocks, block{operations: [2]int32{none, none}})
			id = int32(len(r.blocks))
		}
		return id
	}
	for c := 0; c < r.f.NumClauses() && r.isRegular(); c++ {
		if !r.f.IsHard(c) {
			continue
		}
		lits, id := r.f.Clause(c), int32(0)
		if i := slices.IndexFunc(lits, func(l wcnf.Lit) bool { return r.isGuard(l.Var()) }); i >= 0 {
			root := sets.Root(int32(lits[i].Var()))
			id = open(byGuard[root])
			byGuard[root] = id
		} else {
			alone := block{operations: [2]int32{none, none}}
			if !r.note(&alone, lits) || alone.operations[1] == none && len(alone.options) > 0 {
				r.strays++
				continue
			}
			if alone.operations[1] == none { // the ladder itself, or a bound
				continue
			}
			slices.Sort(alone.operations[:])
			id = open(byPair[alone.operations])
			byPair[alone.operations] = id
		}
		if b := r.blocks[id-1]; r.note(&b, lits) && len(b.guards) <= maxGuards {
			r.blocks[id-1], blockOf[c] = b, id
			r.blocks[id-1].size++
		} else {
			r.strays++
		}
	}
	r.dropLoneClauses(blockOf)
	r.clauses = flat.Gather(len(r.blocks), func(add func(int32, uint32)) {
		for c, id := range blockOf {
			if id != 0 {
				add(id-1, uint32(c))
			}
		}
	})
}

// dropLoneClauses takes a block of one clause without guards for a stray. It would tie two jobs into one.
func (r *reader) dropLoneClauses(blockOf []int32) {
	for c, id := range blockOf {
		if id != 0 && r.blocks[id-1].size == 1 && len(r.blocks[id-1].guards) == 0 {
			r.blocks[id-1], blockOf[c] = block{operations: [2]int32{none, none}}, 0
			r.strays++
		}
	}
}

// note adds a clause's variables to a block, and reports whether it has room for their operations.
func (r *reader) note(b *block, lits []wcnf.Lit) bool {
	for _, l := range lits {
		switch v, id := l.Var(), r.ladderOf[l.Var()]; {
		case id == none && r.isOption(v):
			b.options = appendNew(b.options, v.Lit(r.paid[v.Pos()] > r.paid[v.Neg()]))
		case id == none:
			b.guards = appendNew(b.guards, v)
		case b.operations[0] == none || b.operations[0] == id:
			b.operations[0] = id
		case b.operations[1] == none || b.operations[1] == id:
			b.operations[1] = id
		default:
			return false
		}
	}
	return true
}

func appendNew[T comparable](set []T, x T) []T {
	if slices.Contains(set, x) {
		return set
	}
	return append(set, x)
}

// setGuards gives a block's guards the values of some bits.
func (b *block) setGuards(a wcnf.Assignment, bits int) {
	for i, v := range b.guards {
		a[v] = bits>>i&1 != 0
	}
}

// fillGuards gives the guards of each block values under which its clauses hold, if there are any.
func (r *reader) fillGuards(a wcnf.Assignment) {
	broken := func(c uint32) bool { return !a.Satisfies(r.f.Clause(int(c))) }
	for i := range r.blocks {
		b := &r.blocks[i]
		for bits := 0; bits < 1<<len(b.guards) && slices.ContainsFunc(r.clauses.Of(int32(i)), broken); bits++ {
			b.setGuards(a, bits)
		}
	}
}
