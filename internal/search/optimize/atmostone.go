package optimize

import (
	"slices"

	"github.com/slimsat/slimsat/internal/engine/sat"
	"github.com/slimsat/slimsat/wcnf"
)

// probeCalls is the budget for probing, and again for finding the sets, in optional oracle calls.
const probeCalls = 32

// adaptAtMostOnes finds sets of goals of which at most one can hold, as RC2 does.
// All but one of a set must be paid for, which saves a core for each.
func (s *CoreGuided) adaptAtMostOnes() {
	native, ok := s.oracle.(*sat.Solver)
	if !ok {
		return
	}
	rivals := s.rivals(native)
	var order []int32
	for g := range rivals {
		if len(rivals[g]) > 0 {
			order = append(order, int32(g))
		}
	}
	byDegree := func(a, b int32) int { return len(rivals[a]) - len(rivals[b]) }
	slices.SortStableFunc(order, byDegree)
	limit := native.Ticks() + probeCalls*s.effort.perCall // with distinct weights, the work is cubic
	for _, g := range order {
		for s.goals[g].weight > 0 && native.Ticks() < limit {
			set := s.clique(native, g, rivals)
			if len(set) == 1 {
				break
			}
			s.chargeAllButOne(set)
		}
	}
}

// rivals lists, for each goal, the goals that it excludes by unit propagation, in order.
func (s *CoreGuided) rivals(native *sat.Solver) [][]int32 {
	rivals := make([][]int32, len(s.goals))
	limit := native.Ticks() + probeCalls*s.effort.perCall
	for g := 0; g < len(s.goals) && native.Ticks() < limit; g++ {
		if s.goals[g].weight == 0 {
			continue
		}
		for _, l := range native.Probe(s.goals[g].lit) {
			if int(l.Var()) < len(s.goalOf) && s.goal(l).lit == l.Not() && s.goal(l).weight > 0 {
				h := s.goalOf[l.Var()]
				rivals[g], rivals[h] = append(rivals[g], h), append(rivals[h], int32(g))
				native.Charge(8)
			}
		}
	}
	for g := range rivals {
		slices.Sort(rivals[g])
		rivals[g] = slices.Compact(rivals[g])
	}
	return rivals
}

// clique greedily grows a set of mutual rivals that still have weight.
func (s *CoreGuided) clique(native *sat.Solver, g int32, rivals [][]int32) []int32 {
	set := []int32{g}
	for _, h := range rivals[g] {
		friendly := func(member int32) bool {
			_, found := slices.BinarySearch(rivals[h], member)
			native.Charge(2)
			return !found
		}
		if s.goals[h].weight > 0 && !slices.ContainsFunc(set, friendly) {
			set = append(set, h)
		}
	}
	native.Charge(len(rivals[g]) / 2)
	return set
}

// chargeAllButOne replaces the set's common weight by one goal, that some member holds.
func (s *CoreGuided) chargeAllButOne(set []int32) {
	least := s.goals[set[0]].weight
	for _, g := range set {
		least = min(least, s.goals[g].weight)
	}
	some := s.oracle.NewVar().Pos()
	clause := []wcnf.Lit{some.Not()}
	for _, g := range set {
		s.goals[g].weight -= least
		clause = append(clause, s.goals[g].lit)
	}
	s.oracle.AddClause(clause...)
	s.bound += uint64(len(set)-1) * least
	s.addGoal(goal{lit: some, weight: least})
}
