package session

import (
	"slices"
	"testing"

	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/wcnf"
)

// pupil is a search that counts the turns of itself and its predecessors.
type pupil struct {
	turns int
	area  *[]wcnf.Var
	seen  *[][]wcnf.Var
}

func (p *pupil) Run(budget int64) (int64, bool) {
	p.turns, *p.seen = p.turns+1, append(*p.seen, *p.area)
	return budget, true
}
func (p *pupil) Lesson() any      { return p.turns }
func (p *pupil) Learn(lesson any) { p.turns = lesson.(int) }

// withClause returns f and one more hard clause.
func withClause(f *wcnf.Formula, lits ...wcnf.Lit) *wcnf.Formula {
	var b wcnf.Builder
	for c := range f.NumClauses() {
		b.Add(f.Weight(c), f.Clause(c)...)
	}
	b.Add(wcnf.Hard, lits...)
	changed, _ := b.Build()
	return changed
}

func TestASessionGoesOnAfterAChange(t *testing.T) {
	var area []wcnf.Var
	var seen [][]wcnf.Var
	s := newSession(tooHard(), []string{"spb"}, []string{focusName})
	s.Pipeline.Stages[0].Share = 0.5
	s.Confine = func(_ *search.Env, vars []wcnf.Var) { area = vars }
	s.Catalog = func(*wcnf.Formula) Catalog {
		return Catalog{"cdcl": testCatalog["cdcl"], "spb": testCatalog["spb"], focusName: {
			Prior: 1, Create: func(*search.Env, Stage) search.Search { return &pupil{area: &area, seen: &seen} },
		}}
	}
	run := func() (Answer, []string) {
		heard := new(record)
		answer, err := s.Run(t.Context(), Limits{MaxWork: search.TicksPerSecond / 10}, heard)
		if err != nil || answer.Model == nil || heard.warnings != nil {
			t.Fatal(answer.Status, err, heard.warnings)
		}
		return answer, slices.Compact(heard.turns)
	}
	before, _ := run()
	earlier := len(seen)

	forced := before.Model.Lit(7).Not()
	s.Change(withClause(s.input, forced), Change{Broken: before.Model, Alike: true, Touched: []wcnf.Var{42}})
	after, turns := run()
	if !after.Model.Holds(forced) || len(before.Model.AppendDiff(nil, after.Model)) > len(after.Model)/4 {
		t.Errorf("%v was repaired to %v", before.Model, after.Model)
	}
	if !slices.Equal(turns, []string{focusName}) || s.workers[0].searches[focusName].(*pupil).turns != len(seen) {
		t.Errorf("it did not go on in the last stage with its lesson, but ran %v", turns)
	}
	if first := seen[earlier]; !slices.Contains(first, 7) || !slices.Contains(first, 42) || seen[len(seen)-1] != nil {
		t.Errorf("it searched around %v at first, and around %v at last", first, seen[len(seen)-1])
	}

	s.Change(s.input, Change{Start: after.Model})
	if _, turns := run(); !slices.Equal(turns, []string{"spb", focusName}) {
		t.Errorf("on a problem that is not alike, it ran %v", turns)
	}
	poor := make(wcnf.Assignment, len(after.Model))
	poor.Set(forced)
	s.Change(s.input, Change{Start: poor, Alike: true})
	if _, turns := run(); !slices.Equal(turns, []string{"spb", focusName}) {
		t.Errorf("from a poor start, it ran %v", turns)
	}
}
