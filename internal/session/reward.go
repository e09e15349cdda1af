package session

import "github.com/slimsat/slimsat/internal/search"

// paced is a search that steers its own priority, by the time that it has had. Its bound rises fast at first and then
// stops short of the cost, so a reward would take most of a short run from the other searches.
type paced interface{ Charge(took, clock float64) }

// boundReward counts a rise of the lower bound as a gain, but only at a pace that would close
// the gap in a few times the time spent on it so far. Bounds rise ever more slowly,
// so a slower one seldom leads to a proof.
func (w *worker) boundReward(rise uint64, took float64) float64 {
	const outlook = 3
	if s, ok := w.searches[w.current].(paced); ok {
		s.Charge(took, w.clock())
		return 0
	}
	if rise == 0 {
		return 0
	}
	w.bounding += took
	if gap := float64(w.env.Cost()) - float64(w.env.Bound); float64(rise)*outlook*w.bounding < gap*took {
		return 0
	}
	return float64(rise)
}

// headwayReward counts the progress of a local search that trails the incumbent as a gain, at a pace
// that would catch up within a part of the time so far. Else a trickle of gains by others starves it.
// From far behind, a quick pace says nothing: the first part of a descent is always quick.
func (w *worker) headwayReward(name string, took float64) float64 {
	const outlook, farBehind = 0.3, 0.1
	s, ok := w.searches[name].(search.Trailing)
	if !ok {
		return 0
	}
	lowest, headway := s.Headway()
	cost := float64(w.env.Cost())
	if lag := float64(lowest) - cost; lag > farBehind*cost || float64(headway)*outlook*w.clock() <= lag*took {
		return 0
	}
	return float64(headway)
}
