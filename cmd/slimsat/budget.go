package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/slimsat/slimsat/internal/session/memory"
	"github.com/slimsat/slimsat/slim"
	"github.com/slimsat/slimsat/wcnf"
)

// The bytes that a formula takes.
const clauseBytes, litBytes, sumBytes, termBytes = 12, 4, 56, 16

// The bytes for each variable in the copies of the model, and in JSON, which is built whole before it is printed.
const modelBytes, jsonBitBytes, jsonLiteralBytes = 3, 5, 50

// A run takes these multiples of its formula's size.
const (
	// setUpFactor covers the formula, a normalized copy and the index, which no run can do without.
	setUpFactor = 3
	// startFactor also covers a SAT solver for the first solution, and the room that the search keeps free.
	startFactor = 12
)

func formulaBytes(clauses, lits int) int64 { return clauseBytes*int64(clauses) + litBytes*int64(lits) }

func sizeOf(f *wcnf.Formula) int64 {
	return formulaBytes(f.NumClauses(), f.NumLits()) + sumBytes*int64(f.NumSums()) + termBytes*int64(f.NumTerms())
}

// budget is the memory that a run may use.
type budget struct {
	size   int64 // 0 for no limit
	rlimit memory.Rlimit
}

// newBudget lowers the limit of --memory to what "ulimit -v" and "ulimit -d" leave.
func newBudget(size int64, threads int) budget {
	b := budget{size, memory.TightestRlimit(threads)}
	if heap := b.rlimit.Heap(); heap > 0 && (size == 0 || heap < size) {
		b.size = heap
	}
	return b
}

// readable returns the size of the largest formula that may be read.
func (b budget) readable() int64 {
	if heap := b.rlimit.Heap(); heap > 0 {
		return min(b.size, heap/2) // the reader may copy it all at the end
	}
	return b.size
}

// read runs work until ctx ends or the memory is used up.
func (b budget) read(ctx context.Context, s *source, work func() (*wcnf.Formula, error)) (*wcnf.Formula, error) {
	ctx, cancel := memory.Guard(ctx, b.readable())
	defer cancel()
	f, err := await(ctx, work)
	if !errors.Is(err, errStopped) || context.Cause(ctx) != memory.ErrExceeded {
		return f, err
	}
	if part := s.partRead(); part > 0 {
		return nil, b.refusal(int64(float64(memory.Used()) / part))
	}
	return nil, fmt.Errorf("the instance does not fit in %s; the part read so far needs %s", b, b.advice(startFactor*memory.Used()))
}

// admit refuses a formula that would crash the runtime in a step that cannot be dropped.
func (b budget) admit(f *wcnf.Formula, flags *solveFlags) error {
	size, models := sizeOf(f), answerBytes(flags, f.IsNamed())*int64(f.NumVars())
	if heap := b.rlimit.Heap(); heap > 0 && setUpFactor*size+models > heap {
		return b.refusal(size + models/startFactor)
	}
	return nil
}

// answerBytes returns the memory that the answer takes for each variable.
func answerBytes(flags *solveFlags, named bool) int64 {
	var text int64
	if flags.json && (flags.literals || named) {
		text = jsonLiteralBytes
	} else if flags.json {
		text = jsonBitBytes
	}
	if flags.output != "" {
		text *= 2
	}
	return modelBytes + text
}

func (b budget) refusal(formulaSize int64) error {
	return fmt.Errorf("the instance does not fit in %s; it needs %s", b, b.advice(startFactor*formulaSize))
}

// shortage returns a warning if the search, which ran under ctx, suffered from a lack of memory.
func (b budget) shortage(ctx context.Context, f *wcnf.Formula, result slim.Result) string {
	need := startFactor * sizeOf(f)
	switch {
	case context.Cause(ctx) == memory.ErrExceeded:
		return fmt.Sprintf("stopped early, near %s; a longer run needs %s", b, b.advice(max(need, 2*b.size)))
	case result.Status == wcnf.Unknown && 0 < b.size && b.size < need && b.size == b.rlimit.Heap(): // the search has warned of any other limit
		return fmt.Sprintf("no solution within %s; this instance needs %s", b, b.advice(need))
	}
	return ""
}

func (b budget) String() string {
	text := "the memory limit of " + memory.FormatSize(b.size)
	if b.size == b.rlimit.Heap() {
		text += " that '" + b.rlimit.Command + "' leaves"
	}
	return text
}

// advice names a need, and the settings that would meet it.
func (b budget) advice(need int64) string {
	const mebibyte = 1 << 20
	need = (need + minMemory + mebibyte - 1) / mebibyte * mebibyte
	setting := fmt.Sprintf("--memory %dM", need/mebibyte)
	if heap := b.rlimit.Heap(); heap > 0 && heap < need {
		raise := fmt.Sprint(b.rlimit.Command, " ", b.rlimit.SizeFor(need)>>10)
		if b.size == heap {
			setting = raise
		} else {
			setting += " under " + raise
		}
	}
	return fmt.Sprintf("about %s (%s)", memory.FormatSize(need), setting)
}
