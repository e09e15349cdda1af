package session

import (
	"fmt"
	"maps"
	"runtime/debug"
	"slices"
	"sync/atomic"

	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/session/memory"
	"github.com/slimsat/slimsat/wcnf"
)

// Above the high mark, garbage is collected; if use is then above the low one, a search
// has to go. The gap keeps a run at the edge from collecting on every turn.
const highMark, lowMark = 0.9, 0.8

// Footprint estimates the most bytes that a search holds while it starts up.
// The figures are fitted to formulas of 1 to 2 million clauses.
type Footprint struct{ PerLit, PerTerm, PerClause, PerSoft, PerVar int64 }

var (
	preprocessFootprint = Footprint{PerLit: 8, PerTerm: 40, PerClause: 25, PerVar: 50}
	indexFootprint      = Footprint{PerLit: 4, PerTerm: 24, PerClause: 4, PerVar: 8} // occurrence lists and the incumbent
)

// promised is the memory that searches are starting up in. Like memory, it is the whole process's.
var promised atomic.Int64

func (a Footprint) on(f *wcnf.Formula) int64 {
	vars := min(f.NumVars(), search.Size(f)) // unused variables are dropped first
	return a.PerLit*int64(f.NumLits()) + a.PerTerm*int64(f.NumTerms()) + a.PerClause*int64(f.NumClauses()) + a.PerSoft*int64(f.NumSoft()) + a.PerVar*int64(vars)
}

func (w *worker) footprint(name string) int64 { return w.catalog[name].Footprint.on(w.env.Formula) }

// hasRoom reports whether that many more bytes would stay clear of the limit.
func (s *Session) hasRoom(need int64) bool {
	under := func(mark float64) bool {
		return float64(memory.Used()+promised.Load()+need) <= mark*float64(s.Memory)
	}
	if s.Memory <= 0 || under(highMark) {
		return true
	}
	debug.FreeOSMemory()
	return under(lowMark)
}

// warnOfMemory also names the limit under which that many more bytes would have had room.
func (s *Session) warnOfMemory(remedy string, need int64) {
	enough := int64(float64(memory.Used()+promised.Load()+need) / lowMark)
	s.warn(fmt.Sprintf("near the memory limit of %s; %s, which needs a limit of about %s", memory.FormatSize(s.Memory), remedy, memory.FormatSize(enough)))
}

// makeRoom drops the largest searches until the named one can take its turn,
// or is itself dropped. The caller calls release after the turn.
func (w *worker) makeRoom(name string) (release func()) {
	for {
		need := w.need(name)
		if w.hasRoom(need) {
			promised.Add(need)
			return func() { promised.Add(-need) }
		}
		if need > 0 && w.env.Cost() == noCost { // the running starters keep their progress
			w.warnOfMemory("not starting with search "+name, need)
			w.searches[name] = nil
			return func() { delete(w.searches, name) } // a stage may yet make room for it
		}
		w.dropLargest(name, need)
		if need == 0 || w.disabled(name) { // one drop a turn, as the memory may be another worker's
			return func() {}
		}
	}
}

// need returns the memory that a search takes on top of what it has.
func (w *worker) need(name string) int64 {
	if _, created := w.searches[name]; created || w.env.Holds(w.catalog[name].Shares) {
		return 0
	}
	if w.env.Cost() == noCost {
		return w.footprint(name) + indexFootprint.on(w.env.Formula)
	}
	return w.footprint(name)
}

// dropLargest chooses among the worker's searches and the one that is next to run.
func (w *worker) dropLargest(next string, need int64) {
	victim := ""
	for _, name := range append([]string{next}, slices.Sorted(maps.Keys(w.searches))...) {
		if !w.disabled(name) && (victim == "" || w.footprint(name) > w.footprint(victim)) {
			victim = name
		}
	}
	if victim == "" {
		return
	}
	w.disable(victim)
	if shared := w.catalog[victim].Shares; shared != "" {
		victim += " and those that share its " + shared
	}
	w.warnOfMemory("dropping search "+victim, need)
}

// disable ends a search and frees its memory. A shared value is freed only with all its
// users; and if one of them has panicked, the others must not prove anything with it.
func (w *worker) disable(name string) {
	w.searches[name] = nil
	shared := w.catalog[name].Shares
	w.env.Forget(shared)
	for other, entry := range w.catalog {
		if shared != "" && entry.Shares == shared {
			w.searches[other] = nil
		}
	}
}

func (w *worker) disabled(name string) bool {
	s, created := w.searches[name]
	return created && s == nil
}
