package start

import (
	"math/rand/v2"
	"testing"

	"github.com/slimsat/slimsat/internal/engine/random"
	"github.com/slimsat/slimsat/wcnf"
)

// pieces returns satisfiable random 3-SAT in separate pieces, which straddle the blocks.
func pieces(b *wcnf.Builder, count int) {
	const size = 150
	rng := rand.New(rand.NewPCG(1, 1))
	for first := 0; first < count*size; first += size {
		lit := func() int { return (1 + first + rng.IntN(size)) * (1 - 2*rng.IntN(2)) }
		for range 3 * size {
			planted := lit()
			if (planted > 0) != (planted%2 == 0) {
				planted = -planted
			}
			b.Hard(planted, lit(), lit())
		}
	}
}

func solveInBlocks(t *testing.T, b *wcnf.Builder) (f *wcnf.Formula, solution wcnf.Assignment, ticks int64) {
	f, _ = b.Build()
	solution, ticks = inBlocks(t.Context(), f, softVotes(f), random.Source{})
	return f, solution, ticks
}

func TestBlocksTakeWorkInProportionToTheSize(t *testing.T) {
	var perPiece []int64
	for _, count := range []int{200, 800} {
		var b wcnf.Builder
		pieces(&b, count)
		f, solution, ticks := solveInBlocks(t, &b)
		if _, err := f.Cost(solution); err != nil {
			t.Fatal(err)
		}
		perPiece = append(perPiece, ticks/int64(count))
	}
	if perPiece[1] > perPiece[0]*5/4 {
		t.Errorf("ticks for each piece: %v", perPiece)
	}
}

func TestBlocksGoBackOnlySoFar(t *testing.T) {
	for late, solved := range map[int]bool{blockSize + 1: true, 4 * blockSize: false} {
		var b wcnf.Builder
		b.Soft(1, -1) // which the first block grants
		b.Hard(1, late)
		b.Hard(1, -late)
		f, solution, _ := solveInBlocks(t, &b)
		if _, err := f.Cost(solution); (solution != nil) != solved || solved && err != nil {
			t.Errorf("a clash at variable %d: solved %v, error %v", late, solution != nil, err)
		}
	}
}
