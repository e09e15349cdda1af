package walk

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/slimsat/slimsat/internal/brute"
	"github.com/slimsat/slimsat/internal/example"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/simplify"
	"github.com/slimsat/slimsat/wcnf"
)

// falsifiedWeight recounts the search weight of one kind that a falsifies.
func falsifiedWeight(e *Engine, a wcnf.Assignment, kind Kind) (sum int64) {
	for c := range uint32(e.formula.NumClauses()) {
		if e.clauses[c].kind() == kind && !a.Satisfies(e.formula.Clause(int(c))) {
			sum += int64(e.Weight(c))
		}
	}
	return sum
}

func TestScoresMatchARecount(t *testing.T) {
	for seed := range uint64(150) {
		f, rng := simplify.Normalize(brute.Formula(seed, 40)).Formula, rand.New(rand.NewPCG(seed, 0))
		if f.NumVars() == 0 {
			continue
		}
		e := NewEngine(f, Decimate(f, rng))
		_, lowest := e.Best()
		for range 40 {
			e.Flip(wcnf.Var(rng.IntN(f.NumVars())))
			e.AddWeight(uint32(rng.IntN(f.NumClauses())), int32(rng.IntN(5)))
			e.SetSoftScale(rng.Float64())
			if cost, err := f.Cost(e.Values()); (err == nil) != e.Feasible() || err == nil && cost != e.Cost() {
				t.Fatalf("seed %d: cost %d, recounted %d (%v)", seed, e.Cost(), cost, err)
			} else if err == nil {
				lowest = min(lowest, cost)
			}
		}
		for v := range wcnf.Var(f.NumVars()) {
			flipped := slices.Clone(e.Values())
			flipped[v] = !flipped[v]
			for _, kind := range []Kind{Hard, Soft} {
				if want := falsifiedWeight(e, e.Values(), kind) - falsifiedWeight(e, flipped, kind); e.Gain(v, kind) != want {
					t.Fatalf("seed %d: variable %d gains %d, recounted %d", seed, v, e.Gain(v, kind), want)
				}
			}
			if slices.Contains(e.Promising(), v) != (e.Score(v) > 0) {
				t.Fatalf("seed %d: variable %d with score %g is misfiled", seed, v, e.Score(v))
			}
		}
		best, claimed := e.Best()
		if cost, _ := f.Cost(best); claimed != lowest || claimed != search.NoCost && cost != claimed {
			t.Fatalf("seed %d: the record claims %d and costs %d; the lowest met was %d", seed, claimed, cost, lowest)
		}
	}
}

func warmSearch() *Weighting {
	f, rng := example.Exams(600, 1), rand.New(rand.NewPCG(1, 1))
	w := NewSPB(f, nil, rng)
	w.beginRoundAt(Decimate(f, rng))
	w.Walk(10_000_000)
	return w
}

func TestFlipsDoNotAllocate(t *testing.T) {
	w := warmSearch()
	for w.stalls = range len(escapes) {
		before := w.Flips()
		if n := testing.AllocsPerRun(100, func() { w.Walk(10_000) }); n != 0 || w.Flips() == before {
			t.Errorf("escape %d: %g allocations for each hundredth of %d flips", w.stalls, n, w.Flips()-before)
		}
	}
}

func BenchmarkFlip(b *testing.B) {
	w := warmSearch()
	b.ReportAllocs()
	for b.Loop() {
		w.step()
	}
}

// holder is a judge that holds one solution, and takes no other.
type holder struct {
	search.Judge
	best wcnf.Assignment
	cost uint64
}

func (h *holder) Cost() uint64                { return h.cost }
func (h *holder) Absorb(wcnf.Assignment) bool { return false }
func (h *holder) CopyBest(dst wcnf.Assignment) uint64 {
	copy(dst, h.best)
	return h.cost
}

func TestHeadwayCountsOnlyTheSearchsOwnFlips(t *testing.T) {
	const vars = 10_000
	var b wcnf.Builder
	for v := 1; v <= vars; v++ {
		b.Soft(1, v)
	}
	f, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	judge := &holder{best: make(wcnf.Assignment, vars), cost: vars}
	w := NewSPB(f, judge, rand.New(rand.NewPCG(1, 1)))
	w.Run(100)
	if lowest, headway := w.Headway(); headway == 0 || lowest != vars-headway || int64(headway) != w.Flips() {
		t.Errorf("%d flips: headway %d, down to %d", w.Flips(), headway, lowest)
	}

	for v := range vars / 2 {
		judge.best[v] = true
	}
	judge.cost, w.gained = vars/2, -minPatience // it has stalled, and will jump
	w.Run(0)
	if lowest, headway := w.Headway(); headway != 0 || lowest != vars/2 {
		t.Errorf("after a jump: headway %d, down to %d", headway, lowest)
	}
}
