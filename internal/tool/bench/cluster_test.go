//go:build linux

package bench

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/slimsat/slimsat/configs"
	"github.com/slimsat/slimsat/internal/testkit/slurmtest"
	"github.com/slimsat/slimsat/internal/tool/slurm"
)

// TestMain makes the test binary the program of a job's task, and a slimsat that only notes its arguments.
func TestMain(m *testing.M) {
	if slices.Contains(os.Args, "--quiet") {
		os.WriteFile("args", []byte(strings.Join(os.Args, " ")), 0o600)
		fmt.Println("v 10")
	} else if !slices.Contains(os.Args, "--"+TaskFlag) {
		m.Run()
	} else if err := RunTask(context.Background(), os.Args[len(os.Args)-1], os.Stderr); err != nil {
		fmt.Fprintln(os.Stderr, "slimsat:", err)
		os.Exit(1)
	}
}

// program is as script, for a solver that a task can make again.
func program(t *testing.T, name, text string) Solver {
	solver, err := Outside(name, configs.Backend{Command: []string{"sh", "-c", text, name, "{file}"}})
	if err != nil {
		t.Fatal(err)
	}
	return solver
}

// patient signs in, and answers when it is told to or is signalled.
const patient = `trap 'echo v 11; exit' TERM; echo "${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID $SLURMD_NODENAME" >>"$0.started"
until [ -e go ]; do sleep 0.1; done; echo v 10`

func clusterBench(t *testing.T, solvers ...Solver) *Bench {
	b := newBench(t, solvers...)
	b.Jobs, b.Limit, b.Log, b.Slurm = 0, time.Hour, new(sharedLog), &Slurm{pause: 100 * time.Millisecond}
	return b
}

// sharedLog may be read while a bench runs.
type sharedLog struct {
	sync.Mutex
	text []byte
}

func (l *sharedLog) Write(data []byte) (int, error) {
	l.Lock()
	defer l.Unlock()
	l.text = append(l.text, data...)
	return len(data), nil
}

func logOf(b *Bench) string {
	l := b.Log.(*sharedLog)
	l.Lock()
	defer l.Unlock()
	return string(l.text)
}

func awaitLog(t *testing.T, b *Bench, text string) {
	t.Helper()
	slurmtest.Await(t, text, func() bool { return strings.Contains(logOf(b), text) })
}

// begin runs the bench beside the test. wait returns its outcome.
func begin(t *testing.T, b *Bench) (interrupt func(), wait func() (*Standings, error)) {
	ctx, interrupt := context.WithTimeout(t.Context(), 3*time.Minute)
	var s *Standings
	var err error
	ended := make(chan struct{})
	go func() { s, err = b.Run(ctx); close(ended) }()
	t.Cleanup(func() { <-ended })
	return interrupt, func() (*Standings, error) { <-ended; return s, err }
}

// started waits for a patient solver's start of that number, from 1.
func started(t *testing.T, solver string, number int) (job, node string) {
	t.Helper()
	slurmtest.Await(t, solver, func() bool { return strings.Count(contents(solver+".started"), "\n") >= number })
	job, node, _ = strings.Cut(strings.Split(contents(solver+".started"), "\n")[number-1], " ")
	return job, node
}

func TestOnARealCluster(t *testing.T) {
	slurmtest.Start(t, "MaxArraySize=4", "PreemptType=preempt/partition_prio", "PreemptMode=CANCEL",
		"JobAcctGatherType=jobacct_gather/linux", "JobAcctGatherFrequency=1", "JobAcctGatherParams=OverMemoryKill", "SelectTypeParameters=CR_Core_Memory",
		"PartitionName=main Nodes=n1,n2 Default=YES", "PartitionName=urgent Nodes=n1,n2 PriorityTier=2")
	t.Run("same as local", func(t *testing.T) { testSameAsLocal(t, "") })
	t.Run("with a backslash", func(t *testing.T) { testSameAsLocal(t, `\n`) })
	t.Run("left and picked up", testLeftAndPickedUp)
	t.Run("changed while queued", testChangedWhileQueued)
	t.Run("out of memory", testOutOfMemory)
	t.Run("suspended", testSuspended)
	t.Run("requeued", testRequeued)
	t.Run("endings", testEndings)
}

func testSameAsLocal(t *testing.T, extra string) {
	odd := extra + "a b'c\"$(touch hit)`touch hit`%j%%\r\n#SBATCH -H\xff;*"
	inFolder(t, map[string]string{
		odd + "/in/" + odd + ".wcnf": pick, odd + "/in/-bad.wcnf": "h x 0\n",
		odd + "/in/units.opb": "* #variable= 2 #constraint= 1\nmin: -2 x1 +5 x2 ;\n+1 x1 +1 x2 >= 1 ;\n",
	})
	t.Chdir(odd)
	t.Setenv("SQUEUE_PARTITION", "urgent") // which would hide the jobs
	t.Setenv("SBATCH_WAIT", "1")
	b := clusterBench(t, program(t, odd, `printf %s "$0" >name; case $1 in *.opb) echo v x1 -x2;; *) echo v 10;; esac`), program(t, "crasher", "echo oops >&2; exit 9"))
	b.Folder, b.Slurm.Options = "-out "+odd, []string{"--mem-per-cpu=1000", "--comment", odd}
	local := newBench(t, b.Solvers...)
	local.Limit = b.Limit

	seconds := regexp.MustCompile(`,\d+\.\d{3},`)
	outputs := func(b *Bench) string {
		var text strings.Builder
		s := mustRun(t, b)
		s.Print(&text)
		files, _ := os.ReadDir(filepath.Join(b.Folder, runsFolder))
		return fmt.Sprint(text.String(), seconds.ReplaceAllString(string(s.csv()), ","), files, s.Clean())
	}
	got, name := outputs(b), contents("name")
	if want := outputs(local); got != want || !strings.Contains(got, ",solution,-2,-2,") || name != odd {
		t.Errorf("the solver is called %q; got\n%s\nwant\n%s\nafter\n%s", name, got, want, logOf(b))
	}
	if log := logOf(b); strings.Count(log, "submitted job") != 2 || !strings.Contains(log, "an array of 4") || !strings.Contains(log, "-bad.wcnf:1:") {
		t.Errorf("the log is\n%s", log)
	}
	if hits := slurmtest.Run(t, "find", "..", "-name", "hit"); hits != "" {
		t.Errorf("a name was run as code: %s", hits)
	}
}

func testLeftAndPickedUp(t *testing.T) {
	inFolder(t, map[string]string{"in/a.wcnf": pick, "in/b.wcnf": pick, "in/c.wcnf": pick, "in/d.wcnf": pick, "in/e.wcnf": pick})
	b := clusterBench(t, program(t, "p", patient))
	b.Jobs = 3
	interrupt, wait := begin(t, b)
	started(t, "p", 3)
	awaitLog(t, b, "3 running, 2 pending")
	interrupt()
	if _, err := wait(); err == nil || !strings.Contains(logOf(b), "to end them: scancel") {
		t.Fatalf("got %v after\n%s", err, logOf(b))
	}
	queue := strings.Split(slurmtest.Run(t, "squeue", "-hro%T %C %m %l"), "\n")
	const pending, running = "PENDING 1 4G 1:03:00", "RUNNING 1 4G 1:03:00"
	if slices.Sort(queue); !slices.Equal(queue, []string{pending, pending, running, running, running}) {
		t.Errorf("the queue is %q", queue)
	}
	arrays, _ := store("out").readArrays(nil)
	for _, a := range arrays { // as if bench had been killed while sbatch ran
		a.Job, a.Submitted = 0, time.Time{}
		a.save()
	}

	b = clusterBench(t, b.Solvers...)
	_, wait = begin(t, b)
	awaitLog(t, b, "3 running, 2 pending")
	put(t, "go", "")
	if s, err := wait(); err != nil || s.totals[0].solved != 5 || strings.Contains(logOf(b), "submitted") || strings.Count(contents("p.started"), "\n") != 5 {
		t.Errorf("got %v and the starts\n%safter\n%s", err, contents("p.started"), logOf(b))
	}
	if left, err := os.ReadDir("out/slurm"); err == nil {
		t.Errorf("%v are left", left)
	}
}

func testChangedWhileQueued(t *testing.T) {
	inFolder(t, map[string]string{"in/a.wcnf": pick, "in/b.wcnf": pick, "solver": "#!/bin/sh\necho v 10\n", "mine.toml": ""})
	self, _ := os.Executable()
	outside, _ := Outside("s", configs.Backend{Command: []string{"./solver"}})
	edited, _ := Pipeline("edited", self, "mine.toml", nil)
	kept, _ := Pipeline("kept", self, "lns", []string{"preprocess=false"})
	b := clusterBench(t, outside, edited, kept)
	b.Slurm.Options = []string{"--hold", "--mem=500M"}
	_, wait := begin(t, b)
	awaitLog(t, b, "6 pending (JobHeldUser)")
	put(t, "in/a.wcnf", pick+"1 1 0\n")
	put(t, "solver", "#!/bin/sh\necho v 01\n")
	put(t, "mine.toml", "preprocess = false\n")
	slurmtest.Run(t, "sh", "-c", "squeue -ht pending -o%F | xargs scontrol release")
	wait()
	for _, want := range []string{"in/a.wcnf has changed", "./solver has changed", "mine.toml has changed", "b.wcnf, kept: solution"} {
		if saved, _ := os.ReadDir("out/runs"); !strings.Contains(logOf(b), want) || len(saved) != 1 {
			t.Errorf("saved %v; want %q in\n%s", saved, want, logOf(b))
		}
	}
	if args := contents("args"); !regexp.MustCompile(`^\S*/out/slurm/program-.* --set=preprocess=false --memory=4\d\dM `).MatchString(args) {
		t.Errorf("want a copy of slimsat, and what the task leaves of its memory; got %s", args)
	}
}

// Each solver gives a valid answer when it is signalled, which must not count.
func testEndings(t *testing.T) {
	inFolder(t, map[string]string{"in/a.wcnf": pick})
	b := clusterBench(t, program(t, "cancelled", patient), program(t, "preempted", patient), program(t, "stranded", patient))
	b.Slurm.Options = []string{"--no-requeue", "--cpus-per-task=4"} // a node each
	_, wait := begin(t, b)
	job, _ := started(t, "cancelled", 1)
	slurmtest.Run(t, "scancel", job)
	_, node := started(t, "preempted", 1)
	_, lost := started(t, "stranded", 1)
	if lost == node {
		t.Fatalf("two jobs share %s", node)
	}
	slurmtest.Run(t, "sbatch", "--partition=urgent", "--mem=1G", "--nodelist="+node, "--output=/dev/null", "--wrap=true")
	slurmtest.Run(t, "scontrol", "update", "node="+lost, "state=down", "reason=test")
	s, err := wait()
	if saved, _ := os.ReadDir("out/runs"); err != nil || len(saved) > 0 || s.totals[0].failed != 1 {
		t.Fatalf("got %v and %v after\n%s", err, saved, logOf(b))
	}
	folders, _ := filepath.Glob("out/slurm/" + arrayPrefix + "*")
	for i, want := range []slurm.Cause{slurm.Cancelled, slurm.Preempted, slurm.NodeLost} {
		if note := s.rows[0].runs[i].Note; !strings.Contains(note, string(want)) {
			t.Errorf("%s: got %q, want %q", b.Solvers[i].Name, note, want)
		}
		slurmtest.Await(t, "a log that tells the same once Slurm has forgotten: "+string(want), func() bool {
			cause, _ := slurm.Explain(slurm.Task{}, slurm.ReadLog(folders[0], i))
			return cause == want
		})
	}
}

// Without control groups, Slurm can only poll a job's memory, and it records the kill as a cancellation.
func testOutOfMemory(t *testing.T) {
	inFolder(t, map[string]string{"in/a.wcnf": pick})
	b := clusterBench(t, program(t, "p", patient))
	b.Slurm.Options = []string{"--mem=1M"}
	_, wait := begin(t, b)
	if s, err := wait(); err != nil || !strings.HasSuffix(s.rows[0].runs[0].Note, "ran out of memory") || !strings.Contains(logOf(b), "--mem=SIZE") {
		t.Errorf("got %v after\n%s", err, logOf(b))
	}
}

func testSuspended(t *testing.T) {
	inFolder(t, map[string]string{"in/a.wcnf": pick})
	b := clusterBench(t, program(t, "p", "printf $PPID >task; "+patient))
	_, wait := begin(t, b)
	job, _ := started(t, "p", 1)
	slurmtest.Run(t, "scontrol", "suspend", job)
	slurmtest.Await(t, "the task to stop", func() bool { return strings.Contains(contents("/proc/"+contents("task")+"/status"), "State:\tT") })
	slurmtest.Run(t, "scontrol", "resume", job)
	if s, err := wait(); err != nil || !strings.Contains(s.rows[0].runs[0].Note, "failed (slimsat: the job was stopped or suspended") {
		t.Errorf("got %v after\n%s", err, logOf(b))
	}
}

func testRequeued(t *testing.T) {
	inFolder(t, map[string]string{"in/a.wcnf": pick})
	b := clusterBench(t, program(t, "p", patient))
	_, wait := begin(t, b)
	job, node := started(t, "p", 1)
	slurmtest.Run(t, "scontrol", "update", "node="+node, "state=down", "reason=test")
	slurmtest.Await(t, "the requeue", func() bool { return slurmtest.Run(t, "squeue", "-hj", job, "-o%T") == "PENDING" })
	slurmtest.Run(t, "scontrol", "update", "job="+job, "starttime=now") // Slurm would wait for the old credential to expire
	_, other := started(t, "p", 2)
	slurmtest.Run(t, "scontrol", "update", "node="+node, "state=resume")
	put(t, "go", "")
	if s, err := wait(); err != nil || other == node || s.rows[0].runs[0].Cost != 3 || strings.Count(logOf(b), "submitted") != 1 {
		t.Errorf("got %v on %s after\n%s", err, other, logOf(b))
	}
}
