package evolve

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
)

// fitness is what an assignment falsifies. Less is better, and hard clauses count first.
type fitness struct {
	violated int // hard clauses
	cost     uint64
}

// unfit is worse than any assignment.
var unfit = fitness{violated: math.MaxInt}

func (f fitness) compare(g fitness) int {
	return cmp.Or(cmp.Compare(f.violated, g.violated), cmp.Compare(f.cost, g.cost))
}

func (f fitness) beats(g fitness) bool { return f.compare(g) < 0 }

type individual struct {
	genes genome
	fitness
}

func (x *individual) set(genes genome, f fitness) {
	x.genes, x.fitness = append(x.genes[:0], genes...), f
}

type population []individual

// add returns a new last member. It reuses the genome of one that was cut off.
func (p *population) add() *individual {
	*p = slices.Grow(*p, 1)[:len(*p)+1]
	return &(*p)[len(*p)-1]
}

// sort puts the best first.
func (p population) sort() {
	slices.SortStableFunc(p, func(x, y individual) int { return x.compare(y.fitness) })
}

func (p population) worst() (worst int) {
	for i := range p {
		if p[worst].beats(p[i].fitness) {
			worst = i
		}
	}
	return worst
}

func (p population) contains(g genome) bool {
	return slices.ContainsFunc(p, func(x individual) bool { return slices.Equal(x.genes, g) })
}

// choose moves k members to the front, by one of the selection methods of GASPI.
func (p population) choose(k int, method string, rng *rand.Rand) {
	elite := 0
	switch method {
	case "elitist":
		elite = k
	case "elitist+random":
		elite = k / 2
	}
	p.sort()
	for i := elite; i < k; i++ {
		chosen := i + rng.IntN(len(p)-i)
		if rival := i + rng.IntN(len(p)-i); method == "tournament" && p[rival].beats(p[chosen].fitness) {
			chosen = rival
		}
		p[i], p[chosen] = p[chosen], p[i]
	}
}

// wheel is roulette selection. It holds the running sums of the shares.
type wheel []float64

func (w *wheel) add(share float64) {
	if len(*w) > 0 {
		share += (*w)[len(*w)-1]
	}
	*w = append(*w, share)
}

func (w wheel) spin(rng *rand.Rand) int {
	i, _ := slices.BinarySearch(w, (1-rng.Float64())*w[len(w)-1])
	return i
}

func shuffle[T any](list []T, rng *rand.Rand) {
	for i := range list {
		j := rng.IntN(i + 1)
		list[i], list[j] = list[j], list[i]
	}
}

// partOf returns that part of n, rounded up. It forgives the error in such as 0.1 × 30.
func partOf(part float64, n int) int {
	const tolerance = 1e-12
	return int(math.Ceil(part * float64(n) * (1 - tolerance)))
}
