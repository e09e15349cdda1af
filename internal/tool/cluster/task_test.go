package cluster

import (
	"context"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/slimsat/slimsat/wcnf"
)

// inBubble runs a test on a simulated clock, with a folder whose changes show within the delay.
func inBubble(t *testing.T, delay time.Duration, test func(*testing.T, *server, *grid)) {
	synctest.Test(t, func(t *testing.T) { test(t, newServer(1, delay), newGrid(20)) })
}

// improveEach has each task colour a cell of its own, as on a chessboard so that none is in another's way.
func improveEach(all []*process) (gain uint64) {
	for _, p := range all {
		w := p.walker
		cell := w.coloured
		w.coloured++
		w.with(func() { w.env.Merge([]wcnf.Lit{wcnf.Var(2*cell + (cell+cell/w.side)%2).Pos()}) })
	}
	return uint64(len(all))
}

func wantPlaces(t *testing.T, all []*process) {
	t.Helper()
	for i, p := range all {
		if place, count := p.walker.placed(); place != i || count != len(all) {
			t.Errorf("%v has place %d of %d, want %d of %d", p.ID, place, count, i, len(all))
		}
	}
}

func TestGainsAndBoundsReachEveryTask(t *testing.T) {
	for _, size := range []int{1, 2, 3, 5, 16} {
		inBubble(t, time.Second/2, func(t *testing.T, s *server, g *grid) {
			all := s.step(t, g, 1, size)
			wantPlaces(t, all)
			want := g.SoftWeight() - improveEach(all)
			all[size/2].walker.RaiseBound(7)
			time.Sleep(10 * time.Second)
			for _, p := range all {
				if cost, bound := p.walker.Status(); cost != want || bound != 7 || p.heard.String() != "" {
					t.Errorf("%v of %d has cost %d, not %d, bound %d and warnings %q", p.ID, size, cost, want, bound, p.heard)
				}
			}
		})
	}
}

func TestTheAnswerHasEveryTasksLastGain(t *testing.T) {
	inBubble(t, 50*time.Millisecond, func(t *testing.T, s *server, g *grid) {
		all := s.step(t, g, 1, 6)
		time.Sleep(2 * time.Second)
		want := g.SoftWeight() - improveEach(all)
		if p := onePrinter(t, all); p != all[0] || p.cost() != want {
			t.Errorf("%v prints cost %d, want %d", p.ID, p.cost(), want)
		}
	})
}

func TestPlacesFollowThoseWhoComeAndGo(t *testing.T) {
	inBubble(t, time.Second/2, func(t *testing.T, s *server, g *grid) {
		all := s.step(t, g, 1, 3)
		time.Sleep(time.Hour / 60)
		all = append(all, launch(t, g, s.config(g, ID{Group: 2}, 1)).ready(t))
		all = append(all, s.step(t, g, 3, 2)...)
		time.Sleep(15 * time.Second)
		wantPlaces(t, all)

		all[0].kill()
		time.Sleep(30 * time.Second)
		wantPlaces(t, all[1:])

		onePrinter(t, all[4:])
		time.Sleep(5 * time.Second) // sooner than silence would tell
		wantPlaces(t, all[1:4])
		if printers := finish(all[1:4]); !slices.Equal(printers, []*process{all[1], all[3]}) {
			t.Errorf("want one answer from each group, got %d", len(printers))
		}
	})
}

func TestProcessesStartedTogetherDivideTheFormulaAtOnce(t *testing.T) {
	inBubble(t, 0, func(t *testing.T, s *server, g *grid) {
		all := []*process{launch(t, g, s.config(g, ID{Group: 1}, 1)), launch(t, g, s.config(g, ID{Group: 2}, 1))}
		time.Sleep(200 * time.Millisecond)
		wantPlaces(t, []*process{all[0].ready(t), all[1].ready(t)})
	})
}

func TestTasksStayTogetherUnderALongDelay(t *testing.T) {
	inBubble(t, 30*time.Second, func(t *testing.T, s *server, g *grid) {
		all := s.step(t, g, 1, 4)
		want := g.SoftWeight() - improveEach(all)
		time.Sleep(2 * time.Minute)
		for range 20 {
			time.Sleep(3 * time.Second)
			wantPlaces(t, all)
		}
		if p := onePrinter(t, all); p.cost() != want {
			t.Errorf("got cost %d, want %d", p.cost(), want)
		}
	})
}

func TestAnotherTaskPrintsIfTheFirstIsKilled(t *testing.T) {
	for _, before := range []time.Duration{0, time.Second, time.Minute} {
		inBubble(t, 50*time.Millisecond, func(t *testing.T, s *server, g *grid) {
			all := s.step(t, g, 1, 4)
			want := g.SoftWeight() - improveEach(all)
			time.Sleep(time.Second)
			all[0].kill()
			time.Sleep(before)
			began := time.Now()
			p := onePrinter(t, all[1:])
			if late := time.Since(began) > time.Second; p.cost() != want || late != (before < time.Minute) {
				t.Errorf("killed %v before the end: got cost %d, not %d, after %v", before, p.cost(), want, time.Since(began))
			}
		})
	}
}

func TestATaskThatStopsEarlyLeavesTheAnswerToTheFirst(t *testing.T) {
	inBubble(t, time.Second/4, func(t *testing.T, s *server, g *grid) {
		all := s.step(t, g, 1, 2)
		time.Sleep(time.Minute)
		want := g.SoftWeight() - improveEach(all[1:])
		if len(finish(all[1:])) > 0 {
			t.Error("it printed while the first was searching")
		}
		if p := onePrinter(t, all[:1]); p.cost() != want {
			t.Errorf("got cost %d, want %d", p.cost(), want)
		}
	})
}

func TestAJobStepAnswersOnceForEachRun(t *testing.T) {
	inBubble(t, 0, func(t *testing.T, s *server, g *grid) {
		onePrinter(t, s.step(t, g, 1, 2))
		onePrinter(t, s.step(t, g, 1, 2))

		onePrinter(t, []*process{launch(t, g, s.config(g, ID{2, 1}, 2)).ready(t)})
		if late := launch(t, g, s.config(g, ID{2, 0}, 2)).ready(t); late.Prints() || len(finish([]*process{late})) > 0 {
			t.Error("rank 0 answers after rank 1 has")
		}
	})
}

func TestRequeuedJobsResumeAndTheFolderStaysSmall(t *testing.T) {
	inBubble(t, time.Second/2, func(t *testing.T, s *server, g *grid) {
		const size = 6
		want := g.SoftWeight()
		for job := range uint64(6) {
			all := s.step(t, g, 100-job, size)
			for _, p := range all {
				if p.cost() != want {
					t.Fatalf("job %d resumes at cost %d, want %d", job, p.cost(), want)
				}
			}
			time.Sleep(90 * time.Second)
			wantPlaces(t, all)
			if names := s.names(); len(names) != 1+size {
				t.Fatalf("in job %d the folder holds %q", job, names)
			}
			improveEach(all)
			time.Sleep(10 * time.Second)
			if want = all[0].cost(); job%2 == 0 {
				onePrinter(t, all)
			}
			for _, p := range all {
				p.kill()
			}
			s.put(all[1].ID.String()+draftSuffix, []byte("half"))
			time.Sleep(time.Hour)
		}
	})
}

func TestRunsThatEndAtOnceDoNotPileUp(t *testing.T) {
	inBubble(t, 0, func(t *testing.T, s *server, g *grid) {
		const size = 3
		want := g.SoftWeight()
		for job := range uint64(20) {
			all := s.step(t, g, job, size)
			want -= improveEach(all)
			if p := onePrinter(t, all); p.cost() != want || len(s.names()) > 3*size {
				t.Fatalf("job %d ends at cost %d, not %d, and leaves %q", job, p.cost(), want, s.names())
			}
		}
	})
}

func TestNothingIsRemovedWhileNothingCanBeWritten(t *testing.T) {
	inBubble(t, 0, func(t *testing.T, s *server, g *grid) {
		old := s.step(t, g, 1, 1)
		onePrinter(t, old)
		s.with(func() { s.full = true })
		p := s.step(t, g, 2, 1)[0]
		time.Sleep(time.Minute)
		if !slices.Contains(s.names(), old[0].ID.String()) || strings.Count(p.heard.String(), "cannot share") != 1 {
			t.Errorf("got files %q and warnings %q", s.names(), p.heard)
		}
		s.with(func() { s.full = false })
		time.Sleep(time.Minute)
		if want := []string{labelName, p.ID.String()}; !slices.Equal(s.names(), want) {
			t.Errorf("got files %q, want %q", s.names(), want)
		}
	})
}

func TestAHungFolderHoldsUpNeitherTheStartNorTheAnswer(t *testing.T) {
	for _, fromTheStart := range []bool{false, true} {
		inBubble(t, 0, func(t *testing.T, s *server, g *grid) {
			hung := make(chan struct{})
			defer close(hung)
			if fromTheStart {
				s.hung = hung
			}
			var all []*process
			for rank := range 2 {
				p := launch(t, g, s.config(g, ID{1, rank}, 2))
				ctx, cancel := context.WithTimeout(t.Context(), time.Second)
				defer cancel()
				if err := p.Joined(ctx); err != nil || strings.Contains(p.heard.String(), "does not respond") != fromTheStart {
					t.Fatalf("got error %v and warnings %q", err, p.heard)
				}
				p.Attach(p.walker)
				all = append(all, p)
			}
			s.with(func() { s.hung = hung })
			time.Sleep(time.Minute)
			began := time.Now()
			if !all[0].Finish(time.Second) || time.Since(began) > time.Second || all[1].Finish(time.Second) {
				t.Errorf("want rank 0 alone to answer, and in time; %v have passed", time.Since(began))
			}
		})
	}
}

// stateOf returns what a task with one coloured cell would publish.
func stateOf(g *grid, id ID) *state {
	s := &state{kind: kind{taskFormat, version, testInstance}, Solver: "1", Task: id.String(), Clock: 5, Bound: 9, roster: roster{{ID: id}}}
	s.model, s.Cost = make(wcnf.Assignment, g.NumVars()), g.SoftWeight()-1
	s.model[0] = true
	return s
}

func TestWhatIsReadIsChecked(t *testing.T) {
	for name, c := range map[string]struct {
		change       func(*state)
		model, bound bool
		warning      string
	}{
		"intact":             {func(*state) {}, true, true, ""},
		"another release":    {func(s *state) { s.Solver = "2" }, true, false, ""},
		"a bound too high":   {func(s *state) { s.Bound = s.Cost + 1 }, true, false, "ignoring the bound"},
		"a false refutation": {func(s *state) { s.model, s.Cost, s.Bound = nil, noCost, noCost }, false, false, "ignoring the bound"},
		"a wrong cost":       {func(s *state) { s.Cost-- }, false, false, "no solution of the cost"},
		"no solution":        {func(s *state) { s.model[1], s.Cost = true, s.Cost-1 }, false, false, "no solution of the cost"},
		"a short model":      {func(s *state) { s.model = s.model[:8] }, false, false, "wrong length"},
		"another instance":   {func(s *state) { s.Instance = strings.Repeat("b", 64) }, false, false, "another instance"},
		"a newer format":     {func(s *state) { s.Version++ }, false, false, "newer format"},
		"a copy":             {func(s *state) { s.Task = ID{9, 9}.String() }, false, false, "a copy of"},
		"a wild clock":       {func(s *state) { s.Clock = 1 << 62 }, false, false, "first line"},
		"a task twice":       {func(s *state) { s.roster = append(s.roster, s.roster...) }, false, false, "list of tasks"},
	} {
		inBubble(t, 0, func(t *testing.T, s *server, g *grid) {
			p, other := s.step(t, g, 1, 1)[0], ID{2, 0}
			written := stateOf(g, other)
			c.change(written)
			s.put(other.String(), written.encode())
			time.Sleep(20 * time.Second)
			cost, bound := p.walker.Status()
			heard := p.heard.String()
			if cost < g.SoftWeight() != c.model || bound > 0 != c.bound || !strings.Contains(heard, c.warning) || strings.Count(heard, other.String()) != min(len(c.warning), 1) {
				t.Errorf("%s: got cost %d, bound %d and warnings %q", name, cost, bound, heard)
			}
		})
	}
}

func TestEveryCutAndEveryChangedByteIsNoticed(t *testing.T) {
	g, id := newGrid(5), ID{3, 1}
	data := stateOf(g, id).encode()
	if s, err := decode(data, id, testInstance, g.NumVars()); err != nil || !slices.Equal(s.model, stateOf(g, id).model) {
		t.Fatalf("got %v, %v", s, err)
	}
	for i := range data {
		changed := slices.Clone(data)
		changed[i] ^= 1 << (i % 8)
		for _, damaged := range [][]byte{changed, data[:i]} {
			if _, err := decode(damaged, id, testInstance, g.NumVars()); err == nil {
				t.Fatalf("damage at byte %d passes", i)
			}
		}
	}
}

func TestLabels(t *testing.T) {
	other := strings.Repeat("b", 64)
	for name, c := range map[string]struct{ label, instance, refusal, warning string }{
		"another instance":          {"", other, "belongs to another instance", ""},
		"a newer format":            {`{"format":"slimsat-share","version":2}`, testInstance, "upgrade", ""},
		"damaged":                   {`{"form`, testInstance, "", "writing it anew"},
		"damaged, another instance": {`{"form`, other, "belongs to another instance", ""},
		"saved by an editor":        {"\uFEFF{\r\n \"format\": \"slimsat-share\", \"version\": 1,\r\n \"instance\": \"" + testInstance + "\"}\r\n", testInstance, "", ""},
	} {
		inBubble(t, 0, func(t *testing.T, s *server, g *grid) {
			onePrinter(t, s.step(t, g, 1, 1))
			if c.label != "" {
				s.put(labelName, []byte(c.label))
			}
			config, before := s.config(g, ID{Group: 2}, 1), s.written
			config.Instance = c.instance
			p := launch(t, g, config)
			err := p.Joined(t.Context())
			if err == nil != (c.refusal == "") || err != nil && (!strings.Contains(err.Error(), c.refusal) || s.written != before) {
				t.Errorf("%s: got error %v", name, err)
			}
			if heard := p.heard.String(); !strings.Contains(heard, c.warning) || heard != "" != (c.warning != "") {
				t.Errorf("%s: got warnings %q", name, heard)
			}
		})
	}
}
