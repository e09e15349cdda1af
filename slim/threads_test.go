package slim

import (
	"context"
	"slices"
	"testing"

	"github.com/slimsat/slimsat/configs"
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

func TestOnlyHelpersOnALargeFormulaKeepToNeighborhoods(t *testing.T) {
	small, large := chain(t, 300), chain(t, largeFormula+300)
	var b wcnf.Builder // with too few variables for windows
	for c := range largeFormula {
		b.Soft(1, 1+c%100, -(101 + c%99))
	}
	dense, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	descend, mixed := configs.Stage{Searches: []string{"descend"}}, configs.Stage{Searches: []string{"spb", "slim", "core"}}
	for name, c := range map[string]struct {
		f      *wcnf.Formula
		id     int
		stages []configs.Stage
		want   []string
	}{
		"the first worker":  {large, 0, []configs.Stage{descend, mixed}, []string{"descend", "spb", "slim", "core"}},
		"a helper":          {dense, 1, []configs.Stage{descend, mixed}, []string{"slim"}},
		"roomy windows":     {large, 1, []configs.Stage{descend, mixed}, []string{"descend", "slim"}},
		"a small formula":   {small, 1, []configs.Stage{descend, mixed}, []string{"descend", "spb", "slim", "core"}},
		"no neighbourhoods": {large, 1, []configs.Stage{descend}, []string{"descend"}},
	} {
		r := newRun(t.Context(), c.f, Options{Pipeline: &configs.Pipeline{Stages: c.stages}})
		r.prepare()
		r.incumbent.Offer(make(wcnf.Assignment, r.formula.NumVars()))
		var got []string
		for _, stage := range c.stages {
			got = append(got, newWorker(r, c.id).partOf(stage).Searches...)
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s runs %v, want %v", name, got, c.want)
		}
	}
}

func TestAHelperSolvesNeighborhoodsWhileTheFirstWorkerWalks(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	p := configs.Default()
	p.Preprocess, p.Stages = false, []configs.Stage{{Searches: []string{"spb"}}, {Searches: []string{"slim"}, Neighborhoods: []string{"bfs"}}}
	_, err := Solve(ctx, chain(t, largeFormula+300), Options{Pipeline: p, Threads: 2, MaxWork: 1e9, OnTurn: func(turn Turn) {
		if turn.Search == "slim" {
			cancel()
		}
	}})
	if err != nil || ctx.Err() == nil {
		t.Errorf("slim had no turn; error %v", err)
	}
}
