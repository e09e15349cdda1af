package shop

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/slimsat/slimsat/internal/engine/sat"
	"github.com/slimsat/slimsat/internal/presolve/simplify"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/search/optimize"
	"github.com/slimsat/slimsat/internal/testkit/brute"
	"github.com/slimsat/slimsat/wcnf"
)

// A style is one way to write a job shop down.
type style struct {
	horizon                     int
	atMost, oneGuard, mandatory bool
	setups, sharing             bool // some pairs on a machine need a pause between them, or may overlap
}

var styles = []style{
	{horizon: 12}, {horizon: 12, atMost: true, oneGuard: true},
	{horizon: 40, oneGuard: true, mandatory: true}, {horizon: 40, atMost: true, mandatory: true}, {horizon: 150},
}

// jobShop returns jobs of two steps on three machines, with release times and a price on tardiness. Its ladders hold start times.
func jobShop(jobs int, s style, seed uint64) *wcnf.Formula {
	type step struct{ first, length, machine, job, accepted int }
	var b wcnf.Builder
	var steps []step
	rng, top, scale := rand.New(rand.NewPCG(seed, 0)), 0, 1+s.horizon/50*4
	fresh := func(n int) int { top += n; return top - n + 1 }
	after := func(x step, t int) int { // it starts after t
		if s.atMost {
			return -(x.first + t)
		}
		return x.first + t
	}
	precedes := func(x, y step, unless ...int) {
		for t := range s.horizon + 1 {
			clause := append([]int{}, unless...)
			if t > 0 {
				clause = append(clause, -after(x, t-1))
			}
			if t+x.length <= s.horizon {
				clause = append(clause, after(y, t+x.length-1))
			}
			b.Hard(clause...)
		}
	}
	for job := range jobs {
		weight, machine, accepted := 1+rng.Uint64N(5), rng.IntN(3), 0
		if !s.mandatory {
			accepted = fresh(1)
			b.Soft(weight*uint64(s.horizon), accepted)
		}
		var own [2]step
		for i := range own {
			own[i] = step{fresh(s.horizon), scale * (1 + rng.IntN(3)), (machine + i) % 3, job, accepted}
			for t := range s.horizon - 1 {
				b.Hard(-after(own[i], t+1), after(own[i], t))
			}
		}
		b.Hard(after(own[0], rng.IntN(3)))
		precedes(own[0], own[1])
		for t := 2; t < s.horizon; t++ {
			b.Soft(weight, -after(own[1], t))
		}
		steps = append(steps, own[:]...)
	}
	for i, x := range steps {
		for _, y := range steps[:i] {
			if x.machine != y.machine || s.sharing && rng.IntN(4) == 0 {
				continue
			}
			if s.setups {
				y.length += rng.IntN(3)
			}
			var absent []int
			if !s.mandatory {
				absent = []int{-x.accepted, -y.accepted}
			}
			if g := fresh(1); s.oneGuard {
				precedes(x, y, append(absent, -g)...)
				precedes(y, x, append(absent, g)...)
			} else {
				b.Hard(append(absent, g, fresh(1))...)
				precedes(x, y, -g)
				precedes(y, x, -g-1)
			}
		}
	}
	f, _ := b.Build()
	return f
}

// started returns an environment with any solution of f, or nil.
func started(t *testing.T, f *wcnf.Formula) *search.Env {
	reduction, solver := simplify.Normalize(f), sat.New()
	if solver.LoadHard(reduction.Formula); reduction.Unsatisfiable || solver.Solve(nil, math.MaxInt32) != wcnf.Satisfiable {
		return nil
	}
	env := search.NewEnv(t.Context(), reduction.Formula, 1)
	env.Input, env.Reduction = f, reduction
	env.Offer(solver.Model())
	return env
}

func TestEveryScheduleIsASolutionOfItsCost(t *testing.T) {
	for seed, s := range styles {
		f := jobShop(9, s, uint64(seed))
		a := newAnnealing(newShop(started(t, f)))
		costs := map[uint64]bool{}
		for range 60 {
			for range 5 {
				a.move(float64(5 * s.horizon))
			}
			a.write(a.solution)
			cost, err := f.Cost(a.solution)
			if costs[cost] = true; err != nil || float64(cost) != a.current {
				t.Fatalf("%+v: cost %d, counted as %g; error %v", s, cost, a.current, err)
			}
		}
		if len(costs) < 10 {
			t.Errorf("%+v: it met only %d costs", s, len(costs))
		}
	}
}

func TestRuinFindsTheProvedOptimum(t *testing.T) {
	for seed, s := range styles[:4] {
		env := started(t, jobShop(6, s, uint64(seed)))
		status, model := new(optimize.Solver).Solve(sat.New(), env.Formula, nil, 1e9, 1)
		want, _ := env.Formula.Cost(model)
		finish(newAnnealing(newShop(env)))
		if status != wcnf.Optimal || env.Cost() != want {
			t.Errorf("%+v: cost %d; the SAT search says %v at %d", s, env.Cost(), status, want)
		}
	}
}

// The search may misread such a formula, but then the incumbent refuses its offers.
func TestAStrayClauseDoesNoHarm(t *testing.T) {
	suited := 0
	for seed := range uint64(60) {
		f, rng := jobShop(6, styles[seed%2], seed), rand.New(rand.NewPCG(seed, 1))
		var b wcnf.Builder
		for c := range f.NumClauses() {
			b.Add(f.Weight(c), f.Clause(c)...)
		}
		b.Add([]uint64{wcnf.Hard, wcnf.Hard, 7}[seed%3], brute.Clause(rng, f.NumVars(), 1+rng.IntN(3))...)
		f, _ = b.Build()
		env := started(t, f)
		if env == nil {
			continue
		}
		if a := Open(env); a != nil {
			suited++
			for range 8 {
				a.Run(100_000)
			}
			best := make(wcnf.Assignment, env.Formula.NumVars())
			env.CopyBest(best)
			if _, err := f.Cost(env.Reduction.Lift(best)); err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
		}
	}
	if suited < 50 {
		t.Errorf("%d formulas suited", suited)
	}
}

// A schedule that breaks a stray clause is mended, so the search still pays.
func TestAScheduleWithAStrayClauseIsStillImproved(t *testing.T) {
	for seed := range uint64(10) {
		f := jobShop(8, styles[0], seed)
		plain := started(t, f)
		finish(Open(plain))
		best := make(wcnf.Assignment, f.NumVars())
		plain.CopyBest(best)
		var b wcnf.Builder
		for c := range f.NumClauses() {
			b.Add(f.Weight(c), f.Clause(c)...)
		}
		b.Add(wcnf.Hard, best.Lit(5).Not(), best.Lit(30).Not(), best.Lit(55).Not()) // on three jobs
		f, _ = b.Build()
		env := started(t, f)
		start := env.Cost()
		if finish(Open(env)); env.Cost()-plain.Cost() > (start-plain.Cost())/2 {
			t.Errorf("seed %d: from %d to %d, and to %d without the clause", seed, start, env.Cost(), plain.Cost())
		}
	}
}

func finish(s search.Search) {
	for more := true; more; {
		_, more = s.Run(100_000)
	}
}
