package walk

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/slimsat/slimsat/internal/presolve/simplify"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/testkit/brute"
	"github.com/slimsat/slimsat/internal/testkit/example"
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
		for step := range 40 {
			if step == 20 {
				e.Restart(Decimate(f, rng), e.BaseWeight)
				_, lowest = e.Best()
			}
			e.Flip(wcnf.Var(rng.IntN(f.NumVars())))
			e.AddWeight(uint32(rng.IntN(f.NumClauses())), int32(rng.IntN(5)))
			kind := Kind(rng.IntN(2))
			e.raiseFalsified(e.Falsified(kind), kind, 1+rng.Int32N(3))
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
			var loss variable
			for c := range f.NumClauses() {
				if e.Values().Satisfies(f.Clause(c)) && !flipped.Satisfies(f.Clause(c)) {
					loss.score[e.clauses[c].kind()] += float64(e.Weight(uint32(c)))
				}
			}
			if e.Loss(v) != e.score(&loss) {
				t.Fatalf("seed %d: variable %d loses %g, recounted %g", seed, v, e.Loss(v), e.score(&loss))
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

func TestARisingScaleKeepsThePromisingExact(t *testing.T) {
	f, rng := example.Exams(60, 1), rand.New(rand.NewPCG(1, 1))
	var b wcnf.Builder
	for c := range f.NumClauses() {
		b.Add(f.Weight(c), f.Clause(c)...)
	}
	start := Decimate(f, rng)
	for v := range wcnf.Var(50 * f.NumVars()) { // so that few of the soft clauses are falsified
		b.Add(1, (wcnf.Var(f.NumVars()) + v).Pos())
		start = append(start, true)
	}
	f, _ = b.Build()
	e, changes := NewEngine(f, start), 0
	for range 200 {
		e.SetSoftScale(0.01)
		e.Flip(wcnf.Var(rng.IntN(f.NumVars() / 51)))
		before, ticks := len(e.Promising()), e.Ticks()
		if e.SetSoftScale(100); len(e.Promising()) != before && e.Ticks()-ticks < int64(len(e.softVars)/2) {
			changes++
		}
		for v := range wcnf.Var(f.NumVars()) {
			if (e.vars[v].slot != 0) != (e.Score(v) > 0) {
				t.Fatalf("variable %d with score %g is misfiled", v, e.Score(v))
			}
		}
	}
	if changes == 0 {
		t.Error("no rise changed the list without reading every variable")
	}
}

func warmSearch() *Weighting {
	f, rng := example.Exams(600, 1), rand.New(rand.NewPCG(1, 1))
	w := NewSPB(search.NewEnv(context.Background(), f, 1))
	w.beginRoundAt(Decimate(f, rng))
	w.Walk(10_000_000)
	return w
}

func TestFlipsDoNotAllocate(t *testing.T) {
	w := warmSearch()
	for w.stalls = range len(allEscapes) {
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
	w := NewSPB(search.NewEnv(t.Context(), f, 1))
	w.judge = judge
	w.Run(100)
	if lowest, headway := w.Headway(); headway == 0 || lowest != vars-headway || int64(headway) != w.Flips() {
		t.Errorf("%d flips: headway %d, down to %d", w.Flips(), headway, lowest)
	}

	for v, value := range w.Values() {
		judge.best[v] = value || v < vars/2
	}
	judge.cost, _ = f.Cost(judge.best)
	w.gained = -w.params.Patience // it has stalled, and will jump
	w.Run(0)
	if lowest, headway := w.Headway(); headway != 0 || lowest != judge.cost {
		t.Errorf("after a jump: headway %d, down to %d", headway, lowest)
	}
}

func TestOnlyClausesAtTheirCapAreSetAside(t *testing.T) {
	f, rng := example.Cut(60, 1), rand.New(rand.NewPCG(1, 1))
	w := NewSPB(search.NewEnv(t.Context(), f, 1))
	w.beginRoundAt(Decimate(f, rng))
	scheme, most := w.scheme.(*capped), uint32(0)
	for range 20_000 {
		w.step()
		most = max(most, w.aside)
		var cost uint64
		for i, c := range w.Falsified(Soft) {
			cost += f.Weight(int(c))
			if w.clauses[c].critical != uint32(i) || w.Values().Satisfies(f.Clause(int(c))) {
				t.Fatalf("flip %d: clause %d is misfiled", w.Flips(), c)
			}
			if i < int(w.aside) && w.Weight(c)-scheme.first[c] < scheme.headroom {
				t.Fatalf("flip %d: clause %d is set aside below its cap", w.Flips(), c)
			}
		}
		if want, _ := f.Cost(w.Values()); cost != want {
			t.Fatalf("flip %d: the falsified clauses weigh %d, want %d", w.Flips(), cost, want)
		}
	}
	if most == 0 {
		t.Error("no clause was ever set aside")
	}
}

func TestNuWLSRaisesThePressureOnlyAtSolutions(t *testing.T) {
	f, rng := example.Exams(60, 1), rand.New(rand.NewPCG(1, 1))
	w := NewSPB(search.NewEnv(t.Context(), f, 1))
	w.Tunings = []Tuning{NuWLS}
	w.beginRoundAt(Decimate(f, rng))
	scheme := w.scheme.(*spb)
	for range 20_000 {
		feasible, before := w.Feasible(), scheme.pressure
		if w.step(); scheme.pressure != before && !feasible {
			t.Fatalf("flip %d: the pressure rose while a hard clause was falsified", w.Flips())
		}
	}
	if scheme.pressure < 2 {
		t.Errorf("the pressure stays at %g", scheme.pressure)
	}
}

func TestDecimationReachesEveryPartOfALargeFormula(t *testing.T) {
	var b wcnf.Builder
	for v := 1; v < 5*reach; v += 4 {
		b.Soft(1, v)
		b.Hard(-v, v+1)
		b.Hard(v+2, v+3)
	}
	f, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	if cost, err := f.Cost(Decimate(f, rand.New(rand.NewPCG(1, 1)))); cost != 0 || err != nil {
		t.Errorf("cost %d (%v), want 0", cost, err)
	}
}
