package memory

import (
	"os"
	"syscall"
)

const (
	// arenaSize is the step in which the runtime reserves address space.
	arenaSize = 64 << 20
	// runtimeSpace is the address space that the runtime takes at its start. Under
	// a lower limit it does without a part, which a higher limit would thus not gain.
	runtimeSpace = 1240 << 20
	// spareThreads are those that the runtime may yet start beside the searching ones.
	spareThreads = 2
)

// TightestRlimit returns the limit that leaves a run on that many threads the least room.
func TightestRlimit(threads int) (tightest Rlimit) {
	consider := func(r Rlimit) {
		if r.room = max(r.room, minRoom); tightest.room == 0 || r.room < tightest.room {
			tightest = r
		}
	}
	status, more := lines(os.DirFS("/"), "proc/self/status"), int64(threads+spareThreads)
	if limit, ok := softLimit(syscall.RLIMIT_AS); ok {
		now, later := sizeField(status, "VmSize:"), more*(threadStack+threadArena)
		consider(Rlimit{"ulimit -v", max(now, runtimeSpace) + later + arenaSize, (limit - now - later) / arenaSize * arenaSize})
	}
	if limit, ok := softLimit(syscall.RLIMIT_DATA); ok {
		taken := sizeField(status, "VmData:") + more*threadStack
		consider(Rlimit{"ulimit -d", taken, limit - taken})
	}
	return tightest
}

func softLimit(resource int) (bytes int64, ok bool) {
	var limit syscall.Rlimit
	err := syscall.Getrlimit(resource, &limit)
	return int64(limit.Cur), err == nil && limit.Cur < 1<<62
}
