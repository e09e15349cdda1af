package trace

import (
	"cmp"
	"maps"
	"slices"
	"sort"

	"github.com/slimsat/slimsat/internal/session"
	"github.com/slimsat/slimsat/wcnf"
)

// totalsSteps is how often, at most, a joint trace adds up its tasks' totals.
const totalsSteps = 200

// Joint returns the traces of the tasks that shared a folder as one, with times from the earliest start.
// It has the best cost and bound at each time, the searches' sums, and the first task's neighbourhoods.
func Joint(tasks []*Trace) *Trace {
	tasks = slices.SortedStableFunc(slices.Values(tasks), func(a, b *Trace) int { return cmp.Compare(a.Task.Start, b.Task.Start) })
	joint := &Trace{Header: tasks[0].Header, Sizes: tasks[0].Sizes}
	joint.Threads = 0
	var costs, bounds []Point
	for _, t := range tasks {
		delay := t.Task.Start - tasks[0].Task.Start
		costs, bounds = appendDelayed(costs, t.Costs, delay), appendDelayed(bounds, t.Bounds, delay)
		joint.Duration, joint.Threads = max(joint.Duration, t.Duration+delay), joint.Threads+t.Threads
		if t.Shape != (Shape{}) {
			joint.Shape, joint.Units = t.Shape, t.Units
		}
		if slices.Index(verdicts, t.Status) > slices.Index(verdicts, joint.Status) {
			joint.Status = t.Status
		}
	}
	joint.Costs = records(costs, func(value, record uint64) bool { return value < record })
	joint.Bounds = records(bounds, func(value, record uint64) bool { return value > record })
	for step := range totalsSteps + 1 {
		at := joint.Duration * (float64(step) / totalsSteps)
		if searches := sumTotals(tasks, at); len(searches) > 0 {
			joint.Totals = append(joint.Totals, Totals{at, searches})
		}
	}
	return joint
}

// verdicts has the weakest first.
var verdicts = []string{wcnf.Unknown.String(), wcnf.Satisfiable.String(), wcnf.Unsatisfiable.String(), wcnf.Optimal.String()}

func appendDelayed(all, points []Point, delay float64) []Point {
	for _, p := range points {
		all = append(all, Point{p.Time + delay, p.Value})
	}
	return all
}

// records keeps the points that beat all before them.
func records(points []Point, beats func(value, record uint64) bool) (kept []Point) {
	slices.SortStableFunc(points, func(a, b Point) int { return cmp.Compare(a.Time, b.Time) })
	for _, p := range points {
		if len(kept) == 0 || beats(p.Value, kept[len(kept)-1].Value) {
			kept = append(kept, p)
		}
	}
	return kept
}

// sumTotals adds up what the tasks' searches had done by some time. What a task took from its peers is counted where it was found.
func sumTotals(tasks []*Trace, at float64) []Search {
	sums := map[string]Search{}
	for _, t := range tasks {
		delay := t.Task.Start - tasks[0].Task.Start
		n := sort.Search(len(t.Totals), func(i int) bool { return t.Totals[i].Time+delay > at })
		if n == 0 {
			continue
		}
		for _, s := range t.Totals[n-1].Searches {
			if s.Name == session.PeersName {
				s.Gain, s.Improvements = 0, 0
			}
			sum := sums[s.Name]
			gain := sum.Gain + min(s.Gain, ^sum.Gain) // each task may have gained nearly all the weight
			sums[s.Name] = Search{s.Name, sum.Seconds + s.Seconds, sum.Work + s.Work, gain, sum.Improvements + s.Improvements}
		}
	}
	return slices.SortedFunc(maps.Values(sums), func(a, b Search) int { return cmp.Compare(a.Name, b.Name) })
}
