package recovery

import (
	"fmt"
	"reflect"
	"runtime"
	"slices"
	"testing"

	"github.com/slimsat/slimsat/wcnf"
)

func recovered(t *testing.T, f *wcnf.Formula) (*Recovery, *Model) {
	t.Helper()
	r := New(f)
	if finish(r); r.Model() == nil {
		t.Fatal("no model")
	}
	return r, r.Model()
}

func TestRecoversChainedAndCutParities(t *testing.T) {
	for width := 1; width <= 4; width++ {
		p, vars := newProblem(3, 25)
		p.priced = vars
		chain := vars[0]
		for piece := range slices.Chunk(vars[1:], width) {
			chain = p.xor(append([]int{chain}, piece...)...)
		}
		odd := width % 2
		p.add(chain * (2*odd - 1))
		f, _ := p.formula(t)
		_, m := recovered(t, f)
		if s := m.Formula.Sum(0); m.Census.Parities != 1 || len(m.Vars) != 25 || len(s.Terms) != 25 || s.Violation(s.Value(make(wcnf.Assignment, 25))) != int64(odd) {
			t.Errorf("width %d: %+v", width, s)
		}
	}
}

func TestRecoversBothBoundsOfOneCounter(t *testing.T) {
	for _, bounds := range [][2]int{{3, 3}, {4, 9}} {
		p, vars := newProblem(4, 16)
		p.priced = vars
		lits := vars
		if bounds[0] == bounds[1] {
			lits = slices.Concat(vars[:13], negated(vars[13:]))
		}
		digits := p.totalizer(lits, true)
		p.add(digits[bounds[0]-1])
		p.add(-digits[bounds[1]])
		p.rows = []row{count(lits, bounds[1]), count(negated(lits), 16-bounds[0])}
		if m := checkModel(t, p); m.Census.Counts != 1 {
			t.Errorf("%v: %+v", bounds, m.Census)
		}
	}
}

func TestRecoversAnEquationFromOneAdder(t *testing.T) {
	for seed := range uint64(4) {
		p, vars := newProblem(seed, 30)
		p.priced = vars
		r := p.randomRow(p.randomSigns(vars), 15, 0.45)
		for bit, x := range p.binarySum(r) {
			p.add(x * (r.bound>>bit&1*2 - 1))
		}
		p.rows = []row{r, {negated(r.lits), r.weights, sum(r.weights) - r.bound}}
		checkModel(t, p)
	}
}

func TestRecoversWeightedModuloTotalizers(t *testing.T) {
	for seed := range uint64(6) {
		checkModel(t, families["priced knapsacks"](seed, (*cnf).weightedModuloTotalizer, 12))
	}
}

// A term that one decision implies, and no other sum has, ends up inside the adder.
func TestReadsALinkInsideAnAdder(t *testing.T) {
	p, vars := newProblem(11, 20)
	p.priced = vars
	r := p.randomRow(vars, 12, 0.3)
	p.rows = []row{r}
	r.lits = slices.Clone(vars)
	for i := range 3 {
		r.lits[i] = p.fresh()
		p.add(-vars[i], r.lits[i])
	}
	p.rippleAdders(r)
	checkModel(t, p)
}

func TestTheClausesExposeABoundThatIsTooTight(t *testing.T) {
	f, _ := knapsacks(1, (*cnf).weightedModuloTotalizer).formula(t)
	r := New(f)
	for r.stage != nil && len(r.encodings) == 0 {
		r.stage()
	}
	if len(r.encodings) == 0 {
		t.Fatal("no sum")
	}
	sum := r.encodings[0].sum.Sum
	if r.block.isTooTight(&sum, &r.meter) {
		t.Error("the true bound is too tight")
	}
	if sum.Max /= 2; !r.block.isTooTight(&sum, &r.meter) {
		t.Error("half the bound passes")
	}
}

func TestFindsTheTrueWeights(t *testing.T) {
	for _, heaviest := range []int{5, 60, 500} {
		p, vars := newProblem(5, 80)
		p.priced = vars
		r := p.randomRow(p.randomSigns(vars), heaviest, 0.2)
		p.atMost((*cnf).rippleAdders, r)
		if s := checkModel(t, p).Formula.Sum(0); s.Total() != int64(sum(r.weights)) || s.Max != int64(r.bound) {
			t.Errorf("%d of %d, want %d of %d", s.Max, s.Total(), r.bound, sum(r.weights))
		}
	}
}

// Weights too large to learn exactly give an estimate that is a little too tight.
func TestEstimatesLargeWeights(t *testing.T) {
	p, vars := newProblem(6, 40)
	p.priced = vars
	p.atMost((*cnf).rippleAdders, p.randomRow(vars, 10_000_000, 0.3))
	f, _ := p.formula(t)
	_, m := recovered(t, f)
	s, lost := m.Formula.Sum(0), 0
	for range 500 {
		a, order := make(wcnf.Assignment, 40), p.rng.Perm(40)
		for ; s.Value(a) <= s.Max; order = order[1:] {
			if full, _ := m.Complete(a); full == nil {
				t.Fatal("a solution was refused")
			}
			a[order[0]] = true
		}
		if full, _ := m.Complete(a); full != nil {
			lost++
		}
	}
	if m.Exact() || lost > 10 {
		t.Errorf("exact: %v; of 500 points just beyond the bound, %d are solutions", m.Exact(), lost)
	}
}

func TestRefusalTightensInexactWeights(t *testing.T) {
	p, vars := newProblem(6, 40)
	p.priced = vars
	p.atMost((*cnf).rippleAdders, p.randomRow(vars, 10_000_000, 0.3))
	f, _ := p.formula(t)
	r, _ := recovered(t, f)
	r.encodings[0].sum.Max += r.encodings[0].sum.Max / 100
	r.assemble()
	loose := r.Model()
	for range 2000 {
		a, s := make(wcnf.Assignment, 40), loose.Formula.Sum(0)
		for _, i := range p.rng.Perm(40) {
			a[i] = true
			a[i] = s.Value(a) <= s.Max
		}
		if full, _ := loose.Complete(a); full == nil {
			finish(r)
			if _, err := r.Model().Formula.Cost(a); err == nil || len(r.Model().Vars) != 40 {
				t.Errorf("the next model has %d variables, and its verdict is %v", len(r.Model().Vars), err)
			}
			return
		}
	}
	t.Error("nothing was refused")
}

// A circuit that allows few, scattered points must not pass for one that allows only the first of them.
func TestKeepsScatteredSolutions(t *testing.T) {
	p, vars := newProblem(10, 30)
	p.priced = vars
	var gates []int // all are false if the first 20 decisions are equal and the others false
	for range 200 {
		order := p.rng.Perm(20)
		gates = append(gates, p.xor(vars[order[0]], vars[order[1]], vars[20+p.rng.IntN(10)]))
	}
	anyGate := gates[0]
	for _, gate := range gates[1:] {
		anyGate = p.merge([]int{anyGate}, []int{gate}, false)[0]
	}
	for _, gate := range []int{p.xor(vars[0], vars[1]), p.xor(vars[2], vars[3])} { // a unit would take the block apart
		p.add(-anyGate, gate)
		p.add(-anyGate, -gate)
	}
	f, _ := p.formula(t)
	r := New(f)
	if finish(r); r.Model() != nil && len(r.Model().Vars) == len(vars) {
		t.Errorf("the circuit became %+v", r.Model().Formula.Sum(0))
	}
}

func TestCompletionCostsWhatChanged(t *testing.T) {
	f, _ := knapsacks(50, (*cnf).watchdog).formula(t)
	_, m := recovered(t, f)
	a := make(wcnf.Assignment, len(m.Vars))
	_, first := m.Complete(a)
	a[0] = true
	full, second := m.Complete(a)
	if _, err := f.Cost(full); err != nil || !slices.Equal(m.Project(full), a) || second > first/10 {
		t.Errorf("%d ticks after %d; %v", second, first, err)
	}
}

func TestKeepsTheInputsOwnSums(t *testing.T) {
	p := knapsacks(1, (*cnf).watchdog)
	var b wcnf.Builder
	for _, clause := range p.clauses {
		b.Hard(clause...)
	}
	own := wcnf.Sum{Max: 3, Weight: 7}
	for v := range wcnf.Var(p.decisions) {
		own.Terms = append(own.Terms, wcnf.Term{Coef: 1, Lit: v.Pos()})
	}
	b.AddSum(own)
	f, _ := b.Build()
	if _, m := recovered(t, f); m.Formula.NumSums() != 2 || !reflect.DeepEqual(m.Formula.Sum(0), f.Sum(0)) || !m.Proved[0] {
		t.Errorf("%d sums, the first %+v", m.Formula.NumSums(), m.Formula.Sum(0))
	}
}

func TestPortionsDoNotMatter(t *testing.T) {
	f, _ := families["unpriced packing"](1, (*cnf).watchdog, 12).formula(t)
	whole, parts := New(f), New(f)
	if _, done := parts.Run(0); done || parts.Model() != nil {
		t.Error("it worked without a budget")
	}
	ticks, _ := whole.Run(1 << 40)
	if finish(parts) != ticks || !reflect.DeepEqual(whole.Model().Formula, parts.Model().Formula) {
		t.Error("the runs differ")
	}
}

func TestFindsNothingInRandomClauses(t *testing.T) {
	for _, priced := range []int{3000, 300} {
		p, vars := newProblem(7, 3000)
		p.priced = vars[:priced]
		for range 12000 {
			p.add(p.randomSigns([]int{1 + p.rng.IntN(1000), 1001 + p.rng.IntN(1000), 2001 + p.rng.IntN(1000)})...)
		}
		f, _ := p.formula(t)
		r := New(f)
		limit := int64(10 * f.NumLits())
		if priced < len(vars) {
			limit = 2 * (basePatience + patiencePerClause*int64(f.NumHard()))
		}
		if ticks := finish(r); r.Model() != nil || ticks > limit {
			t.Errorf("%d priced: model %v after %d ticks", priced, r.Model() != nil, ticks)
		}
	}
}

// knapsacks has that many rows, each over 30 items of its own.
func knapsacks(rows int, encode encoder) *problem {
	p, vars := newProblem(8, 30*rows)
	p.priced = vars
	for items := range slices.Chunk(vars, 30) {
		p.atMost(encode, p.randomRow(items, 20, 0.25))
	}
	return p
}

// assignment places unpriced items in 10 bins of each of several sites.
func assignment(sites int, encode encoder) *problem {
	const items, bins = 30, 10
	p, vars := newProblem(9, sites*(items+1)*bins)
	for site := range slices.Chunk(vars, (items+1)*bins) {
		p.priced = append(p.priced, site[items*bins:]...)
		columns := make([][]int, bins)
		for places := range slices.Chunk(site[:items*bins], bins) {
			p.add(places...)
			p.atMost((*cnf).ladder, count(places, 1))
			for bin, x := range places {
				p.add(-x, site[items*bins+bin])
				columns[bin] = append(columns[bin], x)
			}
		}
		for _, column := range columns {
			p.atMost(encode, p.randomRow(column, 20, 0.2))
		}
	}
	return p
}

// BenchmarkRecover shows how time and memory grow at ten times the constraints.
func BenchmarkRecover(b *testing.B) {
	for _, name := range []string{"bdd", "ripple adders", "watchdog"} {
		for _, sites := range []int{5, 50} {
			b.Run(fmt.Sprintf("%s/%d", name, sites), func(b *testing.B) {
				p := assignment(sites, sumEncoders[name])
				f, _ := p.formula(b)
				decisions := p.decisions
				runtime.GC() // or a run would pay for collecting the test's own clauses
				b.ReportAllocs()
				for b.Loop() {
					r := New(f)
					b.ReportMetric(float64(finish(r)), "ticks/op")
					if len(r.Model().Vars) > decisions {
						b.Fatalf("%d variables, want %d", len(r.Model().Vars), decisions)
					}
				}
			})
		}
	}
}
