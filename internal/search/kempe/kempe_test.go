package kempe

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/slimsat/slimsat/internal/engine/encode"
	"github.com/slimsat/slimsat/internal/presolve/simplify"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/search/start"
	"github.com/slimsat/slimsat/internal/testkit/brute"
	"github.com/slimsat/slimsat/wcnf"
)

const classes, teachers, days, hours = 4, 6, 3, 4

// school returns a timetable in which every class is busy at all hours, and its number of courses. A teacher's
// day costs 5 and an idle hour 2, and a course should have no single lesson. The variables are in random order.
func school(t *testing.T, rng *rand.Rand) (f *wcnf.Formula, courses int) {
	const times = days * hours
	var b wcnf.Builder
	vars := 0
	fresh := func() int { vars++; return vars }
	var ofClass [classes][times][]int
	var ofTeacher [teachers][times][]int
	for class := range classes {
		for teacher := range teachers {
			at, ones := make([]int, times), make([]int64, times)
			for i := range at {
				at[i], ones[i] = fresh(), 1
				for _, other := range append(ofClass[class][i], ofTeacher[teacher][i]...) {
					b.Hard(-at[i], -other)
				}
				ofClass[class][i], ofTeacher[teacher][i] = append(ofClass[class][i], at[i]), append(ofTeacher[teacher][i], at[i])
			}
			b.HardLinear(ones, at, times/teachers, times/teachers)
			for i := 0; i < times; i += 2 {
				b.Soft(1, -at[i], at[i+1])
			}
			courses++
		}
	}
	for _, lessons := range ofTeacher {
		var busy [times]int
		for i, some := range lessons {
			busy[i] = fresh()
			b.Hard(append([]int{-busy[i]}, some...)...)
			for _, lesson := range some {
				b.Hard(-lesson, busy[i])
			}
		}
		for day := range days {
			present, today := fresh(), busy[day*hours:][:hours]
			b.Soft(5, -present)
			for i, hour := range today {
				if b.Hard(-hour, present); i >= 2 {
					b.Soft(2, -today[i-2], today[i-1], -hour)
				}
			}
		}
	}
	model, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	encoding, err := encode.Clauses(model)
	if err != nil {
		t.Fatal(err)
	}
	return shuffled(t, encoding.Formula, rng), courses
}

func shuffled(t *testing.T, f *wcnf.Formula, rng *rand.Rand) *wcnf.Formula {
	var b wcnf.Builder
	number := rng.Perm(f.NumVars())
	for _, c := range rng.Perm(f.NumClauses()) {
		var lits []wcnf.Lit
		for _, l := range f.Clause(c) {
			lits = append(lits, wcnf.Var(number[l.Var()]).Lit(l.IsPos()))
		}
		b.Add(f.Weight(c), lits...)
	}
	f, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	return f
}

// colouring gives each colour of a vertex a price, and forbids or charges equal colours on some edges.
func colouring(t *testing.T, rng *rand.Rand) *wcnf.Formula {
	const vertices, colours = 5, 3
	var b wcnf.Builder
	for v := range vertices {
		b.Hard(v*colours+1, v*colours+2, v*colours+3)
		for c := 1; c <= colours; c++ {
			b.Hard(-(v*colours + c), -(v*colours + c%colours + 1))
			b.Hard(-(v*colours + c), -((v+1)%vertices*colours + c))
			b.Soft(1+rng.Uint64N(9), -(v*colours + c))
			b.Soft(1+rng.Uint64N(9), -(v*colours + c), -((v+2)%vertices*colours + c))
		}
	}
	f, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	return f
}

// started returns the search after its first turn, which looks for the model.
func started(t *testing.T, f *wcnf.Formula, seed uint64) (*search.Env, *Anneal, bool) {
	env := search.NewEnv(t.Context(), f, seed)
	for first := start.NewGreedy(env); env.Cost() == search.NoCost; {
		first.Run(1e6)
	}
	_, more := New(env).Run(1)
	return env, shared(env), more
}

func TestCoursesAreFoundInAnyOrder(t *testing.T) {
	for seed := range uint64(5) {
		f, courses := school(t, rand.New(rand.NewPCG(seed, 0)))
		_, s, more := started(t, f, seed)
		if !more {
			t.Fatalf("seed %d: no model", seed)
		}
		if int(s.items.Count()) != courses || len(s.vars) != courses*days*hours {
			t.Errorf("seed %d: %d items with %d decisions, want %d with %d", seed, s.items.Count(), len(s.vars), courses, courses*days*hours)
		}
	}
}

func TestMovesKeepASolutionAndKnowItsCost(t *testing.T) {
	for seed := range uint64(6) {
		rng := rand.New(rand.NewPCG(seed, 1))
		f := colouring(t, rng)
		if seed%2 == 0 {
			f, _ = school(t, rng)
		}
		_, s, _ := started(t, f, seed)
		s.write(s.on, s.values)
		first, _ := brute.Evaluate(f, s.values)
		s.temperature = 5
		changes := 0
		for range 100 {
			before := s.change
			for range 50 {
				s.attempt()
			}
			if s.change != before {
				changes++
			}
			s.write(s.on, s.values)
			if cost, feasible := brute.Evaluate(f, s.values); !feasible || int64(cost-first) != s.change {
				t.Fatalf("seed %d: feasible %v at cost %d, but reckoned %d%+d", seed, feasible, cost, first, s.change)
			}
		}
		if changes < 20 {
			t.Errorf("seed %d: the cost changed only %d times", seed, changes)
		}
	}
}

// reaches reports whether the search gets to a cost within so many ticks.
func reaches(s *Anneal, cost uint64, ticks int64) bool {
	const turns = 50
	for turn := 0; turn < turns && s.env.Cost() > cost; turn++ {
		s.Run(ticks / turns)
	}
	return s.env.Cost() == cost
}

func TestReachesTheOptimumOfColourings(t *testing.T) {
	for seed := range uint64(20) {
		f := colouring(t, rand.New(rand.NewPCG(seed, 2)))
		env, s, _ := started(t, f, seed)
		if _, want := brute.Optimum(f); !reaches(s, want, 2e6) {
			t.Errorf("seed %d: cost %d, want %d", seed, env.Cost(), want)
		}
	}
}

// Each teacher has 8 lessons, which fill two days. In double lessons and without gaps, nothing else costs.
func TestReachesTheBoundOfATimetable(t *testing.T) {
	f, _ := school(t, rand.New(rand.NewPCG(1, 3)))
	env, s, _ := started(t, f, 1)
	if want := uint64(teachers * 2 * 5); !reaches(s, want, 6e7) {
		t.Errorf("cost %d, want %d", env.Cost(), want)
	}
}

func TestStrayClausesAreKept(t *testing.T) {
	searched := 0
	for seed := range uint64(200) {
		rng := rand.New(rand.NewPCG(seed, 4))
		plain := colouring(t, rng)
		b := builderOf(plain)
		for _, weight := range []uint64{wcnf.Hard, wcnf.Hard, 3, 1 << 62} {
			b.Add(weight, brute.Clause(rng, plain.NumVars()+2, 3)...)
		}
		f, _ := b.Build()
		env, s, more := started(t, simplify.Normalize(f).Formula, seed)
		if !more {
			continue
		}
		searched++
		s.Run(2e4)
		if s.write(s.on, s.values); !isSolution(env.Formula, s.values) {
			t.Errorf("seed %d: the search left the solutions", seed)
		}
	}
	if searched < 20 {
		t.Errorf("only %d formulas had a model", searched)
	}
}

// Side constraints on the lessons of different courses leave the courses what they are.
func TestCoursesAreFoundUnderSideClauses(t *testing.T) {
	for seed := range uint64(3) {
		rng := rand.New(rand.NewPCG(seed, 6))
		plain, courses := school(t, rng)
		_, s, _ := started(t, plain, seed)
		b := builderOf(plain)
		for range 3 * courses {
			var clause []wcnf.Lit
			for _, item := range rng.Perm(courses)[:3] {
				clause = append(clause, s.vars[s.pick(s.items.Of(int32(item)))].Neg())
			}
			if s.values.Satisfies(clause) {
				b.Add(wcnf.Hard, clause...)
			}
		}
		f, _ := b.Build()
		if _, s, more := started(t, f, seed); !more || int(s.items.Count()) != courses {
			t.Errorf("seed %d: the %d courses were not found", seed, courses)
		}
	}
}

func builderOf(f *wcnf.Formula) *wcnf.Builder {
	var b wcnf.Builder
	for c := range f.NumClauses() {
		b.Add(f.Weight(c), f.Clause(c)...)
	}
	return &b
}

// The search is shared, so a later stage gives it a turn after it has ended.
func TestATurnAfterACycleWithNothingToMoveGoesOn(t *testing.T) {
	env, s, _ := started(t, colouring(t, rand.New(rand.NewPCG(1, 7))), 1)
	s.load(make(wcnf.Assignment, env.Formula.NumVars()))
	if _, more := s.Run(1000); !more || len(s.chosen) == 0 {
		t.Error("it has not taken up the best solution")
	}
}

func TestProbingGivesUpAtItsLimit(t *testing.T) {
	f, _ := school(t, rand.New(rand.NewPCG(1, 8)))
	_, s, _ := started(t, f, 1)
	excluded := exclusions(f)
	probe := func(limit int64) (found bool, ticks int64) {
		m := newModel(f, excluded, guessCutset(f, excluded), layout{})
		items := m.findItems(s.values, &s.rng, limit)
		return slices.Max(items.itemOf) != none, m.ticks
	}
	_, whole := probe(math.MaxInt64)
	if found, ticks := probe(whole / 100); found || ticks > whole/10 {
		t.Errorf("found %v after %d ticks, of %d in all", found, ticks, whole)
	}
}

// Each colour is a choice, and the last is the only true one in the clause that lists them.
func TestPropagationBringsATrueLiteralToTheFront(t *testing.T) {
	const colours = 3 * farLiteral
	var b wcnf.Builder
	var some []int
	for v := 1; v <= colours; v++ {
		some = append(some, v)
	}
	b.Hard(some...)
	f, _ := b.Build()
	m, on := newModel(f, exclusions(f), slices.Repeat([]bool{true}, colours), layout{}), make([]bool, colours)
	if m.complete(0, on, moveBacktracks) != infeasible {
		t.Error("no colour will do")
	}
	on[colours-1] = true
	if cost := m.complete(0, on, moveBacktracks); cost != 0 || !m.holds(m.clauses.Of(0)[0]) {
		t.Errorf("cost %d, with the clause as %v", cost, m.clauses.Of(0))
	}
}

func isSolution(f *wcnf.Formula, a wcnf.Assignment) bool {
	_, feasible := brute.Evaluate(f, a)
	return feasible
}

// A counter also forbids one pair of hours, which its samples mostly miss, and that pair is the cheapest.
func TestACounterThatDoesMoreIsFoundOut(t *testing.T) {
	foundOut := 0
	for seed := range uint64(4) {
		plain, _ := school(t, rand.New(rand.NewPCG(seed, 5)))
		_, s, _ := started(t, plain, seed)
		counter := s.original[s.first[s.scored]:s.first[s.scored+1]]
		a, b, inner := counter[0], counter[1], counter[len(counter)-1]
		builder := builderOf(plain)
		builder.Add(wcnf.Hard, a.Neg(), b.Neg(), inner.Pos())
		builder.Add(wcnf.Hard, a.Neg(), b.Neg(), inner.Neg())
		builder.Add(1000, a.Pos())
		builder.Add(1000, b.Pos())
		f, _ := builder.Build()
		env, s, _ := started(t, f, seed)
		for range 20 {
			s.Run(1e6)
		}
		if s.distrust {
			foundOut++
		}
		if env.Cost() > 1000+teachers*2*5+10 {
			t.Errorf("seed %d: stuck at cost %d", seed, env.Cost())
		}
	}
	if foundOut == 0 {
		t.Error("no counter was ever trusted wrongly")
	}
}
