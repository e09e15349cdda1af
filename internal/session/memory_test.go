package session

import (
	"maps"
	"runtime"
	"testing"
	"weak"

	"github.com/slimsat/slimsat/configs"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/session/memory"
)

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
	setFootprint("hog", Footprint{PerLit: 100})
	w, warnings := workerWithSolution(t)
	runtime.GC()
	w.Memory = 2*memory.Used() + 2*int64(len(block{}))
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
	setFootprint("giant", Footprint{PerLit: 1 << 40})
	w, warnings := workerWithSolution(t)
	w.Memory = 1 << 40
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
	w.env = search.NewEnv(t.Context(), w.env.Formula, 0)
	w.turn("running", configs.Stage{})
	w.Memory = 1
	if _, more := w.turn("late", configs.Stage{}); more || w.disabled("running") || w.disabled("late") {
		t.Errorf("the late starter ran: %v; the searches are %v", more, w.searches)
	}
	wantOneWarning(t, *warnings, "not starting with search late")
}

func TestASearchThatIsNotWantedDrawsNoWarning(t *testing.T) {
	w, warnings := workerWithSolution(t)
	w.Memory, w.catalog = 1<<40, maps.Clone(w.catalog)
	w.catalog["giant"] = Entry{Footprint: Footprint{PerLit: 1 << 40}, Wanted: func(*search.Env) bool { return false }}
	if _, more := w.turn("giant", configs.Stage{}); more || len(*warnings) > 0 {
		t.Errorf("it goes on: %v; warnings: %q", more, *warnings)
	}
}
