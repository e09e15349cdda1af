// Package random is a generator for hot loops. Its calls inline, which those of rand.Rand do not.
package random

import (
	"math/bits"
	"math/rand/v2"
)

// Source is the generator.
type Source struct{ rand.PCG }

// From returns a generator seeded from rng.
func From(rng *rand.Rand) Source { return Source{*rand.NewPCG(rng.Uint64(), rng.Uint64())} }

// Below returns a number in [0, n).
func (r *Source) Below(n int) int {
	high, _ := bits.Mul64(r.Uint64(), uint64(n))
	return int(high)
}

// Float returns a number in [0, 1).
func (r *Source) Float() float64 { return float64(r.Uint64()>>11) / (1 << 53) }
