package repair

import (
	"context"
	"slices"

	"github.com/slimsat/slimsat/internal/engine/sat"
	"github.com/slimsat/slimsat/wcnf"
)

const (
	// Up to this many violated constraints are repaired one by one, each in up to so many ways.
	fewViolations, maxWays = 32, 4
	// Each round frees at least one part in so many more variables, so that the rounds are few.
	growthDivisor = 4
	betweenPolls = 1_000_000 // ticks
)

// patch is a SAT solver that holds only the hard constraints of its free variables. Their other
// variables are assumed to keep their values, and are freed as they turn up in cores.
// Constraints are numbered with the sums after the clauses.
type patch struct {
	*sat.Solver
	ctx     context.Context
	formula *wcnf.Formula
	index   *wcnf.Occurrences
	values  wcnf.Assignment
	spent   int64 // before the solver was last reset

	vars   []wcnf.Var // by the solver's variable
	inner  []wcnf.Var // the inverse, plus 1
	kept   []wcnf.Lit // the assumptions
	costly []wcnf.Var // the free variables that satisfy a soft clause
	closed []bool     // by constraint: it is loaded, or waits for a repair of its own
	loaded []int
	lits   []wcnf.Lit
}

// Locally is Nearest for an assignment that is wrong in few places. Beyond one pass, it costs
// about the size of the part that has to change. f must be normalised.
func Locally(ctx context.Context, f *wcnf.Formula, values wcnf.Assignment, budget int64) (wcnf.Assignment, int64) {
	p := &patch{
		Solver: sat.New(), ctx: ctx, formula: f, index: f.Occurrences(), values: append(wcnf.Assignment{}, values...),
		inner: make([]wcnf.Var, f.NumVars()), closed: make([]bool, f.NumClauses()+f.NumSums()), spent: int64(f.NumClauses() + f.NumTerms()),
	}
	var violated []int
	for c := range p.closed {
		if p.violates(c) {
			p.closed[c], violated = true, append(violated, c)
		}
	}
	budget += p.spent
	for len(violated) > 0 {
		batch := violated[:1]
		if len(violated) > fewViolations {
			batch = violated
		}
		flips, ok := p.cheapest(batch, budget)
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

// cheapest returns flips that satisfy some violated constraints and violate no other. For one
// clause it also tries a few of its literals, since the nearest repair may be far from the cheapest.
func (p *patch) cheapest(batch []int, end int64) (best []wcnf.Var, ok bool) {
	before := p.spent
	best, ok = p.solve(batch, sat.NoLit, end)
	if !ok || len(batch) > 1 || batch[0] >= p.formula.NumClauses() || len(p.formula.Clause(batch[0])) == 1 {
		return best, ok
	}
	clause, least := p.formula.Clause(batch[0]), p.price(best)
	allowance := max(p.spent-before, (end-p.spent)/(fewViolations*maxWays))
	for _, l := range clause[:min(len(clause), maxWays)] {
		if flips, ok := p.solve(batch, l, min(p.spent+allowance, end)); ok {
			if price := p.price(flips); price < least {
				best, least = flips, price
			}
		}
	}
	return best, true
}

// price returns about what some flips add to the cost.
func (p *patch) price(flips []wcnf.Var) float64 {
	var softs []uint32
	for _, v := range flips {
		for _, c := range p.index.OfVar(v) {
			if p.spent++; !p.formula.IsHard(int(c)) {
				softs = append(softs, c)
			}
		}
	}
	slices.Sort(softs)
	softs = slices.Compact(softs)
	cost := func() (sum float64) {
		for _, c := range softs {
			if !p.values.Satisfies(p.formula.Clause(int(c))) {
				sum += float64(p.formula.Weight(int(c)))
			}
		}
		return sum
	}
	before := cost()
	p.flip(flips)
	defer p.flip(flips)
	return cost() - before
}

// solve returns flips that satisfy the batch, and make l true unless it is sat.NoLit. It gives up when spent reaches end.
func (p *patch) solve(batch []int, l wcnf.Lit, end int64) (flips []wcnf.Var, ok bool) {
	defer p.clear()
	for _, c := range batch {
		p.add(c)
	}
	if l != sat.NoLit {
		p.AddClause(p.lit(l))
	}
	for p.ctx.Err() == nil && p.spent+p.Ticks() < end {
		for _, v := range p.costly { // so that they are the last to give way
			p.Promote(v)
		}
		switch status := p.Solve(p.kept, min(end-p.spent-p.Ticks(), betweenPolls)); {
		case status == wcnf.Satisfiable:
			for i, value := range p.Model() {
				if v := p.vars[i]; value != p.values[v] {
					flips = append(flips, v)
				}
			}
			return flips, true
		case status == wcnf.Unknown:
			continue
		case len(p.Core()) == 0:
			return nil, false
		}
		blamed := slices.Clone(p.Core())
		p.kept = without(p.kept, blamed)
		oldest := min(max((len(p.vars)-len(p.kept))/growthDivisor-len(blamed), 0), len(p.kept))
		blamed, p.kept = append(blamed, p.kept[:oldest]...), p.kept[oldest:]
		for _, l := range blamed {
			p.free(l.Var())
		}
	}
	return nil, false
}

// clear empties the solver.
func (p *patch) clear() {
	for _, v := range p.vars {
		p.inner[v] = 0
	}
	for _, c := range p.loaded {
		p.closed[c] = false
	}
	p.spent += p.Ticks()
	p.vars, p.kept, p.costly, p.loaded = p.vars[:0], p.kept[:0], p.costly[:0], p.loaded[:0]
	p.Reset()
}

// free loads the hard constraints of one of the solver's variables.
func (p *patch) free(inner wcnf.Var) {
	v := p.vars[inner]
	load := func(c int) {
		if p.Charge(2); !p.closed[c] {
			p.closed[c], p.loaded = true, append(p.loaded, c)
			p.add(c)
		}
	}
	for _, c := range p.index.OfVar(v) {
		if p.formula.IsHard(int(c)) {
			load(int(c))
		}
	}
	for _, m := range p.index.SumsOf(v) {
		load(p.formula.NumClauses() + int(m.Sum))
	}
	if slices.ContainsFunc(p.index.Of(p.values.Lit(v)), func(c uint32) bool { return !p.formula.IsHard(int(c)) }) {
		p.costly = append(p.costly, inner)
	}
}

func (p *patch) add(c int) {
	f := p.formula
	if c < f.NumClauses() {
		p.lits = p.lits[:0]
		for _, l := range f.Clause(c) {
			p.lits = append(p.lits, p.lit(l))
		}
		p.AddClause(p.lits...)
		return
	}
	sum := *f.Sum(c - f.NumClauses())
	sum.Terms = slices.Clone(sum.Terms)
	for i, t := range sum.Terms {
		sum.Terms[i].Lit = p.lit(t.Lit)
	}
	p.AddSum(&sum, sat.NoLit)
}

// lit returns the solver's literal. Every decision keeps the old value, so a variable changes only if it is forced to.
func (p *patch) lit(l wcnf.Lit) wcnf.Lit {
	v := l.Var()
	if p.inner[v] == 0 {
		old := p.NewVar().Lit(p.values[v])
		p.inner[v], p.vars, p.kept = old.Var()+1, append(p.vars, v), append(p.kept, old)
		p.Prefer(old)
	}
	return (p.inner[v] - 1).Lit(l.IsPos())
}
