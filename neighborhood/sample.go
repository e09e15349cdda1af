package neighborhood

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/slimsat/slimsat/wcnf"
)

// sample is the rule of Hickey and Bacchus (2022): fix a weighted random sample of the
// variables in soft clauses and sums, and nothing else. Half of the chance to stay free goes to
// the falsified clauses, by weight, and half is spread evenly.
type sample struct{ numLits int }

// sampler is a region's state for that rule.
type sampler struct {
	inSoft []bool
	stake  []float64
	draws  []draw
}

type draw struct {
	v    wcnf.Var
	time float64
}

func (s sample) Overhead() int64 { return int64(2 * s.numLits) }

func (sample) Select(r *Region, size int, rng *rand.Rand) {
	if r.sampler == nil {
		r.sampler = newSampler(r.formula)
	}
	f, s := r.formula, r.sampler
	for _, c := range r.solution.Falsified() {
		lits := f.Clause(int(c))
		for _, l := range lits {
			s.stake[l.Var()] += float64(f.Weight(int(c))) / float64(r.solution.Cost()) / float64(len(lits))
		}
	}
	// Sorting by exponential clocks samples without replacement.
	for i, d := range s.draws {
		s.draws[i].time = rng.ExpFloat64() / (s.stake[d.v] + 1/float64(len(s.draws)))
		s.stake[d.v] = 0
	}
	slices.SortFunc(s.draws, func(a, b draw) int { return cmp.Compare(a.time, b.time) })
	for _, d := range s.draws[:min(size, len(s.draws))] {
		r.Free(d.v)
	}
	for v, inSoft := range s.inSoft {
		if !inSoft {
			r.Free(wcnf.Var(v))
		}
	}
	r.work += int64(30 * len(s.draws))
}

func newSampler(f *wcnf.Formula) *sampler {
	s := &sampler{inSoft: make([]bool, f.NumVars()), stake: make([]float64, f.NumVars())}
	note := func(l wcnf.Lit, weight uint64) {
		if weight != wcnf.Hard && !s.inSoft[l.Var()] {
			s.inSoft[l.Var()], s.draws = true, append(s.draws, draw{v: l.Var()})
		}
	}
	for c := range f.NumClauses() {
		for _, l := range f.Clause(c) {
			note(l, f.Weight(c))
		}
	}
	for i := range f.NumSums() {
		for _, t := range f.Sum(i).Terms {
			note(t.Lit, f.Sum(i).Weight)
		}
	}
	return s
}
