package shop

import (
	"math"
	"slices"
)

const (
	// The annealing takes this many moves for each job, or this part of the time left if that is less.
	movesPerJob, share = 6000, 0.5
	// These are its first and last temperatures, over the mean cost of a job.
	hot, cold = 1.7, 0.2
	// A move takes out at most this many jobs.
	mostRuined = 8
	// With this chance the next two jobs trade turns, since some schedules cannot be built job by job.
	interleaved = 0.2
)

// annealing cools once.
type annealing struct {
	*shop
	current float64 // the cost of the jobs

	moves     int
	first     float64 // the seconds that were left as it began
	nextOffer float64 // the progress

	ruined  []int32
	waiting [][]int32
	former  []int32 // the values of their operations
}

func newAnnealing(s *shop) *annealing {
	return &annealing{shop: s, current: s.total(), first: s.env.SecondsLeft()}
}

// Run implements search.Search. An offer takes a pass over the formula, so they come ever more rarely.
func (a *annealing) Run(budget int64) (spent int64, more bool) {
	const firstOffer, offerGrowth = 0.02, 4
	start, planned := a.ticks, movesPerJob*len(a.jobs)
	progress := float64(a.moves) / float64(planned)
	if left := a.env.SecondsLeft(); left < a.first {
		progress = max(progress, (a.first-left)/(share*a.first))
	}
	heat := hot * math.Pow(cold/hot, min(progress, 1)) / float64(len(a.jobs))
	for end := a.moves + planned/100; a.ticks-start < budget && a.moves < end; a.moves++ {
		a.move(-heat * a.current * math.Log(1-a.rng.Float()))
	}
	if more = progress < 1; !more || progress > max(a.nextOffer, firstOffer) {
		a.offer()
		a.nextOffer = offerGrowth * progress
	}
	return a.ticks - start, more
}

// move takes out a few jobs that are in each other's way, and puts them back in a random order.
// It is undone if it costs more than the threshold.
func (a *annealing) move(threshold float64) {
	a.ruin()
	change := 0.0
	for _, j := range a.ruined {
		job := &a.jobs[j]
		for _, i := range job.operations {
			a.former = append(a.former, a.values[i])
		}
		change -= a.cost(job)
		a.remove(job)
	}
	if change = a.recreate(change, threshold); change > threshold {
		a.undo()
	} else {
		a.current += change
	}
}

// recreate places the ruined jobs' operations, mostly job by job, and adds their cost to change until that passes the threshold.
func (a *annealing) recreate(change, threshold float64) float64 {
	waiting := a.waiting[:0] // by job, the operations still to place
	for _, j := range a.ruined {
		waiting = append(waiting, a.jobs[j].operations)
	}
	for a.waiting = waiting; len(waiting) > 0 && change <= threshold; {
		if len(waiting) > 1 && a.rng.Float() < interleaved {
			waiting[0], waiting[1] = waiting[1], waiting[0]
		}
		i := waiting[0][0]
		job, placed := &a.jobs[a.operations[i].job], a.place(i)
		switch {
		case placed && len(waiting[0]) > 1:
			waiting[0] = waiting[0][1:]
			continue
		case !placed && !job.optional:
			return math.Inf(1)
		case !placed:
			a.remove(job)
		}
		change, waiting = change+a.cost(job), waiting[1:]
	}
	return change
}

// ruin chooses a job that costs, if it soon finds one, and then those that keep the chosen from being a little earlier.
func (a *annealing) ruin() {
	const tries = 3
	seed := a.rng.Below(len(a.jobs))
	for try := 0; try < 3*tries && a.cost(&a.jobs[seed]) == 0; try++ {
		seed = a.rng.Below(len(a.jobs))
	}
	a.ruined, a.former = append(a.ruined[:0], int32(seed)), a.former[:0]
	size := 2 + a.rng.Below(mostRuined-1)
	for try := 0; try < tries*size && len(a.ruined) < size; try++ {
		operations := a.jobs[a.ruined[a.rng.Below(len(a.ruined))]].operations
		i := operations[a.rng.Below(len(operations))]
		v, step := a.values[i], int32(1+a.rng.Below(a.reach))
		if a.isAbsent(i) {
			v = int32(a.rng.Below(int(v)))
		}
		if step > v {
			step = -step
		}
		if j := a.blocker(i, v-step); j != none && !slices.Contains(a.ruined, j) {
			a.ruined = slices.Insert(a.ruined, a.rng.Below(len(a.ruined)+1), j)
		}
	}
	a.ticks += int64(20 * len(a.ruined))
}

func (a *annealing) undo() {
	former := a.former
	for _, j := range a.ruined {
		for _, i := range a.jobs[j].operations {
			a.values[i], former = former[0], former[1:]
		}
	}
}
