package slim

import "github.com/slimsat/slimsat/internal/walk"

// worthOfBound counts a rise of the lower bound as a gain, but only at a pace that would close
// the gap in a few times the time spent on it so far. Bounds rise ever more slowly,
// so a slower one seldom leads to a proof.
func (w *worker) worthOfBound(rise uint64, took float64) float64 {
	const outlook = 3
	if rise == 0 {
		return 0
	}
	w.bounding += took
	if gap := float64(w.judge.Cost()) - float64(w.judge.bound); float64(rise)*outlook*w.bounding < gap*took {
		return 0
	}
	return float64(rise)
}

// worthOfHeadway counts the progress of a local search that trails the incumbent as a gain, at a pace
// that would catch up within a part of the time so far. Else a trickle of gains by others starves it.
func (w *worker) worthOfHeadway(name string, took float64) float64 {
	const outlook = 0.3
	s, ok := w.searches[name].(*walk.Weighting)
	if !ok {
		return 0
	}
	lowest, headway := s.Headway()
	if lag := float64(lowest) - float64(w.judge.Cost()); float64(headway)*outlook*w.clock() <= lag*took {
		return 0
	}
	return float64(headway)
}
