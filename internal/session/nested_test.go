package session

import (
	"slices"
	"testing"

	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/wcnf"
)

func TestANestedSessionKeepsToItsProcessesSector(t *testing.T) {
	s := newSession(tooHard(), []string{"slim", "core"})
	s.Pipeline.Params.Windows.Size = 2
	s.begin(t.Context(), Limits{}, new(record))
	s.prepare()
	w := s.workers[0]
	w.join()
	var confined []wcnf.Var
	w.member = &Member{teamwork: Teamwork{Confine: func(_ *search.Env, vars []wcnf.Var) { confined = vars }}}
	last := wcnf.Var(s.input.NumVars() - 1)
	n := w.nest(tooHard(), func(v wcnf.Var) wcnf.Var { return last - v }).(*nested)
	n.Run(100_000)
	for _, c := range []struct{ area, want []wcnf.Var }{{[]wcnf.Var{0, 1, 5}, []wcnf.Var{last - 5, last - 1, last}}, {nil, nil}} {
		w.member.area.Store(&c.area)
		n.Run(100_000)
		if searches := n.partOf(s.Pipeline.Stages[0]).Searches; !slices.Equal(confined, c.want) || slices.Contains(searches, "core") != (c.area == nil) {
			t.Errorf("in sector %v it runs %v on %v", c.area, searches, confined)
		}
	}
}
