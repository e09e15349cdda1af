package incremental

import (
	"errors"
	"slices"

	"github.com/slimsat/slimsat/internal/engine/sat"
	"github.com/slimsat/slimsat/wcnf"
)

// A trial ends once only one in so many of its suspects is left, since a new one is then that much quicker.
const reloadDivisor = 4

// nobody stands for the suspect of a definition.
const nobody = -1

// trial leaves out one suspect after another. If the rest still conflict, it keeps only their core.
// If not, the suspect is needed, and flips of the model may show that others are: that is recursive
// model rotation (Belov and Marques-Silva, 2011). The solver's variable i selects suspect i.
type trial struct {
	oracle
	limits   Limits
	suspects []suspect
	cleared  []bool // by suspect
	left     int
	open     []wcnf.Lit // the selectors of those that are neither needed nor cleared

	// For rotation: each constraint as a soft one over the solver's variables, and its suspect or nobody.
	builder                 wcnf.Builder
	clauseOwners, sumOwners []int32
	tally                   *wcnf.Tally
}

func newTrial(p *Problem, suspects []suspect, limits Limits) *trial {
	t := &trial{oracle: oracle{Solver: sat.New()}, limits: limits, suspects: suspects, cleared: make([]bool, len(suspects)), left: len(suspects)}
	for _, s := range suspects {
		if selector := t.NewVar().Pos(); s.needed {
			t.AddClause(selector)
		} else {
			t.open = append(t.open, selector)
		}
	}
	for _, c := range p.definitions {
		if clause, sum := p.body(c); p.Weight(c) == wcnf.Hard { // or it was removed
			t.add(clause, sum, nobody)
		}
	}
	for i, s := range suspects {
		if limits.Context.Err() != nil {
			break // and the solver is never called
		}
		for _, c := range s.constraints {
			clause, sum := p.body(c)
			t.add(clause, sum, i)
		}
		if s.constraints == nil {
			t.add([]wcnf.Lit{s.assumption}, nil, i)
		}
	}
	return t
}

func (t *trial) add(clause []wcnf.Lit, sum *wcnf.Sum, owner int) {
	guard := sat.NoLit
	if owner != nobody {
		guard = wcnf.Var(owner).Pos()
	}
	if t.require(clause, sum, guard); sum == nil {
		t.builder.Add(1, t.lits[:len(clause)]...)
		t.clauseOwners = append(t.clauseOwners, int32(owner))
	} else {
		t.builder.AddSum(wcnf.Sum{Terms: t.terms, Min: sum.Min, Max: sum.Max, Parity: sum.Parity, Weight: 1})
		t.sumOwners = append(t.sumOwners, int32(owner))
	}
}

// shrink returns the suspects that are left when it ends, and whether all are needed.
func (t *trial) shrink() (left []suspect, minimal bool, err error) {
	// The first call leaves none out. It finds a core, and confirms that there is a conflict.
	status := t.solveUntil(t.limits.Context, t.open, t.limits.Work)
	if status == wcnf.Satisfiable {
		return nil, false, errors.New("internal error: the hard constraints have a solution, though a search or a trusted backend said that they have none")
	}
	for status != wcnf.Unknown {
		if status == wcnf.Unsatisfiable {
			t.keepOnly(t.Core())
		} else {
			t.rotate(int32(t.open[len(t.open)-1].Var()))
		}
		t.open = slices.DeleteFunc(t.open, func(l wcnf.Lit) bool { return t.cleared[l.Var()] || t.suspects[l.Var()].needed })
		if t.Charge(len(t.open)); len(t.open) == 0 || t.left < len(t.suspects)/reloadDivisor {
			break
		}
		status = t.solveUntil(t.limits.Context, t.open[:len(t.open)-1], t.limits.Work)
	}
	for i, s := range t.suspects {
		if !t.cleared[i] {
			left = append(left, s)
		}
	}
	return left, status != wcnf.Unknown && len(t.open) == 0, nil
}

// keepOnly clears the open suspects that are not in a core.
func (t *trial) keepOnly(core []wcnf.Lit) {
	core = slices.Sorted(slices.Values(core))
	for _, selector := range t.open {
		if !contains(core, selector) {
			t.cleared[selector.Var()], t.left = true, t.left-1
			t.AddClause(selector.Not())
		}
	}
}

// rotate takes the solver's model, which violates that suspect alone.
func (t *trial) rotate(culprit int32) {
	if t.tally != nil {
		for _, l := range t.tally.Values().AppendDiff(nil, t.Model()) {
			t.Charge(t.tally.Set(l))
		}
	} else if f, err := t.builder.Build(); err == nil { // with the selectors, the variables may be too many
		t.tally = wcnf.NewTally(f, t.Model())
	}
	t.convict(culprit)
}

// convict marks a suspect as needed. The tally violates it alone, and each flip that
// trades it for one other shows that one to be needed too.
func (t *trial) convict(culprit int32) {
	t.suspects[culprit].needed = true
	t.AddClause(wcnf.Var(culprit).Pos())
	if t.tally == nil || t.Ticks() >= t.limits.Work || t.limits.Context.Err() != nil {
		return
	}
	for _, l := range t.remedies(culprit) {
		t.Charge(2 * t.tally.Set(l))
		if next, ok := t.onlyViolated(); ok && !t.suspects[next].needed {
			t.convict(next)
		}
		t.tally.Set(l.Not())
	}
}

// remedies returns the flips of the variables of one violated constraint of a suspect. No other flip could satisfy it.
func (t *trial) remedies(culprit int32) (flips []wcnf.Lit) {
	f := t.tally.Formula()
	for _, c := range t.tally.Falsified() {
		if t.clauseOwners[c] == culprit {
			return f.Clause(int(c))
		}
	}
	for _, i := range t.tally.ViolatedSums() {
		if t.sumOwners[i] == culprit {
			for _, term := range f.Sum(int(i)).Terms {
				flips = append(flips, t.tally.Values().Lit(term.Lit.Var()).Not())
			}
			break
		}
	}
	return flips
}

// onlyViolated returns the suspect that the tally violates, if of those that are left it is just one.
func (t *trial) onlyViolated() (culprit int32, ok bool) {
	alone := func(violated []uint32, owners []int32) bool {
		t.Charge(len(violated))
		for _, c := range violated {
			switch owner := owners[c]; {
			case owner != nobody && t.cleared[owner]:
			case owner == nobody, ok && owner != culprit:
				return false
			default:
				culprit, ok = owner, true
			}
		}
		return true
	}
	if !alone(t.tally.Falsified(), t.clauseOwners) || !alone(t.tally.ViolatedSums(), t.sumOwners) {
		return 0, false
	}
	return culprit, ok
}
