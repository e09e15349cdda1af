package memory

import (
	"context"
	"runtime/debug"
	"runtime/metrics"
	"time"
)

// ReturnIdle hands freed memory back to the system until ctx ends. The arrays that a growing
// search leaves behind are too small to reuse, and the runtime returns them only slowly.
func ReturnIdle(ctx context.Context) {
	const interval, worthwhile = 250 * time.Millisecond, 16 << 20
	ticker := time.NewTicker(interval)
	defer ticker.Stop()
	idle := []metrics.Sample{{Name: "/memory/classes/heap/free:bytes"}}
	for {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
			if metrics.Read(idle); idle[0].Value.Uint64() > worthwhile {
				debug.FreeOSMemory()
			}
		}
	}
}
