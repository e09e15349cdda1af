package process

import (
	"context"
	"time"
)

// Await reports whether the event happens before the limit and before ctx ends.
func Await(ctx context.Context, event <-chan struct{}, limit time.Duration) bool {
	select {
	case <-event:
		return true
	case <-time.After(limit):
	case <-ctx.Done():
	}
	return false
}
