package session

import (
	"testing"

	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/wcnf"
)

type turnFunc func() (more bool)

func (f turnFunc) Run(budget int64) (int64, bool) { return budget, f() }

func TestARetiredSearchIsRecalledAtAMuchBetterSolution(t *testing.T) {
	const vars = 100
	var b wcnf.Builder
	for v := 1; v <= vars; v++ {
		b.Soft(1, v)
	}
	f, _ := b.Build()
	for _, test := range []struct {
		recallable bool
		gains      int
		recalled   bool
	}{{true, 60, true}, {true, 5, false}, {false, 60, false}} {
		tries := 0
		s := newSession(f, []string{"gainer", "quitter"})
		s.Pipeline.Preprocess, s.Initial = false, &wcnf.Solution{Values: make(wcnf.Assignment, vars)}
		s.Catalog = func(*wcnf.Formula) Catalog {
			return Catalog{
				"quitter": {Prior: 1, Recallable: test.recallable, Create: func(*search.Env, Stage) search.Search {
					tries++
					return turnFunc(func() bool { return false })
				}},
				"gainer": {Prior: 1, Create: func(env *search.Env, _ Stage) search.Search {
					gained := 0
					return turnFunc(func() bool {
						env.Merge([]wcnf.Lit{wcnf.Var(gained).Pos()})
						gained = min(gained+1, test.gains)
						return true
					})
				}},
			}
		}
		if _, err := s.Run(t.Context(), Limits{MaxWork: 2e8}, new(record)); err != nil || tries == 0 || (tries > 1) != test.recalled || tries > 4 {
			t.Errorf("%+v: %d tries, error %v", test, tries, err)
		}
	}
}
