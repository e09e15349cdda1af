package jump

import (
	"math/rand/v2"
	"testing"

	"github.com/slimsat/slimsat/wcnf"
)

func TestWideMeansFarMoreColumnsThanRows(t *testing.T) {
	for _, c := range []struct {
		rows, columns, each int // each column covers so many rows
		wide                bool
	}{{50, 1000, 6, true}, {1000, 500, 6, false}, {50, 1000, 1, false}} {
		rng, covering := rand.New(rand.NewPCG(1, 0)), make([][]int, c.rows)
		var b wcnf.Builder
		for column := 1; column <= c.columns; column++ {
			b.Soft(1, -column)
			for _, row := range rng.Perm(c.rows)[:c.each] {
				covering[row] = append(covering[row], column)
			}
		}
		for _, columns := range covering {
			b.Hard(columns...)
		}
		if f, _ := b.Build(); IsWide(f) != c.wide {
			t.Errorf("%+v: got the opposite", c)
		}
	}
}
