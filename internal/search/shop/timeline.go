package shop

import (
	"cmp"
	"slices"

	"github.com/slimsat/slimsat/internal/engine/flat"
)

const (
	// maxSlots is the most operations that may be waiting for one machine, as the bits of a word.
	maxSlots = 64
	// maxSparsity is the most moments of all machines for each value of all operations.
	maxSparsity = 8
)

// A timeline is a model whose tables say no more than this: an operation takes one machine
// for a fixed time, after the operation before it in its job. Time starts at 0.
type timeline struct {
	tasks    []task // by operation
	machines int
	horizon  int32
}

// A task is an operation in time.
type task struct {
	zero, length     int32 // its start at the value 0, and how long it takes
	ready            int32 // the earliest time at which it can be waiting
	earliest, latest int32 // start
	machine, slot    int32 // no two that share both can be waiting at once
	next             int32 // in its job, or none
}

// newTimeline returns nil unless the model is one.
func newTimeline(m *model) *timeline {
	l := &timeline{tasks: make([]task, len(m.operations))}
	if !l.readTimes(m) || !l.readJobs(m) || !l.readMachines(m) {
		return nil
	}
	values := 0
	for _, t := range l.tasks {
		values += int(t.latest-t.earliest) + 1
	}
	if l.machines*int(l.horizon) > maxSparsity*values {
		return nil
	}
	return l
}

// gap returns by how much an operation's value must exceed that of the arc's end, to come after it.
// found is false if it never can. ok is false if the gap depends on the values.
func (m *model) gap(i int32, a arc) (gap int32, found, ok bool) {
	own, other := m.operations[i].window, m.operations[a.to].window
	for v := int32(other.from); v < int32(other.to); v++ {
		if row := m.rows[a.table+v]; own.from < row.to && row.to < own.to {
			if found && gap != int32(row.to)-v {
				return 0, true, false
			}
			gap, found = int32(row.to)-v, true
		}
	}
	return gap, found, true
}

// readTimes solves for the starts and ends: each gap lies between the start of one operation and the end of another.
func (l *timeline) readTimes(m *model) bool {
	type distance struct{ to, by int32 }
	type equation struct{ start, end, gap int32 }
	var equations []equation
	for i := range int32(len(l.tasks)) {
		for _, a := range m.arcs.Of(i) {
			if gap, found, ok := m.gap(i, a); !ok {
				return false
			} else if found {
				equations = append(equations, equation{2 * i, 2*a.to + 1, gap})
			}
		}
	}
	sets := flat.NewSets(2 * len(l.tasks))
	for _, e := range equations {
		sets.Join(e.start, e.end)
	}
	for start := int32(0); int(start) < len(sets); start += 2 {
		if sets.Root(start) != sets.Root(start+1) { // any length would do
			sets.Join(start, start+1)
			equations = append(equations, equation{start, start + 1, 1})
		}
	}
	distances := flat.Gather(len(sets), func(add func(int32, distance)) {
		for _, e := range equations {
			add(e.start, distance{e.end, e.gap})
			add(e.end, distance{e.start, -e.gap})
		}
	})
	times, known := make([]int32, len(sets)), make([]bool, len(sets))
	var stack []int32
	for root := range int32(len(sets)) {
		if !known[root] {
			stack, known[root] = append(stack, root), true
		}
		for len(stack) > 0 {
			from := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			for _, d := range distances.Of(from) {
				if !known[d.to] {
					times[d.to], known[d.to], stack = times[from]+d.by, true, append(stack, d.to)
				}
			}
		}
	}
	first := slices.Min(times)
	for i := range l.tasks {
		l.tasks[i] = task{zero: times[2*i] - first, length: times[2*i+1] - times[2*i], next: none}
	}
	return !slices.ContainsFunc(equations, func(e equation) bool { return times[e.end]-times[e.start] != e.gap }) &&
		!slices.ContainsFunc(l.tasks, func(t task) bool { return t.length <= 0 })
}

// readJobs reports whether each job is a chain that fits its windows, which it narrows.
func (l *timeline) readJobs(m *model) bool {
	for _, job := range m.jobs {
		var before *task
		for k, i := range job.operations {
			t, window := &l.tasks[i], m.operations[i].window
			t.earliest, t.latest = t.zero+int32(window.from), t.zero+int32(window.to)-1
			if t.ready = t.earliest; before != nil {
				if !m.follows(i, job.operations[k-1]) {
					return false
				}
				before.next, t.ready = i, before.earliest+before.length
				t.earliest = max(t.earliest, t.ready)
			}
			before = t
		}
		for _, i := range slices.Backward(job.operations) {
			t := &l.tasks[i]
			if t.next != none {
				t.latest = min(t.latest, l.tasks[t.next].latest-t.length)
			}
			if l.horizon = max(l.horizon, t.latest+t.length+1); t.latest < t.earliest {
				return false
			}
		}
	}
	return true
}

// follows reports whether an operation can never come before another.
func (m *model) follows(i, before int32) bool {
	return slices.ContainsFunc(m.arcs.Of(i), func(a arc) bool {
		rows := m.rows[a.table:][:m.ladders[a.to].top+1]
		return a.to == before && !slices.ContainsFunc(rows, func(row span) bool { return row.from > 0 })
	})
}

// readMachines reports whether the operations of other jobs that one can meet on its machine are all in conflict with it.
func (l *timeline) readMachines(m *model) bool {
	sets := flat.NewSets(len(l.tasks))
	for i := range int32(len(l.tasks)) {
		for _, a := range m.arcs.Of(i) {
			if m.operations[a.to].job != m.operations[i].job {
				sets.Join(i, a.to)
			}
		}
	}
	order, ends := make([]int32, len(l.tasks)), make([]int32, len(l.tasks))
	for i, t := range l.tasks {
		root := sets.Root(int32(i))
		order[i], ends[root] = int32(i), max(ends[root], t.latest+t.length)
	}
	slices.SortFunc(order, func(i, j int32) int { return cmp.Compare(l.tasks[i].ready, l.tasks[j].ready) })
	var machines lanes // a machine that is long idle falls into several sets, which then share it again
	var slots []lanes
	machineOf, met := slices.Repeat([]int32{none}, len(l.tasks)), make([]int32, len(l.tasks))
	for _, i := range order {
		t, root := &l.tasks[i], sets.Root(i)
		if machineOf[root] == none {
			if machineOf[root] = machines.take(root, t.ready, ends[root]); len(machines) > len(slots) {
				slots = append(slots, nil)
			}
		}
		t.machine = machineOf[root]
		for _, a := range m.arcs.Of(i) {
			met[a.to] = i + 1
		}
		for _, other := range slots[t.machine] {
			o := &l.tasks[other.owner]
			overlap := t.earliest < o.latest+o.length && o.earliest < t.latest+t.length
			if overlap && met[other.owner] != i+1 && m.operations[other.owner].job != m.operations[i].job {
				return false
			}
		}
		if t.slot = slots[t.machine].take(i, t.ready, t.latest+1); t.slot >= maxSlots {
			return false
		}
	}
	l.machines = len(machines)
	return true
}

// lanes colours intervals that come in the order of their starts.
type lanes []lane

type lane struct{ owner, end int32 }

func (ls *lanes) take(owner, start, end int32) int32 {
	i := slices.IndexFunc(*ls, func(l lane) bool { return l.end <= start })
	if i < 0 {
		i, *ls = len(*ls), append(*ls, lane{})
	}
	(*ls)[i] = lane{owner, end}
	return int32(i)
}
