package cluster

import (
	"slices"
	"time"
)

// member is the latest news of a task.
type member struct {
	ID
	heard time.Duration // when it last published, on the shared clock
	ended bool
}

// roster lists tasks in the order of their IDs. It spreads by gossip, so no task has to read all the others.
type roster []member

func (r roster) find(id ID) (int, bool) {
	return slices.BinarySearchFunc(r, id, func(m member, id ID) int { return m.compare(id) })
}

// merge returns the later news of each task.
func (r roster) merge(news roster) roster {
	merged := make(roster, 0, max(len(r), len(news)))
	for len(r) > 0 && len(news) > 0 {
		switch order := r[0].compare(news[0].ID); {
		case order < 0:
			merged, r = append(merged, r[0]), r[1:]
		case order > 0:
			merged, news = append(merged, news[0]), news[1:]
		case news[0].heard > r[0].heard || news[0].heard == r[0].heard && news[0].ended:
			merged, r, news = append(merged, news[0]), r[1:], news[1:]
		default:
			merged, r, news = append(merged, r[0]), r[1:], news[1:]
		}
	}
	return append(append(merged, r...), news...)
}

// working returns the tasks that have not ended, and where among them self is, which counts as one.
func (r roster) working(self ID) (ids []ID, place int) {
	ids = make([]ID, 0, len(r)+1)
	for _, m := range r {
		if !m.ended && m.ID != self {
			ids = append(ids, m.ID)
		}
	}
	place, _ = slices.BinarySearchFunc(ids, self, ID.compare)
	return slices.Insert(ids, place, self), place
}
