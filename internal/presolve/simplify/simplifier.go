package simplify

import (
	"slices"

	"github.com/slimsat/slimsat/wcnf"
)

// What the fixed parts of preprocessing cost, in passes over the formula.
// A pass is a tick for each clause and each literal.
const (
	loadPasses    = 2
	connectPasses = 2
	exportPasses  = 2
)

// clauseID indexes simplifier.clauses. The input's clauses keep their numbers.
type clauseID = uint32

type clause struct {
	start, size uint32 // in simplifier.lits; a removed clause has size 0
	signature   uint32 // a Bloom filter of the variables, kept up while connected
	hard        bool
	fresh       bool // not tried as a subsumer since it last changed
	dirty       bool // queued to lose its false literals
	gate        bool // part of the definition of the variable being eliminated
}

// simplifier is a formula under change. No hard clause in it is a unit: units are on the trail.
type simplifier struct {
	meter
	opts    Options
	input   *wcnf.Formula
	numVars int

	clauses []clause
	lits    []wcnf.Lit
	weights []uint64   // of the input's clauses; nil until one differs from the input
	homes   []clauseID // for each added clause, the input clause next to which it belongs
	size    int64      // remaining clauses plus their literals
	changes int
	// occurs is nil until a technique connects it. It may list removed clauses,
	// and the lists of fixed, substituted and eliminated variables are out of date.
	occurs *lists[clauseID]

	holds      []bool // by literal
	trail      []wcnf.Lit
	propagated int
	retired    []bool // by variable: substituted or eliminated
	touched    []bool // by variable: lost a clause since elimination last tried it

	sums   []sumState
	summed int    // the sums have seen the trail up to here
	locked []bool // by literal; see endangers

	witness       wcnf.Assignment // the solution that justified hardening, or nil
	offset        uint64
	unsatisfiable bool
	extension     extension

	marks      []bool // by literal; all false between uses
	candidates []clauseID
	partners   []wcnf.Lit
	short      []clauseID // dirty clauses
	long       []clauseID
}

func load(normal *Reduction, opts Options, m meter) *simplifier {
	f := normal.Formula
	s := &simplifier{
		meter: m, opts: opts, input: f, numVars: f.NumVars(),
		clauses: make([]clause, f.NumClauses()),
		lits:    make([]wcnf.Lit, 0, f.NumLits()),
		size:    int64(f.NumClauses() + f.NumLits()),
		holds:   make([]bool, 2*f.NumVars()),
		marks:   make([]bool, 2*f.NumVars()),
		retired: make([]bool, f.NumVars()),
		touched: slices.Repeat([]bool{true}, f.NumVars()),
	}
	s.spendPasses(loadPasses)
	for c := range s.clauses {
		lits := f.Clause(c)
		s.clauses[c] = clause{start: uint32(len(s.lits)), size: uint32(len(lits)), hard: f.IsHard(c), fresh: true}
		s.lits = append(s.lits, lits...)
		if len(lits) == 1 && f.IsHard(c) {
			s.assign(lits[0])
			s.remove(clauseID(c))
		}
	}
	s.loadSums()
	return s
}

func (s *simplifier) enabled(t Technique) bool { return s.opts.Skip&t == 0 }

// active reports whether v is still part of the formula.
func (s *simplifier) active(v wcnf.Var) bool { return !s.retired[v] && !s.assigned(v) }

func (s *simplifier) spendPasses(n int64) { s.work += n * s.size }

func (s *simplifier) numClauses() clauseID { return clauseID(len(s.clauses)) }

// literals returns the literals of c, or none if it was removed.
func (s *simplifier) literals(c clauseID) []wcnf.Lit {
	cl := &s.clauses[c]
	return s.lits[cl.start : cl.start+cl.size]
}

func (s *simplifier) removed(c clauseID) bool { return s.clauses[c].size == 0 }

func (s *simplifier) weight(c clauseID) uint64 {
	switch {
	case s.clauses[c].hard:
		return wcnf.Hard
	case s.weights == nil:
		return s.input.Weight(int(c))
	}
	return s.weights[c]
}

// setWeight changes the weight of a soft clause, and removes it if none is left.
func (s *simplifier) setWeight(c clauseID, weight uint64) {
	if weight == 0 {
		s.remove(c)
		return
	}
	if s.weights == nil {
		s.weights = make([]uint64, s.input.NumClauses())
		for c := range s.weights {
			s.weights[c] = s.input.Weight(c)
		}
	}
	s.weights[c] = weight
	s.changes++
}

// home returns the position in the input where c belongs.
func (s *simplifier) home(c clauseID) clauseID {
	if added := int(c) - s.input.NumClauses(); added >= 0 {
		return s.homes[added]
	}
	return c
}

// maxFlushedList bounds the occurrence lists that add searches for room. Longer ones just grow.
const maxFlushedList = 32

// add adds a hard clause to the connected formula.
func (s *simplifier) add(lits []wcnf.Lit, home clauseID) {
	if len(lits) == 1 {
		s.assign(lits[0])
		return
	}
	c := s.numClauses()
	s.clauses = append(roomFor(s.clauses, 1), clause{
		start: uint32(len(s.lits)), size: uint32(len(lits)), signature: signature(lits), hard: true, fresh: true,
	})
	s.lits = append(roomFor(s.lits, len(lits)), lits...)
	s.homes = append(roomFor(s.homes, 1), home)
	for _, l := range lits {
		if s.occurs.full(l) && s.occurs.size(l) <= maxFlushedList {
			s.occurrences(l) // dropping the removed clauses usually makes room
		}
		s.occurs.push(l, c)
	}
	s.size += int64(1 + len(lits))
	s.spend(editTicks * (1 + len(lits)))
}

// editTicks is the cost, per literal, of changing a clause somewhere in memory.
const editTicks = 5

func (s *simplifier) remove(c clauseID) {
	lits := s.literals(c)
	s.touch(lits)
	s.clauses[c].size = 0
	s.size -= int64(1 + len(lits))
	s.changes++
	s.spend(editTicks + len(lits))
}

// shrink cuts a rewritten clause down to its first size literals.
func (s *simplifier) shrink(c clauseID, size int) {
	cl, lits := &s.clauses[c], s.literals(c)[:size]
	switch {
	case size == 0 && cl.hard:
		s.unsatisfiable = true
	case size == 0:
		s.offset += s.weight(c)
	case size == 1 && cl.hard:
		s.assign(lits[0])
	default:
		s.size -= int64(int(cl.size) - size)
		cl.size, cl.signature, cl.fresh = uint32(size), signature(lits), true
		s.touch(lits)
		s.changes++
		s.spend(editTicks + size)
		return
	}
	s.remove(c)
}

func (s *simplifier) touch(lits []wcnf.Lit) {
	for _, l := range lits {
		s.touched[l.Var()] = true
	}
}

func (s *simplifier) setMarks(lits []wcnf.Lit, value bool) {
	for _, l := range lits {
		s.marks[l] = value
	}
}

// connect builds the occurrence lists, unless they exist.
func (s *simplifier) connect() {
	if s.occurs != nil {
		return
	}
	s.spendPasses(connectPasses)
	s.occurs = newLists[clauseID](s.numVars)
	for c := range s.numClauses() {
		for _, l := range s.literals(c) {
			s.occurs.reserve(l)
		}
	}
	s.occurs.allocate()
	for c := range s.numClauses() {
		lits := s.literals(c)
		s.clauses[c].signature = signature(lits)
		for _, l := range lits {
			s.occurs.push(l, c)
		}
	}
}

// occurrences returns the clauses that contain l, valid until one is added or strengthened.
func (s *simplifier) occurrences(l wcnf.Lit) []clauseID {
	list := s.occurs.of(l)
	s.spend(editTicks + len(list))
	list = slices.DeleteFunc(list, s.removed)
	s.occurs.truncate(l, len(list))
	return list
}
