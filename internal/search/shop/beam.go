package shop

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/slimsat/slimsat/internal/engine/flat"
	"github.com/slimsat/slimsat/internal/engine/integer"
)

// beam builds many schedules side by side. For each moment and machine in turn, it tries every waiting
// operation and idling, and keeps the partial schedules that the relaxation rates best.
type beam struct {
	*relaxation
	released flat.Lists[int32] // by time: the operations that can be waiting from then on
	slots    [][maxSlots]int32 // by machine: the latest of those

	time          int32
	now, next     layer
	guides        []guide
	decisions     decisions
	choices       []choice
	known         []int32 // by hash: 1 + a state of next
	waits, starts [maxSlots]float64
}

// A layer is partial schedules up to the same moment.
type layer struct {
	states []state
	queues []queue // by state and machine
}

type state struct {
	estimate float64 // of the whole cost, less a constant
	hash     uint64  // of its queues
	last     int32   // its latest decision
}

// A queue is what goes on at one machine.
type queue struct {
	waiting      uint64 // by slot
	running, end int32
}

// A guide is a known schedule. The state that follows it is always kept, so the result has the best parts of all guides.
type guide struct {
	values []int32
	state  int32
}

// A choice extends a state by the operation in a slot, or by none.
type choice struct {
	estimate    float64
	state, slot int32
}

func newBeam(r *relaxation) *beam {
	return &beam{relaxation: r, slots: make([][maxSlots]int32, r.machines), released: flat.Gather(int(r.horizon), func(add func(int32, int32)) {
		for i, t := range r.tasks {
			add(t.ready, int32(i))
		}
	})}
}

// begin starts at time 0.
func (b *beam) begin(guides ...[]int32) {
	b.time, b.guides, b.decisions = 0, nil, decisions{}
	b.now = layer{[]state{{last: none}}, slices.Repeat([]queue{{running: none}}, b.machines)}
	for _, values := range guides {
		b.guides = append(b.guides, guide{values: values})
	}
	for machine := range b.slots {
		for slot := range b.slots[machine] {
			b.slots[machine][slot] = none
		}
	}
}

// advance goes through one moment, and keeps about that many states.
func (b *beam) advance(width int) {
	b.release()
	for machine := range int32(b.machines) {
		open, due := b.rate(machine)
		b.branch(machine, open)
		b.extend(machine, due, width)
	}
	b.decisions.collect(b.now.states)
	b.time++
}

// end writes the values of the best schedule. A job that it has given up is absent.
func (b *beam) end(s *schedule) {
	for j := range s.jobs {
		s.remove(&s.jobs[j])
	}
	best := slices.MinFunc(b.now.states, func(x, y state) int { return cmp.Compare(x.estimate, y.estimate) })
	for i, time := range b.decisions.before(best.last) {
		s.values[i] = time - b.tasks[i].zero
	}
	for j := range s.jobs {
		if slices.ContainsFunc(s.jobs[j].operations, s.isAbsent) {
			s.remove(&s.jobs[j])
		}
	}
}

func waitingKey(i int32) uint64      { return integer.Scramble(uint64(i)) }
func runningKey(i, end int32) uint64 { return integer.Scramble(uint64(end)<<32 | uint64(i)) }

// release has the jobs wait that begin now, and those whose operation has ended.
func (b *beam) release() {
	for _, i := range b.released.Of(b.time) {
		t := &b.tasks[i]
		if b.slots[t.machine][t.slot] = i; b.jobs[b.operations[i].job].operations[0] == i {
			for at := int(t.machine); at < len(b.now.queues); at += b.machines {
				b.now.queues[at].waiting |= 1 << t.slot // no hash need tell, since it is so in all
			}
		}
	}
	for k := range b.now.states {
		s, queues := &b.now.states[k], b.now.queues[k*b.machines:][:b.machines]
		for machine, q := range queues {
			if q.end != b.time || q.running == none {
				continue
			}
			s.hash, queues[machine].running = s.hash^runningKey(q.running, q.end), none
			if i := b.tasks[q.running].next; i != none {
				queues[b.tasks[i].machine].waiting |= 1 << b.tasks[i].slot
				s.hash ^= waitingKey(i)
			}
		}
	}
	b.ticks += int64(len(b.now.queues))
}

// rate sets what waiting adds to the estimate, by slot, and what starting adds beyond that.
// It returns the slots that may start now, and those that cannot later.
func (b *beam) rate(machine int32) (open, due uint64) {
	for slot, i := range &b.slots[machine] {
		if i == none || b.tasks[i].latest < b.time {
			continue
		}
		later := b.value(i, b.time+1)
		if b.waits[slot] = later - b.value(i, b.time); b.tasks[i].earliest <= b.time {
			b.starts[slot], open = b.starting(i, b.time)-later, open|1<<slot
		}
		if b.tasks[i].latest == b.time {
			due |= 1 << slot
		}
	}
	b.ticks += maxSlots
	return open, due
}

// branch lists the choices of every state.
func (b *beam) branch(machine int32, open uint64) {
	at := b.moment(machine, b.time)
	choices, idling := b.choices[:0], b.sums[at+1]-b.sums[at]
	for k, s := range b.now.states {
		q := &b.now.queues[k*b.machines+int(machine)]
		for rest := q.waiting; rest != 0; rest &= rest - 1 {
			s.estimate += b.waits[bits.TrailingZeros64(rest)%maxSlots]
		}
		if q.running != none {
			choices = append(choices, choice{s.estimate, int32(k), none})
			continue
		}
		choices = append(choices, choice{s.estimate + idling, int32(k), none})
		for rest := q.waiting & open; rest != 0; rest &= rest - 1 {
			slot := bits.TrailingZeros64(rest) % maxSlots
			choices = append(choices, choice{s.estimate + b.starts[slot], int32(k), int32(slot)})
		}
	}
	b.choices, b.ticks = choices, b.ticks+int64(2*len(choices))
}

// cutoff returns an estimate that about width of the choices do not exceed, by a sample.
func (b *beam) cutoff(width int) float64 {
	if len(b.choices) <= width {
		return math.Inf(1)
	}
	var buffer [256]float64
	sample := buffer[:min(len(b.choices), 32+width/32, len(buffer))]
	for k := range sample {
		sample[k] = b.choices[k*len(b.choices)/len(sample)].estimate
	}
	slices.Sort(sample)
	b.ticks += int64(8 * len(sample))
	return sample[width*len(sample)/len(b.choices)]
}

// extend makes the best choices the new states.
func (b *beam) extend(machine int32, due uint64, width int) {
	most := b.cutoff(width)
	b.next.states, b.next.queues = b.next.states[:0], b.next.queues[:0]
	b.known = flat.Zeroed(b.known, 2<<bits.Len(uint(min(width, len(b.choices)))))
	for k := range b.guides {
		b.guides[k].state = b.follow(&b.guides[k], machine, due)
	}
	for _, c := range b.choices {
		if c.estimate < most || c.estimate == most && len(b.next.states) <= width+len(b.guides) { // many may tie
			b.take(c, machine, due)
		}
	}
	b.now, b.next = b.next, b.now
	b.ticks += int64((4 + b.machines/2) * len(b.now.states))
}

// follow takes a guide's choice, and returns its new state.
func (b *beam) follow(g *guide, machine int32, due uint64) int32 {
	first, _ := slices.BinarySearchFunc(b.choices, g.state, func(c choice, state int32) int { return int(c.state - state) })
	chosen := b.choices[first]
	for _, c := range b.choices[first+1:] {
		if c.state != g.state {
			break
		}
		if i := b.slots[machine][c.slot]; b.tasks[i].zero+g.values[i] == b.time {
			chosen = c
		}
	}
	return b.take(chosen, machine, due)
}

// take adds a choice's state to the next layer and returns it. Of two with the same queues, it keeps the better.
func (b *beam) take(c choice, machine int32, due uint64) int32 {
	s, queues := b.now.states[c.state], b.now.queues[int(c.state)*b.machines:][:b.machines]
	q := queues[machine]
	if s.estimate = c.estimate; c.slot != none {
		i := b.slots[machine][c.slot]
		q = queue{q.waiting &^ (1 << c.slot), i, b.time + b.tasks[i].length}
		s.hash ^= waitingKey(i) ^ runningKey(i, q.end)
	}
	for rest := q.waiting & due; rest != 0; rest &= rest - 1 { // their jobs are given up
		s.hash ^= waitingKey(b.slots[machine][bits.TrailingZeros64(rest)])
	}
	q.waiting &^= due
	known := &b.known[s.hash&uint64(len(b.known)-1)]
	if *known == 0 || b.next.states[*known-1].hash != s.hash {
		b.next.states, b.next.queues = append(b.next.states, s), append(b.next.queues, queues...)
		b.next.queues[len(b.next.queues)-b.machines+int(machine)], *known = q, int32(len(b.next.states))
	} else if b.next.states[*known-1].estimate <= s.estimate {
		return *known - 1
	}
	if c.slot != none {
		s.last = b.decisions.add(s.last, q.running, b.time)
	}
	b.next.states[*known-1] = s
	return *known - 1
}
