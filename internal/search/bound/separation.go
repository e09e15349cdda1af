package bound

import (
	"github.com/slimsat/slimsat/internal/engine/cuts"
	"github.com/slimsat/slimsat/internal/engine/lp"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/wcnf"
)

// A scan tries one kind of cut at each of some places. It goes on where the last round stopped.
type scan struct {
	try  func(place int) bool
	size int
	next int
}

// separation is a round of looking for cuts, which can pause between any two places.
type separation struct {
	*cuts.Separator
	env   *search.Env
	work  *int64
	scans [3]scan
	best  wcnf.Assignment

	current, left int   // the scan, and its places that are left
	trial, limit  int64 // the ticks that a scan has without a find, and the reading of work at which this one ends
	found         int
}

// The scans.
const (
	clauses = iota
	cliques
	cores
)

func newSeparation(env *search.Env, p *lp.Program, work *int64) *separation {
	f := env.Formula
	s := &separation{Separator: cuts.New(f, p, env.Rand, work), env: env, work: work, best: make(wcnf.Assignment, f.NumVars())}
	s.scans = [...]scan{
		clauses: {try: s.Clause, size: f.NumClauses()},
		cliques: {try: func(l int) bool { return s.Clique(wcnf.Lit(l)) }, size: 2 * f.NumVars()},
		cores:   {try: s.coresAt, size: f.NumClauses()},
	}
	return s
}

// coresAt looks for cores at a soft clause that the best solution falsifies, since every core has one.
func (s *separation) coresAt(c int) bool {
	lits := s.env.Formula.Clause(c)
	*s.work++
	return !s.env.Formula.IsHard(c) && !s.best.Satisfies(lits) && s.Core(lits[s.env.Rand.IntN(len(lits))])
}

// begin starts a round. A scan for cliques or cores may take so many ticks without a find; with 0, it is left out.
func (s *separation) begin(point cuts.Point, trial int64) {
	s.Begin(point)
	s.env.CopyBest(s.best)
	s.current, s.left, s.trial, s.found = clauses, s.scans[clauses].size, trial, 0
}

// advance goes on until work reads until, and reports whether the round has ended.
func (s *separation) advance(until int64) bool {
	ticksPerFind := int64(1000 * s.Reach)
	for *s.work < until {
		if s.left == 0 || s.current != clauses && *s.work >= s.limit {
			if s.current++; s.current == len(s.scans) {
				return true
			}
			s.left, s.limit = s.scans[s.current].size, *s.work+s.trial
			continue
		}
		scan := &s.scans[s.current]
		if scan.try(scan.next) {
			s.found++
			s.limit += min(ticksPerFind, s.trial/2)
		}
		if s.left, scan.next = s.left-1, scan.next+1; scan.next == scan.size {
			scan.next = 0
		}
	}
	return false
}
