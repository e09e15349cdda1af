package slim_test

import (
	"flag"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"testing"
	"time"

	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/testkit/brute"
	"github.com/slimsat/slimsat/slim"
	"github.com/slimsat/slimsat/wcnf"
)

var (
	firstTime = flag.Duration("first", 10*time.Second, "the limit of BenchmarkSolveAgain's solve before the change")
	againTime = flag.Duration("again", time.Second, "that of its solve after the change")
	coldTime  = flag.Duration("cold", 10*time.Second, "that of its cold run on the changed problem")
	byWork    = flag.Bool("by-work", false, "count those limits in ticks, so that the costs repeat")
)

func limit(d time.Duration) slim.Query {
	if *byWork {
		return slim.Query{MaxWork: int64(d.Seconds() * search.TicksPerSecond)}
	}
	return slim.Query{Time: d}
}

// BenchmarkSolveAgain solves each file that SLIMSAT_INSTANCES lists, as PATH lists folders. It changes 20 weights,
// adds 5 hard clauses that the solution violates, and reports the cost of solving again and of a cold run.
func BenchmarkSolveAgain(b *testing.B) {
	paths := filepath.SplitList(os.Getenv("SLIMSAT_INSTANCES"))
	if len(paths) == 0 {
		b.Skip("SLIMSAT_INSTANCES names no file")
	}
	for _, path := range paths {
		b.Run(filepath.Base(path), func(b *testing.B) {
			f := must(wcnf.ReadFile(path, wcnf.ReadOptions{}))
			var first, start, startSeconds, again, cold, seconds float64
			for seed := range uint64(b.N) {
				s := must(slim.NewSolver(slim.Options{Seed: seed}))
				must(s.AddFormula(f))
				before := must(s.Solve(b.Context(), limit(*firstTime)))
				if before.Model == nil {
					b.Fatal("the first solve found no solution")
				}
				changed := disturb(s, f, before.Model, rand.New(rand.NewPCG(seed, 1)))
				began, q, started := time.Now(), limit(*againTime), false
				q.OnImprove = func(p slim.Progress) {
					if !started {
						started, start, startSeconds = true, start+float64(p.Cost), startSeconds+p.Elapsed.Seconds()
					}
				}
				after := must(s.Solve(b.Context(), q))
				seconds += time.Since(began).Seconds()
				s.Close()
				runtime.GC()

				q = limit(*coldTime)
				anew := must(slim.Solve(b.Context(), changed, slim.Options{Seed: seed, Time: q.Time, MaxWork: q.MaxWork}))
				if cost, err := changed.Cost(after.Model); err != nil || cost != after.Cost {
					b.Fatalf("solving again gave %v at cost %d, which is really %d: %v", after.Status, after.Cost, cost, err)
				}
				first, again, cold = first+float64(before.Cost), again+float64(after.Cost), cold+float64(anew.Cost)
			}
			for unit, total := range map[string]float64{
				"first-cost": first, "repaired-cost": start, "repaired-seconds": startSeconds, "again-cost": again, "again-seconds": seconds, "cold-cost": cold,
			} {
				b.ReportMetric(total/float64(b.N), unit)
			}
		})
	}
}

// disturb changes the solver's problem, and returns the result as a formula. Each new clause has three
// variables of soft clauses, since those are what a user's constraints speak of.
func disturb(s *slim.Solver, f *wcnf.Formula, model wcnf.Assignment, rng *rand.Rand) *wcnf.Formula {
	const numWeights, numClauses, clauseSize = 20, 5, 3
	var softs []int
	weights := make([]uint64, f.NumClauses())
	for c := range weights {
		if weights[c] = f.Weight(c); !f.IsHard(c) && len(f.Clause(c)) > 0 {
			softs = append(softs, c)
		}
	}
	for range numWeights {
		c := softs[rng.IntN(len(softs))]
		if weights[c] *= 2 + rng.Uint64N(4); rng.IntN(2) == 0 {
			weights[c] = f.Weight(c) / 2
		}
		must(0, s.SetWeight(slim.Constraint(c), weights[c]))
	}
	var b wcnf.Builder
	b.Declare(f.NumVars())
	for c, weight := range weights {
		b.Add(weight, f.Clause(c)...)
	}
	for i := range f.NumSums() {
		b.AddSum(*f.Sum(i))
	}
	for range numClauses {
		var clause []int
		for range clauseSize {
			v := f.Clause(softs[rng.IntN(len(softs))])[0].Var()
			clause = append(clause, model.Lit(v).Not().Dimacs())
		}
		b.Hard(clause...)
		must(s.AddHard("", clause...))
	}
	return must(b.Build())
}

// small returns a problem of 50 variables, 100 hard clauses and a soft unit for each variable.
func small(rng *rand.Rand) *wcnf.Formula {
	const numVars = 50
	var b wcnf.Builder
	for range 2 * numVars {
		b.Add(wcnf.Hard, brute.Clause(rng, numVars, 3)...)
	}
	for v := range wcnf.Var(numVars) {
		b.Add(1+rng.Uint64N(10), v.Lit(rng.IntN(2) == 0))
	}
	return must(b.Build())
}

func BenchmarkSmallProblems(b *testing.B) {
	rng := rand.New(rand.NewPCG(1, 1))
	var formulas []*wcnf.Formula
	for range 100 {
		formulas = append(formulas, small(rng))
	}
	loaded := func(f *wcnf.Formula) *slim.Solver {
		s := must(slim.NewSolver(slim.Options{}))
		must(s.AddFormula(f))
		return s
	}
	b.Run("fresh", func(b *testing.B) {
		for i := 0; b.Loop(); i++ {
			s := loaded(formulas[i%len(formulas)])
			must(s.Solve(b.Context(), slim.Query{}))
			s.Close()
		}
	})
	b.Run("reweighed", func(b *testing.B) {
		for s := loaded(formulas[0]); b.Loop(); {
			must(0, s.SetWeight(slim.Constraint(100+rng.IntN(50)), rng.Uint64N(11)))
			must(s.Solve(b.Context(), slim.Query{}))
		}
	})
	b.Run("assuming", func(b *testing.B) {
		for s := loaded(formulas[0]); b.Loop(); {
			must(s.Solve(b.Context(), slim.Query{Assumptions: []int{1 + rng.IntN(50), -1 - rng.IntN(50), 1 + rng.IntN(50)}}))
		}
	})
	b.Run("blocking1000", func(b *testing.B) {
		for i := 0; b.Loop(); i++ {
			s := loaded(formulas[i%len(formulas)])
			for range 1000 {
				clause := must(s.Solve(b.Context(), slim.Query{})).Model.Dimacs()
				for j := range clause {
					clause[j] = -clause[j]
				}
				must(s.AddHard("", clause...))
			}
		}
	})
	b.Run("top1000", func(b *testing.B) {
		for s := loaded(formulas[0]); b.Loop(); {
			for answer, err := range s.Top(b.Context(), slim.Query{}, 1000) {
				must(answer, err)
			}
		}
	})
}
