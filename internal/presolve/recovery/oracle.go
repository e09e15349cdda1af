package recovery

import (
	"math/bits"

	"github.com/slimsat/slimsat/internal/engine/flat"
	"github.com/slimsat/slimsat/wcnf"
)

// oracle answers which points a circuit allows. A batch of 64 points has one word for each literal of in.
type oracle struct {
	*meter
	circuit *circuit
	words   words
	in      []wcnf.Lit // the inputs that are not fixed; once their signs are known, the literals that add weight
	pairs   pairRule
	verdict wcnf.Lit // the circuit's literal that refuses a point
	dual    uint64   // all ones while the answers are inverted
	unsure  uint64   // the lanes of the last batch whose answer is not to be trusted

	point, low, high []uint64  // batches for scratch
	votes            []int     // by literal of a leader: how often it was seen to add weight
	tied             flat.Sets // of literals
}

// pairRule says what to make of the binary clauses between a block's inputs.
type pairRule uint8

const (
	pairsBelong  pairRule = iota // they are part of the encoding
	pairsForeign                 // none is
	pairsUnclear                 // some are: a point that only they refuse tells nothing
)

func (o *oracle) reset(c *circuit, rule pairRule) {
	o.circuit, o.pairs, o.verdict, o.dual = c, rule, refusal, 0
	o.words, o.in = flat.Zeroed(o.words, 2*len(c.vars)), append(o.in[:0], c.likely...)
	o.resize()
}

func (o *oracle) resize() {
	n := len(o.in)
	o.point, o.low, o.high = flat.Zeroed(o.point, n), flat.Zeroed(o.low, n), flat.Zeroed(o.high, n)
}

// allows returns the lanes of the batch that the circuit allows.
func (o *oracle) allows(batch []uint64) uint64 {
	for i, l := range o.in {
		o.words.set(l, batch[i])
	}
	o.circuit.run(o.words, o.meter)
	refused, clash := o.words[o.verdict], uint64(0)
	if o.pairs != pairsForeign {
		for _, pair := range o.circuit.pairs {
			clash |= ^(o.words[pair.a] | o.words[pair.b])
		}
		o.charge(len(o.circuit.pairs) / 2)
	}
	if o.unsure = 0; o.pairs == pairsUnclear {
		o.unsure, clash = clash&^refused, 0
	}
	return ^(refused | clash) ^ o.dual
}

// invert swaps true with false, and allowed with refused. A sum stays a sum with the same weights,
// and a bound above half their total becomes one below.
func (o *oracle) invert() {
	o.dual = ^o.dual
	for i, l := range o.in {
		o.in[i] = l.Not()
	}
}

// gradient returns a word that is never set in the first lane, always in the last, and ever more often between.
func (o *oracle) gradient() uint64 {
	var above uint64 // whether the lane's number exceeds a random one, from the lowest bit up
	for _, column := range columns {
		r := o.rng.Uint64()
		above = column&^r | above&^(column^r)
	}
	o.charge(3)
	return above | 1<<63
}

// bisect brings the allowed points low and the refused points high together, until most differ in one input.
func (o *oracle) bisect() {
	for range bits.Len(uint(len(o.in))) + 3 {
		for i := range o.point {
			o.point[i] = o.low[i] ^ (o.low[i]^o.high[i])&o.rng.Uint64()
		}
		allowed := o.allows(o.point)
		for i, lanes := range o.point {
			o.low[i] ^= (o.low[i] ^ lanes) & allowed
			o.high[i] ^= (o.high[i] ^ lanes) &^ allowed
		}
		o.charge(len(o.point))
	}
}

// bisectExtremes bisects between the lightest and the heaviest point, if the boundary lies between them.
func (o *oracle) bisectExtremes() bool {
	for i := range o.low {
		o.low[i], o.high[i] = 0, ^uint64(0)
	}
	if o.allows(o.low) == 0 || o.allows(o.high) != 0 {
		return false
	}
	o.bisect()
	return true
}

// survivesExchange tests what holds for every sum: if two points with the same answer trade some
// of their inputs, at least one keeps that answer. It refutes most other blocks at once.
func (o *oracle) survivesExchange(batch []uint64, turns int) bool {
	answer := o.allows(batch)
	sure := ^o.unsure
	for turn := 1; turn <= turns; turn++ {
		broken := ^(answer ^ bits.RotateLeft64(answer, turn)) & sure & bits.RotateLeft64(sure, turn)
		for i, lanes := range batch {
			o.point[i] = lanes ^ (lanes^bits.RotateLeft64(lanes, turn))&o.rng.Uint64()
		}
		broken &= (o.allows(o.point) ^ answer) &^ o.unsure
		for i, lanes := range batch {
			o.point[i] ^= lanes ^ bits.RotateLeft64(lanes, turn)
		}
		if broken&(o.allows(o.point)^answer)&^o.unsure != 0 {
			return false
		}
	}
	return true
}
