package sat

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSortingByBytesAgreesWithComparing(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 3))
	var spare []uint64
	for range 200 {
		keys, bits := make([]uint64, rng.IntN(100)), rng.IntN(33)
		for i := range keys {
			keys[i] = rng.Uint64N(1<<bits)<<32 | uint64(i)
		}
		want := slices.Sorted(slices.Values(keys))
		if keys, spare = sortByHighHalf(keys, spare); !slices.Equal(keys, want) {
			t.Fatalf("got %x, want %x", keys, want)
		}
	}
}
