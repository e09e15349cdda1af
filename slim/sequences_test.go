package slim_test

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/slimsat/slimsat/backends"
	"github.com/slimsat/slimsat/configs"
	"github.com/slimsat/slimsat/internal/testkit/brute"
	"github.com/slimsat/slimsat/slim"
	"github.com/slimsat/slimsat/wcnf"
)

var (
	numSequences  = flag.Int("sequences", 400, "how many random sequences of changes and solves to check")
	firstSequence = flag.Int("first-sequence", 0, "the seed of the first")
)

// A rule is a constraint as the test remembers it. A clause is a sum of at least 1.
type rule struct {
	wcnf.Sum
	priority int
	label    string
	removed  bool
}

// A sequence makes random calls to a solver, and checks each answer by enumeration.
type sequence struct {
	*testing.T
	rng     *rand.Rand
	solver  *slim.Solver
	rules   []rule
	maxVars int
	scale   uint64 // of the weights
	levels  int
	seen    map[string]int // what the sequences have exercised
}

func TestSequencesAgreeWithBruteForce(t *testing.T) {
	pipeline := must(configs.Load("default", "params.scheduler.min_turn=0.00002", "params.scheduler.starter_delay=0.0001"))
	seen := map[string]int{}
	for seed := uint64(*firstSequence); seed < uint64(*firstSequence+*numSequences) && !t.Failed(); seed++ {
		opts := slim.Options{Seed: seed, Pipeline: pipeline}
		if seed%2 == 1 { // with a backend of the caller's, every solve goes to the pipeline
			opts.NewBackend, opts.Threads = backends.Builtin, 1+int(seed%16/15)
		}
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			opts.OnWarning = func(message string) { t.Error("warning:", message) }
			rng := rand.New(rand.NewPCG(seed, 16))
			s := sequence{T: t, rng: rng, solver: must(slim.NewSolver(opts)), maxVars: 2 + rng.IntN(8), levels: 1 + rng.IntN(2)*rng.IntN(3), seen: seen}
			defer s.solver.Close()
			s.scale = []uint64{1, 5, 1000, wcnf.MaxWeight / 8, wcnf.MaxWeight}[rng.IntN(5)]
			s.run()
		})
	}
	t.Log(seen)
	for _, want := range []string{"core", "preprocess", "previous", "descend", "conflict", "failed", "levels", "unproved", "overflow", "exhausted"} {
		if seen[want] == 0 && *numSequences >= 400 && !t.Failed() {
			t.Errorf("no sequence exercised %q", want)
		}
	}
}

func (s *sequence) run() {
	for range s.rng.IntN(4 * s.maxVars) {
		s.add(s.rng.IntN(5) == 0)
	}
	for range 6 {
		for range s.rng.IntN(4) {
			s.change()
		}
		q := slim.Query{Assumptions: s.literals(s.rng.IntN(2) * s.rng.IntN(4))}
		if s.rng.IntN(5) == 0 {
			q.MaxWork = 1 << s.rng.IntN(18)
		}
		switch s.rng.IntN(8) {
		case 0:
			s.top(q)
		case 1:
			s.explain(q)
		default:
			if s.solve(q) == wcnf.Unsatisfiable {
				s.removeOne(s.explain(q).Constraints)
			}
		}
	}
}

func (s *sequence) literals(n int) (lits []int) {
	for _, l := range brute.Clause(s.rng, s.maxVars, n) {
		lits = append(lits, l.Dimacs())
	}
	return lits
}

func (s *sequence) weight() uint64 {
	if s.rng.IntN(10) == 0 {
		return s.scale * s.rng.Uint64N(2)
	}
	return 1 + s.rng.Uint64N(s.scale)
}

// fits reports whether a priority has room for a weight, beside all but one rule.
func (s *sequence) fits(priority int, weight uint64, but int) bool {
	room := wcnf.MaxTotalWeight
	for c, r := range s.rules {
		if c != but && r.priority == priority && r.Weight != wcnf.Hard {
			room -= r.Weight
		}
	}
	return weight <= room
}

// accepted checks that a change was refused only for want of room.
func (s *sequence) accepted(err error, fits bool) bool {
	if (err == nil) != fits {
		s.Fatalf("got the error %v for a change that fits: %v", err, fits)
	}
	if !fits {
		s.seen["overflow"]++
	}
	return fits
}

func (s *sequence) add(hard bool) {
	r := rule{Sum: wcnf.Sum{Min: 1, Max: math.MaxInt64}, label: []string{"", "", "a", "b", "c"}[s.rng.IntN(5)]}
	isSum := s.rng.IntN(5) == 0
	if isSum {
		r.Sum = brute.Sum(s.rng, s.maxVars)
	} else {
		for _, l := range brute.Clause(s.rng, s.maxVars, min(s.rng.IntN(60), 1+s.rng.IntN(3))) {
			r.Terms = append(r.Terms, wcnf.Term{Coef: 1, Lit: l})
		}
	}
	if r.Weight = s.weight(); hard {
		r.Weight = wcnf.Hard
	}
	var coefs []int64
	var lits []int
	for _, t := range r.Terms {
		coefs, lits = append(coefs, t.Coef), append(lits, t.Lit.Dimacs())
	}
	var c slim.Constraint
	var err error
	switch {
	case r.Parity:
		var b wcnf.Builder
		b.AddSum(r.Sum)
		r.label = ""
		c, err = s.solver.AddFormula(must(b.Build()))
	case isSum && hard:
		c, err = s.solver.AddHardLinear(r.label, coefs, lits, r.Min, r.Max)
	case isSum:
		c, err = s.solver.AddSoftLinear(r.label, r.Weight, coefs, lits, r.Min, r.Max)
	case hard:
		c, err = s.solver.AddHard(r.label, lits...)
	default:
		c, err = s.solver.AddSoft(r.label, r.Weight, lits...)
	}
	if !s.accepted(err, hard || s.fits(0, r.Weight, -1)) {
		return
	}
	if s.rules = append(s.rules, r); int(c) != len(s.rules)-1 {
		s.Fatalf("constraint %d got the handle %d", len(s.rules)-1, c)
	}
	if !hard {
		s.move(int(c))
	}
}

func (s *sequence) move(c int) {
	priority := []int{0, -3, math.MaxInt}[s.rng.IntN(s.levels)]
	if s.accepted(s.solver.SetPriority(slim.Constraint(c), priority), s.fits(priority, s.rules[c].Weight, c)) {
		s.rules[c].priority = priority
	}
}

func (s *sequence) change() {
	c, kind := s.rng.IntN(len(s.rules)+1), s.rng.IntN(12)
	switch {
	case kind < 5 || c == len(s.rules) || s.rules[c].removed:
		s.add(s.rng.IntN(2) == 0)
	case kind == 5:
		s.removeOne([]slim.Constraint{slim.Constraint(c)})
	case s.rules[c].Weight == wcnf.Hard:
		s.add(true)
	case kind == 6:
		s.move(c)
	default:
		if weight := s.weight(); s.accepted(s.solver.SetWeight(slim.Constraint(c), weight), s.fits(s.rules[c].priority, weight, c)) {
			s.rules[c].Weight = weight
		}
	}
}

func (s *sequence) removeOne(of []slim.Constraint) {
	if len(of) > 0 {
		c := of[s.rng.IntN(len(of))]
		s.accepted(s.solver.Remove(c), true)
		s.rules[c].Weight, s.rules[c].removed = 0, true
	}
}

// priorities lists those in use, highest first.
func (s *sequence) priorities() (all []int) {
	for _, r := range s.rules {
		if r.Weight != wcnf.Hard && !r.removed {
			all = append(all, r.priority)
		}
	}
	if slices.Sort(all); all == nil {
		return []int{0}
	}
	slices.Reverse(all)
	return slices.Compact(all)
}

// costs returns nil unless a satisfies the assumptions and the hard rules that are wanted.
func (s *sequence) costs(a wcnf.Assignment, priorities, assumptions []int, wanted func(c int) bool) []uint64 {
	if slices.ContainsFunc(assumptions, func(l int) bool { return !a.Holds(wcnf.FromDimacs(l)) }) {
		return nil
	}
	costs := make([]uint64, len(priorities))
	for c, r := range s.rules {
		switch {
		case r.Weight == 0 || wanted != nil && !wanted(c) || brute.Holds(r.Sum, a):
		case r.Weight == wcnf.Hard:
			return nil
		default:
			costs[slices.Index(priorities, r.priority)] += r.Weight
		}
	}
	return costs
}

type solution struct {
	model wcnf.Assignment
	costs []uint64
}

// solutions lists all of them, best first.
func (s *sequence) solutions(assumptions []int, wanted func(c int) bool) (all []solution) {
	priorities, a := s.priorities(), make(wcnf.Assignment, s.maxVars)
	for bits := range 1 << s.solver.NumVars() {
		for v := range a {
			a[v] = bits>>v&1 == 1
		}
		if costs := s.costs(a, priorities, assumptions, wanted); costs != nil {
			all = append(all, solution{slices.Clone(a), costs})
		}
	}
	slices.SortFunc(all, func(a, b solution) int { return slices.Compare(a.costs, b.costs) })
	return all
}

// check holds an answer against the solutions that it could have been, and returns its costs.
func (s *sequence) check(answer slim.Answer, q slim.Query, candidates []solution) []uint64 {
	for _, stats := range answer.Searches {
		s.seen[stats.Name]++
	}
	proved := answer.Status == wcnf.Optimal || answer.Status == wcnf.Unsatisfiable
	if !proved {
		s.seen["unproved"]++
	}
	switch {
	case !proved && q.MaxWork == 0, (answer.Model == nil) != (answer.Status == wcnf.Unknown || answer.Status == wcnf.Unsatisfiable),
		len(candidates) > 0 && (answer.Status == wcnf.Unsatisfiable || answer.LowerBound > candidates[0].costs[0]):
		s.Fatalf("got %+v, with %d solutions", answer, len(candidates))
	case answer.Model == nil:
		return nil
	}
	model, priorities := append(slices.Clone(answer.Model), make([]bool, s.maxVars)...), s.priorities()
	costs := s.costs(model, priorities, q.Assumptions, nil)
	if len(answer.Model) != s.solver.NumVars() || costs == nil || len(candidates) == 0 || costs[0] != answer.Cost || len(answer.Costs) != len(costs) {
		s.Fatalf("got %+v, whose costs are %v", answer, costs)
	}
	for i, priority := range priorities {
		if answer.Costs[priority] != costs[i] || proved && (costs[i] != candidates[0].costs[i] || answer.LowerBound != answer.Cost) {
			s.Fatalf("got %+v, whose costs are %v; the best are %v", answer, costs, candidates[0].costs)
		}
	}
	for c, r := range s.rules {
		if slices.Contains(answer.Violated, slim.Constraint(c)) != (r.Weight > 0 && !brute.Holds(r.Sum, model)) {
			s.Fatalf("%+v is wrong about constraint %d", answer, c)
		}
	}
	if len(costs) > 1 {
		s.seen["levels"]++
	}
	return costs
}

func (s *sequence) solve(q slim.Query) wcnf.Status {
	heard := map[int]uint64{}
	q.OnImprove = func(p slim.Progress) {
		if model, cost := p.Best(); len(model) != s.solver.NumVars() && len(q.Assumptions) == 0 || cost > p.Cost {
			s.Errorf("at %+v, the best is %v at cost %d", p, model, cost)
		}
		heard[p.Priority] = p.Cost
	}
	answer, err := s.solver.Solve(s.Context(), q)
	if err != nil {
		s.Fatal(err)
	}
	s.check(answer, q, s.solutions(q.Assumptions, nil))
	for priority, cost := range answer.Costs {
		if last, ok := heard[priority]; answer.Status == wcnf.Optimal && (!ok || last != cost) {
			s.Fatalf("heard last of the costs %v, but got %v", heard, answer.Costs)
		}
	}
	if answer.Status == wcnf.Unsatisfiable && (!subset(answer.Failed, q.Assumptions) || s.solutions(answer.Failed, nil) != nil) {
		s.Fatalf("of the assumptions %v, %v do not fail", q.Assumptions, answer.Failed)
	}
	s.seen["failed"] += len(answer.Failed)
	clear(answer.Model) // it is the caller's
	return answer.Status
}

func subset(part, whole []int) bool {
	return !slices.ContainsFunc(part, func(l int) bool { return !slices.Contains(whole, l) })
}

func (s *sequence) top(q slim.Query) {
	k, distinctOn := 1+s.rng.IntN(5), s.literals(s.rng.IntN(4))
	if len(distinctOn) > 0 {
		k--
	}
	var answers []slim.Answer
	for answer, err := range s.solver.Top(s.Context(), q, k, distinctOn...) {
		if answers = append(answers, answer); err != nil {
			s.Fatal(err)
		}
	}
	if last := answers[len(answers)-1]; k > 0 && len(answers) > k || last.Model != nil && len(answers) != k {
		s.Fatalf("got %d answers for a k of %d, the last %+v", len(answers), k, last)
	}
	left := s.solutions(q.Assumptions, nil)
	var before []uint64
	for _, answer := range answers {
		costs := s.check(answer, q, left)
		if answer.Status == wcnf.Unsatisfiable {
			s.seen["exhausted"]++
		}
		if costs == nil {
			continue
		}
		n := len(left)
		left = slices.DeleteFunc(left, func(other solution) bool {
			differs := func(l int) bool { return other.model.Value(max(l, -l)) != answer.Model.Value(max(l, -l)) }
			return !slices.ContainsFunc(distinctOn, differs) && (distinctOn != nil || slices.Equal(other.model[:len(answer.Model)], answer.Model))
		})
		if len(left) == n || k > 0 && slices.Compare(before, costs) > 0 {
			s.Fatalf("%+v is listed twice, or after the costs %v", answer, before)
		}
		before = costs
	}
}

func (s *sequence) explain(q slim.Query) slim.Conflict {
	conflict, err := s.solver.Explain(s.Context(), q)
	solvable := s.solutions(q.Assumptions, nil) != nil
	switch {
	case err != nil, conflict.Status == wcnf.Unknown && q.MaxWork == 0, conflict.Status != wcnf.Unknown && solvable != (conflict.Status == wcnf.Satisfiable):
		s.Fatalf("got %+v and the error %v, for a problem that is solvable: %v", conflict, err, solvable)
	case conflict.Status != wcnf.Unsatisfiable:
		return conflict
	}
	listed := func(c int) bool { return slices.Contains(conflict.Constraints, slim.Constraint(c)) }
	if !subset(conflict.Assumptions, q.Assumptions) || s.solutions(conflict.Assumptions, listed) != nil || !conflict.Minimal && q.MaxWork == 0 {
		s.Fatalf("%+v is no conflict, or is not called minimal", conflict)
	}
	var labels []string
	for c, r := range s.rules {
		if listed(c) && r.label != "" && !slices.Contains(labels, r.label) {
			labels = append(labels, r.label)
		}
		others := func(d int) bool { return listed(d) && d != c && (r.label == "" || s.rules[d].label != r.label) }
		if listed(c) && (r.Weight != wcnf.Hard || conflict.Minimal && s.solutions(conflict.Assumptions, others) == nil) {
			s.Fatalf("%+v does not need constraint %d", conflict, c)
		}
	}
	for i, l := range conflict.Assumptions {
		if conflict.Minimal && s.solutions(slices.Delete(slices.Clone(conflict.Assumptions), i, i+1), listed) == nil {
			s.Fatalf("%+v does not need the assumption %d", conflict, l)
		}
	}
	if !slices.Equal(labels, conflict.Labels) {
		s.Fatalf("%+v should have the labels %q", conflict, labels)
	}
	s.seen["conflict"]++
	return conflict
}
