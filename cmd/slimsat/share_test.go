//go:build unix

package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/slimsat/slimsat/internal/testkit/brute"
	"github.com/slimsat/slimsat/wcnf"
)

var killRounds = flag.Int("kill-rounds", 4, "how often to kill a task that shares a folder")

// asTask gives a process the environment that srun would.
func (p *process) asTask(rank, size int) *process {
	p.Env = append(p.Env, "SLURM_JOB_ID=1", "SLURM_STEP_ID=0", fmt.Sprint("SLURM_STEP_NUM_TASKS=", size), fmt.Sprint("SLURM_PROCID=", rank))
	return p
}

// startTasks starts a job step whose output is read only at its end.
func startTasks(t *testing.T, size int, args ...string) (tasks []*process) {
	for rank := range size {
		p := newProcess(t, args...).asTask(rank, size)
		p.Stdout = &p.stdout
		tasks = append(tasks, p.start())
	}
	return tasks
}

// oneAnswer waits for the tasks, and returns the output of the one that answers.
func oneAnswer(t *testing.T, tasks []*process) string {
	t.Helper()
	var answers []string
	for _, p := range tasks {
		e := p.wait()
		if e.code != 0 || e.stderr != "" {
			t.Fatalf("a task ended with %v", e)
		}
		if strings.Contains("\n"+e.stdout, "\ns ") {
			answers = append(answers, e.stdout)
		} else if p != tasks[0] && e.stdout != "" {
			t.Fatalf("a task without the answer printed %v", e)
		}
	}
	if len(answers) != 1 {
		t.Fatalf("got the answers %q", answers)
	}
	return answers[0]
}

// published returns the cost in the file of each task that has a solution.
func published(folder string) (costs []uint64) {
	paths, _ := filepath.Glob(filepath.Join(folder, "task-*[0-9]"))
	for _, path := range paths {
		var head struct{ Cost uint64 }
		if json.NewDecoder(strings.NewReader(loadText(path))).Decode(&head) == nil && head.Cost != noCost {
			costs = append(costs, head.Cost)
		}
	}
	return costs
}

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(patience); !holds(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("gave up waiting for", what)
		}
	}
}

func TestSharedAnswersMatchBruteForce(t *testing.T) {
	for seed := range uint64(8) {
		var text strings.Builder
		f := brute.Formula(seed, 10)
		if err := wcnf.Write(&text, f, wcnf.WriteOptions{Dialect: wcnf.OldWCNF}); err != nil {
			t.Fatal(err)
		}
		in, folder := newInstance(t, text.String()), filepath.Join(t.TempDir(), "new", "folder")
		best, want := brute.Optimum(f)
		code, cost := in.checkText(t, oneAnswer(t, startTasks(t, 3, "--share", folder, in.path)))
		if best == nil && code != 20 || best != nil && (code != 30 || cost != want) {
			t.Errorf("seed %d: got code %d and cost %d, want cost %d of %v", seed, code, cost, want, best)
		}
		// A process that can prove nothing has the proof from the folder.
		if got := in.check(t, runProcess(t, "", "--share", folder, "--config=wsat", "--set=preprocess=false", "--max-work=1", in.path), code); got != cost {
			t.Errorf("seed %d: resumed at cost %d, want %d", seed, got, cost)
		}
	}
}

func TestALateProofEndsATaskThatCannotProve(t *testing.T) {
	in, folder := newInstance(t, pickOne), t.TempDir()
	walker := newProcess(t, "--share", folder, "--config=wsat", "--set=preprocess=false", in.path).start()
	walker.await("o ")
	in.check(t, runProcess(t, "", "--share", folder, in.path), 30)
	if cost := in.check(t, walker.wait(), 30); cost != 3 {
		t.Errorf("got cost %d", cost)
	}
}

func TestAKilledTaskLosesNothingThatItPublished(t *testing.T) {
	in := endlessInstance(t, 2000)
	for round := range *killRounds {
		t.Run(fmt.Sprint(round), func(t *testing.T) {
			t.Parallel()
			killOne(t, in, round)
		})
	}
}

func killOne(t *testing.T, in instance, round int) {
	const size = 3
	rng, folder := rand.New(rand.NewPCG(uint64(round), 2)), t.TempDir()
	victim := rng.IntN(size)
	if round == 0 {
		victim = 0 // the one that would print
	}
	tasks := startTasks(t, size, "--share", folder, in.path)
	eventually(t, "solutions", func() bool { return len(published(folder)) == size })
	time.Sleep(time.Duration(rng.IntN(500)) * time.Millisecond)
	best := slices.Min(published(folder))
	tasks[victim].Process.Kill()
	tasks[victim].wait()
	time.Sleep(time.Duration(rng.IntN(2)*rng.IntN(300)) * time.Millisecond)
	tasks = slices.Delete(tasks, victim, victim+1)
	for _, p := range tasks {
		p.Process.Signal(syscall.SIGTERM)
	}
	answer := oneAnswer(t, tasks)
	_, cost := in.checkText(t, answer)
	t.Logf("killed rank %d at cost %d; the answer costs %d", victim, best, cost)
	if e := runProcess(t, "", "verify", in.path, saveText(t, answer)); e.code != 0 || cost > best {
		t.Errorf("cost %d was published, the answer costs %d, and verify gives %v", best, cost, e)
	}
}

func TestAJobResumesAfterAllItsTasksAreKilled(t *testing.T) {
	in, folder := endlessInstance(t, 500), t.TempDir()
	tasks := startTasks(t, 2, "--share", folder, in.path)
	eventually(t, "solutions", func() bool { return len(published(folder)) == 2 })
	for _, p := range tasks {
		p.Process.Kill()
		p.wait()
	}
	best, damaged := slices.Min(published(folder)), filepath.Join(folder, "task-0000000000000007-0")
	if err := os.WriteFile(damaged, []byte("half a file"), 0o644); err != nil {
		t.Fatal(err)
	}
	e := runProcess(t, "", "--share", folder, "--max-work=1", in.path)
	if in.check(t, e, 10) > best || e.stderr != "slimsat: warning: --share: skipping "+damaged+": it is damaged: its checksum is wrong\n" {
		t.Errorf("cost %d was published; got %v", best, e)
	}
}

func TestAFolderOfVersion1Resumes(t *testing.T) {
	const fixture = "../../internal/tool/cluster/testdata/v1"
	in, folder := newInstance(t, loadText(fixture+".wcnf")), t.TempDir()
	if err := os.CopyFS(folder, os.DirFS(fixture)); err != nil {
		t.Fatal(err)
	}
	stored := published(folder)
	e := runProcess(t, "", "--share", folder, "--max-work=1", in.path)
	if len(stored) != 2 || in.check(t, e, 10) > slices.Min(stored) || e.stderr != "" {
		t.Errorf("the folder has the costs %v; got %v", stored, e)
	}
}

func TestMistakesInSharing(t *testing.T) {
	in, used := newInstance(t, pickOne), t.TempDir()
	runProcess(t, "1 1 0\n", "--share", used, "-")
	before, _ := os.ReadDir(used)
	for _, test := range []struct {
		args []string
		code int
		want string
	}{
		{[]string{"--share="}, 2, "--share needs the name of a folder"},
		{[]string{"--share", used}, 1, used + " belongs to another instance"},
		{[]string{"--share", in.path}, 1, "not a directory"},
		{[]string{"--share", used, "--top=2"}, 2, "--top"},
		{[]string{"--share", used, "--assume=1"}, 2, "--assume"},
	} {
		if e := runProcess(t, "", append(test.args, in.path)...); e.code != test.code || e.stdout != "" || !strings.Contains(e.stderr, test.want) {
			t.Errorf("%q: got %v", test.args, e)
		}
	}
	if after, _ := os.ReadDir(used); len(after) != len(before) {
		t.Errorf("a refused folder went from %v to %v", before, after)
	}
}

func TestAFolderThatHangsLeavesTheAnswerAlone(t *testing.T) {
	t.Parallel()
	in, folder := newInstance(t, pickOne), t.TempDir()
	if err := syscall.Mkfifo(filepath.Join(folder, "slimsat-share.json"), 0o600); err != nil { // opening it never returns
		t.Fatal(err)
	}
	e := runProcess(t, "", "--share", folder, in.path, "12")
	if in.check(t, e, 30); !strings.Contains(e.stderr, "does not respond") {
		t.Errorf("got %v", e)
	}
}

func TestTasksRunTheirOwnBackendsAndAreDrawnAsOneRun(t *testing.T) {
	t.Chdir(t.TempDir())
	in := endlessInstance(t, 300)
	const solver = "#!/bin/sh\ntouch called.$SLURM_PROCID\nunset SLURM_STEP_ID\nexec \"$SELF\" --max-work=1000000 \"$@\"\n"
	self, _ := os.Executable()
	t.Setenv("SELF", self)
	if err := os.WriteFile("solver", []byte(solver), 0o755); err != nil {
		t.Fatal(err)
	}
	tasks := startTasks(t, 2, "--share=folder", "--trace=run.jsonl", "--output=answer.txt", "--checkpoint=best.txt",
		"--config=rc2", "--set=backends.own.command=./solver {file}", "--set=backends.own.min_time=600", "--set=backend=own", in.path)
	eventually(t, "the backends", func() bool { called, _ := filepath.Glob("called.[01]"); return len(called) == 2 })
	for _, p := range tasks {
		p.Process.Signal(syscall.SIGTERM)
	}
	_, cost := in.checkText(t, oneAnswer(t, tasks))
	if _, saved := in.checkText(t, loadText("answer.txt")); saved != cost {
		t.Errorf("printed cost %d, but saved %d", cost, saved)
	}
	if e := runProcess(t, "", "report", "-o-", "run.1.jsonl", "run.jsonl"); !strings.Contains(e.stdout, "run.jsonl (2 tasks)") || strings.Contains(e.stdout, "run.1.jsonl") {
		t.Errorf("got %v", e)
	}
}
