package neighborhood

import (
	"math"
	"math/rand/v2"

	"github.com/slimsat/slimsat/internal/engine/sat"
	"github.com/slimsat/slimsat/wcnf"
)

const (
	// maxScanned is the most members of one group that are considered as alternatives.
	maxScanned = 4096
	// dependentsPerOption limits the variables outside groups, for each one inside.
	dependentsPerOption = 30
)

// decisionRule frees whole decisions. A group is a sum of which at most one term holds, its terms are
// options, and a true option is a decision: a job's machine, a task's start, a city's successor.
// The rule releases some decisions, frees useful alternatives to them, and then the variables
// outside groups that would freeze them: ranks, indicators and slack bits.
type decisionRule struct {
	release func(d *decisions, count int, rng *rand.Rand)
	// windowed keeps to the alternatives that load the sums in the window.
	windowed bool
}

// decisions is a region's state for its decision rules.
type decisions struct {
	*Region
	groups   []uint32
	isGroup  []bool     // by sum
	option   []wcnf.Lit // by variable, or NoLit
	weights  []float64  // by literal: the soft units that it falsifies
	excluder []uint32   // by variable: 1 + the group that last excluded it, which likely does again; or 0
	length   float64    // the mean of the groups

	released []wcnf.Var
	opened   marks // the groups of the released decisions, and empty ones
	window   marks // sums
	draws    []draw
}

func (r *Region) decisionsOf() *decisions {
	if r.decisions != nil {
		return r.decisions
	}
	f := r.formula
	d := &decisions{
		Region: r, isGroup: make([]bool, f.NumSums()), option: make([]wcnf.Lit, f.NumVars()), weights: make([]float64, 2*f.NumVars()),
		excluder: make([]uint32, f.NumVars()), opened: newMarks(f.NumSums()), window: newMarks(f.NumSums()),
	}
	for v := range d.option {
		d.option[v] = sat.NoLit
	}
	for i := range f.NumSums() {
		if sum := f.Sum(i); sum.IsGroup() {
			d.groups, d.isGroup[i], d.length = append(d.groups, uint32(i)), true, d.length+float64(len(sum.Terms))
			for _, t := range sum.Terms {
				d.option[t.Lit.Var()] = t.Lit
			}
		}
	}
	for c := range f.NumClauses() {
		if clause := f.Clause(c); len(clause) == 1 && !f.IsHard(c) {
			d.weights[clause[0].Not()] += float64(f.Weight(c))
		}
	}
	d.length /= float64(max(len(d.groups), 1))
	r.decisions, r.work = d, r.work+int64(f.NumClauses()+f.NumTerms())
	return d
}

func (decisionRule) Overhead() int64 { return 0 }

func (rule decisionRule) Select(r *Region, size int, rng *rand.Rand) {
	d := r.decisionsOf()
	if size >= len(r.free) || len(d.groups) == 0 {
		growth(primal).Select(r, size, rng)
		return
	}
	// The fewer alternatives each decision gets, the more decisions make a problem as hard.
	width := []int{3, 6, 16, maxScanned}[rng.IntN(4)]
	if rule.windowed {
		width = maxScanned
	}
	count := 2 + int(float64(size)/(3*math.Log2(1+min(float64(width), d.length, 64))))
	rule.release(d, min(count, len(d.groups)), rng)
	for _, g := range d.opened.listed {
		d.freeAlternatives(g, width, rule.windowed && len(d.window.listed) > 0, rng)
	}
	d.freeDependents(dependentsPerOption*(len(r.vars)+size), rng)
	r.freeDigits()
	d.released = d.released[:0]
	d.opened.clear()
	d.window.clear()
}

// decisionOf returns the true option of a group, if it has one.
func (d *decisions) decisionOf(group uint32) (v wcnf.Var, ok bool) {
	holding, _ := d.solution.SumTerms(group)
	if len(holding) == 0 {
		return 0, false
	}
	return d.formula.Sum(int(group)).Terms[holding[0]].Lit.Var(), true
}

// openGroup releases the decision of a group, and so opens every group that it is in.
func (d *decisions) openGroup(group uint32) {
	d.work += 2
	v, ok := d.decisionOf(group)
	if d.opened.add(group); !ok || d.free[v] {
		return
	}
	d.Free(v)
	d.released = append(d.released, v)
	for _, m := range d.index.SumsOf(v) {
		if d.work++; d.isGroup[m.Sum] {
			d.opened.add(m.Sum)
		}
	}
}

// admit opens the groups of v, and reports whether it has any.
func (d *decisions) admit(v wcnf.Var) bool {
	if d.option[v] == sat.NoLit {
		return false
	}
	for _, m := range d.index.SumsOf(v) {
		if d.work++; d.isGroup[m.Sum] {
			d.openGroup(m.Sum)
		}
	}
	return true
}

// price estimates what making l true would cost, by the linear relaxation once another rule has solved it.
func (d *decisions) price(l wcnf.Lit) float64 {
	switch x := d.relaxation; {
	case x == nil || !x.solved:
		return d.weights[l] - d.weights[l.Not()]
	case l.IsPos():
		return x.ReducedCost(l.Var())
	default:
		return -x.ReducedCost(l.Var())
	}
}

// viable reports whether no fixed decision excludes v.
func (d *decisions) viable(v wcnf.Var) bool {
	if last := d.excluder[v]; last != 0 && d.excludes(last-1) {
		d.work++
		return false
	}
	d.work += 8
	for _, m := range d.index.SumsOf(v) {
		if d.work++; d.isGroup[m.Sum] && d.excludes(m.Sum) {
			d.excluder[v] = m.Sum + 1
			return false
		}
	}
	return true
}

func (d *decisions) excludes(group uint32) bool {
	return !d.opened.has[group] && d.solution.SumValue(group) > 0
}

// freeAlternatives frees about the cheapest few viable options of a group.
func (d *decisions) freeAlternatives(group uint32, width int, windowed bool, rng *rand.Rand) {
	terms, least := d.formula.Sum(int(group)).Terms, math.Inf(1)
	d.draws = d.draws[:0]
	for k := range min(len(terms), maxScanned) {
		if len(terms) > maxScanned {
			k = rng.IntN(len(terms))
		}
		if l := terms[k].Lit; !d.solution.Values().Holds(l) && d.viable(l.Var()) && (!windowed || d.inWindow(l)) {
			d.draws, least = append(d.draws, draw{l.Var(), d.price(l)}), min(least, d.price(l))
		}
	}
	if len(d.draws) > width {
		const tie = 1e-3
		for i := range d.draws {
			d.draws[i].time = (d.draws[i].time - least + tie) * (0.3 + rng.ExpFloat64())
		}
		d.work += int64(8 * len(d.draws))
	}
	for _, alternative := range earliest(d.draws, width, rng) {
		d.Free(alternative.v)
	}
}

// freeDependents frees the variables outside groups that may have to follow the free ones.
func (d *decisions) freeDependents(size int, rng *rand.Rand) {
	follow := func(v wcnf.Var) {
		if d.option[v] == sat.NoLit && len(d.vars) < size {
			d.Free(v)
		}
	}
	followClause := func(c uint32) {
		d.work += int64(1 + len(d.formula.Clause(int(c)))/2)
		for _, l := range d.formula.Clause(int(c)) {
			follow(l.Var())
		}
	}
	for next, followed := 0, 0; next < len(d.vars) && len(d.vars) < size; next++ {
		v := d.vars[next]
		l := d.option[v]
		for _, m := range d.index.SumsOf(v) {
			if d.work++; !d.isGroup[m.Sum] && (l != sat.NoLit || d.drags(m, v)) && d.scanned.add(d.sumMark(m.Sum)) {
				d.visitSum(m.Sum, rng, follow)
			}
		}
		for ; followed < len(d.open); followed++ {
			followClause(d.open[followed])
		}
		if l == sat.NoLit || !d.solution.Values().Holds(l) {
			continue
		}
		// What a decision has implied, alone or with another, may be given up with it.
		for _, c := range d.index.Of(l.Not()) {
			if d.work++; d.solution.TrueCount(c) == 1 && len(d.formula.Clause(int(c))) <= 3 {
				followClause(c)
			}
		}
	}
}

// drags reports whether a change of v is likely to need others in one of its sums.
func (d *decisions) drags(m wcnf.Membership, v wcnf.Var) bool {
	return len(d.formula.Sum(int(m.Sum)).Terms) <= sumSample || d.blocks(m, v)
}
