package walk

import (
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/wcnf"
)

// capped is the scheme of SATLike (Lei and Cai, 2018): falsified clauses gain weight,
// soft ones up to a cap, and now and then the satisfied ones lose some again.
type capped struct {
	*Weighting
	profile func(mean float64, weighted bool) caps
	caps
	first  []int32  // weights, by clause
	raised []uint32 // the clauses above their first weight
}

type caps struct {
	settings
	scale              float64 // from base weights to first soft weights
	hardStep, softStep int32
	headroom           int32 // how far a soft clause may rise
	smoothing          float64
}

// NewSATLike returns weighting search under the SATLike scheme.
func NewSATLike(env *search.Env) *Weighting {
	w := newWeighting(env)
	w.scheme = &capped{Weighting: w, profile: satlikeProfile}
	return w
}

func satlikeProfile(mean float64, weighted bool) caps {
	switch {
	case !weighted:
		return caps{settings{42, 0.01, 0.091}, 1 / mean, 1, 1, 400, 3e-6}
	case mean > 1e4:
		return caps{settings{15, 0.01, 0.1}, 1, 300, 1, 500, 1e-4}
	}
	return caps{settings{15, 0.01, 0.1}, 1, 3, 1, 0, 1e-4}
}

// softOnlyProfile has NuWLS's values for formulas without hard clauses.
func softOnlyProfile(mean float64, weighted bool) caps {
	if weighted {
		return caps{settings{22, 0.036, 0.48}, 1000 / mean, 1, 3, 10, 0.001}
	}
	return caps{settings{94, 0.007, 0.047}, 397 / mean, 1, 1, 550, 0.002}
}

func (s *capped) begin(a wcnf.Assignment) settings {
	s.caps, s.raised = s.profile(s.softProfile()), s.raised[:0]
	s.first = s.first[:0]
	for c := range uint32(len(s.clauses)) {
		s.first = append(s.first, s.firstWeight(c))
	}
	s.Restart(a, func(c uint32) int32 { return s.first[c] })
	s.SetSoftScale(1)
	if s.judge.Cost() == search.NoCost && !s.Feasible() {
		s.SetSoftScale(0) // until the first solution
	}
	return s.caps.settings
}

func (s *capped) firstWeight(c uint32) int32 {
	if s.clauses[c].kind() == Hard {
		return 1
	}
	return int32(min(max(s.scale*float64(s.BaseWeight(c)), 1), MaxWeight/2))
}

func (s *capped) update() {
	if s.softScale == 0 && s.Feasible() {
		s.SetSoftScale(1)
	}
	if s.rng.Float() < s.smoothing {
		s.smooth()
		return
	}
	for _, c := range s.falsified[Hard] {
		s.willRise(c, MaxWeight)
	}
	s.raiseFalsified(s.falsified[Hard], Hard, s.hardStep)
	if s.headroom > 0 {
		soft := s.falsified[Soft]
		s.ticks += int64(len(soft)) - int64(s.aside)
		for i := s.aside; int(i) < len(soft); i++ {
			if !s.willRise(soft[i], s.headroom) {
				s.setAside(i) // only a satisfied clause loses weight
			}
		}
		s.raiseFalsified(soft[s.aside:], Soft, s.softStep)
	}
}

// willRise reports whether the clause has room to rise, and lists it if it has not yet risen.
func (s *capped) willRise(c uint32, headroom int32) bool {
	excess := s.clauses[c].weight - s.first[c]
	if excess == 0 {
		s.raised = append(s.raised, c)
	}
	return excess < headroom
}

func (s *capped) smooth() {
	raised := s.raised[:0]
	for _, c := range s.raised {
		excess, step := s.Weight(c)-s.first[c], s.softStep
		if s.clauses[c].kind() == Hard {
			step = s.hardStep
		}
		if s.clauses[c].trues > 0 {
			s.AddWeight(c, -min(step, excess))
			excess -= step
		}
		if excess > 0 {
			raised = append(raised, c)
		}
	}
	s.ticks += int64(2 * len(s.raised))
	s.raised = raised
}
