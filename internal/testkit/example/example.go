// Package example makes the project's own structured instances, for the README,
// for tests, and for the profile that guides the compiler.
package example

import (
	"math/rand/v2"

	"github.com/slimsat/slimsat/internal/engine/encode"
	"github.com/slimsat/slimsat/wcnf"
)

type model struct {
	wcnf.Builder
	numVars int
}

func (m *model) NewVar() wcnf.Var {
	m.numVars++
	return wcnf.Var(m.numVars - 1)
}

func (m *model) AddClause(lits ...wcnf.Lit) { m.Add(wcnf.Hard, lits...) }

func (m *model) formula() *wcnf.Formula {
	f, err := m.Build()
	if err != nil {
		panic(err)
	}
	return f
}

// Exams is a timetable: each exam takes one of six days, no day holds more than its share
// of a group of 30 exams, and two exams on one day cost the students they have in common.
func Exams(count int, seed uint64) *wcnf.Formula {
	const days, group, reach, clashes = 6, 30, 25, 12
	rng := rand.New(rand.NewPCG(seed, 0))
	var m model
	on := make([][days]wcnf.Lit, count)
	for exam := range on {
		for day := range days {
			on[exam][day] = m.NewVar().Pos()
			for _, earlier := range on[exam][:day] {
				m.AddClause(earlier.Not(), on[exam][day].Not())
			}
		}
		m.AddClause(on[exam][:]...)
	}
	for exam := range on {
		for range clashes {
			other, students := (exam+1+rng.IntN(reach))%count, 1+rng.Uint64N(30)
			for day := range days {
				m.Add(students, on[exam][day].Not(), on[other][day].Not())
			}
		}
	}
	for first := 0; first+group <= count; first += group {
		for day := range days {
			var held []wcnf.Lit
			for _, exam := range on[first : first+group] {
				held = append(held, exam[day])
			}
			m.AddClause(encode.NewTotalizer(held).AtLeast(&m, group/days+1).Not())
		}
	}
	return m.formula()
}

// Cut is weighted maximum cut on a ring in which each node has a few near neighbours.
// It has no hard clauses.
func Cut(nodes int, seed uint64) *wcnf.Formula {
	const degree, reach = 3, 20
	rng := rand.New(rand.NewPCG(seed, 0))
	var m model
	for node := range nodes {
		for range degree {
			u, v, weight := wcnf.Var(node), wcnf.Var((node+1+rng.IntN(reach))%nodes), 1+rng.Uint64N(100)
			m.Add(weight, u.Pos(), v.Pos())
			m.Add(weight, u.Neg(), v.Neg())
		}
	}
	return m.formula()
}

// Assignment returns a generalised assignment problem, stated with sums: jobs on 8 agents of tight capacity.
func Assignment(jobs int, seed uint64) *wcnf.Formula {
	const agents = 8
	var m model
	rng, loads := rand.New(rand.NewPCG(seed, 0)), make([][]wcnf.Term, agents)
	for range jobs {
		one := wcnf.Sum{Min: 1, Max: 1, Weight: wcnf.Hard}
		for agent := range loads {
			does := m.NewVar().Pos()
			m.Add(1+rng.Uint64N(40), does.Not())
			one.Terms, loads[agent] = append(one.Terms, wcnf.Term{Coef: 1, Lit: does}), append(loads[agent], wcnf.Term{Coef: 5 + rng.Int64N(21), Lit: does})
		}
		m.AddSum(one)
	}
	for _, load := range loads {
		m.AddSum(wcnf.Sum{Terms: load, Max: int64(11 * jobs / agents), Weight: wcnf.Hard})
	}
	return m.formula()
}
