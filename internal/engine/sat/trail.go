package sat

// The values of a literal.
const (
	isFalse int8 = -1
	unset   int8 = 0
	isTrue  int8 = 1
)

// A reason says why a literal is true: a kind in the low bits, a detail above them.
type reason uint32

const (
	byRow    reason = iota // detail: 1 + the row's number
	byShort                // no detail; see origin.others
	byClause               // detail: the clause's ref
	byBound                // detail: see bound.reason

	decided  = byRow // with a detail of 0
	kindBits = 2
)

// maxDetail is the largest detail that a reason holds. Tests lower it.
var maxDetail = 1<<(32-kindBits) - 1

// checkDetail panics where the solver would outgrow its reasons, since a truncated one could prove anything.
func checkDetail(detail int) {
	if detail > maxDetail {
		panic("the SAT solver is full: it holds 2^30 words of clauses and 2^28 variables")
	}
}

func because(kind reason, detail uint32) reason { return reason(detail)<<kindBits | kind }

func (r reason) kind() reason   { return r & (1<<kindBits - 1) }
func (r reason) detail() uint32 { return uint32(r >> kindBits) }

// origin is when and why a variable got its value.
type origin struct {
	level  int32
	reason reason
	others [2]Lit // the false literals of a short clause; twice the same if it is binary
}

// trail is the current partial assignment, in the order it was made.
type trail struct {
	values     []int8 // by literal
	vars       []origin
	assigned   []Lit   // has room for every variable
	levels     []int32 // where each decision stands in assigned
	propagated int
}

func (t *trail) reset() {
	*t = trail{values: t.values[:0], vars: t.vars[:0], assigned: t.assigned[:0], levels: t.levels[:0]}
}

func (t *trail) level() int { return len(t.levels) }

func (t *trail) openLevel() { t.levels = append(t.levels, int32(len(t.assigned))) }

func (t *trail) assign(l Lit, why reason) {
	t.values[l], t.values[l^1] = isTrue, isFalse
	x := &t.vars[l>>1]
	x.level, x.reason = int32(len(t.levels)), why
	t.assigned = t.assigned[:len(t.assigned)+1]
	t.assigned[len(t.assigned)-1] = l
}

// imply assigns l because the other literals of a short clause, which may be one and the same, are false.
func (t *trail) imply(l, second, third Lit) {
	t.assign(l, byShort)
	t.vars[l>>1].others = [2]Lit{second, third}
}

// backtrack undoes every level above the given one.
func (s *Solver) backtrack(level int) {
	if level >= s.level() {
		return
	}
	keep := int(s.levels[level])
	for _, l := range s.assigned[keep:] {
		s.values[l], s.values[l.Not()] = unset, unset
		if s.stable {
			s.heap.push(l.Var())
		} else {
			s.queue.release(l.Var())
		}
	}
	if !s.phases.frozen {
		for _, l := range s.assigned[keep:] {
			s.phases.of[l.Var()].saved = sign(l)
		}
	}
	if s.rows.counted > keep {
		s.uncount(keep)
	}
	s.ticks += int64(len(s.assigned) - keep)
	s.assigned, s.levels = s.assigned[:keep], s.levels[:level]
	s.propagated = min(s.propagated, keep)
	for _, b := range s.bounds {
		b.backtrack(&s.trail)
	}
}
