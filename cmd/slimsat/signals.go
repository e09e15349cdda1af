package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"
)

// catchSignals returns a context that stop or a request to end the process ends. The handlers
// stay until the process exits, so that a repeated signal cannot cut the answer or its exit code.
func catchSignals(parent context.Context) (ctx context.Context, stop context.CancelFunc) {
	// A closed output then is an error and not death, which would skip the last checkpoint.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	signals := append([]os.Signal{os.Interrupt, syscall.SIGTERM}, cpuLimitSignals...)
	if !signal.Ignored(syscall.SIGHUP) { // a handler would undo nohup
		signals = append(signals, syscall.SIGHUP)
	}
	ctx, _ = signal.NotifyContext(parent, signals...)
	return context.WithCancel(ctx)
}
