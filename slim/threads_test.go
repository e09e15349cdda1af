package slim

import (
	"context"
	"testing"

	"github.com/slimsat/slimsat/configs"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/wcnf"
)

// chain returns a formula of about that many literals.
func chain(t *testing.T, lits int) *wcnf.Formula {
	var b wcnf.Builder
	for v := 1; v <= lits/3; v++ {
		b.Hard(-v, -(v + 1))
		b.Soft(1, v)
	}
	f, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func TestAHelperSolvesNeighborhoodsWhileTheFirstWorkerWalks(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	p := configs.Default()
	p.Preprocess, p.Stages = false, []configs.Stage{{Searches: []string{"spb"}}, {Searches: []string{"slim"}, Neighborhoods: []string{"bfs"}}}
	_, err := Solve(ctx, chain(t, search.LargeFormula+300), Options{Pipeline: p, Threads: 2, MaxWork: 1e9, OnTurn: func(turn Turn) {
		if turn.Search == "slim" {
			cancel()
		}
	}})
	if err != nil || ctx.Err() == nil {
		t.Errorf("slim had no turn; error %v", err)
	}
}
