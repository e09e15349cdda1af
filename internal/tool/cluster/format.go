package cluster

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/slimsat/slimsat/wcnf"
)

// version is the folder's format. Every earlier one must stay readable.
// A new JSON key keeps the version; any other change raises it.
const version = 1

const (
	labelName    = "slimsat-share.json"
	labelFormat  = "slimsat-share"
	taskFormat   = "slimsat-task"
	taskPattern  = "task-%016x-%d"
	claimPattern = "answer-%016x"
)

// maxHead is the most bytes that a file may hold besides a model.
const maxHead = 4 << 20

// maxClock is thirty years in milliseconds. It keeps the arithmetic of times from overflowing.
const maxClock = 1e12

// noCost is the cost without a solution, and the bound if there can be none.
const noCost uint64 = math.MaxUint64

// ID names a task. The tasks of one job step are a group; any other process is a group of its own.
type ID struct {
	Group uint64
	Rank  int
}

// String is also the name of the task's file.
func (id ID) String() string { return fmt.Sprintf(taskPattern, id.Group, id.Rank) }

func (id ID) compare(other ID) int {
	return cmp.Or(cmp.Compare(id.Group, other.Group), cmp.Compare(id.Rank, other.Rank))
}

func parseID(name string) (id ID, ok bool) {
	_, err := fmt.Sscanf(name, taskPattern, &id.Group, &id.Rank)
	return id, err == nil && id.String() == name
}

func claimName(group uint64) string { return fmt.Sprintf(claimPattern, group) }

func parseClaim(name string) (group uint64, ok bool) {
	_, err := fmt.Sscanf(name, claimPattern, &group)
	return group, err == nil && claimName(group) == name
}

// kind opens the label and every task's file.
type kind struct {
	Format   string `json:"format"`
	Version  int    `json:"version"`
	Instance string `json:"instance"`
}

var (
	errDamaged       = errors.New("it is damaged")
	errOtherInstance = errors.New("it belongs to another instance")
	errNewer         = errors.New("it has a newer format")
)

func (k kind) check(format, instance string) error {
	switch {
	case k.Format != format || k.Version < 1:
		return errDamaged
	case k.Version > version:
		return fmt.Errorf("%w, %d, and this slimsat reads up to %d", errNewer, k.Version, version)
	case len(k.Instance) != len(instance):
		return errDamaged
	case k.Instance != instance:
		return errOtherInstance
	}
	return nil
}

// label says what a folder is for. Run tells its tasks' traces from those of other folders.
type label struct {
	kind
	Run string `json:"run"`
}

// state is what a task publishes. Its file is a line of JSON, the roster, the model, and the SHA-256 of those.
type state struct {
	kind
	Solver  string `json:"solver"`
	Task    string `json:"task"`
	Clock   int64  `json:"clock"` // in milliseconds
	Cost    uint64 `json:"cost"`
	Bound   uint64 `json:"bound"`
	Members int    `json:"members"`

	roster roster
	model  wcnf.Assignment // nil at noCost
}

func (s *state) time() time.Duration { return time.Duration(s.Clock) * time.Millisecond }

func (s *state) encode() []byte {
	s.Members = len(s.roster)
	data, _ := json.Marshal(s) // it holds nothing that could fail
	data = append(data, '\n')
	var group uint64
	for _, m := range s.roster {
		silence := uint64(s.Clock-min(m.heard.Milliseconds(), s.Clock)) << 1
		if m.ended {
			silence |= 1
		}
		for _, n := range [...]uint64{m.Group - group, uint64(m.Rank), silence} {
			data = binary.AppendUvarint(data, n)
		}
		group = m.Group
	}
	bits := make([]byte, (len(s.model)+7)/8)
	for v, value := range s.model {
		var bit byte
		if value {
			bit = 1
		}
		bits[v/8] |= bit << (v % 8)
	}
	data = append(data, bits...)
	sum := sha256.Sum256(data)
	return append(data, sum[:]...)
}

// decode checks all of a task's file but that the model is a solution of its cost.
func decode(data []byte, id ID, instance string, numVars int) (*state, error) {
	s, end := new(state), len(data)-sha256.Size
	if end < 0 || sha256.Sum256(data[:end]) != [sha256.Size]byte(data[end:]) {
		return nil, fmt.Errorf("%w: its checksum is wrong", errDamaged)
	}
	head, rest, _ := bytes.Cut(data[:end], []byte{'\n'})
	unreadable := json.Unmarshal(head, s)
	if err := s.check(taskFormat, instance); err != nil {
		return nil, err
	}
	if unreadable != nil || s.Clock < 0 || s.Clock > maxClock {
		return nil, fmt.Errorf("%w: its first line makes no sense", errDamaged)
	}
	if s.Task != id.String() {
		return nil, fmt.Errorf("%w: it is a copy of %q", errDamaged, s.Task)
	}
	rest, ok := s.decodeRoster(rest)
	if !ok {
		return nil, fmt.Errorf("%w: its list of tasks makes no sense", errDamaged)
	}
	if s.Cost == noCost {
		return s, nil
	}
	if len(rest) != (numVars+7)/8 {
		return nil, fmt.Errorf("%w: its model has the wrong length", errDamaged)
	}
	s.model = make(wcnf.Assignment, numVars)
	for v := range s.model {
		s.model[v] = rest[v/8]>>(v%8)&1 != 0
	}
	return s, nil
}

func (s *state) decodeRoster(data []byte) (rest []byte, ok bool) {
	var group uint64
	s.roster = make(roster, 0, min(max(s.Members, 0), len(data)))
	for i := range s.Members {
		var fields [3]uint64
		for j := range fields {
			var size int
			if fields[j], size = binary.Uvarint(data); size <= 0 {
				return nil, false
			}
			data = data[size:]
		}
		group += fields[0]
		id, silence := ID{group, int(fields[1])}, fields[2]>>1
		if fields[1] > math.MaxInt32 || silence > uint64(s.Clock) || i > 0 && id.compare(s.roster[i-1].ID) <= 0 {
			return nil, false
		}
		s.roster = append(s.roster, member{id, s.time() - time.Duration(silence)*time.Millisecond, fields[2]&1 != 0})
	}
	return data, true
}
