package session

import (
	"context"
	"slices"
	"testing"

	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/wcnf"
)

type recombineFunc func(wcnf.Assignment)

func (f recombineFunc) Recombine(mate wcnf.Assignment, budget int64) int64 { f(mate); return budget }

func runInTeam(ctx context.Context, t *testing.T, s *Session, limits Limits, team Team, teamwork Teamwork) (Answer, *record) {
	t.Helper()
	heard, m := new(record), s.Join(WithTeam(ctx, team), teamwork)
	if _, err := s.Run(ctx, limits, heard); err != nil {
		t.Fatal(err)
	}
	answer, err := m.Leave()
	if err != nil {
		t.Fatal(err)
	}
	return answer, heard
}

func alternating(f *wcnf.Formula) (wcnf.Assignment, uint64) {
	a := make(wcnf.Assignment, f.NumVars())
	for v := range a {
		a[v] = v%2 == 0
	}
	cost, _ := f.Cost(a)
	return a, cost
}

func TestTheTeamsLastResultIsInTheAnswer(t *testing.T) {
	f := chain(t, 303)
	best, cost := alternating(f)
	for _, excess := range []uint64{0, 1} {
		answer, heard := runInTeam(t.Context(), t, newSession(f, []string{"spb"}), Limits{MaxWork: 1}, Team{
			Begin: func(*Member) {},
			End:   func(m *Member) { m.Adopt(best, cost); m.RaiseBound(cost + excess) },
		}, Teamwork{})
		if answer.Cost != cost || answer.Status == wcnf.Optimal != (excess == 0) || len(heard.warnings) != int(excess) {
			t.Errorf("with a bound %d too high, got %v at cost %d and warnings %q", excess, answer.Status, answer.Cost, heard.warnings)
		}
	}
}

func TestADifferentSolutionIsRecombinedOnASmallFormula(t *testing.T) {
	f := tooHard()
	zeros := make(wcnf.Assignment, f.NumVars())
	var mates []wcnf.Assignment
	runInTeam(t.Context(), t, newSession(f, []string{"spb"}), Limits{MaxWork: 1e7}, Team{
		Begin: func(m *Member) {
			m.Adopt(alternating(f))
			cost, _ := f.Cost(zeros)
			m.Adopt(zeros, cost)
		},
		End: func(*Member) {},
	}, Teamwork{NewRecombiner: func(*search.Env) search.Recombiner {
		return recombineFunc(func(mate wcnf.Assignment) { mates = append(mates, mate) })
	}})
	if len(mates) != 1 {
		t.Errorf("recombined %d times", len(mates))
	}
}

func TestALargeFormulaIsDividedAndItsFirstTaskDoesTheRest(t *testing.T) {
	f := chain(t, search.LargeFormula+300)
	s := newSession(f, []string{"spb", "slim"})
	s.begin(t.Context(), Limits{}, new(record))
	s.prepare()
	var confined []wcnf.Var
	m := s.Join(WithTeam(t.Context(), Team{Begin: func(m *Member) { m.Assign(1, 4, 0) }}), Teamwork{
		Confine: func(_ *search.Env, vars []wcnf.Var) { confined = vars },
		Adapt:   func(Catalog) {},
	})
	w := s.workers[0]
	w.join()
	if n := f.NumVars(); !w.env.Helper || len(confined) < n/5 || len(confined) > n/4 {
		t.Errorf("the second of four has %d of %d variables; helper %v", len(confined), n, w.env.Helper)
	}
	if got, whole := w.env.Params.Descend.WindowPatience, s.Pipeline.Params.Resolved().Descend.WindowPatience; got > whole/4 {
		t.Errorf("its patience is %d, and %d on the whole formula", got, whole)
	}
	m.Assign(0, 1, 0)
	if !w.changeRole() || confined != nil || !slices.Contains(w.partOf(s.Pipeline.Stages[0]).Searches, "spb") {
		t.Errorf("left alone, it keeps to %d variables; helper %v", len(confined), w.env.Helper)
	}
}
