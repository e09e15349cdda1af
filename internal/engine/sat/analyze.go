package sat

// What conflict analysis knows about a variable.
const (
	unseen    uint8 = iota
	seen            // resolved on, or in the learnt clause
	redundant       // implied by the learnt clause's literals
	needed          // known not to be
)

// analysis is the scratch space of conflict analysis.
type analysis struct {
	marks        []uint8 // by variable
	marked       []Var
	inBlock      []bool // by variable; see blockUIP
	block        []Var
	learnt       []Lit
	order, spare []uint64
	stamps       []int64 // by level: equal to stamp if the last glue count met that level
	stamp        int64
	conflict     [3]Lit // a falsified short clause
	explains     []Lit
}

func (a *analysis) mark(v Var, state uint8) {
	a.marks[v] = state
	a.marked = append(a.marked, v)
}

func (a *analysis) unmarkFrom(first int) {
	for _, v := range a.marked[first:] {
		a.marks[v] = unseen
	}
	a.marked = a.marked[:first]
}

// learnFrom derives a clause from the conflict, jumps back and asserts it.
func (s *Solver) learnFrom(conflict []Lit) {
	s.conflicts++
	if s.stable {
		s.rememberTarget()
	}
	learnt := s.firstUIP(conflict)
	resolved := len(s.analysis.marked)
	glue := s.glueOf(learnt)
	learnt = s.shrink(s.minimize(learnt))
	s.bump(s.withReasons(learnt, resolved))
	s.analysis.unmarkFrom(0)
	s.schedule.noteGlue(glue)

	if len(learnt) == 1 {
		s.backtrack(0)
		s.assign(learnt[0], decided)
		return
	}
	for k := 2; k < len(learnt); k++ {
		if s.levelOf(learnt[k]) > s.levelOf(learnt[1]) {
			learnt[1], learnt[k] = learnt[k], learnt[1]
		}
	}
	s.backtrack(s.levelOf(learnt[1]))
	c := s.clauses.add(learnt, glue)
	s.watchNew()
	if c == short {
		s.imply(learnt[0], learnt[1], learnt[len(learnt)-1])
	} else {
		s.assign(learnt[0], because(byClause, c))
	}
}

// withReasons returns the variables that analysis met before minimisation, and those one step behind
// the learnt clause (reason-side bumping, as in MapleSAT). Where conflicts come thick, it goes on to
// those that minimisation met, and a step behind all these. That shortens proofs about circuits.
func (s *Solver) withReasons(learnt []Lit, resolved int) []Var {
	a, deep := &s.analysis, s.conflictsAreDense()
	if !deep {
		a.unmarkFrom(resolved)
	}
	for _, l := range learnt {
		s.markReason(l.Var())
	}
	if deep {
		for _, v := range a.marked[resolved:] {
			s.markReason(v)
		}
	}
	return a.marked
}

func (s *Solver) conflictsAreDense() bool {
	const decisionsPerConflict = 10
	return s.conflicts >= firstModeInterval && s.decisions < decisionsPerConflict*s.conflicts
}

func (s *Solver) markReason(v Var) {
	if kind := s.vars[v].reason.kind(); kind == byShort || kind == byClause {
		s.markAll(s.antecedent(v))
	}
}

// markAll marks a clause's unseen variables above level 0.
func (s *Solver) markAll(clause []Lit) {
	s.ticks += int64(clauseTicks + len(clause))
	for _, l := range clause {
		if s.analysis.marks[l.Var()] == unseen && s.levelOf(l) > 0 {
			s.analysis.mark(l.Var(), seen)
		}
	}
}

func (s *Solver) levelOf(l Lit) int { return int(s.vars[l.Var()].level) }

// firstUIP resolves until one literal of the current level is left, which comes first.
func (s *Solver) firstUIP(clause []Lit) []Lit {
	a := &s.analysis
	learnt := append(a.learnt[:0], NoLit)
	current, open, position := s.level(), 0, len(s.assigned)
	for {
		s.ticks += int64(2*clauseTicks + len(clause))
		for _, l := range clause {
			if a.marks[l.Var()] != unseen || s.levelOf(l) == 0 {
				continue
			}
			a.mark(l.Var(), seen)
			if s.levelOf(l) == current {
				open++
			} else {
				learnt = append(learnt, l)
			}
		}
		for position--; a.marks[s.assigned[position].Var()] == unseen; {
			position--
		}
		pivot := s.assigned[position]
		if open--; open == 0 {
			learnt[0] = pivot.Not()
			a.learnt = learnt
			return learnt
		}
		if why := s.vars[pivot.Var()].reason; why.kind() == byClause {
			s.markUsed(why.detail())
		}
		clause = s.antecedent(pivot.Var())
	}
}

// glueOf counts the levels of a clause (its LBD), and stamps them.
// Assumptions count as one level, since restarts leave them all in place.
func (s *Solver) glueOf(lits []Lit) int {
	a := &s.analysis
	for len(a.stamps) <= s.level() {
		a.stamps = append(a.stamps, 0)
	}
	a.stamp++
	glue, assumed := 0, 0
	for _, l := range lits {
		level := s.levelOf(l)
		if a.stamps[level] == a.stamp {
			continue
		}
		a.stamps[level] = a.stamp
		if level > len(s.assumptions) {
			glue++
		} else if level > 0 {
			assumed++
		}
	}
	// Still, a clause over many assumptions is seldom of use to the next call.
	const assumedPerLevel = 8
	return max(1, glue+(assumed+assumedPerLevel-1)/assumedPerLevel)
}
