package incumbent

import "github.com/slimsat/slimsat/wcnf"

// partition is the scratch space of Absorb.
type partition struct {
	state   []uint8 // by variable
	visited []bool  // by clause
	clauses []uint32
	part    []wcnf.Lit
	sums    sumLinks
}

// The states of a variable.
const (
	same uint8 = iota
	differs
	placed // it differs, and its part is known
)

// Absorb splits the differences between a and the best solution into parts that share
// no clause or sum at stake, and takes over each part that does no harm. This is partition
// crossover (Tinós, Whitley and Chicano, 2015). It profits from an assignment that is
// better in one place, however bad or infeasible it is elsewhere.
func (in *Incumbent) Absorb(a wcnf.Assignment) Verdict {
	return in.judge(func(v *Verdict) {
		if in.tally == nil {
			in.begin(a, v)
			return
		}
		p := &in.parts
		if p.state == nil {
			p.state, p.visited = make([]uint8, in.formula.NumVars()), make([]bool, in.formula.NumClauses())
		}
		in.diff = in.tally.Values().AppendDiff(in.diff[:0], a)
		for _, l := range in.diff {
			p.state[l.Var()] = differs
		}
		if in.formula.NumSums() > 0 {
			in.linkSums(v)
		}
		for _, l := range in.diff {
			if p.state[l.Var()] == differs && in.growPart(l, a, v) {
				in.apply(p.part, v)
			}
		}
		for _, l := range in.diff {
			p.state[l.Var()] = same
		}
		for _, c := range p.clauses {
			p.visited[c] = false
		}
		p.clauses = p.clauses[:0]
	})
}

// growPart collects the part that contains first, and reports whether it does no harm.
func (in *Incumbent) growPart(first wcnf.Lit, a wcnf.Assignment, v *Verdict) bool {
	p, f, index := &in.parts, in.formula, in.formula.Occurrences()
	p.part, p.state[first.Var()] = append(p.part[:0], first), placed
	var gain, loss uint64
	feasible := true
	for i := 0; i < len(p.part); i++ {
		for _, m := range index.SumsOf(p.part[i].Var()) {
			won, lost, holds := in.joinSum(m.Sum)
			gain, loss, feasible = gain+won, loss+lost, feasible && holds
		}
		for _, c := range index.OfVar(p.part[i].Var()) {
			v.Work++
			if p.visited[c] {
				continue
			}
			p.visited[c], p.clauses = true, append(p.clauses, c)
			clause := f.Clause(int(c))
			v.Work += int64(len(clause))
			if !p.atStake(clause, a) {
				continue
			}
			for _, l := range clause {
				if p.state[l.Var()] == differs {
					p.part, p.state[l.Var()] = append(p.part, a.Lit(l.Var())), placed
				}
			}
			switch before, after := in.tally.TrueCount(c) > 0, a.Satisfies(clause); {
			case after && !before:
				gain += f.Weight(int(c))
			case before && !after && f.IsHard(int(c)):
				feasible = false
			case before && !after:
				loss += f.Weight(int(c))
			}
		}
	}
	return feasible && gain >= loss
}

// atStake reports whether no literal satisfies the clause in both assignments.
func (p *partition) atStake(clause []wcnf.Lit, a wcnf.Assignment) bool {
	for _, l := range clause {
		if p.state[l.Var()] == same && a.Holds(l) {
			return false
		}
	}
	return true
}
