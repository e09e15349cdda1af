//go:build !linux && !darwin

package main

import (
	"os"
	"time"
)

// No limit on CPU time is known on this system.

var cpuLimitSignals []os.Signal

func cpuLimit() time.Duration { return 0 }
func cpuTime() time.Duration  { return 0 }
