package sat

import "math"

// Mode is a style of search. Focused restarts often and follows the latest conflicts,
// which suits proofs. Stable restarts seldom and follows target phases, which suits models.
type Mode int

// The modes. A new solver alternates.
const (
	Alternating Mode = iota
	Focused
	Stable
)

// Intervals are in conflicts.
const (
	firstModeInterval = 1000
	rephaseInterval   = 1000
	reduceInterval    = 1000
	lubyInterval      = 512
	minRestartGap     = 2

	// A restart throws the trail away. Beyond a short one, it waits
	// for several times the work of assigning it again.
	shortTrail, redoTicks = 5000, 100

	restartMargin = 1.1
	fastGlueDecay = 1.0 / 32
	slowGlueDecay = 1.0 / 16384
)

// schedule says when each kind of upkeep is next due.
type schedule struct {
	mode                Mode
	switches            int64
	modeUnit, modeStart int64 // in ticks

	fastGlue, slowGlue, glues float64
	lastRestart, restartTicks int64
	lubyIndex, lubyValue      int64

	rephases, nextRephase int64
	reductions            int64
	nextReduce            int64
	lastVivify            int64 // in ticks
}

func newSchedule() schedule {
	return schedule{lubyIndex: 1, lubyValue: 1, nextRephase: rephaseInterval, nextReduce: 2 * reduceInterval}
}

// noteGlue updates the moving averages, which are plain means until their windows fill.
func (p *schedule) noteGlue(glue int) {
	p.glues++
	p.fastGlue += (float64(glue) - p.fastGlue) * math.Max(fastGlueDecay, 1/p.glues)
	p.slowGlue += (float64(glue) - p.slowGlue) * math.Max(slowGlueDecay, 1/p.glues)
}

// SetMode fixes the style of search, or lets it alternate.
func (s *Solver) SetMode(mode Mode) {
	s.schedule.mode = mode
	if mode != Alternating && s.stable != (mode == Stable) {
		s.switchMode()
	}
}

// modeIsOver gives both modes the same work, in growing turns.
func (s *Solver) modeIsOver() bool {
	p := &s.schedule
	if p.mode != Alternating || s.conflicts < firstModeInterval {
		return false
	}
	if p.modeUnit == 0 {
		p.modeUnit = s.ticks
	}
	turn := p.switches/2 + 1
	return s.ticks-p.modeStart >= p.modeUnit*turn*turn
}

func (s *Solver) switchMode() {
	s.backtrack(0)
	s.stable = !s.stable
	s.schedule.switches++
	s.schedule.modeStart = s.ticks
	s.queue.cursor = s.queue.front
	if s.stable {
		for v := range s.NumVars() {
			s.heap.push(Var(v))
		}
		s.ticks += int64(s.NumVars())
	}
}

func (s *Solver) restartIsDue() bool {
	p := &s.schedule
	if s.ticks-p.restartTicks < redoTicks*int64(len(s.assigned)-shortTrail) {
		return false
	}
	if s.stable {
		return s.conflicts-p.lastRestart >= lubyInterval*p.lubyValue
	}
	return s.conflicts-p.lastRestart >= minRestartGap && p.fastGlue > restartMargin*p.slowGlue
}

// restart undoes the decisions, except those that would be made again first.
func (s *Solver) restart() {
	p := &s.schedule
	p.lastRestart, p.restartTicks = s.conflicts, s.ticks
	if s.stable { // Knuth's reluctant doubling yields the Luby sequence
		if p.lubyIndex&-p.lubyIndex == p.lubyValue {
			p.lubyIndex, p.lubyValue = p.lubyIndex+1, 1
		} else {
			p.lubyValue *= 2
		}
	}
	next, level := s.nextVar(), len(s.assumptions)
	for level < s.level() && s.outranks(s.assigned[s.levels[level]].Var(), next) {
		level++
	}
	s.backtrack(level)
}

func (s *Solver) outranks(v, u Var) bool {
	if s.stable {
		return s.heap.activity[v] > s.heap.activity[u]
	}
	return s.queue.links[v].stamp > s.queue.links[u].stamp
}

// Glue returns the mean glue of recent learnt clauses.
func (s *Solver) Glue() float64 { return s.schedule.slowGlue }
