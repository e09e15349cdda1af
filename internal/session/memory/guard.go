package memory

import (
	"context"
	"errors"
	"time"
)

const guardInterval = 10 * time.Millisecond

// ErrExceeded is the cause with which Guard ends a context.
var ErrExceeded = errors.New("the memory limit is exceeded")

// Guard returns a context that ends once more than limit bytes are used. A limit of 0 is none.
func Guard(ctx context.Context, limit int64) (context.Context, context.CancelFunc) {
	return guard(ctx, limit, Used)
}

func guard(ctx context.Context, limit int64, measure func() int64) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancelCause(ctx)
	go func() {
		for ticks := time.Tick(guardInterval); limit > 0 && ctx.Err() == nil; <-ticks {
			if measure() > limit {
				cancel(ErrExceeded)
			}
		}
	}()
	return ctx, func() { cancel(nil) }
}
