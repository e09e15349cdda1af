package sat

import "github.com/slimsat/slimsat/wcnf"

// phase holds the candidates for a variable's next value: isTrue, isFalse or unset.
type phase struct {
	preferred int8 // set by the caller, and overrides the rest
	target    int8 // from the longest conflict-free trail since the last rephase
	best      int8 // the same, but kept until it is next used
	saved     int8 // the last value it had
}

type phases struct {
	of                   []phase
	targetSize, bestSize int
	frozen               bool // probing must not disturb the saved phases
}

func (p *phases) reset() { *p = phases{of: p.of[:0]} }

func sign(l Lit) int8 { return 1 - 2*int8(l&1) }

func (p phase) choose(useTarget bool) bool {
	switch {
	case p.preferred != unset:
		return p.preferred == isTrue
	case useTarget && p.target != unset:
		return p.target == isTrue
	}
	return p.saved == isTrue
}

// Prefer makes every decision on l's variable make l true.
func (s *Solver) Prefer(l Lit) { s.phases.of[l.Var()].preferred = sign(l) }

// Suggest makes the next decision on l's variable make l true, and drops any preference.
func (s *Solver) Suggest(l Lit) { s.phases.of[l.Var()] = phase{saved: sign(l)} }

// CopyPhases fills dst with the values that the search is closest to.
func (s *Solver) CopyPhases(dst wcnf.Assignment) {
	for v := range dst {
		dst[v] = s.phases.of[v].choose(true)
		if value := s.values[Var(v).Pos()]; value != unset {
			dst[v] = value == isTrue
		}
	}
}

// rememberTarget records the trail below the conflict's level, if it is the longest yet.
func (s *Solver) rememberTarget() {
	p := &s.phases
	consistent := s.assigned[:s.levels[s.level()-1]]
	if len(consistent) <= p.targetSize {
		return
	}
	isBest := len(consistent) > p.bestSize
	p.targetSize, p.bestSize = len(consistent), max(p.bestSize, len(consistent))
	for _, l := range consistent {
		p.of[l.Var()].target = sign(l)
		if isBest {
			p.of[l.Var()].best = sign(l)
		}
	}
	s.ticks += int64(len(consistent) / 2)
}

// rephase resets the saved phases, in the cycle: best, all true, best, all false.
func (s *Solver) rephase() {
	s.backtrack(min(s.level(), len(s.assumptions)))
	turn := s.schedule.rephases % 4
	for v := range s.phases.of {
		p := &s.phases.of[v]
		switch {
		case turn == 1:
			p.saved = isTrue
		case turn == 3:
			p.saved = isFalse
		case p.best != unset:
			p.saved = p.best
		}
		p.target = unset
	}
	s.phases.targetSize = 0
	if turn%2 == 0 {
		s.phases.bestSize = 0
	}
	s.schedule.rephases++
	s.schedule.nextRephase = s.conflicts + rephaseInterval*(s.schedule.rephases+1)
}
