package cluster

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"time"
)

const (
	// A task lists the folder at doubling intervals. They start at a round for
	// so many tasks, and end at so many rounds for each, so all together list about as often as one.
	tasksPerListing, roundsPerTask = 32, 2
	// spotChecks is how many unknown files a task reads beyond its share, so that a newcomer is soon noticed.
	spotChecks = 2
)

// tidier looks after the files of the tasks that are not in the roster: newcomers, and those that have gone.
type tidier struct {
	listed    int     // the round of the last listing
	jitter    float64 // keeps a group from listing all at once
	strangers []ID    // still to be read
	leftovers []leftover
	earlier   []leftover           // those that had ended before this task began
	orphans   map[string]time.Time // when each was first listed
	faulty    map[ID]bool          // it has been warned of
}

// leftover is the file of a task that has gone. It is removed once another holds all that it did.
type leftover struct {
	id   ID
	cost uint64
}

func (t *Task) complain(id ID, message string) {
	if t.faulty == nil {
		t.faulty = map[ID]bool{}
	}
	if !t.faulty[id] {
		t.faulty[id] = true
		t.Warn(message)
	}
}

// tidy reads only a few files in a round, however many there are.
func (t *Task) tidy(tasks int) {
	for _, l := range t.leftovers {
		if _, back := t.roster.find(l.id); !back && !t.failing && t.published <= l.cost {
			t.Store.Remove(l.id.String())
		}
	}
	t.leftovers = t.leftovers[:0]

	interval := min(max(t.listed, tasks/tasksPerListing), roundsPerTask*tasks)
	if len(t.strangers) == 0 && float64(t.round-t.listed) >= t.jitter*float64(interval) {
		if names, err := t.Store.List(); err == nil {
			t.survey(names)
		}
	}
	t.strangers = slices.DeleteFunc(t.strangers, t.knows)
	for range min(len(t.strangers), spotChecks) {
		id := t.strangers[0]
		t.strangers = t.strangers[1:]
		if s := t.read(id); s != nil && s.time() < t.now()-t.timeout() {
			t.leftovers = append(t.leftovers, leftover{id, s.Cost})
		}
	}
}

// clearUp is for a task that has ended. Without it, runs too short to tidy would pile up their files.
func (t *Task) clearUp() {
	for _, l := range t.earlier {
		if !t.failing && t.published <= l.cost {
			t.Store.Remove(l.id.String())
		}
	}
	if t.Prints() {
		for _, name := range slices.Sorted(maps.Keys(t.orphans)) {
			if _, isClaim := parseClaim(name); isClaim {
				t.Store.Remove(name)
			}
		}
	}
}

func (t *Task) knows(id ID) bool {
	_, known := t.roster.find(id)
	return known || id == t.ID
}

// survey queues this task's share of the unknown files, and removes its share of those that nobody needs.
func (t *Task) survey(names []string) {
	t.listed, t.jitter = t.round, 0.5+t.rng.Float64()
	ids, place := t.roster.working(t.ID)
	groups := map[uint64]bool{t.ID.Group: true}
	var others []ID
	for i, id := range taskFiles(names) {
		switch groups[id.Group] = true; {
		case t.knows(id):
		case i%len(ids) == place:
			t.strangers = append(t.strangers, id)
		default:
			others = append(others, id)
		}
	}
	for range min(len(others), spotChecks) {
		t.strangers = append(t.strangers, others[t.rng.IntN(len(others))])
	}
	t.rng.Shuffle(len(t.strangers), func(i, j int) { t.strangers[i], t.strangers[j] = t.strangers[j], t.strangers[i] })

	// A draft or a claim without an owner may be a newcomer's, so it has to stay that way for a while.
	orphans := map[string]time.Time{}
	for i, name := range names {
		owner, isDraft := strings.CutSuffix(name, draftSuffix)
		id, isTask := parseID(owner)
		group, isClaim := parseClaim(name)
		if isDraft && isTask && !t.knows(id) || isClaim && !groups[group] {
			orphans[name] = cmp.Or(t.orphans[name], time.Now())
			if i%len(ids) == place && time.Since(orphans[name]) > t.timeout() {
				t.Store.Remove(name)
			}
		}
	}
	t.orphans = orphans
}
