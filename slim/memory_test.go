package slim

import (
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"
	"weak"

	"github.com/slimsat/slimsat/configs"
	"github.com/slimsat/slimsat/incumbent"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/session/memory"
	"github.com/slimsat/slimsat/internal/testkit/brute"
	"github.com/slimsat/slimsat/wcnf"
)

// scripted is a search that does what a test tells it to.
type scripted struct{ turn func() }

func (s *scripted) Run(budget int64) (int64, bool) { s.turn(); return budget, true }

func addToCatalog(t *testing.T, name string, turn func() func()) {
	catalog[name] = entry{hope: 1, create: func(*worker, configs.Stage) search.Search { return &scripted{turn()} }}
	t.Cleanup(func() { delete(catalog, name) })
}

func setAppetite(name string, a appetite) {
	e := catalog[name]
	e.appetite = a
	catalog[name] = e
}

// workerWithSolution returns a worker on a formula too hard to finish, and the warnings it gives.
func workerWithSolution(t *testing.T) (*worker, *[]string) {
	const numVars = 300
	var b wcnf.Builder
	rng := rand.New(rand.NewPCG(1, 1))
	for range 10 * numVars {
		b.Add(1+rng.Uint64N(100), brute.Clause(rng, numVars, 2)...)
	}
	f, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	var warnings []string
	r := newRun(t.Context(), f, Options{Pipeline: configs.Default(), OnWarning: func(m string) { warnings = append(warnings, m) }})
	r.prepare()
	w := newWorker(r, 0)
	if err := w.openBackends(); err != nil {
		t.Fatal(err)
	}
	w.judge.Offer(make(wcnf.Assignment, w.formula.NumVars()))
	return w, &warnings
}

// improveWith runs a short stage, and checks that the answer is better than before.
func improveWith(t *testing.T, w *worker, searches ...string) {
	t.Helper()
	before := w.cost
	w.opts.MaxWork = w.work.Load() + search.TicksPerSecond/10
	w.runStage(configs.Stage{Searches: searches})
	if result, err := w.conclude(); err != nil || result.Status != wcnf.Satisfiable || result.Cost >= before {
		t.Errorf("from cost %d, got %v at cost %d and error %v", before, result.Status, result.Cost, err)
	}
}

func wantOneWarning(t *testing.T, warnings []string, want string) {
	t.Helper()
	if len(warnings) != 1 || !strings.Contains(warnings[0], want) {
		t.Errorf("got warnings %q, want one with %q", warnings, want)
	}
}

func TestPanicDisablesOnlyThatSearch(t *testing.T) {
	for name, create := range map[string]func() func(){
		"in a turn":     func() func() { return func() { panic("oops") } },
		"while created": func() func() { panic("oops") },
	} {
		t.Run(name, func(t *testing.T) {
			addToCatalog(t, "faulty", create)
			w, warnings := workerWithSolution(t)
			improveWith(t, w, "faulty", "spb")
			wantOneWarning(t, *warnings, "search faulty failed and is disabled: oops")
		})
	}
}

func TestPanicInOneImproverLeavesTheOthersAClearRegion(t *testing.T) {
	w, _ := workerWithSolution(t)
	other := newImprover(w, nil)
	w.searches["windows"] = &scripted{func() { w.space.region.Free(0); panic("oops") }}
	if w.turn("windows", configs.Stage{}); len(other.region.Vars()) > 0 {
		t.Errorf("%v are still free", other.region.Vars())
	}
}

func TestPanicOnTheSharedSolverDisablesAllItsUsers(t *testing.T) {
	w, _ := workerWithSolution(t)
	w.turn("linear", configs.Stage{})
	w.searches["polosat"] = &scripted{func() { panic("oops") }}
	w.turn("polosat", configs.Stage{})
	for _, name := range []string{"polosat", "beaver", "resolution", "linear"} {
		if _, more := w.turn(name, configs.Stage{}); more || !w.disabled(name) {
			t.Errorf("%s still runs", name)
		}
	}
}

func TestSharersAreThoseOnTheSharedSolver(t *testing.T) {
	w, _ := workerWithSolution(t)
	for name := range catalog {
		w.whole = nil
		w.create(name, w.opts.Pipeline.Stages[0])
		if shares := w.whole != nil; shares != catalog[name].shares {
			t.Errorf("%s uses the shared solver: %v; its catalog entry disagrees", name, shares)
		}
	}
}

func TestAGrowingSearchIsDroppedAndFreed(t *testing.T) {
	type block = [64 << 20]byte
	var held weak.Pointer[block]
	addToCatalog(t, "hog", func() func() {
		var hoard []*block
		return func() {
			hoard = append(hoard, new(block))
			held = weak.Make(hoard[0])
		}
	})
	setAppetite("hog", appetite{perLit: 100})
	w, warnings := workerWithSolution(t)
	runtime.GC()
	w.opts.Memory = 2*memory.Used() + 2*int64(len(block{}))
	for turns, more := 0, true; more; turns++ {
		if _, more = w.turn("hog", configs.Stage{}); turns > 8 {
			t.Fatal("the search was never dropped")
		}
	}
	improveWith(t, w, "hog", "spb")
	wantOneWarning(t, *warnings, "dropping search hog")
	if held.Value() != nil {
		t.Error("the search's memory is still held")
	}
}

func TestASearchThatCannotFitNeverStarts(t *testing.T) {
	addToCatalog(t, "giant", func() func() { panic("created") })
	setAppetite("giant", appetite{perLit: 1 << 40})
	w, warnings := workerWithSolution(t)
	w.opts.Memory = 1 << 40
	w.turn("spb", configs.Stage{})
	w.turn("giant", configs.Stage{})
	wantOneWarning(t, *warnings, "dropping search giant, which needs a limit of about ")
	if w.disabled("spb") || promised.Load() != 0 {
		t.Errorf("spb is disabled: %v; %d bytes are still promised", w.disabled("spb"), promised.Load())
	}
}

func TestAStarterDisplacesNoOther(t *testing.T) {
	addToCatalog(t, "running", func() func() { return func() {} })
	addToCatalog(t, "late", func() func() { return func() {} })
	w, warnings := workerWithSolution(t)
	w.incumbent = incumbent.New(w.formula)
	w.turn("running", configs.Stage{})
	w.opts.Memory = 1
	if _, more := w.turn("late", configs.Stage{}); more || w.disabled("running") || w.disabled("late") {
		t.Errorf("the late starter ran: %v; the searches are %v", more, w.searches)
	}
	wantOneWarning(t, *warnings, "not starting with search late")
}

func TestWithoutRoomTheRunEndsWithWhatItHas(t *testing.T) {
	w, _ := workerWithSolution(t)
	start, cost := w.best()
	result, err := Solve(t.Context(), w.input, Options{Memory: 1, Threads: 2, Initial: &wcnf.Solution{Values: start}})
	if err != nil || result.Status != wcnf.Satisfiable || result.Cost > cost {
		t.Errorf("from cost %d, got %v at cost %d and error %v", cost, result.Status, result.Cost, err)
	}
}
