package evolve

import "github.com/slimsat/slimsat/wcnf"

// sawea is a (1, λ) strategy whose offspring each flip one random gene, under stepwise
// adaptation of weights (Bäck, Eiben and Vink, 1998). The parent is the engine's assignment.
type sawea struct {
	*arena
	saw         saw
	evaluations int // since the weights were adapted

	// LSAWEA (de Jong and Kosters, 1998) repairs some random clauses in one offspring.
	repairs int
	changed []wcnf.Var
}

func newSAWEA(a *arena) *sawea {
	s := &sawea{arena: a, saw: newSAW(a)}
	s.randomize()
	return s
}

func newLSAWEA(a *arena) *sawea {
	s := newSAWEA(a)
	s.repairs = a.keys.LSAWEA.Clauses
	return s
}

func (s *sawea) adopt() {}

func (s *sawea) step() {
	keys := &s.keys.SAWEA
	plain := keys.Offspring
	if s.repairs > 0 {
		plain--
	}
	best := s.newContest()
	for range plain {
		v := s.randomVar()
		best.enter(v, s.engine.Score(v))
	}
	s.flips += int64(plain)
	if s.repairs == 0 || !s.tryLamarckian(best.score) {
		s.flip(best.winner)
	}
	if s.evaluations += keys.Offspring; s.evaluations >= keys.Period {
		s.evaluations -= keys.Period
		s.saw.raiseFalsified()
	}
}

// tryLamarckian moves to the repaired offspring, if it gains no less than its best rival.
func (s *sawea) tryLamarckian(rival float64) bool {
	s.changed = s.changed[:0]
	gain := s.change(s.randomVar())
	for range s.repairs {
		if clause := s.formula.Clause(s.below(s.formula.NumClauses())); !s.engine.Values().Satisfies(clause) {
			gain += s.change(s.randomVarOf(clause))
		}
	}
	if gain < rival {
		for _, v := range s.changed {
			s.flip(v)
		}
	}
	return gain >= rival
}

func (s *sawea) change(v wcnf.Var) (gain float64) {
	gain, s.changed = s.engine.Score(v), append(s.changed, v)
	s.flip(v)
	s.flips++
	return gain
}
