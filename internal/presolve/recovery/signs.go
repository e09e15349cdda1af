package recovery

import (
	"math/bits"
	"slices"

	"github.com/slimsat/slimsat/internal/engine/flat"
	"github.com/slimsat/slimsat/internal/engine/integer"
	"github.com/slimsat/slimsat/wcnf"
)

// findSigns turns each input so that it adds weight when true. In a one-sided encoding the clauses
// show that. Elsewhere it is found by flipping the input in points next to the boundary.
// It reports false if it finds no boundary, or one that no sum has.
func (o *oracle) findSigns() bool {
	var open []int
	for i, l := range o.circuit.heavy {
		if l == never {
			open = append(open, i)
		}
	}
	leaders := o.tiedInputs()
	o.votes = flat.Zeroed(o.votes, 2*len(o.circuit.vars))
	votes := o.votes
	heavy := slices.Clone(o.in)
	for i := range heavy {
		if o.circuit.heavy[i] == never {
			heavy[i] = never
		}
	}
	for attempt := 0; attempt == 0 || attempt < 8 && len(open) > 0; attempt++ {
		before := len(open)
		if !o.straddle(leaders) {
			return false
		}
		if o.bisect(); !o.survivesExchange(o.low, 2) || !o.survivesExchange(o.high, 2) {
			return false
		}
		for round := 0; round < 2+len(o.in)/32 && len(open) > 0; round++ {
			o.probeSigns(open, heavy, leaders)
			open = slices.DeleteFunc(open, func(i int) bool {
				return heavy[i] != never || min(votes[leaders[i]], votes[leaders[i].Not()]) == 0 && votes[leaders[i]]+votes[leaders[i].Not()] > 3
			})
			if round%4 < 3 {
				continue
			}
			if len(open) > 64 && before-len(open) < 16 {
				return false // in a sum, about every second flip tells
			}
			before = len(open)
		}
	}
	for i, l := range heavy {
		if l != never {
			o.in[i] = l
		} else if votes[leaders[i].Not()] > votes[leaders[i]] {
			o.in[i] = o.in[i].Not()
		}
	}
	return true
}

// pairsLimit reports whether every pair forbids two literals that add weight, as those of a sum's encoding do.
func (o *oracle) pairsLimit() bool {
	return !slices.ContainsFunc(o.circuit.pairs, func(p pair) bool {
		return o.in[p.a.Var()-reserved] == p.a || o.in[p.b.Var()-reserved] == p.b
	})
}

// probeSigns flips one open input in each lane. The flip adds weight if an allowed point becomes
// refused, and sheds it if a refused point becomes allowed.
func (o *oracle) probeSigns(open []int, heavy, leaders []wcnf.Lit) {
	for side, batch := range [2][]uint64{o.low, o.high} {
		first := o.rng.Below(len(open))
		copy(o.point, batch)
		for lane := range 64 {
			o.point[open[(first+lane)%len(open)]] ^= 1 << lane
		}
		for changed := o.allows(o.point) ^ lanesIf(side == 0); changed != 0; changed &= changed - 1 {
			lane := bits.TrailingZeros64(changed)
			i := open[(first+lane)%len(open)]
			sign := wcnf.Lit(batch[i]>>lane&1) ^ wcnf.Lit(side)
			heavy[i] = o.in[i] ^ sign
			o.votes[leaders[i]^sign]++
		}
		o.charge(150)
	}
}

// tiedInputs returns for each input a literal that stands for all those that gates tie it to.
// In an adder the carry gates tie nearly all inputs, which gives the lightest and the heaviest point
// even if the signs are mixed.
func (o *oracle) tiedInputs() []wcnf.Lit {
	o.tied = separate(o.tied, 2*len(o.circuit.vars))
	leader := func(l wcnf.Lit) wcnf.Lit { return wcnf.Lit(o.tied.Root(int32(l))) }
	for _, tie := range o.circuit.ties {
		if a, b := leader(tie[0]), leader(tie[1]); a.Var() != b.Var() {
			o.tied.Join(int32(a), int32(b))
			o.tied.Join(int32(a.Not()), int32(b.Not())) // alike, so that opposite literals keep opposite leaders
		}
	}
	leaders := make([]wcnf.Lit, len(o.in))
	for i, l := range o.in {
		leaders[i] = leader(l)
	}
	o.charge(len(o.tied) + 2*len(o.circuit.ties))
	return leaders
}

// straddle fills low with allowed points and high with refused ones, if it can find both.
func (o *oracle) straddle(leaders []wcnf.Lit) bool {
	var haveLow, haveHigh uint64
	attempts := min(max(60_000/(len(o.circuit.steps)+8*len(o.in)), 4), 48)
	for attempt := 0; attempt < attempts && (haveLow == 0 || haveHigh == 0); attempt++ {
		salt := o.rng.Uint64()
		for i, leader := range leaders {
			if o.point[i] = o.gradient(); attempt&1 == 1 {
				o.point[i] = integer.Scramble(salt+uint64(leader.Var())) ^ lanesIf(leader.IsPos())
			}
		}
		allowed := o.allows(o.point)
		for i, lanes := range o.point {
			o.low[i] ^= (o.low[i] ^ lanes) & allowed
			o.high[i] ^= (o.high[i] ^ lanes) &^ allowed
		}
		haveLow, haveHigh = haveLow|allowed, haveHigh|^allowed
	}
	spread(o.low, haveLow)
	spread(o.high, haveHigh)
	return haveLow != 0 && haveHigh != 0
}

// spread copies the points in some lanes to all the others.
func spread(batch []uint64, have uint64) {
	for turn := 1; turn < 64; turn *= 2 {
		fresh := bits.RotateLeft64(have, turn) &^ have
		for i, lanes := range batch {
			batch[i] ^= (lanes ^ bits.RotateLeft64(lanes, turn)) & fresh
		}
		have |= fresh
	}
}
