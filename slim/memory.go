package slim

import (
	"fmt"
	"maps"
	"runtime/debug"
	"slices"
	"sync/atomic"

	"github.com/slimsat/slimsat/internal/session/memory"
	"github.com/slimsat/slimsat/wcnf"
)

// Above the high mark, garbage is collected; if use is then above the low one, a search
// has to go. The gap keeps a run at the edge from collecting on every turn.
const highMark, lowMark = 0.9, 0.8

// appetite estimates the most bytes that a search holds while it starts up.
// The figures are fitted to formulas of 1 to 2 million clauses.
type appetite struct{ perLit, perClause, perSoft, perVar int64 }

var (
	preprocessAppetite = appetite{perLit: 8, perClause: 25, perVar: 50}
	indexAppetite      = appetite{perLit: 4, perClause: 4, perVar: 8} // occurrence lists and the incumbent
	wholeAppetite      = appetite{perLit: 20, perSoft: 240, perVar: 140}
	walkAppetite       = appetite{perLit: 3, perClause: 28, perVar: 40}
	regionAppetite     = appetite{perClause: 11, perVar: 12}
)

// promised is the memory that searches are starting up in. Like memory, it is the whole process's.
var promised atomic.Int64

func (a appetite) on(f *wcnf.Formula) int64 {
	vars := min(f.NumVars(), f.NumLits()) // unused variables are dropped first
	return a.perLit*int64(f.NumLits()) + a.perClause*int64(f.NumClauses()) + a.perSoft*int64(f.NumSoft()) + a.perVar*int64(vars)
}

func (w *worker) hunger(name string) int64 {
	if w.shares(name) {
		return wholeAppetite.on(w.formula)
	}
	return catalog[name].appetite.on(w.formula)
}

// hasRoom reports whether that many more bytes would stay clear of Options.Memory.
func (r *run) hasRoom(need int64) bool {
	under := func(mark float64) bool {
		return float64(memory.Used()+promised.Load()+need) <= mark*float64(r.opts.Memory)
	}
	if r.opts.Memory <= 0 || under(highMark) {
		return true
	}
	debug.FreeOSMemory()
	return under(lowMark)
}

// warnOfMemory also names the limit under which that many more bytes would have had room.
func (r *run) warnOfMemory(remedy string, need int64) {
	enough := int64(float64(memory.Used()+promised.Load()+need) / lowMark)
	r.warn(fmt.Sprintf("near the memory limit of %s; %s, which needs a limit of about %s", memory.FormatSize(r.opts.Memory), remedy, memory.FormatSize(enough)))
}

func (r *run) hasRoomToPreprocess() bool {
	ok := r.hasRoom(preprocessAppetite.on(r.input))
	if !ok {
		r.warnOfMemory("skipping preprocessing", preprocessAppetite.on(r.input))
	}
	return ok
}

// makeRoom drops the hungriest searches until the named one can take its turn,
// or is itself dropped. The caller calls release after the turn.
func (w *worker) makeRoom(name string) (release func()) {
	for {
		need := w.need(name)
		if w.hasRoom(need) {
			promised.Add(need)
			return func() { promised.Add(-need) }
		}
		if need > 0 && w.judge.Cost() == noCost { // the running starters keep their progress
			w.warnOfMemory("not starting with search "+name, need)
			w.searches[name] = nil
			return func() { delete(w.searches, name) } // a stage may yet make room for it
		}
		w.dropHungriest(name, need)
		if need == 0 || w.disabled(name) { // one drop a turn, as the memory may be another worker's
			return func() {}
		}
	}
}

// need returns the memory that a search takes on top of what it has.
func (w *worker) need(name string) int64 {
	if _, created := w.searches[name]; created || w.whole != nil && w.shares(name) {
		return 0
	}
	if w.judge.Cost() == noCost {
		return w.hunger(name) + indexAppetite.on(w.formula)
	}
	return w.hunger(name)
}

// dropHungriest chooses among the worker's searches and the one that is next to run.
func (w *worker) dropHungriest(next string, need int64) {
	victim := ""
	for _, name := range append([]string{next}, slices.Sorted(maps.Keys(w.searches))...) {
		if !w.disabled(name) && (victim == "" || w.hunger(name) > w.hunger(victim)) {
			victim = name
		}
	}
	if victim == "" {
		return
	}
	w.disable(victim)
	if w.shares(victim) {
		victim += " and those that share its SAT solver"
	}
	w.warnOfMemory("dropping search "+victim, need)
}

// disable ends a search and frees its memory. A shared solver is freed only with all its
// users; and if one of them has panicked, the others must not prove anything with it.
func (w *worker) disable(name string) {
	w.searches[name] = nil
	if name == "spb" || name == "descend" {
		w.walker = nil
	}
	if w.shares(name) {
		w.whole = nil
		for other := range catalog {
			if w.shares(other) {
				w.searches[other] = nil
			}
		}
	}
}

func (w *worker) disabled(name string) bool {
	s, created := w.searches[name]
	return created && s == nil
}
