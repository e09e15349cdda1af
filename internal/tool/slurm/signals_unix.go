//go:build unix

package slurm

import (
	"context"
	"os"
	"os/signal"
	"syscall"
)

// NotifyContext returns a context that ends when Slurm ends this process's job, or resumes it after
// a suspension. Either way it sends SIGCONT first, and a wall-clock limit has lost its meaning.
func NotifyContext(parent context.Context) (context.Context, context.CancelFunc) {
	return signal.NotifyContext(parent, syscall.SIGCONT, syscall.SIGTERM, os.Interrupt)
}
