//go:build linux

package bench

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/slimsat/slimsat/internal/tool/slurm"
)

// simulated is a site with what the private cluster lacks: a limit on a user's jobs, a controller that fails
// and forgets, accounts, and a file system that shows results late. It runs on the clock of a synctest bubble.
type simulated struct {
	t   *testing.T
	rng *rand.Rand
	slurm.Site
	maxSubmit int
	// faults is the chance that a request fails, and fate gives the final state and the log of each attempt.
	faults      float64
	fate        func() (state, log string)
	brokenSacct bool

	attempts []*attempt
	polls    []time.Time
}

type attempt struct {
	id                  slurm.ID
	job, run, state     string
	start, end, visible time.Time
	show                func()
}

const minJobAge = 10 * time.Second

func simulate(t *testing.T, seed uint64) *simulated {
	return &simulated{
		t: t, rng: rand.New(rand.NewPCG(seed, 0)), Site: slurm.Site{Name: "here", MaxArray: 1000, MaxJobs: 10000}, maxSubmit: 1000,
		fate: func() (string, string) { return "COMPLETED", "" },
	}
}

func (c *simulated) bench(solvers ...Solver) *Bench {
	b := newBench(c.t, solvers...)
	b.Jobs, b.Log, b.Slurm = 0, new(sharedLog), &Slurm{client: c}
	return b
}

func (c *simulated) upTo(d time.Duration) time.Duration { return time.Duration(c.rng.Int64N(int64(d))) }

func (c *simulated) Describe(context.Context) (slurm.Site, error) { return c.Site, nil }

func (c *simulated) Submit(_ context.Context, request slurm.Array) (int, error) {
	active := 0
	for _, a := range c.attempts {
		active += count(time.Now().Before(a.end))
	}
	switch {
	case request.Tasks > c.MaxArray:
		c.t.Errorf("an array of %d is too large", request.Tasks)
	case active+request.Tasks > c.maxSubmit:
		return 0, slurm.ErrFull
	case c.rng.Float64() < c.faults:
		return 0, slurm.ErrUnsure
	}
	record := array{folder: request.Folder}
	if err := record.read(); err != nil || len(record.Runs) != request.Tasks {
		c.t.Fatalf("got %v and the record %v for %d tasks", err, record, request.Tasks)
	}
	job := len(c.attempts) + 1
	for i, name := range record.Runs {
		if store("out").has(name) || slices.ContainsFunc(c.attempts, func(a *attempt) bool { return a.run == name && time.Now().Before(a.end) }) {
			c.t.Errorf("%s is submitted although it is saved or in the queue", name)
		}
		state, log := c.fate()
		a := &attempt{id: slurm.ID{Job: job, Index: i}, job: request.Name, run: name, state: state, start: time.Now().Add(c.upTo(10 * time.Minute))}
		a.end = a.start.Add(time.Minute)
		if a.visible = a.end; state == "COMPLETED" {
			a.visible = a.end.Add(c.upTo(time.Minute))
		}
		a.show = func() {
			os.WriteFile(filepath.Join(request.Folder, fmt.Sprint(i, ".log")), []byte(log), 0o600)
			switch state {
			case "COMPLETED":
				put(c.t, store("out").resultPath(name), `{"version":1,"status":"solution","cost":3}`)
			case "OUT_OF_MEMORY": // the kernel takes the solver, and the task lives to tell
				put(c.t, store("out").resultPath(name), `{"version":1,"status":"failed","note":"crashed (signal: killed)"}`)
			}
		}
		c.attempts = append(c.attempts, a)
	}
	if c.rng.Float64() < c.faults {
		return 0, slurm.ErrUnsure
	}
	return job, nil
}

func (c *simulated) tasks(memory time.Duration) map[slurm.ID]slurm.Task {
	tasks := map[slurm.ID]slurm.Task{}
	for _, a := range c.attempts {
		if a.show != nil && !time.Now().Before(a.visible) {
			a.show()
			a.show = nil
		}
		switch now := time.Now(); {
		case now.Before(a.start):
			tasks[a.id] = slurm.Task{State: "PENDING", Name: a.job}
		case now.Before(a.end):
			tasks[a.id] = slurm.Task{State: "RUNNING", Name: a.job, Node: "n7"}
		case now.Sub(a.end) < memory:
			tasks[a.id] = slurm.Task{State: a.state, Name: a.job, Node: "n7"}
		}
	}
	return tasks
}

func (c *simulated) Queue(context.Context) (map[slurm.ID]slurm.Task, error) {
	if c.polls = append(c.polls, time.Now()); c.rng.Float64() < c.faults {
		return nil, errors.New("squeue: no controller")
	}
	return c.tasks(minJobAge), nil
}

func (c *simulated) History(_ context.Context, jobs []int) (map[slurm.ID]slurm.Task, error) {
	if !c.Accounting || c.brokenSacct {
		return nil, errors.New("sacct: no database")
	}
	tasks := c.tasks(1000 * time.Hour)
	maps.DeleteFunc(tasks, func(id slurm.ID, _ slurm.Task) bool { return !slices.Contains(jobs, id.Job) })
	return tasks, nil
}

func withInstances(t *testing.T, n int) {
	files := map[string]string{}
	for i := range n {
		files[fmt.Sprintf("in/%d.wcnf", i)] = pick
	}
	inFolder(t, files)
}

func TestNoRunIsSubmittedTwiceOrLostWhateverHappens(t *testing.T) {
	for seed := range uint64(8) {
		synctest.Test(t, func(t *testing.T) {
			withInstances(t, 12)
			c := simulate(t, seed)
			c.MaxArray, c.maxSubmit, c.Accounting, c.faults = 1+c.rng.IntN(8), 1+c.rng.IntN(14), seed%2 == 0, 0.15
			c.fate = func() (string, string) {
				return []string{"NODE_FAIL", "OUT_OF_MEMORY", "COMPLETED"}[min(c.rng.IntN(10), 2)], "started on n7\n"
			}
			for session := 0; ; session++ {
				b := c.bench(script("s", ""))
				ctx, leave := context.WithTimeout(t.Context(), c.upTo(time.Hour))
				s, err := b.Run(ctx)
				leave()
				if err == nil && s.Clean() && s.totals[0].solved == 12 {
					break
				} else if session == 100 || err != nil && !errors.Is(err, context.DeadlineExceeded) && !strings.Contains(err.Error(), "no controller") {
					t.Fatalf("seed %d: got %v after\n%s", seed, err, logOf(b))
				}
				time.Sleep(c.upTo(5 * time.Minute))
				c.tasks(0)
			}
			if left, err := os.ReadDir("out/slurm"); err == nil {
				t.Errorf("seed %d: %v are left", seed, left)
			}
		})
	}
}

func TestALimitOnJobsIsUsedInFullAndPolledPolitely(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		withInstances(t, 40)
		c, began := simulate(t, 1), time.Now()
		c.maxSubmit = 13
		b := c.bench(script("s", ""))
		s := mustRun(t, b)
		if !s.Clean() || len(c.attempts) != 40 || !strings.Contains(logOf(b), "[0/40] 0 running, 13 pending, 27 still to submit") {
			t.Errorf("%d attempts, and the log is\n%s", len(c.attempts), logOf(b))
		}
		if most := 25 + int(time.Since(began).Minutes()); len(c.polls) > most {
			t.Errorf("%d looks at the queue in %v", len(c.polls), time.Since(began))
		}
		c.maxSubmit = 0
		if _, err := c.bench(script("other", "")).Run(t.Context()); !errors.Is(err, slurm.ErrFull) {
			t.Errorf("without any room, got %v", err)
		}
	})
}

func TestEndingsAreToldApartAfterSlurmHasForgotten(t *testing.T) {
	const start, killed = "started on n7\n", "slurmstepd-n7: error: *** JOB 1 ON n7 CANCELLED AT 2026-01-01T00:00:00"
	for _, test := range []struct{ state, log, withAccounts, without string }{
		{"TIMEOUT", start + killed + " DUE TO TIME LIMIT ***\n", "on n7 reached Slurm's time limit", "on n7 reached Slurm's time limit"},
		{"OUT_OF_MEMORY", start + "slurmstepd: error: Detected 1 oom-kill event(s) in StepId=1.batch.\n", "ran out of memory", "ran out of memory"},
		{"NODE_FAIL", start, "on n7 lost its node", "on n7 ended for a reason that Slurm no longer knows"},
		{"CANCELLED", "", "was cancelled", "left the queue without a log"},
	} {
		for _, sacct := range []string{"works", "fails", "is absent"} {
			synctest.Test(t, func(t *testing.T) {
				withInstances(t, 1)
				c, want := simulate(t, 1), test.without
				c.fate = func() (string, string) { return test.state, test.log }
				if c.Accounting, c.brokenSacct = sacct != "is absent", sacct == "fails"; sacct == "works" {
					want = test.withAccounts
				}
				b := c.bench(script("s", ""))
				b.Slurm.pause = time.Hour
				if got := mustRun(t, b).rows[0].runs[0]; got.Status != failed || !strings.Contains(got.Note, want) || strings.Contains(logOf(b), "sacct") != c.brokenSacct {
					t.Errorf("%s, where sacct %s: want %q in\n%s", test.state, sacct, want, logOf(b))
				}
				c.fate = simulate(t, 1).fate
				if b = c.bench(b.Solvers...); !mustRun(t, b).Clean() || !strings.Contains(logOf(b), want) {
					t.Errorf("%s, where sacct %s: want %q and a new attempt in\n%s", test.state, sacct, want, logOf(b))
				}
			})
		}
	}
}

func TestALostRunLeavesTheUnitsToTheOthers(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		inFolder(t, map[string]string{"in/a.opb": "* #variable= 1 #constraint= 0\nmin: -2 x1 ;\n"})
		c := simulate(t, 1)
		c.fate = func() (string, string) { return "NODE_FAIL", "" }
		b := c.bench(script("lost", ""), script("saved", ""))
		b.Instances[0].Known = "-2"
		hash, _ := hashFile("in/a.opb")
		put(t, store("out").resultPath(runName(b.Instances[0], hash, &b.Solvers[1], b.Limit, 0)), `{"version":2,"status":"solution","cost":0,"units":{"offset":-2,"step":2}}`)
		if csv := string(mustRun(t, b).csv()); !strings.Contains(csv, "saved,solution,-2,-2,") || strings.Contains(logOf(b), "warning") {
			t.Errorf("got\n%s\nafter\n%s", csv, logOf(b))
		}
	})
}

func TestRunsThatMayBeInAQueueOutOfSightAreNotSubmitted(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		withInstances(t, 1)
		c := simulate(t, 1)
		ctx, leave := context.WithTimeout(t.Context(), time.Second)
		defer leave()
		c.bench(script("s", "")).Run(ctx)
		records, _ := filepath.Glob("out/slurm/*/" + arrayFile)
		for text, want := range map[string]string{
			strings.Replace(contents(records[0]), "here", "there", 1): "submitted to the cluster there",
			`{"version":1,"jo`: "array.json is damaged",
			`{"version":2}`:    "has format version 2",
		} {
			put(t, records[0], text)
			if _, err := c.bench(script("s", "")).Run(t.Context()); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("got %v, want %q", err, want)
			}
		}
	})
}

// Jobs may be in the queue while slimsat is upgraded, so this text never changes.
func TestAVersion1ArrayOpens(t *testing.T) {
	inFolder(t, map[string]string{
		"out/slurm/slimsat-x/array.json": `{"version":1,"cluster":"c","job":12,"submitted":"2026-01-02T03:04:05Z","program":"program-0a","runs":["a.s.01","b.s.02"]}`,
	})
	arrays, err := store("out").readArrays(nil)
	if got := fmt.Sprint(arrays["slimsat-x"]); err != nil || got != "&{slimsat-x out/slurm/slimsat-x 1 c 12 2026-01-02 03:04:05 +0000 UTC program-0a [a.s.01 b.s.02]}" {
		t.Errorf("got %s, %v", got, err)
	}
}
