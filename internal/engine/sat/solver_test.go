package sat

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/slimsat/slimsat/internal/testkit/brute"
	"github.com/slimsat/slimsat/wcnf"
)

func load(s *Solver, numVars int, clauses [][]Lit) {
	s.Reset()
	for range numVars {
		s.NewVar()
	}
	for _, clause := range clauses {
		s.AddClause(clause...)
	}
}

func satisfiesAll(a wcnf.Assignment, clauses [][]Lit, units []Lit) bool {
	return !slices.ContainsFunc(clauses, func(c []Lit) bool { return !a.Satisfies(c) }) &&
		!slices.ContainsFunc(units, func(l Lit) bool { return !a.Holds(l) })
}

func exists(numVars int, holds func(wcnf.Assignment) bool) bool {
	a := make(wcnf.Assignment, numVars)
	for bits := range 1 << numVars {
		for v := range a {
			a[v] = bits>>v&1 == 1
		}
		if holds(a) {
			return true
		}
	}
	return false
}

// Each round adds clauses, tightens a guarded bound and solves under fresh assumptions.
func TestIncrementalCallsAgreeWithEnumeration(t *testing.T) {
	s := New()
	for seed := range uint64(600) {
		rng := rand.New(rand.NewPCG(seed, 1))
		numVars := 3 + rng.IntN(8)
		guard := Var(numVars - 1).Pos()
		var clauses [][]Lit
		var terms []Term
		var limit uint64
		for v := range numVars - 1 {
			terms = append(terms, Term{Var(v).Lit(rng.IntN(2) == 0), 1 + rng.Uint64N(9)})
			limit += terms[v].Weight
		}
		withinBound := func(a wcnf.Assignment) bool {
			var cost uint64
			for _, term := range terms {
				if a.Holds(term.Lit) {
					cost += term.Weight
				}
			}
			return cost <= limit || !a.Holds(guard)
		}
		load(s, numVars, nil)
		s.SetMode(Mode(seed % 3))
		s.SetBound(1, guard, terms)
		for range 10 {
			for range rng.IntN(numVars) {
				clauses = append(clauses, brute.Clause(rng, numVars, 2+rng.IntN(3)))
				s.AddClause(clauses[len(clauses)-1]...)
			}
			limit -= limit / 5
			s.Tighten(1, limit)
			s.schedule.nextReduce = s.conflicts + 1
			assumptions := append([]Lit{guard}, brute.Clause(rng, numVars, rng.IntN(4))...)[rng.IntN(2):]
			status := wcnf.Unknown
			for status == wcnf.Unknown {
				status = s.Solve(assumptions, 1)
			}
			if status == wcnf.Satisfiable {
				if !satisfiesAll(s.Model(), clauses, assumptions) || !withinBound(s.Model()) {
					t.Fatalf("seed %d: wrong model", seed)
				}
				continue
			}
			if slices.ContainsFunc(s.Core(), func(l Lit) bool { return !slices.Contains(assumptions, l) }) {
				t.Fatalf("seed %d: core %v is not among %v", seed, s.Core(), assumptions)
			}
			if exists(numVars, func(a wcnf.Assignment) bool { return satisfiesAll(a, clauses, s.Core()) && withinBound(a) }) {
				t.Fatalf("seed %d: core %v is satisfiable", seed, s.Core())
			}
		}
	}
}

func TestRefutesPigeonhole(t *testing.T) {
	const holes = 8
	var clauses [][]Lit
	for pigeon := range holes + 1 {
		var somewhere []Lit
		for hole := range holes {
			v := Var(pigeon*holes + hole)
			somewhere = append(somewhere, v.Pos())
			for other := range pigeon {
				clauses = append(clauses, []Lit{v.Neg(), Var(other*holes + hole).Neg()})
			}
		}
		clauses = append(clauses, somewhere)
	}
	s := New()
	load(s, holes*(holes+1), clauses)
	if status := s.Solve(nil, math.MaxInt64); status != wcnf.Unsatisfiable || s.schedule.reductions == 0 {
		t.Fatalf("got %v after %d reductions", status, s.schedule.reductions)
	}
}

// A planted model must survive every reduction, vivification and change of mode.
func TestFindsPlantedModels(t *testing.T) {
	const numVars = 220
	s := New()
	var reductions int64
	for seed := range uint64(12) {
		rng := rand.New(rand.NewPCG(seed, 2))
		planted, opposite := make(wcnf.Assignment, numVars), make(wcnf.Assignment, numVars)
		for v := range planted {
			planted[v] = rng.IntN(2) == 0
			opposite[v] = !planted[v]
		}
		var clauses [][]Lit
		for len(clauses) < numVars*9/2 {
			if c := brute.Clause(rng, numVars, 3); planted.Satisfies(c) && opposite.Satisfies(c) {
				clauses = append(clauses, c)
			}
		}
		load(s, numVars, clauses)
		s.schedule.nextReduce = 100
		if s.Solve(nil, math.MaxInt64) != wcnf.Satisfiable || !satisfiesAll(s.Model(), clauses, nil) {
			t.Fatalf("seed %d: no model", seed)
		}
		reductions += s.schedule.reductions
	}
	if reductions == 0 {
		t.Error("the formulas were too easy to need a reduction")
	}
}
