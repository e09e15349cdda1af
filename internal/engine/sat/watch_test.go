package sat

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSlidingKeepsEveryWatchInTheSamePool(t *testing.T) {
	const lits = 50
	rng := rand.New(rand.NewPCG(1, 2))
	w, want := watchLists{pool: make([]watch, 0, 1<<16), lists: make([]span, lits)}, make([][]watch, lits)
	for range 20 {
		for range 300 {
			l, entry := Lit(rng.IntN(lits-5)), watch{Lit(rng.Uint32()), rng.Uint32N(1 << 30)} // the last lists stay empty
			w.push(l, entry)
			want[l] = append(want[l], entry)
		}
		shortened := rng.IntN(lits)
		w.lists[shortened].size, want[shortened] = 0, nil

		first, before := &w.pool[0], len(w.pool)
		if w.slide(); &w.pool[0] != first || len(w.pool) >= before {
			t.Fatalf("the pool moved, or went from %d to %d watches", before, len(w.pool))
		}
		for l := range want {
			if got := w.of(&w.lists[l]); !slices.Equal(got, want[l]) {
				t.Fatalf("literal %d has %v, want %v", l, got, want[l])
			}
		}
	}
}
