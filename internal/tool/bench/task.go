package bench

import (
	"context"
	"encoding/gob"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strconv"
	"time"

	"github.com/slimsat/slimsat/internal/external/process"
	"github.com/slimsat/slimsat/internal/session/memory"
	"github.com/slimsat/slimsat/internal/tool/slurm"
)

// TaskFlag is the flag with which "slimsat bench FOLDER" must call RunTask.
const TaskFlag = "slurm-task"

const (
	// unreadableStart and warningStart begin the lines of a task's log that bench passes on. The rest is quoted.
	unreadableStart = "slimsat: unreadable: "
	// signalSpread is how much later than its solver a task may get the signal that ends their job.
	signalSpread = 500 * time.Millisecond
	// leastMemory is the least that slimsat accepts as its limit.
	leastMemory = 32 << 20
)

// orders tell an array's tasks what to do. Only the build that wrote them
// reads them. They are not JSON, which would spoil names that are not UTF-8.
type orders struct {
	Limit     time.Duration
	Seed      uint64
	Submitted time.Time
	Runs      []order
}

type order struct {
	Name     string
	Instance Instance
	Hash     string
	Solver   recipe
	Identity []string
}

// RunTask makes the run that Slurm gave this process, of the array in that folder, and saves it in the store above.
// A run that was interrupted is not saved. Another task may be making the same run, as one on a node that was given up.
func RunTask(ctx context.Context, folder string, log io.Writer) error {
	ctx, release := slurm.NotifyContext(ctx)
	defer release()
	all, o, err := readOrder(folder)
	if err != nil {
		return err
	}
	store := store(filepath.Dir(filepath.Dir(folder)))
	if store.has(o.Name) {
		return nil
	}
	solver, err := o.check(all.Submitted)
	if err != nil {
		return err
	}
	p := readProblem(o.Instance, func(message string) { fmt.Fprintln(log, warningStart+strconv.Quote(message)) })
	if p.err != nil {
		_, err := fmt.Fprintln(log, unreadableStart+strconv.Quote(p.err.Error()))
		return err
	}
	if total := slurm.TaskMemory(); solver.own && total > 0 { // this process keeps the formula, to check the answer
		debug.FreeOSMemory()
		solver.backend.Command = append(solver.backend.Command, fmt.Sprintf("--memory=%dM", max(total-memory.Used(), leastMemory)>>20))
	}

	// The trace is written ten times a second, which is for the node's own disk.
	var workspace process.Workspace
	defer workspace.Close()
	draft, err := workspace.Create("trace.jsonl")
	if err != nil {
		return err
	}
	draft.Close()
	j := job{&entry{Instance: o.Instance}, &run{solver: &solver, name: o.Name}}
	j.result, err = solver.run(ctx, &p, all.Limit, all.Seed, draft.Name())
	if err == nil && j.Status != optimal && j.Seconds < all.Limit.Seconds() {
		process.Await(ctx, nil, signalSpread) // an answer that Slurm forced early must not pass for a full run's
	}
	if ctx.Err() != nil {
		return errors.New("the job was stopped or suspended, so its run does not count")
	} else if err != nil {
		return err
	}
	j.Units = p.formula.Units()
	if err := copyFile(store.tracePath(o.Name), draft.Name()); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return store.save(j)
}

func readOrder(folder string) (all orders, own order, err error) {
	index, err := slurm.TaskIndex()
	if err != nil {
		return all, own, err
	}
	file, err := os.Open(filepath.Join(folder, ordersFile))
	if err != nil {
		return all, own, err
	}
	defer file.Close()
	if err := gob.NewDecoder(file).Decode(&all); err != nil {
		return all, own, fmt.Errorf("%s is damaged: %w", file.Name(), err)
	}
	if index >= len(all.Runs) {
		return all, own, fmt.Errorf("%s has no task %d", file.Name(), index)
	}
	return all, all.Runs[index], nil
}

// check returns the solver, unless the run would no longer be the one that its name stands for.
func (o order) check(submitted time.Time) (Solver, error) {
	const changed = "%s has changed since the job was submitted"
	if hash, err := hashFile(o.Instance.Path); err != nil {
		return Solver{}, err
	} else if hash != o.Hash {
		return Solver{}, fmt.Errorf(changed, printable(o.Instance.Path))
	}
	self, err := os.Executable()
	if err != nil {
		return Solver{}, err
	}
	solver, err := o.Solver.solver(self)
	if err != nil || slices.Equal(solver.identity, o.Identity) {
		return solver, err
	}
	if solver.own {
		return Solver{}, fmt.Errorf(changed, printable(o.Solver.Config))
	}
	// A node's own sh or python3 may differ from the login node's, so only a newer program counts.
	for _, program := range programs(solver.backend.Command) {
		if info, err := os.Stat(program); err != nil || info.ModTime().After(submitted) {
			return Solver{}, fmt.Errorf(changed, printable(program))
		}
	}
	return solver, nil
}
