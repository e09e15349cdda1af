package bench

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/slimsat/slimsat/internal/search"
)

// Standings are the scored runs of a Bench.
type Standings struct {
	bench  *Bench
	store  store
	rows   []*entry
	totals []total // by solver
}

// total is one solver's sum over the instances.
type total struct {
	score                                float64
	best, solved, optimal, wrong, failed int
}

func score(b *Bench, store store, entries []*entry) *Standings {
	s := &Standings{bench: b, store: store, rows: entries, totals: make([]total, len(b.Solvers))}
	for _, row := range entries {
		made := slices.IndexFunc(row.runs, func(r run) bool { return !r.lost })
		if row.units = row.runs[max(made, 0)].Units; !row.findKnown() && made >= 0 {
			fmt.Fprintf(b.Log, warningStart+"%s: no solution can have the best known cost, %s; leaving that cost out\n", printable(row.Name), row.Known)
		}
		row.best = row.bestCost()
		for i := range row.runs {
			r := &row.runs[i].result
			r.Units = row.units
			if row.best != search.NoCost {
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

// findKnown reports false if the table gives a value that the objective cannot take.
func (e *entry) findKnown() bool {
	cost, _, err := e.units.Cost(e.Known)
	if e.known = cost; err != nil || !e.units.Matches(cost, e.Known) {
		e.known = search.NoCost
	}
	return e.Known == "" || e.known != search.NoCost
}

func (e *entry) bestCost() uint64 {
	best := e.known
	for _, r := range e.runs {
		if r.Status.solved() {
			best = min(best, r.Cost)
		}
	}
	return best
}

// score is the MaxSAT Evaluation's.
func (e *entry) score(of result) float64 {
	if !of.Status.solved() {
		return 0
	}
	return e.scoreAt(of.Cost)
}

// scoreAt measures from the best value that the objective could take without constraints.
func (e *entry) scoreAt(cost uint64) float64 {
	step, _ := strconv.ParseFloat(e.units.Scale().Format(1), 64)
	step = min(step, 1e280) // so that no product is infinite
	return (1 + step*float64(e.best)) / (1 + step*float64(cost))
}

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
