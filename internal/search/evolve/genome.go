package evolve

import (
	"math/bits"
	"math/rand/v2"

	"github.com/slimsat/slimsat/wcnf"
)

const wordBits = 64

// genome is a packed bit vector: an assignment, or a set of variables.
// The bits past the last variable are zero.
type genome []uint64

func newGenome(numVars int) genome { return make(genome, (numVars+wordBits-1)/wordBits) }

func (g genome) has(v wcnf.Var) bool { return g[v/wordBits]>>(v%wordBits)&1 == 1 }
func (g genome) flip(v wcnf.Var)     { g[v/wordBits] ^= 1 << (v % wordBits) }

func (g genome) pack(a wcnf.Assignment) {
	clear(g)
	for v, value := range a {
		if value {
			g.flip(wcnf.Var(v))
		}
	}
}

func (g genome) count() (n int) {
	for _, word := range g {
		n += bits.OnesCount64(word)
	}
	return n
}

// distance is the Hamming distance.
func (g genome) distance(h genome) (n int) {
	for w := range g {
		n += bits.OnesCount64(g[w] ^ h[w])
	}
	return n
}

// mutate flips each gene of the set mutable with the given chance.
func (g genome) mutate(mutable genome, chance float64, rng *rand.Rand) {
	for w := range g {
		g[w] ^= thin(mutable[w], chance, rng)
	}
}

// crossUniformly takes each gene from mate with the given chance.
func (g genome) crossUniformly(mate genome, chance float64, rng *rand.Rand) {
	for w := range g {
		g[w] ^= thin(g[w]^mate[w], chance, rng)
	}
}

// swapTails exchanges the genes from cut on.
func (g genome) swapTails(h genome, cut wcnf.Var) {
	tail := ^uint64(0) << (cut % wordBits)
	for w := int(cut / wordBits); w < len(g); w++ {
		differing := (g[w] ^ h[w]) & tail
		g[w], h[w], tail = g[w]^differing, h[w]^differing, ^uint64(0)
	}
}

// differential makes g the trial vector of binary differential evolution (Doerr and Zheng, 2020).
// The mutant is base, flipped with chance f where x and y differ. The trial takes
// each gene from the mutant with chance cr, and otherwise from the target.
func (g genome) differential(target, base, x, y genome, f, cr float64, rng *rand.Rand) {
	for w := range g {
		mutant := base[w] ^ thin(x[w]^y[w], f, rng)
		g[w] = target[w] ^ thin(target[w]^mutant, cr, rng)
	}
}

// thin keeps each set bit of word with the given chance. It compares 64 random
// numbers with the chance at once, one binary digit at a time, until all are decided.
func thin(word uint64, chance float64, rng *rand.Rand) (kept uint64) {
	if chance >= 1 {
		return word
	}
	for undecided := word; undecided != 0 && chance > 0; {
		digits := rng.Uint64()
		if chance *= 2; chance >= 1 {
			chance--
			kept |= undecided &^ digits
			undecided &= digits
		} else {
			undecided &^= digits
		}
	}
	return kept
}
