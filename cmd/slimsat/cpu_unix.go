//go:build linux || darwin

package main

import (
	"math"
	"os"
	"runtime"
	"time"

	"golang.org/x/sys/unix"
)

var cpuLimitSignals = []os.Signal{unix.SIGXCPU}

// cpuLimit returns the soft limit of "ulimit -t", which is never above the hard one, or 0 for none.
func cpuLimit() time.Duration {
	var limit unix.Rlimit
	if unix.Getrlimit(unix.RLIMIT_CPU, &limit) != nil || limit.Cur > math.MaxInt32 {
		return 0
	}
	return time.Duration(limit.Cur) * time.Second
}

// cpuTime returns what all threads have used of that limit.
func cpuTime() time.Duration {
	clock := int32(unix.CLOCK_PROCESS_CPUTIME_ID)
	if runtime.GOOS == "linux" {
		clock = -8 // the process's CPUCLOCK_PROF: the limit goes by this sampled time, not by the exact one
	}
	var used unix.Timespec
	if unix.ClockGettime(clock, &used) != nil {
		unix.ClockGettime(unix.CLOCK_PROCESS_CPUTIME_ID, &used)
	}
	return time.Duration(used.Nano())
}
