package slim

import (
	"testing"

	"github.com/slimsat/slimsat/configs"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/session"
	"github.com/slimsat/slimsat/wcnf"
)

func TestTheGainsOfTwoMembersAddUp(t *testing.T) {
	f, p := chain(t, search.LargeFormula+300), configs.Default()
	p.Preprocess, p.Stages = false, []configs.Stage{{Searches: []string{"slim", "windows"}, Neighborhoods: []string{"bfs", "primal"}}}
	start := make(wcnf.Assignment, f.NumVars())
	run := func(place int, end func(*session.Member)) Result {
		team := session.Team{Begin: func(m *session.Member) { m.Adopt(start, f.SoftWeight()); m.Assign(place, 2, 0) }, End: end}
		result, err := Solve(session.WithTeam(t.Context(), team), f, Options{Pipeline: p, Seed: uint64(place), MaxWork: 6e7})
		if err != nil {
			t.Fatal(err)
		}
		return result
	}
	first := run(0, func(*session.Member) {})
	var second uint64
	both := run(1, func(m *session.Member) {
		second, _ = m.Status()
		m.Adopt(first.Model, first.Cost)
	})
	a, b, sum := f.SoftWeight()-first.Cost, f.SoftWeight()-second, f.SoftWeight()-both.Cost
	if min(a, b) < 1000 || float64(sum) < 0.99*float64(a+b) {
		t.Errorf("gains of %d and %d add up to %d", a, b, sum)
	}
}
