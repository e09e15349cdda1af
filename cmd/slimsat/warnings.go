package main

import (
	"context"
	"fmt"
	"io"
	"sync"

	"github.com/spf13/cobra"
)

// warnings counts a command's warnings, so that each is printed only once.
type warnings struct {
	mu     sync.Mutex
	order  []string
	counts map[string]int
}

type warningsKey struct{}

func (w *warnings) attach(ctx context.Context) context.Context {
	w.counts = map[string]int{}
	return context.WithValue(ctx, warningsKey{}, w)
}

// warn prints a new warning at once, since the run may go on for hours.
func warn(cmd *cobra.Command, message string) {
	w := cmd.Context().Value(warningsKey{}).(*warnings)
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.counts[message]++; w.counts[message] == 1 {
		w.order = append(w.order, message)
		fmt.Fprintln(cmd.ErrOrStderr(), "slimsat: warning:", message)
	}
}

// printCounts says how often each repeated warning came.
func (w *warnings) printCounts(stderr io.Writer) {
	w.mu.Lock()
	defer w.mu.Unlock()
	for i, message := range w.order {
		switch count := w.counts[message]; {
		case count > 1 && len(w.order) == 1:
			fmt.Fprintf(stderr, "slimsat: that warning came %d times\n", count)
		case count > 1:
			fmt.Fprintf(stderr, "slimsat: warning %d of the %d above came %d times\n", i+1, len(w.order), count)
		}
	}
}
