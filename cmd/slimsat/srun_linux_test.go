package main

import (
	"os"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/slimsat/slimsat/internal/testkit/slurmtest"
	"github.com/slimsat/slimsat/internal/tool/trace"
)

func TestSharingUnderSlurm(t *testing.T) {
	script := jobScript(t)
	slurmtest.Start(t)
	in, dir := endlessInstance(t, 300), shippedFolder(t)
	t.Chdir(dir)
	t.Setenv(asCommand, "1")
	t.Setenv("PATH", dir+":"+os.Getenv("PATH"))

	t.Run("one answer, and no failed step", func(t *testing.T) {
		output := slurmtest.Run(t, "srun", "-N2", "-n3", "-c2", "slimsat", "--share=step", "--trace=run.jsonl", briefly, in.path)
		if code, _ := in.checkText(t, output+"\n"); code != 10 {
			t.Errorf("got\n%s", output)
		}
		seeds := map[uint64]bool{}
		for _, name := range []string{"run.jsonl", "run.1.jsonl", "run.2.jsonl"} {
			got, err := trace.ReadFile(name)
			if err != nil || got.Threads != min(2, runtime.NumCPU()) || seeds[got.Seed] {
				t.Fatalf("%s: got %+v, %v", name, got, err)
			}
			seeds[got.Seed] = true
		}
	})

	t.Run("the manual's job script resumes when it is requeued", func(t *testing.T) {
		for name, text := range map[string]string{"job.sh": script, "instance.wcnf": in.text} {
			if err := os.WriteFile(name, []byte(text), 0o644); err != nil {
				t.Fatal(err)
			}
		}
		job := slurmtest.Run(t, "sbatch", "--parsable", "--nodes=2", "--cpus-per-task=1", "--mem=1G", "job.sh")
		folder, log := "share-"+job, "slurm-"+job+".out"
		slurmtest.Await(t, "solutions", func() bool { return len(published(folder)) == 2 })
		best := slices.Min(published(folder))

		slurmtest.Run(t, "scontrol", "requeue", job)
		slurmtest.Await(t, "the requeue", func() bool {
			return slurmtest.Run(t, "squeue", "--noheader", "--format=%T", "--job", job) == "PENDING"
		})
		time.Sleep(2 * time.Second) // a node refuses a job in the second in which it revoked its credential
		slurmtest.Run(t, "scontrol", "update", "JobId="+job, "StartTime=now")
		slurmtest.Await(t, "the second start", func() bool {
			return strings.Count(loadText(log), "c slimsat") == 2 && len(numbersIn(lastRun(loadText(log)), costLines)) > 0
		})
		if first := numbersIn(lastRun(loadText(log)), costLines)[0]; first > best {
			t.Errorf("cost %d was published, but the job resumed at %d", best, first)
		}

		slurmtest.Run(t, "scancel", "--signal=TERM", job)
		slurmtest.Await(t, "the end", func() bool { return slurmtest.Run(t, "squeue", "--noheader") == "" })
		_, cost := in.checkText(t, loadText("answer.txt"))
		if state := slurmtest.Run(t, "squeue", "--noheader", "--states=all", "--format=%T", "--job", job); cost > best || state != "COMPLETED" {
			t.Errorf("the job is %s, at cost %d:\n%s", state, cost, loadText(log))
		}
	})
}

func lastRun(log string) string { return log[strings.LastIndex(log, "c slimsat"):] }

func jobScript(t *testing.T) string {
	for _, block := range shellBlock.FindAllStringSubmatch(loadText("../../docs/cluster.md"), -1) {
		if strings.HasPrefix(block[2], "#!") {
			return block[2]
		}
	}
	t.Fatal("the manual has no job script")
	return ""
}
