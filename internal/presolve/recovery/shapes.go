package recovery

import (
	"github.com/slimsat/slimsat/internal/engine/flat"
	"github.com/slimsat/slimsat/internal/engine/integer"
	"github.com/slimsat/slimsat/wcnf"
)

// shapes remembers what became of small blocks, since a model often has thousands that are alike.
// Colour refinement tells which are, and which of their inputs correspond, whatever the numbering.
// It can be fooled, so a remembered sum is only a candidate.
type shapes struct {
	known   map[uint64]*shape
	colours []uint64 // by literal of the present block
	sums    []uint64
}

type shape struct {
	failures int
	weights  map[uint64]int64 // by the colour of a literal; nil until a block of this shape is recognised
	min, max int64
}

// largestShape is the most literals at which colouring costs much less than fitting.
const largestShape = 30_000

// of colours a block, and returns its shape.
func (s *shapes) of(b *block, meter *meter) *shape {
	if len(b.lits) > largestShape {
		return nil
	}
	s.colours = flat.Zeroed(s.colours, 2*len(b.vars))
	for i := range b.inputs {
		s.colours[input(i)], s.colours[input(i).Not()] = 1, 2
	}
	var key uint64
	for range 5 {
		s.sums, key = flat.Zeroed(s.sums, len(s.colours)), uint64(len(b.pairs))
		for c := range int32(len(b.clauses)) {
			var colour uint64
			for _, l := range b.clause(c) {
				colour += s.colours[l] + 3
			}
			colour = integer.Scramble(colour)
			for _, l := range b.clause(c) {
				s.sums[l] += colour
			}
			key += colour
		}
		for l, sum := range s.sums {
			s.colours[l] = integer.Scramble(s.colours[l] + sum + 3*s.sums[l^1])
		}
		meter.charge((len(b.lits) + len(s.sums)) * 2 / 3)
	}
	if s.known == nil {
		s.known = map[uint64]*shape{}
	}
	if s.known[key] == nil {
		s.known[key] = &shape{}
	}
	return s.known[key]
}

// hopeless reports whether blocks of this shape keep failing.
func (s *shape) hopeless() bool { return s != nil && s.weights == nil && s.failures >= 3 }

// remember keeps the sum over these literals, unless the colours are too coarse to tell its weights apart.
func (s *shape) remember(colours []uint64, lits []wcnf.Lit, t *threshold) {
	weights := make(map[uint64]int64, len(lits))
	for i, l := range lits {
		if w, seen := weights[colours[l]]; seen && w != t.weights[i] {
			return
		}
		weights[colours[l]] = t.weights[i]
	}
	s.weights, s.min, s.max = weights, t.min, t.max
}

// recall returns the remembered sum, and gives each literal the sign that it has there.
func (s *shape) recall(colours []uint64, lits []wcnf.Lit) threshold {
	t := threshold{weights: make([]int64, len(lits)), min: s.min, max: s.max}
	for i, l := range lits {
		if _, ok := s.weights[colours[l]]; !ok {
			lits[i] = l.Not()
		}
		t.weights[i] = s.weights[colours[lits[i]]]
	}
	return t
}
