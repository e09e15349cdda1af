package evolve

import (
	"strings"
	"testing"
)

func TestDifferentialTrial(t *testing.T) {
	rng, trial := seeded(1), newGenome(8)
	// x and y differ in the last four genes, where F = 1 inverts the base.
	target, base, x, y := genes("01010101"), genes("00110011"), genes("10101111"), genes("10100000")
	for _, c := range []struct {
		f, cr float64
		trial string
	}{{1, 1, "00111100"}, {0, 1, "00110011"}, {1, 0, "01010101"}} {
		trial.differential(target, base, x, y, c.f, c.cr, rng)
		want(t, "trial", digits(trial, 8), c.trial)
	}
	// The first gene needs mutation and crossover, 0.6 × 0.4. The second needs only crossover.
	shares := map[string]float64{"11": 0.24 * 0.4, "10": 0.24 * 0.6, "01": 0.76 * 0.4, "00": 0.76 * 0.6}
	wantShares(t, "trial", shares, func() string {
		trial.differential(genes("00"), genes("01"), genes("10"), genes("00"), 0.6, 0.4, rng)
		return digits(trial, 2)
	})
}

func TestMutationAndUniformCrossover(t *testing.T) {
	rng := seeded(1)
	wantShares(t, "mutation", map[string]float64{"110": 0.88, "100": 0.12}, func() string {
		g := genes("100")
		g.mutate(genes("010"), 0.88, rng)
		return digits(g, 3)
	})
	wantShares(t, "crossover", map[string]float64{"1000": 0.25, "1001": 0.25, "1010": 0.25, "1011": 0.25}, func() string {
		g := genes("1001")
		g.crossUniformly(genes("1010"), 0.5, rng)
		return digits(g, 4)
	})
}

func TestOnePointCrossoverSpansWords(t *testing.T) {
	zeros, ones := func(n int) string { return strings.Repeat("0", n) }, func(n int) string { return strings.Repeat("1", n) }
	g, h := genes(zeros(150)), genes(ones(150))
	g.swapTails(h, 70)
	want(t, "first child", digits(g, 150), zeros(70)+ones(80))
	want(t, "second child", digits(h, 150), ones(70)+zeros(80))
	want(t, "distance and count", [2]int{g.distance(h), g.count()}, [2]int{150, 80})
}
