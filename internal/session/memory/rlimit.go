package memory

import (
	"context"
	"runtime/metrics"
)

const (
	// heapShare is the part of an Rlimit's room that the heap may use. The rest is for its holes:
	// the runtime never unmaps them, and an array that grows does not fit in the one it leaves.
	heapShare = 0.75
	// fullShare is the part of the room beyond which the next large array may not fit.
	fullShare = 0.95
	// minRoom lets a small instance run under any limit that the runtime starts with.
	minRoom = 48 << 20
)

// Rlimit is a limit on the memory that the process may map. Passing it is fatal to
// the Go runtime, however little of that memory is in use. The zero value is no limit.
type Rlimit struct {
	Command string // that sets it, as in "ulimit -v"
	taken   int64  // by the runtime, at most, whatever the instance
	room    int64
}

// Heap returns the bytes that are safe to use, or 0 if there is no limit.
func (r Rlimit) Heap() int64 { return int64(heapShare * float64(r.room)) }

// SizeFor returns the limit under which Heap would be that large.
func (r Rlimit) SizeFor(heap int64) int64 { return r.taken + int64(float64(heap)/heapShare) }

// Guard returns a context that ends once nearly all the room is mapped.
func (r Rlimit) Guard(ctx context.Context) (context.Context, context.CancelFunc) {
	return guard(ctx, int64(fullShare*float64(r.room)), mapped)
}

func mapped() int64 {
	sample := []metrics.Sample{{Name: "/memory/classes/total:bytes"}}
	metrics.Read(sample)
	return int64(sample[0].Value.Uint64())
}
