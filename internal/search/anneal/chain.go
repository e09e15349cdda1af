package anneal

import "github.com/slimsat/slimsat/internal/engine/unchecked"

// A sweep tries a chain for one in so many groups, and gives it up beyond this length.
const groupsPerChain, maxChain = 3, 12

// change is a group's move from one spin to another.
type change struct{ from, to uint32 }

// kempe is the scratch space of a chain.
type kempe struct {
	chain   []change
	turn    []int8    // by spin: 1 if the chain turns it on, -1 if off
	joined  []bool    // by group
	vacated []vacancy // by group
	visits  uint32
}

// vacancy is a spin that the latest change has relieved.
type vacancy struct{ spin, visit uint32 }

func newKempe(m *model) kempe {
	return kempe{turn: make([]int8, len(m.lits)), joined: make([]bool, len(m.groups)), vacated: make([]vacancy, len(m.groups))}
}

// tryChain changes a group's choice at random. Each group that this clashes with takes what the first has
// vacated, and so on: in a colouring, two colours trade places. Heavy couplings bar every step of that, taken alone.
func (s *Search) tryChain(first uint32, temperature int64) {
	g := &s.groups[first]
	if g.end-g.first < 2 {
		return
	}
	to := g.first + uint32(s.rng.Below(int(g.end-g.first-1)))
	if to >= g.chosen {
		to++
	}
	if int64(s.field[to]-s.field[g.chosen]) <= temperature { // the heat bath sees to those
		return
	}
	s.chain, s.joined[first] = append(s.chain[:0], change{g.chosen, to}), true
	var rise int64
	done := 0
	for ; done < len(s.chain) && len(s.chain) <= maxChain; done++ {
		rise += s.extend(s.chain[done], temperature)
	}
	for _, c := range s.chain {
		s.turn[c.from], s.turn[c.to], s.joined[s.groupOf[c.to]-1] = 0, 0, false
	}
	if done < len(s.chain) || rise > s.threshold(temperature) {
		return
	}
	before := s.energy
	for _, c := range s.chain {
		s.apply(c)
	}
	if s.isBarred(s.energy - before) { // rise misses what several changes do to one long clause
		for _, c := range s.chain {
			s.apply(change{c.to, c.from})
		}
	}
}

func (m *model) apply(c change) {
	m.flip(c.from)
	m.flip(c.to)
	m.groups[m.groupOf[c.to]-1].chosen = c.to
}

// threshold returns a random rise that is just acceptable.
func (s *Search) threshold(temperature int64) int64 {
	return times(temperature, s.noise.exponential[s.rng.Uint64()%noiseSize])
}

// extend returns what a change adds to the rise of those before it, and queues the changes that it calls for.
func (s *Search) extend(c change, temperature int64) (rise int64) {
	left, entered := s.couplings.Of(int32(c.from)), s.couplings.Of(int32(c.to))
	s.visits++
	var overlap int32
	for _, x := range left {
		overlap -= int32(*unchecked.At(s.turn, x.spin)) * x.weight
		if group := *unchecked.At(s.groupOf, x.spin); group > 0 {
			*unchecked.At(s.vacated, group-1) = vacancy{x.spin, s.visits}
		}
	}
	s.turn[c.from] = -1
	for _, x := range entered {
		overlap += int32(*unchecked.At(s.turn, x.spin)) * x.weight
		if !*unchecked.At(s.on, x.spin) {
			continue
		}
		if group := s.groupOf[x.spin]; group > 0 && !s.joined[group-1] && int64(x.weight) > s.threshold(temperature) {
			if v := s.vacated[group-1]; v.visit == s.visits && v.spin != x.spin {
				s.chain, s.joined[group-1] = append(s.chain, change{x.spin, v.spin}), true
			}
		}
	}
	s.turn[c.to] = 1
	s.ticks += int64(10 + (len(left)+len(entered))*2/3)
	return int64(s.field[c.to] - s.field[c.from] + overlap)
}
