package evolve

import "github.com/slimsat/slimsat/internal/search/walk"

// sawResolution is the first search weight of the heaviest soft clause, at most. It leaves room to grow.
const sawResolution = 1000

// saw is stepwise adaptation of weights (Eiben and van der Hauw, 1997), on the engine's search
// weights. A clause starts at its unit, which is 1 in SAT, and grows by as much.
type saw struct {
	engine  *walk.Engine
	divisor int32
}

func newSAW(a *arena) saw {
	s := saw{engine: a.engine, divisor: 1}
	for c := range uint32(a.formula.NumClauses()) {
		s.divisor = max(s.divisor, (a.engine.BaseWeight(c)-1)/sawResolution+1)
	}
	a.engine.Restart(a.engine.Values(), s.unit)
	a.putHardFirst()
	return s
}

func (s saw) unit(c uint32) int32 { return max(1, s.engine.BaseWeight(c)/s.divisor) }

// raiseFalsified adapts the weights to the engine's assignment.
func (s saw) raiseFalsified() {
	for _, kind := range [...]walk.Kind{walk.Hard, walk.Soft} {
		for _, c := range s.engine.Falsified(kind) {
			s.engine.AddWeight(c, s.unit(c))
		}
	}
}
