package anneal

import (
	"math"
	"sync"

	"github.com/slimsat/slimsat/internal/engine/random"
)

// A sweep reads a run of this many numbers from a table of noise, from a random place.
const run, noiseSize = 256, 1 << 12

// noise holds quantiles of two distributions in random order, to spare a step its random number and its logarithm.
type noise struct{ exponential, gumbel [noiseSize + run]int16 }

// noiseBits is the binary places of noise.
const noiseBits = 10

func times(temperature int64, noise int16) int64 { return temperature * int64(noise) >> noiseBits }

var sharedNoise = sync.OnceValue(func() *noise {
	var n noise
	var rng random.Source
	for i := range n.exponential {
		j, x := rng.Below(i+1), -math.Log((float64(i)+0.5)/float64(len(n.exponential)))
		n.exponential[i], n.exponential[j] = n.exponential[j], int16(x*(1<<noiseBits))
		n.gumbel[i], n.gumbel[j] = n.gumbel[j], int16(-math.Log(x)*(1<<noiseBits))
	}
	return &n
})
