package evolve

import (
	"fmt"
	"testing"
)

func (a *arena) weights() string {
	var weights []int32
	for c := range uint32(a.formula.NumClauses()) {
		weights = append(weights, a.engine.Weight(c))
	}
	return fmt.Sprint(weights)
}

func TestSAWRaisesWhatIsFalsified(t *testing.T) {
	s := create[*sawea](t, "sawea", "h 1; h -1; 3 2; 5 -2")
	s.at("00")
	s.saw.raiseFalsified()
	want(t, "weights", s.weights(), "[2 1 6 5]")
}

func TestSAWEAAdaptsEvery250Evaluations(t *testing.T) {
	s := create[*sawea](t, "sawea", "h 1; h -1", "sawea.offspring=10")
	s.at("0")
	for range 24 {
		s.step()
	}
	want(t, "weights after 240", s.weights(), "[1 1]")
	s.step() // the 25th flip leaves the variable true
	want(t, "weights after 250", s.weights(), "[1 2]")
	want(t, "flips", s.flips, 250)
}

func TestSAWEAMovesToItsBestOffspringEvenIfWorse(t *testing.T) {
	s := create[*sawea](t, "sawea", "1 -1; 2 -2", "sawea.offspring=2", "sawea.period=1000000")
	wantShares(t, "next parent", map[string]float64{"10": 0.75, "01": 0.25}, func() string {
		s.at("00")
		s.step()
		return s.position()
	})
}

func TestLSAWEARepairsOneOffspring(t *testing.T) {
	s := create[*sawea](t, "lsawea", "h 1; h 2; h 3", "lsawea.clauses=100")
	s.at("000")
	want(t, "it beats a gain of 4", s.tryLamarckian(4), false)
	want(t, "after losing", s.position(), "000")
	want(t, "it beats a gain of 1", s.tryLamarckian(1), true)
	want(t, "after winning", s.position(), "111")
}

func TestRFEAAdaptation(t *testing.T) {
	// The best member, 010, falsifies the first two clauses. The other, 011, falsifies three.
	for variant, second := range map[string]string{"2": "[4 -2 0]", "2+": "[6 -3 0]"} {
		s := create[*rfea](t, "rfea", "h 1; h 1 -2; h -3", "rfea.population=2", "rfea.alpha=0", "rfea.variant="+variant)
		s.populate(&s.members, "011", "010")
		s.adapt()
		want(t, "preferences", fmt.Sprint(s.preference), "[2 -1 0]")
		want(t, "r(010)", s.refinement(1), (1+(-2-1)/(1+3.0))/2)
		s.at("100")
		s.adopt()
		want(t, "the worst is replaced", digits(s.members[0].genes, 3), "100")
		want(t, "r(100)", s.refinement(0), (1+(2+1)/(1+3.0))/2)
		s.at("011")
		s.store(&s.members[0])
		s.adapt()
		want(t, "preferences of "+variant, fmt.Sprint(s.preference), second)
	}
}

func TestRFEARefinementCanOutweighAClause(t *testing.T) {
	// With v = (3, 0), r(10) - r(00) is 3/4, so α = 2 × alpha must pass 4/3.
	for alpha, overrules := range map[string]bool{"0.6": false, "0.7": true} {
		s := create[*rfea](t, "rfea", "h -1; h 2", "rfea.population=2", "rfea.alpha="+alpha)
		s.populate(&s.members, "00", "10")
		s.shift(0, 3)
		want(t, "alpha "+alpha, s.fitter(1, 0), overrules)
	}
}

func TestRFEAMutatesAFalsifiedClauseAndRejectsDuplicates(t *testing.T) {
	s := create[*rfea](t, "rfea", "h 1 2; h -1; h -2; h -3", "rfea.population=2", "rfea.tournament=50", "rfea.period=1000000")
	// 000 wins the tournament, and flips variable 1 or 2. Its child replaces 101.
	wantShares(t, "second member", map[string]float64{"100": 0.5, "010": 0.5}, func() string {
		s.populate(&s.members, "000", "101")
		s.step()
		return digits(s.members[1].genes, 3)
	})
	s = create[*rfea](t, "rfea", "h 1; h -1", "rfea.population=2")
	s.populate(&s.members, "0", "1")
	for range 20 {
		s.step()
		want(t, "members", digits(s.members[0].genes, 1)+digits(s.members[1].genes, 1), "01")
	}
}

func TestFlipHeuristic(t *testing.T) {
	// Flipping 1 gains and flipping 2 loses. 3 makes no difference, so it flips in each of the two passes.
	s := create[*flipGA](t, "flipga", "h 1; h -2; h 3; h -3")
	s.at("000")
	s.flipHeuristic(s.vars)
	want(t, "result", s.position(), "100")
	want(t, "flips", s.flips, 6)
	s.flipHeuristic(s.vars)
	want(t, "after one pass without a gain", s.position(), "101")
}

func TestFlipGAKeepsTwoAndSelectsByFitness(t *testing.T) {
	s := create[*flipGA](t, "flipga", "h 1; h 2; h 3; h 4; h -4")
	s.populate(&s.children, "0000", "1100", "1110", "1000") // they satisfy 1, 3, 4 and 2 clauses
	s.nextGeneration()
	want(t, "elite", fmt.Sprint(s.children), fmt.Sprint(population{{genes("1110"), fitness{1, 0}}, {genes("1100"), fitness{2, 0}}}))
	wantShares(t, "parent", map[string]float64{"0000": 0.1, "1000": 0.2, "1100": 0.3, "1110": 0.4}, func() string {
		return digits(s.parents[s.wheel.spin(s.rng)].genes, 4)
	})
}

func TestFlipGAMutatesNineChildrenInTen(t *testing.T) {
	s := create[*flipGA](t, "flipga", "h -1 2; h -2")
	s.populate(&s.children, "00", "00")
	s.nextGeneration()
	wantShares(t, "child", map[string]float64{"00": 0.1 + 0.225, "01": 0.225, "10": 0.225, "11": 0.225}, func() string {
		s.breed()
		return s.position()
	})
}

func TestASAPTable(t *testing.T) {
	s := create[*asap](t, "asap", "h 1; h 2; h -2; h 3; h -3; h 4; h -4", "asap.table=3", "asap.restart_distance=1")
	offer := func(children ...string) {
		for _, child := range children {
			s.at(child)
			s.judgeChild()
		}
	}
	offer("0000", "0100", "1000")
	want(t, "the table after a gain", len(s.table), 1)
	offer("0111")
	want(t, "the parent after a worse child", digits(s.parent.genes, 4), "1000")
	offer("1110", "1010")
	want(t, "unfrozen genes", digits(s.unfrozen, 4)+fmt.Sprint(s.vars), "1001[0 3]")
	want(t, "mutation rate", s.mutation, 2.0/(2*4))
	s.step()
	want(t, "frozen genes after a step", s.position()[1:3], "01")
	want(t, "genes thawed", len(s.vars), 4)
	s.table = nil
	offer("1000", "1001", "1000")
	want(t, "an alike table restarts", s.parent.fitness == unfit && s.mutation == 0.5, true)
}
