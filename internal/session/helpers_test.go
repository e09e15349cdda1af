package session

import (
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/slimsat/slimsat/configs"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/search/optimize"
	"github.com/slimsat/slimsat/internal/search/start"
	"github.com/slimsat/slimsat/internal/search/walk"
	"github.com/slimsat/slimsat/internal/testkit/brute"
	"github.com/slimsat/slimsat/wcnf"
)

func plain[S search.Search](create func(*search.Env) S) func(*search.Env, Stage) search.Search {
	return func(env *search.Env, _ Stage) search.Search { return create(env) }
}

var testCatalog = Catalog{
	"cdcl":       {Prior: 1, Create: plain(start.NewGreedy)},
	"spb":        {Prior: 1, Footprint: Footprint{PerLit: 3}, Shares: walk.SharedName, Create: plain(walk.SharedSPB)},
	"core":       {Prior: 1, Create: plain(optimize.NewCoreGuided)},
	"polosat":    {Prior: 1, Shares: optimize.SharedName, Create: plain(optimize.NewPolosat)},
	"beaver":     {Prior: 1, Shares: optimize.SharedName, Create: plain(optimize.NewBeaver)},
	"resolution": {Prior: 1, Shares: optimize.SharedName, Create: plain(optimize.NewResolution)},
	"linear":     {Prior: 1, Shares: optimize.SharedName, Create: plain(optimize.NewLinear)},
	"slim":       {Local: true, Create: plain(walk.NewSPB)},
	"descend":    {Parallel: true, Create: plain(walk.NewSPB)},
}

// scripted is a search that does what a test tells it to.
type scripted struct{ turn func() }

func (s *scripted) Run(budget int64) (int64, bool) { s.turn(); return budget, true }

func addToCatalog(t *testing.T, name string, turn func() func()) {
	testCatalog[name] = Entry{Prior: 1, Create: func(*search.Env, Stage) search.Search { return &scripted{turn()} }}
	t.Cleanup(func() { delete(testCatalog, name) })
}

func setFootprint(name string, f Footprint) {
	e := testCatalog[name]
	e.Footprint = f
	testCatalog[name] = e
}

// record is an observer that keeps what it hears.
type record struct {
	warnings, turns []string
	bounds          []uint64
}

func (r *record) Spent(string, int64, time.Duration)     {}
func (r *record) Gained(string, uint64)                  {}
func (r *record) Improved(string, uint64, uint64)        {}
func (r *record) Bounded(_ string, _, bound uint64)      { r.bounds = append(r.bounds, bound) }
func (r *record) TurnEnded(name string, _ search.Search) { r.turns = append(r.turns, name) }
func (r *record) Warn(message string)                    { r.warnings = append(r.warnings, message) }

// newSession starts with "cdcl", and then has a stage for each list of searches.
func newSession(f *wcnf.Formula, stages ...[]string) *Session {
	p := &configs.Pipeline{Starters: []string{"cdcl"}}
	for _, searches := range stages {
		p.Stages = append(p.Stages, configs.Stage{Searches: searches})
	}
	return New(f, Config{Pipeline: p, Catalog: func(*wcnf.Formula) Catalog { return testCatalog }})
}

// tooHard returns a formula that no test finishes.
func tooHard() *wcnf.Formula {
	const numVars = 300
	var b wcnf.Builder
	rng := rand.New(rand.NewPCG(1, 1))
	for range 10 * numVars {
		b.Add(1+rng.Uint64N(100), brute.Clause(rng, numVars, 2)...)
	}
	f, _ := b.Build()
	return f
}

// workerWithSolution returns a worker in the middle of a run, and the warnings it gives.
func workerWithSolution(t *testing.T) (*worker, *[]string) {
	s, heard := newSession(tooHard()), new(record)
	s.begin(t.Context(), Limits{}, heard)
	s.prepare()
	w := s.workers[0]
	w.join()
	w.env.Offer(make(wcnf.Assignment, w.env.Formula.NumVars()))
	return w, &heard.warnings
}

// improveWith runs a short stage, and checks that the answer is better than before.
func improveWith(t *testing.T, w *worker, searches ...string) {
	t.Helper()
	before := w.cost
	w.MaxWork = w.work.Load() + search.TicksPerSecond/10
	w.runStage(configs.Stage{Searches: searches})
	if answer, err := w.conclude(); err != nil || answer.Status != wcnf.Satisfiable || answer.Cost >= before {
		t.Errorf("from cost %d, got %v at cost %d and error %v", before, answer.Status, answer.Cost, err)
	}
}

func wantOneWarning(t *testing.T, warnings []string, want string) {
	t.Helper()
	if len(warnings) != 1 || !strings.Contains(warnings[0], want) {
		t.Errorf("got warnings %q, want one with %q", warnings, want)
	}
}
