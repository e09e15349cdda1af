package incremental

import (
	"encoding/binary"
	"slices"

	"github.com/slimsat/slimsat/internal/engine/encode"
	"github.com/slimsat/slimsat/internal/engine/sat"
	"github.com/slimsat/slimsat/wcnf"
)

// archive is the cores that earlier solves found, and the counters over them.
type archive struct {
	cores    []storedCore // oldest first, so that one on a counter's outputs follows the counter's own
	size     int          // their literals
	counters map[string]*counter
	key      []byte

	solves                int
	counterVars, usedVars int // of all counters, and of those that the latest solve used
}

type storedCore struct {
	lits []wcnf.Lit
	used int // the solve that last did
}

type counter struct {
	*encode.Totalizer
	vars, used int
}

// beginSolve forgets the cores that the last solve had no use for, once they outgrow a problem of that size.
func (a *archive) beginSolve(problemSize int) {
	const slack = 1 << 12
	if a.size > problemSize+slack {
		a.cores, a.size = slices.DeleteFunc(a.cores, func(c storedCore) bool { return c.used < a.solves }), 0
		for _, c := range a.cores {
			a.size += len(c.lits)
		}
	}
	a.solves, a.usedVars = a.solves+1, 0
}

// store sorts a core, keeps it and returns it.
func (a *archive) store(core []wcnf.Lit) []wcnf.Lit {
	slices.Sort(core)
	a.cores, a.size = append(a.cores, storedCore{core, a.solves}), a.size+len(core)
	return core
}

// recall shows each core to use, which reports whether it was of any.
func (a *archive) recall(use func(core []wcnf.Lit) bool) {
	for i := range a.cores {
		if use(a.cores[i].lits) {
			a.cores[i].used = a.solves
		}
	}
}

// counterOf returns the one counter over these sorted inputs.
func (a *archive) counterOf(inputs []wcnf.Lit) *counter {
	a.key = a.key[:0]
	for _, l := range inputs {
		a.key = binary.LittleEndian.AppendUint32(a.key, uint32(l))
	}
	c := a.counters[string(a.key)]
	if c == nil {
		if a.counters == nil {
			a.counters = map[string]*counter{}
		}
		c = &counter{Totalizer: encode.NewTotalizer(inputs)}
		a.counters[string(a.key)] = c
	}
	if c.used < a.solves {
		c.used, a.usedVars = a.solves, a.usedVars+c.vars
	}
	return c
}

// atLeast returns a literal that is true whenever k or more of a counter's inputs are.
func (a *archive) atLeast(s *sat.Solver, c *counter, k int) wcnf.Lit {
	before := s.NumVars()
	l := c.AtLeast(s, k)
	added := s.NumVars() - before
	c.vars, a.counterVars, a.usedVars = c.vars+added, a.counterVars+added, a.usedVars+added
	return l
}
