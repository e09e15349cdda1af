package shop

import (
	"math/bits"
	"slices"

	"github.com/slimsat/slimsat/internal/engine/unchecked"
	"github.com/slimsat/slimsat/wcnf"
)

// schedule gives each operation a value. One above its ladder's top says that it is absent.
type schedule struct {
	*model
	values []int32
	idle   []int32 // the values that an operation has in the formula while it is absent
	ticks  int64
}

// newSchedule returns an empty one.
func newSchedule(m *model) *schedule {
	s := &schedule{model: m, values: make([]int32, len(m.operations)), idle: make([]int32, len(m.operations))}
	for j := range m.jobs {
		s.remove(&m.jobs[j])
	}
	for j := range m.jobs { // alone
		job := &m.jobs[j]
		for _, i := range job.operations {
			job.optional = s.place(i) && job.optional
			if s.idle[i] = s.values[i]; job.optional {
				job.penalty += m.operations[i].prices[s.idle[i]]
			}
		}
		s.remove(job)
	}
	return s
}

// read moves to a solution of the model's formula.
func (s *schedule) read(a wcnf.Assignment) {
	for _, job := range s.jobs {
		if s.remove(&job); !job.optional || a.Holds(job.option) {
			for _, i := range job.operations {
				s.values[i] = s.ladders[i].value(a)
			}
		}
	}
}

// write changes a solution of the model's formula to this schedule.
func (s *schedule) write(a wcnf.Assignment) {
	for j := range s.jobs {
		job, values := &s.jobs[j], s.values
		if job.optional {
			if a.Set(job.option); s.isAbsent(job.operations[0]) {
				a.Set(job.option.Not())
				values = s.idle
			}
		}
		for _, i := range job.operations {
			s.ladders[i].set(a, values[i])
		}
	}
	s.fillGuards(a)
	s.ticks += int64(s.f.NumLits())
}

func (s *schedule) isAbsent(i int32) bool { return s.values[i] > s.ladders[i].top }

func (s *schedule) cost(j *job) (cost float64) {
	if s.isAbsent(j.operations[0]) {
		return j.penalty
	}
	for _, i := range j.operations {
		cost += s.operations[i].prices[s.values[i]]
	}
	return cost
}

func (s *schedule) total() (cost float64) {
	for j := range s.jobs {
		cost += s.cost(&s.jobs[j])
	}
	return cost
}

// isComplete reports whether only optional jobs are absent.
func (s *schedule) isComplete() bool {
	return !slices.ContainsFunc(s.jobs, func(j job) bool { return !j.optional && s.isAbsent(j.operations[0]) })
}

func (s *schedule) remove(j *job) {
	for _, i := range j.operations {
		s.values[i] = s.ladders[i].top + 1
	}
}

// place gives an absent operation its least free value, and reports whether it has one.
func (s *schedule) place(i int32) bool {
	window := s.operations[i].window
	for v := int32(window.from); v < int32(window.to); v += 64 {
		if free := s.free(i, v); free != 0 {
			s.values[i] = v + int32(bits.TrailingZeros64(free))
			return true
		}
	}
	return false
}

// free returns a bit for each of the 64 values from base on that an operation may take.
func (s *schedule) free(i, base int32) uint64 {
	below := func(v uint16) uint64 { return 1<<uint(max(int32(v)-base, 0)) - 1 }
	arcs, free := s.arcs.Of(i), below(s.operations[i].window.to)
	for _, a := range arcs {
		row := s.forbiddenBy(a)
		free &^= below(row.to) ^ below(row.from)
	}
	s.ticks += int64(4 + len(arcs)/2)
	return free
}

func (s *schedule) forbiddenBy(a arc) span {
	return *unchecked.At(s.rows, uint32(a.table+*unchecked.At(s.values, uint32(a.to))))
}

// blocker returns a job that keeps an operation from a value, or none.
func (s *schedule) blocker(i, v int32) int32 {
	arcs := s.arcs.Of(i)
	s.ticks += int64(4 + len(arcs)/4)
	for _, a := range arcs {
		if s.forbiddenBy(a).has(v) && s.operations[a.to].job != s.operations[i].job {
			return s.operations[a.to].job
		}
	}
	return none
}
