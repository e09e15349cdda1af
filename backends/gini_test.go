package backends_test

import (
	"context"
	"math"
	"testing"
	"time"

	"github.com/slimsat/slimsat/backends"
	"github.com/slimsat/slimsat/internal/engine/sat"
	"github.com/slimsat/slimsat/internal/testkit/brute"
	"github.com/slimsat/slimsat/wcnf"
)

type (
	giniLit uint32
	giniVar uint32
)

// giniStandIn has gini's signatures and its traps: literals count from 2,
// assumptions last for one call, Value panics on an unseen variable,
// and a conflict is unsafe until a new clause clears it.
type giniStandIn struct {
	engine          *sat.Solver
	maxVar          giniVar
	clause, assumed []wcnf.Lit
	conflict        bool
}

func newGiniStandIn() *giniStandIn { return &giniStandIn{engine: sat.New()} }

func (g *giniStandIn) see(m giniLit) wcnf.Lit {
	for ; g.maxVar < giniVar(m/2); g.maxVar++ {
		g.engine.NewVar()
	}
	return wcnf.Lit(m - 2)
}

func (g *giniStandIn) Add(m giniLit) {
	if m != 0 {
		g.clause = append(g.clause, g.see(m))
		return
	}
	g.engine.AddClause(g.clause...)
	g.clause, g.conflict = nil, false
}

func (g *giniStandIn) Assume(ms ...giniLit) {
	for _, m := range ms {
		g.assumed = append(g.assumed, g.see(m))
	}
}

func (g *giniStandIn) Try(time.Duration) int {
	if g.conflict {
		panic("internal error in solve")
	}
	status := g.engine.Solve(g.assumed, math.MaxInt32)
	g.assumed, g.conflict = nil, status == wcnf.Unsatisfiable
	return map[wcnf.Status]int{wcnf.Satisfiable: 1, wcnf.Unsatisfiable: -1}[status]
}

func (g *giniStandIn) Value(m giniLit) bool {
	return g.engine.Model()[:g.maxVar].Holds(wcnf.Lit(m - 2))
}

func (g *giniStandIn) Why(dst []giniLit) []giniLit {
	for _, l := range g.engine.Core() {
		dst = append(dst, giniLit(l+2))
	}
	return dst
}

func (g *giniStandIn) MaxVar() giniVar { return g.maxVar }

func TestGiniFindsTheOptimum(t *testing.T) {
	backend := backends.Gini(newGiniStandIn)
	defer backend.Close()
	for seed := range uint64(300) {
		f := brute.Formula(seed, 10)
		best, optimum := brute.Optimum(f)
		answer := solve(t, backend, backends.Problem{Formula: f, Work: ampleWork, Seed: seed})
		wantOptimum(t, f, answer, best != nil, optimum)
	}
}

// stuckGini never decides anything, and ends the run the first time it is asked.
type stuckGini struct {
	*giniStandIn
	cancel func()
}

func (g stuckGini) Try(time.Duration) int {
	g.cancel()
	return 0
}

func TestGiniStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	backend := backends.Gini(func() stuckGini { return stuckGini{newGiniStandIn(), cancel} })
	answer, err := backend.Solve(ctx, backends.Problem{Formula: choice(t), Work: ampleWork})
	if err != nil || answer.Status != wcnf.Unknown {
		t.Errorf("got %v, %v", answer.Status, err)
	}
}
