package main

import (
	"context"
	"runtime"
	"runtime/debug"

	"github.com/slimsat/slimsat/internal/session/memory"
	"github.com/slimsat/slimsat/slim"
	"github.com/slimsat/slimsat/wcnf"
)

// gcPercent keeps the heap tight. Collections are cheap, as the engines hold few pointers.
// Beyond manyLits, the heap is large enough for them to stay rare at half of that.
const gcPercent, manyLits = 10, 2_000_000

// returnMark is the part of the memory limit above which the runtime gives free memory back at once.
const returnMark = 0.95

// answerThreads print the answer and save it.
const answerThreads = 2

func tuneRuntime(opts slim.Options) {
	runtime.GOMAXPROCS(opts.Threads)
	debug.SetGCPercent(gcPercent)
	if opts.Memory > 0 {
		debug.SetMemoryLimit(int64(returnMark * float64(opts.Memory)))
	}
}

// tuneForSearch suits the runtime to the search until ctx ends, and from then on to the answer.
// The caller calls done when the search has returned.
func tuneForSearch(ctx context.Context, f *wcnf.Formula, opts slim.Options) (done func() bool) {
	memory.UseHugePages(f.NumLits(), opts.Memory)
	if f.NumLits() > manyLits {
		debug.SetGCPercent(gcPercent / 2)
	}
	go memory.ReturnIdle(ctx)
	// A search that overruns must not delay the answer. If they shared a thread, the answer
	// would wait out a time slice after each write, and help collect the search's garbage.
	return context.AfterFunc(ctx, func() {
		runtime.GOMAXPROCS(opts.Threads + answerThreads)
		debug.SetGCPercent(100)
	})
}
