//go:build !unix

package slurm

import "context"

// NotifyContext has no signals to wait for, since Slurm does not run on this system.
func NotifyContext(parent context.Context) (context.Context, context.CancelFunc) {
	return context.WithCancel(parent)
}
