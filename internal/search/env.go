package search

import (
	"context"
	"math"
	"math/rand/v2"
	"sync"
	"time"

	"github.com/slimsat/slimsat/incumbent"
	"github.com/slimsat/slimsat/internal/presolve/simplify"
	"github.com/slimsat/slimsat/internal/search/params"
	"github.com/slimsat/slimsat/wcnf"
)

// LargeFormula is the number of literals from which memory and the cache start to matter. It decides what
// is shared or copied, and from where a search's price rises; it takes no search away.
const LargeFormula = 800_000

// Env is all that a search may touch. The searches of one thread share it and take turns.
// Its formula never changes: a changed problem gets a new Env, and its searches are created anew.
type Env struct {
	Context context.Context
	// Formula is normalised: no empty clause, no repeated variable, no soft sum.
	Formula *wcnf.Formula
	// Input is the problem as it was given, and Reduction the way from there to Formula.
	Input     *wcnf.Formula
	Reduction *simplify.Reduction
	// Nest, which only a session sets, runs the whole pipeline but for some searches on a sub-problem.
	// origin returns the variable of Input that one of f stands for.
	Nest func(f *wcnf.Formula, origin func(wcnf.Var) wcnf.Var, without ...string) Pipeline
	*Account
	Rand   *rand.Rand
	Params *params.All
	Warn   func(message string)
	// Repeatable says that the run has a work limit, so that no choice may depend on the time.
	Repeatable bool
	// SecondsLeft returns how long the run has to go, on the clock of Seconds. A sub-problem has no end of its own.
	SecondsLeft func() float64
	// Helper says that another thread does all the work whose gains would not add up.
	Helper bool

	shared map[string]any
	common *sync.Map
}

var defaults = params.All{}.Resolved()

// NewEnv returns an environment without a solution, and with the default parameters, which it
// shares with others. It is all that a test of one search needs.
func NewEnv(ctx context.Context, f *wcnf.Formula, seed uint64) *Env {
	root := Env{Context: ctx, Formula: f, Account: &Account{incumbent: incumbent.New(f)}, Params: defaults, Warn: func(string) {}, common: new(sync.Map)}
	root.SecondsLeft = func() float64 { return math.Inf(1) }
	return root.Fork(seed, 0)
}

// Fork returns the environment of another thread, on the same formula and incumbent.
func (e Env) Fork(seed, thread uint64) *Env {
	e.Account, e.Rand, e.shared = &Account{incumbent: e.incumbent}, rand.New(rand.NewPCG(seed, thread)), map[string]any{}
	return &e
}

// Sub returns an environment for a sub-problem, with an incumbent of its own.
func (e *Env) Sub(f *wcnf.Formula) *Env {
	sub := NewEnv(e.Context, f, e.Rand.Uint64())
	sub.Params, sub.Warn, sub.Repeatable = e.Params, e.Warn, e.Repeatable
	return sub
}

// Done reports whether the run has ended, or the incumbent is proved optimal.
func (e *Env) Done() bool { return e.Context.Err() != nil || e.Bound >= e.Cost() }

// IsLarge reports whether the formula is above LargeFormula.
func (e *Env) IsLarge() bool { return Size(e.Formula) > LargeFormula }

// Excess returns how many times a size is that of a large formula, or 1 if it is less.
func Excess(size int) float64 { return max(float64(size)/LargeFormula, 1) }

// IsRushed reports whether a large formula's run has too little time left for a search to get far on the whole of it.
func (e *Env) IsRushed() bool {
	const passes = 100
	return e.IsLarge() && e.SecondsLeft()*TicksPerSecond < passes*float64(Size(e.Formula))
}

// WholePrice returns what a pass over f is reckoned to cost a search that keeps a copy of it, in ticks, at a solution
// of that cost. On a large formula such a search is slow and doubles the memory, so the price rises far above the truth.
// It rises faster the more clauses the solution falsifies, since each takes a core or a call.
func WholePrice(f *wcnf.Formula, cost uint64) float64 {
	const manyFalsified = 5000 // about the most that SAT search can work through in a minute
	size := Size(f) + f.NumSoft()
	excess := Excess(size)
	return float64(size) * math.Pow(excess, 3) * math.Pow(max(ReckonFalsified(f, cost)/manyFalsified, 1), min(excess-1, 1))
}

// ReckonFalsified returns how many soft clauses of the mean weight make up a cost.
func ReckonFalsified(f *wcnf.Formula, cost uint64) float64 {
	return min(float64(cost)/float64(f.SoftWeight()+1), 1) * float64(f.NumSoft())
}

// Size returns the literals and terms of f: the ticks of one pass.
func Size(f *wcnf.Formula) int { return f.NumLits() + f.NumTerms() }

// Seconds returns the price of some work. The time taken is the true one, since a tick costs
// more on a formula that overflows the cache; but a run that must repeat can only read the ticks.
func Seconds(repeatable bool, work int64, took time.Duration) float64 {
	if repeatable {
		return float64(work) / TicksPerSecond
	}
	return took.Seconds()
}

// Shared returns the thread's one value of that name, such as a SAT solver that several searches use.
func Shared[T any](e *Env, name string, create func(*Env) T) T {
	if !e.Holds(name) {
		e.shared[name] = create(e)
	}
	return e.shared[name].(T)
}

// Holds reports whether a shared value exists.
func (e *Env) Holds(name string) bool { return e.shared[name] != nil }

// Forget frees a shared value.
func (e *Env) Forget(name string) { delete(e.shared, name) }

// Common returns the one value of that name among all threads. The first to ask creates it.
func Common[T any](e *Env, name string, create func() T) T {
	once, _ := e.common.LoadOrStore(name, sync.OnceValue(create))
	return once.(func() T)()
}
