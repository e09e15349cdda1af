package sat

import (
	"math"

	"github.com/slimsat/slimsat/internal/engine/unchecked"
)

// A ref is the offset of a clause's header in the arena.
type ref = uint32

// short stands for the ref of a clause of two or three literals, which is not in the arena.
const short ref = math.MaxUint32

// The words of a clause's header. Its literals follow, the two watched ones first.
const (
	sizeWord   = iota
	resumeWord // where the last search for a new watch stopped
	infoWord
	headerWords
)

// The info word holds the glue (0 for an original clause) above these bits.
const (
	usedMask    = 3 // reductions to survive without taking part in a conflict
	garbageBit  = 4
	vivifiedBit = 8
	glueShift   = 4
)

// database stores the clauses. New ones are watched when the next search starts,
// so that loading a formula can size every watch list exactly.
type database struct {
	arena     []Lit
	binaries  [][2]Lit
	ternaries [][3]Lit
	// The clauses before these positions are watched.
	watchedArena, watchedBinaries, watchedTernaries int
}

func (d *database) reset() {
	*d = database{arena: d.arena[:0], binaries: d.binaries[:0], ternaries: d.ternaries[:0]}
}

func (d *database) add(lits []Lit, glue int) ref {
	switch len(lits) {
	case 2:
		d.binaries = append(d.binaries, [2]Lit(lits))
		return short
	case 3:
		d.ternaries = append(d.ternaries, [3]Lit(lits))
		return short
	}
	checkDetail(len(d.arena))
	c := ref(len(d.arena))
	d.arena = append(d.arena, Lit(len(lits)), 2, Lit(glue<<glueShift|1))
	d.arena = append(d.arena, lits...)
	return c
}

func (d *database) lits(c ref) []Lit {
	return unchecked.Slice(d.arena, c+headerWords, uint32(*unchecked.At(d.arena, c+sizeWord)))
}

func (d *database) next(c ref) ref  { return c + headerWords + ref(d.arena[c+sizeWord]) }
func (d *database) end() ref        { return ref(len(d.arena)) }
func (d *database) info(c ref) *Lit { return &d.arena[c+infoWord] }
func (d *database) glue(c ref) int  { return int(*d.info(c) >> glueShift) }

// collect drops garbage, satisfied clauses and false literals, then watches what is left.
// It needs a fully propagated level 0.
func (s *Solver) collect() {
	d := &s.clauses
	old := *d
	d.reset()
	for _, b := range old.binaries {
		if s.values[b[0]] != isTrue && s.values[b[1]] != isTrue {
			d.binaries = append(d.binaries, b)
		}
	}
	for i := range old.ternaries {
		if lits, open := s.unsetLits(old.ternaries[i][:]); open {
			d.add(lits, 0)
		}
	}
	for c, next := ref(0), ref(0); c < old.end(); c = next {
		next = old.next(c)
		info := *old.info(c)
		if info&garbageBit != 0 {
			continue
		}
		if lits, open := s.unsetLits(old.lits(c)); open {
			if moved := d.add(lits, 0); moved != short {
				*d.info(moved) = info
			}
		}
	}
	s.rewatch()
}

// unsetLits moves the unset literals to the front and returns them.
// open is false if the clause is satisfied.
func (s *Solver) unsetLits(lits []Lit) (kept []Lit, open bool) {
	kept = lits[:0]
	for _, l := range lits {
		switch s.values[l] {
		case isTrue:
			return nil, false
		case unset:
			kept = append(kept, l)
		}
	}
	return kept, true
}
