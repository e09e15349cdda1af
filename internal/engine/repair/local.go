package repair

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/slimsat/slimsat/internal/engine/sat"
	"github.com/slimsat/slimsat/wcnf"
)

const (
	// Up to this many violated constraints are repaired one by one, each in up to so many ways.
	fewViolations, maxWays = 32, 4
	// One part in so many of the budget may go into making the repairs cheap.
	leisureDivisor = 3
	// A repair gets at most this many ticks for that, and this many passes over the formula.
	maxAllowance, allowancePasses = 4_000_000, 20
	// A way's trial is one part in so many of the allowance. Most of the gain comes that early.
	trialDivisor = 10
)

// Locally is Nearest for an assignment that is wrong in few places, and it minds the cost. Beyond one pass,
// its work depends on the size of the part that has to change. f must be normalised.
func Locally(ctx context.Context, f *wcnf.Formula, values wcnf.Assignment, budget int64) (wcnf.Assignment, int64) {
	p := &patch{
		Solver: sat.New(), ctx: ctx, formula: f, index: f.Occurrences(), values: append(wcnf.Assignment{}, values...),
		inner: make([]wcnf.Var, f.NumVars()), closed: make([]bool, f.NumClauses()+f.NumSums()), spent: int64(f.NumClauses() + f.NumTerms()),
	}
	if deadline, ok := ctx.Deadline(); ok { // ticks may be slow, and a cheap repair of some is worth nothing without the rest
		p.hurry = time.Now().Add(time.Until(deadline) * 2 / 3)
	}
	var violated []int
	for c := range p.closed {
		if p.violates(c) {
			p.closed[c], violated = true, append(violated, c)
		}
	}
	end, leisureEnd := p.spent+budget, p.spent+budget/leisureDivisor
	for len(violated) > 0 {
		batch := violated[:1]
		if len(violated) > fewViolations {
			batch = violated
		}
		flips, ok := p.cheapest(batch, len(violated)/len(batch), end, leisureEnd)
		if !ok {
			return nil, p.spent
		}
		p.flip(flips)
		violated = slices.DeleteFunc(violated, func(c int) bool {
			p.closed[c] = p.violates(c)
			return !p.closed[c]
		})
	}
	return p.values, p.spent
}

func (p *patch) hurried() bool { return !p.hurry.IsZero() && time.Now().After(p.hurry) }

func (p *patch) violates(c int) bool {
	f := p.formula
	if c < f.NumClauses() {
		return f.IsHard(c) && !p.values.Satisfies(f.Clause(c))
	}
	sum := f.Sum(c - f.NumClauses())
	return sum.Violation(sum.Value(p.values)) > 0
}

func (p *patch) flip(vars []wcnf.Var) {
	for _, v := range vars {
		p.values[v] = !p.values[v]
	}
}

// cheapest returns flips that satisfy some violated constraints and violate no other. For one clause it gives
// a few of its literals a trial, since the nearest repair may be far from the cheapest, and goes on with the best.
func (p *patch) cheapest(batch []int, waiting int, end, leisureEnd int64) (best []wcnf.Var, ok bool) {
	var ways []wcnf.Lit
	if c := batch[0]; len(batch) == 1 && c < p.formula.NumClauses() {
		ways = p.formula.Clause(c)[:min(len(p.formula.Clause(c)), maxWays)]
	}
	allowance := min((leisureEnd-p.spent)/int64(2*waiting), maxAllowance, allowancePasses*int64(p.formula.NumLits()+p.formula.NumTerms()))
	if p.hurried() {
		ways, allowance = nil, 0
	}
	least, chosen := math.Inf(1), sat.NoLit
	for _, l := range ways {
		if flips, price, found := p.solve(batch, l, allowance/trialDivisor, allowance/trialDivisor); found && price < least {
			best, least, chosen, ok = flips, price, l, true
		}
	}
	if ok {
		meanWeight := float64(p.formula.SoftWeight()+1) / float64(p.formula.NumSoft()+1)
		worth := min(least/meanWeight, 1) // a cheap repair has little to gain
		if worth*trialDivisor < 2 {
			return best, true
		}
		allowance = int64(worth * float64(allowance))
	}
	if flips, price, found := p.solve(batch, chosen, end-p.spent, allowance); found && price < least {
		return flips, true
	}
	return best, ok
}
