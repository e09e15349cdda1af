package session

import (
	"slices"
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

func TestOnlyHelpersOnALargeFormulaKeepToNeighborhoods(t *testing.T) {
	small, large := chain(t, 300), chain(t, search.LargeFormula+300)
	descend, mixed := configs.Stage{Searches: []string{"descend"}}, configs.Stage{Searches: []string{"spb", "slim", "core"}}
	for name, c := range map[string]struct {
		f      *wcnf.Formula
		id     int
		stages []configs.Stage
		want   []string
	}{
		"the first worker":  {large, 0, []configs.Stage{descend, mixed}, []string{"descend", "spb", "slim", "core"}},
		"a helper":          {large, 1, []configs.Stage{descend, mixed}, []string{"descend", "slim"}},
		"a small formula":   {small, 1, []configs.Stage{descend, mixed}, []string{"descend", "spb", "slim", "core"}},
		"no neighbourhoods": {large, 1, []configs.Stage{descend}, []string{"descend"}},
	} {
		s := newSession(c.f)
		s.Pipeline.Stages = c.stages
		s.begin(t.Context(), Limits{}, new(record))
		s.prepare()
		w := newWorker(s, c.id)
		w.join()
		var got []string
		for _, stage := range c.stages {
			got = append(got, w.partOf(stage).Searches...)
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s runs %v, want %v", name, got, c.want)
		}
	}
}
