package memory

import (
	"os"
	"syscall"
)

const (
	// arenaSize is the step in which the runtime reserves address space.
	arenaSize = 64 << 20
	// spareThreads are those that the runtime may yet start beside the searching ones.
	spareThreads = 2
)

// TightestRlimit returns the limit that leaves a run on that many threads the least room.
func TightestRlimit(threads int) (tightest Rlimit) {
	status, more := lines(os.DirFS("/"), "proc/self/status"), int64(threads+spareThreads)
	for _, kind := range []struct {
		resource       int
		command, field string
		reserve        int64
	}{
		{syscall.RLIMIT_AS, "ulimit -v", "VmSize:", arenaSize + more*(threadStack+threadArena)},
		{syscall.RLIMIT_DATA, "ulimit -d", "VmData:", more * threadStack},
	} {
		var limit syscall.Rlimit
		if syscall.Getrlimit(kind.resource, &limit) != nil || limit.Cur >= 1<<62 {
			continue
		}
		r := newRlimit(kind.command, int64(limit.Cur), sizeField(status, kind.field)+kind.reserve)
		if tightest.room == 0 || r.room < tightest.room {
			tightest = r
		}
	}
	return tightest
}
