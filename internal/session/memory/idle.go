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
	const interval, leastIdle = 250 * time.Millisecond, 16 << 20
	idle := []metrics.Sample{{Name: "/memory/classes/heap/free:bytes"}}
	for range time.Tick(interval) {
		if ctx.Err() != nil {
			return
		}
		if metrics.Read(idle); idle[0].Value.Uint64() > leastIdle {
			debug.FreeOSMemory()
		}
	}
}
