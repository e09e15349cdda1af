package incumbent

import "github.com/slimsat/slimsat/wcnf"

// journal lists the latest changes, so that following the incumbent costs what changed.
type journal struct {
	changed []wcnf.Var
	dropped uint64 // the changes before those
}

func (j *journal) end() uint64 { return j.dropped + uint64(len(j.changed)) }

func (j *journal) note(changes []wcnf.Lit, numVars int) {
	const varsPerEntry = 8 // beyond that, comparing every variable is as quick
	if len(j.changed) > numVars/varsPerEntry {
		j.dropped, j.changed = j.end(), j.changed[:0]
	}
	for _, l := range changes {
		j.changed = append(j.changed, l.Var())
	}
}

// Follower is a copy of the best solution that catches up on demand.
type Follower struct {
	*wcnf.Tally
	incumbent *Incumbent
	position  uint64 // in the journal
	changes   []wcnf.Lit
}

// Follow returns a copy of the best solution, which must exist.
func (in *Incumbent) Follow() *Follower {
	values := make(wcnf.Assignment, in.formula.NumVars())
	in.mu.Lock()
	copy(values, in.tally.Values())
	position := in.journal.end()
	in.mu.Unlock()
	return &Follower{Tally: wcnf.NewTally(in.formula, values), incumbent: in, position: position}
}

// CatchUp makes the copy current, and returns the ticks that took.
func (f *Follower) CatchUp() (work int64) {
	work = f.fetch()
	for _, l := range f.changes {
		work += int64(f.Set(l))
	}
	return work
}

func (f *Follower) fetch() (work int64) {
	in := f.incumbent
	in.mu.Lock()
	defer in.mu.Unlock()
	best, from := in.tally.Values(), f.position
	f.position, f.changes = in.journal.end(), f.changes[:0]
	if from < in.journal.dropped {
		f.changes = f.Values().AppendDiff(f.changes, best)
		return int64(len(best) / 32)
	}
	for _, v := range in.journal.changed[from-in.journal.dropped:] {
		f.changes = append(f.changes, best.Lit(v))
	}
	return int64(len(f.changes))
}
