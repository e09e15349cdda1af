package bench

import "math"

// noCost is the best cost of an instance that has no known solution.
const noCost = math.MaxUint64

// Standings are the scored runs of a Bench.
type Standings struct {
	bench  *Bench
	store  store
	rows   []row
	totals []total // by solver
}

// row is an instance with the lowest cost that is known or that a run found.
type row struct {
	*entry
	best uint64
}

// total is one solver's showing.
type total struct {
	score                                float64
	best, solved, optimal, wrong, failed int
}

func score(b *Bench, store store, entries []*entry) *Standings {
	s := &Standings{bench: b, store: store, totals: make([]total, len(b.Solvers))}
	for _, e := range entries {
		row := row{e, e.bestCost()}
		s.rows = append(s.rows, row)
		for i := range e.runs {
			r := &e.runs[i].result
			if row.best != noCost {
				r.refute(row.best)
			}
			t := &s.totals[i]
			t.score += row.score(*r) / float64(len(entries))
			t.best += count(r.Status.solved() && r.Cost == row.best)
			t.solved += count(r.Status.solved())
			t.optimal += count(r.Status == optimal)
			t.wrong += count(r.Status == wrong)
			t.failed += count(r.Status == failed)
		}
	}
	return s
}

func (e *entry) bestCost() uint64 {
	best := uint64(noCost)
	if e.Known != nil {
		best = *e.Known
	}
	for _, r := range e.runs {
		if r.Status.solved() {
			best = min(best, r.Cost)
		}
	}
	return best
}

// score is the MaxSAT Evaluation's.
func (r row) score(of result) float64 {
	if !of.Status.solved() {
		return 0
	}
	return r.scoreAt(of.Cost)
}

func (r row) scoreAt(cost uint64) float64 { return (1 + float64(r.best)) / (1 + float64(cost)) }

// Clean reports whether every instance was read, and no run was wrong or failed.
func (s *Standings) Clean() bool {
	for _, t := range s.totals {
		if t.wrong+t.failed > 0 {
			return false
		}
	}
	return len(s.rows) == len(s.bench.Instances)
}

func count(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
