package branch

import (
	"math/rand/v2"

	"github.com/slimsat/slimsat/internal/engine/cuts"
	"github.com/slimsat/slimsat/internal/engine/lp"
	"github.com/slimsat/slimsat/wcnf"
)

const (
	// Rounds of cuts go on while each closes this part of the gap, at the root and below it.
	rootGain, nodeGain = 0.005, 0.1
	// cutShare is the most of the work that cuts below the root may take.
	cutShare = 0.3
)

// A Cutter adds rows that cut off a point to a program, and returns the ticks that took.
// Unless it is to be thorough, it looks only at the formula's own clauses.
type Cutter func(point cuts.Point, thorough bool) (ticks int64)

// cutting is the state of branch and cut.
type cutting struct {
	cutter    Cutter // nil if the rows never change
	program   *lp.Program
	permanent int     // rows
	rounds    int     // at the current node
	cost      float64 // before the last round
	work      int64
}

// LoadProgram is Load for branch and cut. It starts from the rows of p, and may drop those after the permanent ones.
func (s *Search) LoadProgram(f *wcnf.Formula, p *lp.Program, permanent int, cutter Cutter, judge Judge, rng *rand.Rand) {
	s.relaxation.LoadProgram(p)
	s.begin(f, judge, rng)
	s.cutting = cutting{cutter: cutter, program: p, permanent: permanent}
}

// cut tightens the relaxation for as long as that closes a fair part of the node's gap, and reports whether it did.
// An integral point leaves nothing to branch on, so it is always tried.
func (s *Search) cut(integral bool) bool {
	c, cost := &s.cutting, s.relaxation.Cost()
	if c.cutter == nil {
		return false
	}
	worthwhile, affordable := nodeGain, float64(c.work) < cutShare*float64(s.ticks())
	if len(s.path) == 0 {
		worthwhile, affordable = rootGain, true
	}
	if !integral && (!affordable || c.rounds > 0 && cost-c.cost <= worthwhile*(s.cutoff()-c.cost)) {
		return false
	}
	before, rows := s.ticks(), c.program.NumRows()
	s.work += c.cutter(&s.relaxation, !integral)
	added := c.program.NumRows() > rows
	if added {
		s.relaxation.Revise(c.permanent)
	}
	c.rounds, c.cost, c.work = c.rounds+1, cost, c.work+s.ticks()-before
	return added
}
