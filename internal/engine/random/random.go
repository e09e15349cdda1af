// Package random is a generator for hot loops. Its calls inline, which those of rand.Rand do not.
package random

import (
	"math/bits"
	"math/rand/v2"
)

// Source is a counter scrambled by one wide multiplication (wyrand). No number waits for the last.
type Source struct{ counter uint64 }

// From returns a generator seeded from rng.
func From(rng *rand.Rand) Source { return Source{rng.Uint64()} }

// Uint64 returns 64 random bits.
func (r *Source) Uint64() uint64 {
	r.counter += 0xa0761d6478bd642f
	high, low := bits.Mul64(r.counter, r.counter^0xe7037ed1a0b428db)
	return high ^ low
}

// Below returns a number in [0, n).
func (r *Source) Below(n int) int {
	high, _ := bits.Mul64(r.Uint64(), uint64(n))
	return int(high)
}

// Float returns a number in [0, 1).
func (r *Source) Float() float64 { return float64(int64(r.Uint64()>>11)) / (1 << 53) }
