package cluster

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"time"
)

const (
	// labelPatience is how long a label may look damaged because it is being written, or is not visible yet.
	labelPatience = 2 * time.Second
	// joinReads is the most files that a task reads before it searches.
	joinReads = 4
)

// join checks the folder, takes what it holds, and publishes for the first time.
func (t *Task) join() error {
	if err := t.openLabel(); err != nil {
		return err
	}
	names, err := t.Store.List()
	if err != nil {
		return fmt.Errorf("cannot list the folder: %w", err)
	}
	t.reportClock()
	t.reviewClaim(names)
	ids := taskFiles(names)
	for i := range min(len(ids), joinReads) {
		id := ids[(t.ID.Rank*joinReads+i)%len(ids)] // a group that resumes spreads over the old files
		if s := t.read(id); s != nil && s.isLast(id) && id.Group != t.ID.Group {
			t.earlier = append(t.earlier, leftover{id, s.Cost})
		}
	}
	// The others of the group get the benefit of the doubt, so the formula is divided from the start.
	expected := make(roster, t.Size)
	for rank := range expected {
		expected[rank] = member{ID: ID{t.ID.Group, rank}, heard: t.now()}
	}
	t.roster = expected.merge(t.roster)
	t.survey(names)
	t.assign()
	if err := t.publish(false); errors.Is(err, fs.ErrPermission) { // a full disk may yet clear
		return fmt.Errorf("cannot write in the folder: %w", err)
	}
	return nil
}

// openLabel labels a new folder, and refuses one that is not for this instance.
func (t *Task) openLabel() error {
	t.run = fmt.Sprintf("%016x", t.rng.Uint64())
	own, _ := json.Marshal(label{kind{labelFormat, version, t.Instance}, t.run})
	own = append(own, '\n')
	if err := t.Store.Create(labelName, own); err == nil {
		return nil
	} else if !errors.Is(err, fs.ErrExist) {
		return fmt.Errorf("cannot write in the folder: %w", err)
	}
	err := t.readLabel()
	for wait := firstPoll; err == errDamaged && wait < labelPatience; wait *= 2 {
		time.Sleep(wait)
		err = t.readLabel()
	}
	if err == errDamaged {
		if err = t.judgeByTasks(); err == nil {
			t.Warn(t.Store.Path(labelName) + " is damaged; writing it anew")
			t.Store.Replace(labelName, own) // the run can do without it
		}
	}
	switch {
	case errors.Is(err, errOtherInstance):
		return fmt.Errorf("%s belongs to another instance; name another folder, or remove this one", t.Store.Path(""))
	case errors.Is(err, errNewer):
		return fmt.Errorf("cannot use %s: %w; upgrade, or name another folder", t.Store.Path(""), err)
	}
	return err
}

func (t *Task) readLabel() error {
	data, err := t.Store.Read(labelName, maxHead)
	if errors.Is(err, fs.ErrPermission) {
		return err
	}
	var l label
	json.Unmarshal(bytes.TrimPrefix(data, []byte("\uFEFF")), &l) // check finds what is missing
	if err := l.check(labelFormat, t.Instance); err != nil {
		return err
	}
	t.run = l.Run
	return nil
}

// judgeByTasks asks the first intact file whether the folder is for this instance.
func (t *Task) judgeByTasks() error {
	names, _ := t.Store.List()
	for _, id := range taskFiles(names) {
		if _, err := t.load(id); err == nil || errors.Is(err, errOtherInstance) || errors.Is(err, errNewer) {
			return err
		}
	}
	return nil
}

func taskFiles(names []string) (ids []ID) {
	for _, name := range names {
		if id, ok := parseID(name); ok {
			ids = append(ids, id)
		}
	}
	return ids
}
