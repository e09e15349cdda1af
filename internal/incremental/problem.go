// Package incremental holds a problem that changes between solves, and the
// searches on it that are worth keeping across a change.
package incremental

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/slimsat/slimsat/wcnf"
)

// Problem is a list of constraints that can grow, and whose weights can change.
// A change that fails leaves it as it was. The zero value is empty.
type Problem struct {
	numVars     int
	constraints []constraint
	lits        []wcnf.Lit
	sums        []wcnf.Sum
	numTerms    int
	priorities  []int   // by constraint; those beyond its end have 0
	levels      []level // highest priority first
	definitions []int   // ascending; see wcnf.Formula.IsDefinition

	version     int // counts the changes
	relaxations int // those that may lower a cost
	removals    int // those that took a hard constraint out
	changes     changes
}

// A constraint is a stretch of Problem.lits, or one of Problem.sums.
type constraint struct {
	weight uint64
	start  uint32
	size   int32 // or isSum, or isRemoved
}

const isSum, isRemoved = -1, -2

// A level is the soft constraints of one priority.
type level struct {
	priority, members int
	weight            uint64
}

var (
	errTotal = errors.New("the soft weights of one priority would sum to 2^64-1 or more")
	errSize  = errors.New("the problem would have 2^31 or more constraints or literals")
)

// NumVars returns the number of variables, used or not.
func (p *Problem) NumVars() int { return p.numVars }

// Len returns the number of constraints ever added. They are numbered from 0.
func (p *Problem) Len() int { return len(p.constraints) }

// Size returns the literals and terms: the ticks of one pass.
func (p *Problem) Size() int { return len(p.lits) + p.numTerms }

// Declare makes the problem have at least that many variables.
func (p *Problem) Declare(numVars int) {
	if numVars > p.numVars {
		p.numVars = numVars
		p.version++
	}
}

// AddClause adds a clause at priority 0. Its weight is wcnf.Hard, or at most wcnf.MaxWeight.
func (p *Problem) AddClause(weight uint64, lits []wcnf.Lit) error {
	if err := p.checkRoom(1, len(lits), softPart(weight)); err != nil {
		return err
	}
	p.appendClause(weight, lits)
	return nil
}

// AddSum is AddClause for a sum in normal form, which it keeps.
func (p *Problem) AddSum(sum wcnf.Sum) error {
	if err := p.checkRoom(1, len(sum.Terms), softPart(sum.Weight)); err != nil {
		return err
	}
	p.appendSum(sum)
	return nil
}

// AddFormula adds the variables of f, its clauses, and then its sums.
func (p *Problem) AddFormula(f *wcnf.Formula) error {
	if err := p.checkRoom(f.NumClauses()+f.NumSums(), f.NumLits()+f.NumTerms(), f.SoftWeight()); err != nil {
		return err
	}
	p.Declare(f.NumVars())
	for c := 0; f.NumInputVars() < f.NumVars() && c < f.NumClauses()+f.NumSums(); c++ {
		if f.IsDefinition(c) {
			p.definitions = append(p.definitions, p.Len()+c)
		}
	}
	p.constraints, p.lits = slices.Grow(p.constraints, spacious(f.NumClauses()+f.NumSums())), slices.Grow(p.lits, spacious(f.NumLits()))
	for c := range f.NumClauses() {
		p.appendClause(f.Weight(c), f.Clause(c))
	}
	for i := range f.NumSums() {
		p.appendSum(*f.Sum(i))
	}
	return nil
}

// spacious leaves room for a few more, so that the first change copies nothing.
func spacious(n int) int { return n + n/64 }

func softPart(weight uint64) uint64 {
	if weight == wcnf.Hard {
		return 0
	}
	return weight
}

func (p *Problem) checkRoom(constraints, size int, weight uint64) error {
	switch {
	case p.Len()+constraints >= math.MaxInt32 || p.Size()+size >= math.MaxInt32:
		return errSize
	case weight > p.room(0):
		return errTotal
	}
	return nil
}

func (p *Problem) appendClause(weight uint64, lits []wcnf.Lit) {
	for _, l := range lits {
		p.numVars = max(p.numVars, int(l.Var())+1)
	}
	p.append(constraint{weight, uint32(len(p.lits)), int32(len(lits))})
	p.lits = append(p.lits, lits...)
}

func (p *Problem) appendSum(sum wcnf.Sum) {
	for _, t := range sum.Terms {
		p.numVars = max(p.numVars, int(t.Lit.Var())+1)
	}
	p.append(constraint{sum.Weight, uint32(len(p.sums)), isSum})
	p.sums, p.numTerms = append(p.sums, sum), p.numTerms+len(sum.Terms)
}

func (p *Problem) append(c constraint) {
	if p.constraints = append(p.constraints, c); c.weight != wcnf.Hard {
		p.join(0, c.weight)
	}
	p.version++
}

// Weight returns the weight of constraint c: wcnf.Hard for a hard one, and 0 for one that was removed.
func (p *Problem) Weight(c int) uint64 { return p.constraints[c].weight }

// Priority returns the priority of soft constraint c.
func (p *Problem) Priority(c int) int {
	if c < len(p.priorities) {
		return p.priorities[c]
	}
	return 0
}

// Check returns an error unless the problem has a constraint c.
func (p *Problem) Check(c int) error {
	switch {
	case c < 0 || c >= p.Len():
		return fmt.Errorf("there is no constraint %d", c)
	case p.constraints[c].size == isRemoved:
		return fmt.Errorf("constraint %d was removed", c)
	}
	return nil
}

// Reweigh gives soft constraint c a weight of at most wcnf.MaxWeight, and a priority.
func (p *Problem) Reweigh(c int, weight uint64, priority int) error {
	oldWeight, oldPriority := p.Weight(c), p.Priority(c)
	room := p.room(priority)
	if priority == oldPriority {
		room += oldWeight
	}
	switch {
	case oldWeight == wcnf.Hard:
		return fmt.Errorf("constraint %d is hard, so it has no weight or priority", c)
	case weight > room:
		return errTotal
	case weight == oldWeight && priority == oldPriority:
		return nil
	}
	if p.changes.note(c); weight < oldWeight || priority != oldPriority {
		p.relaxations++
	}
	p.leave(oldPriority, oldWeight)
	p.join(priority, weight)
	if p.constraints[c].weight = weight; priority != oldPriority {
		p.priorities = grown(p.priorities, c+1)
		p.priorities[c] = priority
	}
	p.version++
	return nil
}

// Remove takes constraint c out for good.
func (p *Problem) Remove(c int) {
	if p.Weight(c) == wcnf.Hard {
		p.removals++
	} else {
		p.leave(p.Priority(c), p.Weight(c))
	}
	p.constraints[c] = constraint{size: isRemoved}
	p.relaxations++
	p.version++
}

// Priorities returns those that soft constraints have, highest first; or else 0 alone.
func (p *Problem) Priorities() []int {
	priorities := make([]int, max(len(p.levels), 1))
	for i, l := range p.levels {
		priorities[i] = l.priority
	}
	return priorities
}

func (p *Problem) levelOf(priority int) (i int, exists bool) {
	return slices.BinarySearchFunc(p.levels, priority, func(l level, priority int) int { return cmp.Compare(priority, l.priority) })
}

// room returns the weight that a priority can still take.
func (p *Problem) room(priority int) uint64 {
	if i, exists := p.levelOf(priority); exists {
		return wcnf.MaxTotalWeight - p.levels[i].weight
	}
	return wcnf.MaxTotalWeight
}

func (p *Problem) join(priority int, weight uint64) {
	i, exists := p.levelOf(priority)
	if !exists {
		p.levels = slices.Insert(p.levels, i, level{priority: priority})
	}
	p.levels[i].members++
	p.levels[i].weight += weight
}

func (p *Problem) leave(priority int, weight uint64) {
	i, _ := p.levelOf(priority)
	p.levels[i].weight -= weight
	if p.levels[i].members--; p.levels[i].members == 0 {
		p.levels = slices.Delete(p.levels, i, i+1)
	}
}

// body returns the literals of constraint c, or else its sum, whose own weight is stale.
func (p *Problem) body(c int) ([]wcnf.Lit, *wcnf.Sum) {
	k := p.constraints[c]
	if k.size == isSum {
		return nil, &p.sums[k.start]
	}
	return p.lits[k.start : k.start+uint32(max(k.size, 0))], nil
}

func holds(clause []wcnf.Lit, sum *wcnf.Sum, a wcnf.Assignment) bool {
	if sum != nil {
		return sum.Violation(sum.Value(a)) == 0
	}
	return a.Satisfies(clause)
}

// changes is the constraints that have got another weight, and where the new ones begin.
type changes struct {
	reweighed []int
	known     int
}

// manyChanges is more than are worth a search of their own each.
const manyChanges = 1000

func (c *changes) note(constraint int) {
	if len(c.reweighed) < manyChanges {
		c.reweighed = append(c.reweighed, constraint)
	}
}

// touched returns the variables of the soft constraints that are new or have changed, or nil if those are many.
func (p *Problem) touched() (vars []wcnf.Var) {
	changed := p.changes.reweighed
	for c := p.changes.known; c < p.Len() && len(changed) < manyChanges; c++ {
		if p.Weight(c) != wcnf.Hard {
			changed = append(changed, c)
		}
	}
	if len(changed) == manyChanges {
		return nil
	}
	for _, c := range changed {
		clause, sum := p.body(c)
		for _, l := range clause {
			vars = append(vars, l.Var())
		}
		for i := 0; sum != nil && i < len(sum.Terms); i++ {
			vars = append(vars, sum.Terms[i].Lit.Var())
		}
	}
	return vars
}

// grown returns s with at least that length, filled up with zeros.
func grown[S ~[]T, T any](s S, length int) S {
	if length <= len(s) {
		return s
	}
	return append(s, make(S, length-len(s))...)
}
