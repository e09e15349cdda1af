package search

import (
	"math/bits"

	"github.com/slimsat/slimsat/wcnf"
)

// ScaledWeights returns the weight of a clause, or 0 if it is hard. It halves
// the weights until a few times their total fits in an int64, but none to 0.
func ScaledWeights(f *wcnf.Formula) func(c int) int64 {
	shift := max(bits.Len64(f.SoftWeight())-60, 0)
	return func(c int) int64 {
		if f.IsHard(c) {
			return 0
		}
		return int64(max(f.Weight(c)>>shift, 1))
	}
}
