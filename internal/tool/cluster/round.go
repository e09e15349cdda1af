package cluster

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"math/bits"
	"slices"
	"time"
)

const (
	// A round takes the longest of these times. The second bounds the load on the
	// file server, and the third the share of a core that checking and merging take.
	minPeriod        = 250 * time.Millisecond
	periodPerTask    = 2 * time.Millisecond
	periodPerLiteral = 60 * time.Nanosecond

	// In its first moments a task looks more often, so that those started together know of each other before they search.
	opening, openingPeriod = time.Second, 50 * time.Millisecond
	// Without gains, a round lasts this part of the time since the last one, up to idlePeriod.
	idleDivisor, idlePeriod = 10, time.Second

	// handoverRounds is about how long a change takes to reach the next task in the ring.
	handoverRounds = 3
	// A task counts as dead after this many times the rounds that news of it should take.
	timeoutFactor = 3
	// maxLag is the longest delay of the file system that is allowed for. NFS caches a folder for that long.
	maxLag = time.Minute
)

// now reads the shared clock. It runs at the local rate, and jumps ahead to any later time in a file, so the nodes' own clocks do not count.
func (t *Task) now() time.Duration { return time.Since(t.epoch).Truncate(time.Millisecond) }

func (t *Task) reportClock() {
	if t.OnClock != nil {
		t.OnClock(t.run, t.now())
	}
}

func (t *Task) teamSize() time.Duration { return time.Duration(t.size.Load()) }

func (t *Task) literals() time.Duration {
	return time.Duration(t.Formula.NumLits() + t.Formula.NumTerms() + t.Formula.NumVars())
}

// period is the same for all tasks that agree on their number.
func (t *Task) period() time.Duration {
	return max(minPeriod, t.teamSize()*periodPerTask, t.literals()*periodPerLiteral)
}

func (t *Task) pause() time.Duration {
	if time.Since(t.started) < opening && t.published == noCost {
		return max(openingPeriod, t.teamSize()*periodPerTask)
	}
	return max(t.period(), min(time.Since(t.improved)/idleDivisor, idlePeriod))
}

// hops is the number of rounds in which news reaches that many tasks.
func hops(tasks int) int { return max(bits.Len(uint(tasks-1)), 1) }

func (t *Task) timeout() time.Duration {
	return timeoutFactor * time.Duration(hops(int(t.teamSize()))+1) * (max(t.period(), idlePeriod) + t.lag)
}

// step is one round. The next task in the ring leaves its sector to this one, so it is always read.
// The other is 2, 4, 8… places on, as in a dissemination barrier (Hensgen, Finkel and Manber, 1988).
func (t *Task) step() {
	t.round++
	ids, place := t.roster.working(t.ID)
	if len(ids) > 1 {
		t.read(ids[(place+1)%len(ids)])
	}
	if len(ids) > 2 {
		t.read(ids[(place+2<<(t.round%(hops(len(ids))-1)))%len(ids)])
	}
	t.tidy(len(ids))
	t.assign()
	t.publish(false)
}

// assign forgets the tasks that have fallen silent, and gives the solver its place among the rest.
func (t *Task) assign() {
	const lagMemory = 50 // in rounds
	t.lag -= t.lag / lagMemory
	horizon := t.now() - t.timeout()
	t.roster = slices.DeleteFunc(t.roster, func(m member) bool { return m.heard < horizon })
	maps.DeleteFunc(t.seen, func(_ ID, clock int64) bool { return clock < (horizon - 2*maxLag).Milliseconds() })
	ids, place := t.roster.working(t.ID)
	t.size.Store(int64(len(ids)))
	t.mu.Lock()
	defer t.mu.Unlock()
	t.place, t.count, t.phase = place, len(ids), float64(t.now())/float64(handoverRounds*t.period())
	t.solver.Assign(t.place, t.count, t.phase)
}

func (t *Task) publish(ended bool) error {
	s := state{kind: kind{taskFormat, version, t.Instance}, Solver: t.Release, Task: t.ID.String()}
	t.mu.Lock()
	s.model, s.Cost = t.solver.Best()
	_, s.Bound = t.solver.Status()
	t.mu.Unlock()
	s.Clock = t.now().Milliseconds()
	if i, known := t.roster.find(t.ID); known {
		t.roster = slices.Delete(t.roster, i, i+1)
	}
	t.roster = t.roster.merge(roster{{t.ID, s.time(), ended}})
	s.roster = t.roster

	err := t.Store.Replace(s.Task, s.encode())
	if err != nil && !t.failing { // once for each spell of failures
		t.Warn(fmt.Sprintf("cannot share the solution: %v; the search goes on, and sharing will be retried", err))
	}
	if t.failing = err != nil; err == nil && s.Cost < t.published {
		t.published, t.improved = s.Cost, time.Now()
	}
	return err
}

func (t *Task) load(id ID) (*state, error) {
	data, err := t.Store.Read(id.String(), maxHead+int64(t.Formula.NumVars()/8))
	if err != nil {
		return nil, err
	}
	return decode(data, id, t.Instance, t.Formula.NumVars())
}

// read takes the news in a task's file. It returns nil if that is missing, or is skipped.
func (t *Task) read(id ID) *state {
	s, err := t.load(id)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		s, err = t.load(id) // on NFS, a file that is replaced goes stale under its reader
	}
	last, known := t.seen[id]
	if err == nil && known && s.Clock == last && !s.isLast(id) {
		return s
	}
	if err == nil && s.model != nil {
		if cost, fault := t.Formula.Cost(s.model); fault != nil || cost != s.Cost {
			err = fmt.Errorf("%w: its model is no solution of the cost that it claims", errDamaged)
		}
	}
	if err != nil {
		if !errors.Is(err, fs.ErrNotExist) {
			t.complain(id, fmt.Sprintf("skipping %s: %v", t.Store.Path(id.String()), err))
		}
		return nil
	}
	if t.seen[id] = s.Clock; known && s.Clock > last { // it is alive, so its age is the file system's doing
		t.lag = min(max(t.lag, t.now()-s.time()-max(t.period(), idlePeriod)), maxLag)
	}
	t.follow(s.time())
	t.roster = t.roster.merge(s.roster)
	if !t.take(s) {
		t.complain(id, fmt.Sprintf("ignoring the bound in %s, since a solution costs less", t.Store.Path(id.String())))
	}
	return s
}

// isLast reports whether the task wrote this as it ended. Its clock may be that of the file before.
func (s *state) isLast(id ID) bool {
	i, known := s.roster.find(id)
	return known && s.roster[i].ended
}

// follow sets the clock ahead to a peer's. What was heard lately stays recent.
func (t *Task) follow(clock time.Duration) {
	if jump := clock - t.now(); jump > 0 {
		t.epoch = t.epoch.Add(-jump)
		for i := range t.roster {
			if !t.roster[i].ended {
				t.roster[i].heard += jump
			}
		}
		t.reportClock()
	}
}

// take hands a checked state to the solver, and reports whether its bound is consistent.
func (t *Task) take(s *state) (sound bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if s.model != nil {
		t.solver.Adopt(s.model, s.Cost)
	}
	if s.Solver != t.Release {
		return true
	}
	if cost, _ := t.solver.Status(); s.Bound > min(cost, s.Cost) {
		return false
	}
	t.solver.RaiseBound(s.Bound)
	return true
}
