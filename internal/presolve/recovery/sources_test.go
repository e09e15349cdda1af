package recovery

import (
	"fmt"
	"runtime"
	"slices"
	"testing"

	"github.com/slimsat/slimsat/internal/engine/sat"
	"github.com/slimsat/slimsat/wcnf"
)

// unaryCounters have both directions. Digit i of their result holds if more than i of the literals do.
var unaryCounters = map[string]func(*cnf, []int) []int{
	"totalizer": func(c *cnf, lits []int) []int { return c.totalizer(lits, true) },
	"sorter":    func(c *cnf, lits []int) []int { return c.sorted(lits, true) },
	"sequential counter": func(c *cnf, lits []int) (digits []int) {
		digits = c.freshVars(1)
		c.add(-lits[0], digits[0])
		c.add(lits[0], -digits[0])
		for i := 1; i < len(lits); i++ {
			digits = c.merge(digits, lits[i:i+1], true)
		}
		return digits
	},
}

// roster gives each person one of two shifts or rest on each day, and bounds the days of work from both sides.
// Only the digits of the count on each shift of a ward have prices, below a target and above it.
func roster(seed uint64, wards int, counter func(*cnf, []int) []int) (p *problem, works [][]int) {
	const people, days, shifts, target = 10, 14, 2, 3
	p, _ = newProblem(seed, wards*people*days*(shifts+2))
	staff, next := make([][]int, wards*days*shifts), 1
	for person := range wards * people {
		var row []int
		for day := range days {
			early, late, rest, work := next, next+1, next+2, next+3
			p.add(early, late, rest)
			p.pairwise([]int{early, late, rest})
			p.add(work, rest)
			p.add(-work, -rest)
			p.add(-early, work)
			p.add(-late, work)
			if p.rng.IntN(30) == 0 {
				p.add(-late)
			}
			at := shifts * (person/people*days + day)
			staff[at], staff[at+1] = append(staff[at], early), append(staff[at+1], late)
			row, next = append(row, work), next+4
		}
		digits := counter(&p.cnf, row)
		p.add(digits[5])
		p.add(-digits[9])
		works = append(works, row)
	}
	for _, column := range staff {
		digits := counter(&p.cnf, column)
		p.priced = slices.Concat(p.priced, negated(digits[:target]), digits[target:])
	}
	return p, works
}

func TestFindsTheUnpricedInputsOfTwoSidedCounters(t *testing.T) {
	for name, counter := range unaryCounters {
		for seed := range uint64(4) {
			t.Run(fmt.Sprint(name, seed), func(t *testing.T) {
				p, works := roster(seed, 1, counter)
				f, names := p.formula(t)
				_, m := recovered(t, f)
				if len(m.Vars) > p.decisions+len(p.priced) {
					t.Fatalf("%d variables, want at most %d", len(m.Vars), p.decisions+len(p.priced))
				}
				clauses, model := sat.New(), sat.New()
				clauses.LoadHard(f)
				model.LoadHard(m.Formula)
				for trial := range 3 * len(works[0]) {
					var outer, inner []wcnf.Lit
					for day, work := range works[trial%len(works)] {
						l := names[work] ^ wcnf.Lit(lanesIf(day > trial/3)&1)
						v, _ := slices.BinarySearch(m.Vars, l.Var())
						outer, inner = append(outer, l), append(inner, wcnf.Var(v).Lit(l.IsPos()))
					}
					want := clauses.Solve(outer, 1<<40)
					if got := model.Solve(inner, 1<<40); got != want {
						t.Fatalf("with %d days of work the model is %v, want %v", trial/3+1, got, want)
					} else if got != wcnf.Satisfiable {
						continue
					}
					if _, err := m.Formula.Cost(m.Project(clauses.Model())); err != nil {
						t.Fatalf("the model lost a solution: %v", err)
					}
					if full, _ := m.Complete(model.Model()); full == nil {
						t.Fatal("a solution of the model is refused")
					} else if _, err := f.Cost(full); err != nil {
						t.Fatal(err)
					}
				}
			})
		}
	}
}

func TestRecoversTwoBoundsOnACountOfMixedSigns(t *testing.T) {
	for name, counter := range unaryCounters {
		for seed := range uint64(4) {
			t.Run(fmt.Sprint(name, seed), func(t *testing.T) {
				p, vars := newProblem(seed, 26)
				p.priced = vars
				lits := p.randomSigns(vars)
				digits := counter(&p.cnf, lits)
				p.add(digits[14])
				p.add(-digits[18])
				p.rows = []row{count(lits, 18), count(negated(lits), len(lits)-15)}
				checkModel(t, p)
			})
		}
	}
}

// Flipping one name of a decision is always refused, which must not pass for a sum that rules out both.
func TestKeepsInputsThatChangeInStep(t *testing.T) {
	for seed := range uint64(10) {
		pairs := 6 + int(seed%5)
		p, vars := newProblem(seed, 2*pairs+4)
		p.priced = vars
		links := p.freshVars(pairs)
		for i, link := range links {
			for _, name := range vars[2*i:][:2] {
				p.add(name, link)
				p.add(-name, -link)
			}
			p.add(link, -links[(i+1)%pairs])
		}
		digits := p.totalizer(vars[2*pairs:], true)
		p.add(-digits[2], -links[0], -links[1])
		p.add(-digits[2], links[0], links[1])
		f, names := p.formula(t)
		r := New(f)
		if finish(r); r.Model() == nil {
			continue
		}
		clauses := sat.New()
		clauses.LoadHard(f)
		for _, l := range []wcnf.Lit{names[9], names[9].Not()} {
			if clauses.Solve([]wcnf.Lit{l}, 1<<40) != wcnf.Satisfiable {
				t.Fatal("no solution")
			}
			if _, err := r.Model().Formula.Cost(r.Model().Project(clauses.Model())); err != nil {
				t.Errorf("seed %d: the model lost a solution: %v", seed, err)
			}
		}
	}
}

// BenchmarkRecoverRoster shows how time and memory grow at ten times the wards.
func BenchmarkRecoverRoster(b *testing.B) {
	for _, wards := range []int{3, 30} {
		b.Run(fmt.Sprint(wards), func(b *testing.B) {
			p, _ := roster(1, wards, unaryCounters["sequential counter"])
			f, _ := p.formula(b)
			most := p.decisions + len(p.priced)
			runtime.GC()
			b.ReportAllocs()
			for b.Loop() {
				r := New(f)
				b.ReportMetric(float64(finish(r)), "ticks/op")
				if len(r.Model().Vars) > most {
					b.Fatalf("%d variables, want at most %d", len(r.Model().Vars), most)
				}
			}
		})
	}
}
