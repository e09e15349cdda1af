package cluster

import (
	"errors"
	"io/fs"
	"slices"
	"time"
)

const (
	firstPoll = 10 * time.Millisecond
	// The task that prints waits this long for the others' last files, or a round's time for each task if that is more.
	minLinger = 120 * time.Millisecond
	// Time is kept for so many merges at the end, of about this long for each literal.
	lastMerges, mergePerLiteral = 12, 8 * time.Nanosecond
	// takeover is how long the task that should print may stay silent before another does.
	takeover = 3 * time.Second
)

// closing is a request to finish within some time.
type closing struct {
	patience time.Duration
	deadline time.Time
}

func (t *Task) linger() time.Duration { return max(minLinger, t.teamSize()*periodPerTask) }

// Reserve returns the time that Finish should have.
func (t *Task) Reserve() time.Duration {
	return 2*t.linger() + min(t.teamSize()+1, lastMerges)*t.literals()*mergePerLiteral
}

// Finish publishes the solver's last result, and reports whether this task prints its group's answer.
// If so, the solver has the others' results too, as far as patience allowed.
//
// The lowest rank that is alive prints. If that one falls silent at the very end, another
// takes over, and only then can the answer be late. A file that only one can create settles who.
func (t *Task) Finish(patience time.Duration) (prints bool) {
	t.waits.Store(!t.Prints())
	t.closing <- closing{patience, time.Now().Add(patience)}
	select {
	case <-t.closed:
	case <-time.After(patience):
		if t.waits.Load() {
			select {
			case <-t.closed:
			case <-time.After(takeover + t.linger() + t.Reserve()):
			}
		}
	}
	return t.Prints()
}

func (t *Task) close(c closing) {
	first := t.firstInGroup()
	if first == t.ID && t.Size > 1 {
		t.claim()
	}
	if !t.Prints() || slices.ContainsFunc(t.roster, func(m member) bool { return m.Group != t.ID.Group }) {
		t.publish(true) // another task may be waiting for it
	}
	if first != t.ID && t.awaitClaim(first) {
		t.claim()
		c.deadline = time.Now().Add(min(c.patience, t.Reserve()))
	}
	if t.Prints() {
		t.gather(c.deadline)
		t.publish(true)
	}
	t.clearUp()
}

// firstInGroup returns the lowest rank that has not fallen silent or left.
func (t *Task) firstInGroup() ID {
	ids, place := t.roster.working(t.ID)
	return ids[slices.IndexFunc(ids[:place+1], func(id ID) bool { return id.Group == t.ID.Group })]
}

// claim takes the answer, unless another task has. If the folder cannot tell, it stays with rank 0.
func (t *Task) claim() {
	if err := Claim(t.Store, t.ID); err == nil || errors.Is(err, fs.ErrExist) {
		t.prints.Store(err == nil)
	}
	t.waits.Store(false)
}

// Claim returns fs.ErrExist if another task of the group prints the answer.
func Claim(store Store, id ID) error {
	return store.Create(claimName(id.Group), []byte(id.String()+"\n"))
}

// reviewClaim is for rank 0, which may start so late that another has answered, or run twice in one job step.
func (t *Task) reviewClaim(names []string) {
	name := claimName(t.ID.Group)
	if t.ID.Rank != 0 || !slices.Contains(names, name) {
		return
	}
	if owner, _ := t.Store.Read(name, maxHead); string(owner) == t.ID.String()+"\n" {
		t.Store.Remove(name)
	} else {
		t.prints.Store(false)
	}
}

// awaitClaim reports whether the answer is left to this task, since the first neither takes it nor searches on.
func (t *Task) awaitClaim(first ID) bool {
	began, deadline := t.now(), time.Now().Add(takeover)
	for wait := max(firstPoll, t.teamSize()*periodPerTask); time.Now().Before(deadline); wait *= 2 {
		time.Sleep(min(wait, time.Until(deadline)))
		if _, err := t.Store.Read(claimName(t.ID.Group), maxHead); err == nil {
			return false
		}
	}
	s, err := t.load(first)
	if err != nil || s.isLast(first) {
		return true
	}
	return s.time() < began+takeover/2-t.lag-(t.period()-min(t.period(), idlePeriod))
}

// gather reads the others' files until all have ended, or there is a proof. It leaves time to publish the result.
func (t *Task) gather(deadline time.Time) {
	deadline = deadline.Add(-min(t.linger()/2, time.Until(deadline)/4))
	lingering := time.Now().Add(min(t.linger(), time.Until(deadline)/2))
	pending := t.gatherOrder()
	for wait := firstPoll; len(pending) > 0; wait *= 2 {
		last := !time.Now().Before(lingering)
		pending = slices.DeleteFunc(pending, func(id ID) bool {
			if t.proved() || time.Now().After(deadline) {
				return true
			}
			if !last { // merging a file that is about to be replaced would only take time
				if s, err := t.load(id); err != nil || !s.isLast(id) {
					return false
				}
			}
			t.read(id)
			return true
		})
		if len(pending) > 0 {
			time.Sleep(min(wait, time.Until(lingering)))
		}
	}
}

// gatherOrder begins with the tasks 1, 2, 4… places on, which between them have had news of all.
// It ends with those that have gone, whose last file may be unread.
func (t *Task) gatherOrder() (order []ID) {
	ids, place := t.roster.working(t.ID)
	var rest []ID
	for offset := 1; offset < len(ids); offset++ {
		if id := ids[(place+offset)%len(ids)]; offset&(offset-1) == 0 {
			order = append(order, id)
		} else {
			rest = append(rest, id)
		}
	}
	names, _ := t.Store.List()
	for _, id := range taskFiles(names) {
		if _, working := slices.BinarySearchFunc(ids, id, ID.compare); !working {
			rest = append(rest, id)
		}
	}
	return append(order, rest...)
}

func (t *Task) proved() bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	cost, bound := t.solver.Status()
	return bound >= cost
}
