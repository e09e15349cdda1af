package sat

import (
	"cmp"
	"slices"
)

// vivifyShare is the part of the search's work that vivification may add.
const vivifyShare = 0.2

// vivify shortens good learnt clauses: if falsifying some of a clause's literals
// already ends in a conflict, those alone are a clause. It starts from level 0.
func (s *Solver) vivify() {
	limit := s.ticks + int64(vivifyShare*float64(s.ticks-s.schedule.lastVivify))
	s.phases.frozen = true
	var shortened []candidate
	for _, c := range s.vivifyCandidates() {
		if s.ticks > limit {
			break
		}
		*s.clauses.info(c.clause) |= vivifiedBit
		if lits := s.shorten(c.lits); len(lits) < len(c.lits) {
			shortened = append(shortened, candidate{c.clause, append(c.lits[:0], lits...)})
		}
	}
	s.backtrack(0)
	s.phases.frozen = false

	for _, c := range shortened {
		glue := min(s.clauses.glue(c.clause), len(c.lits)-1)
		*s.clauses.info(c.clause) |= garbageBit
		added := s.clauses.end()
		if s.AddClause(c.lits...); s.clauses.end() > added {
			*s.clauses.info(added) = Lit(glue<<glueShift | vivifiedBit | 2)
		}
	}
	s.schedule.lastVivify = s.ticks
}

type candidate struct {
	clause ref
	lits   []Lit
}

// vivifyCandidates sorts literals by frequency and clauses by their literals,
// so that neighbours in the list share decisions.
func (s *Solver) vivifyCandidates() []candidate {
	d := &s.clauses
	var candidates []candidate
	counts := make([]int32, len(s.values))
	for c := ref(0); c < d.end(); c = d.next(c) {
		if glue := d.glue(c); glue > 0 && glue <= tier2Glue && *d.info(c)&vivifiedBit == 0 {
			candidates = append(candidates, candidate{c, slices.Clone(d.lits(c))})
			for _, l := range d.lits(c) {
				counts[l]++
			}
		}
	}
	byFrequency := func(a, b Lit) int { return cmp.Or(cmp.Compare(counts[b], counts[a]), cmp.Compare(a, b)) }
	for _, c := range candidates {
		slices.SortFunc(c.lits, byFrequency)
	}
	slices.SortFunc(candidates, func(a, b candidate) int { return slices.CompareFunc(a.lits, b.lits, byFrequency) })
	return candidates
}

// shorten returns a subset of lits that the clauses imply.
func (s *Solver) shorten(lits []Lit) []Lit {
	level := 0
	for _, l := range lits {
		if level < s.level() && s.assigned[s.levels[level]] == l.Not() {
			level++
			continue
		}
		if s.values[l] == isFalse && s.levelOf(l) <= level {
			continue
		}
		s.backtrack(level)
		if s.values[l] == isTrue {
			return append(s.refutedDecisions([]Lit{l}), l)
		}
		s.openLevel()
		s.assign(l.Not(), decided)
		if conflict := s.propagate(); conflict != nil {
			subset := s.refutedDecisions(conflict)
			s.backtrack(level)
			return subset
		}
		level++
	}
	return lits
}

// refutedDecisions returns the negations of the decisions behind lits.
func (s *Solver) refutedDecisions(lits []Lit) []Lit {
	clause := s.appendDecisions(s.analysis.learnt[:0], lits)
	for i, l := range clause {
		clause[i] = l.Not()
	}
	s.analysis.learnt = clause
	return clause
}
