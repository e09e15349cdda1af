package cluster

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"testing"
	"testing/synctest"
	"time"
)

var full = flag.Bool("full", false, "simulate the runs of docs/cluster.md, which takes a minute and a few GB")

// scenario is a simulated run. Whatever their number, the tasks together change the same part of the grid each second.
type scenario struct {
	tasks, sectors int
	side           int
	length, delay  time.Duration
}

// figures are for each task and second, but for the improvements and the parts of them that miss the answer.
type figures struct {
	calls, read, written, listed float64
	improvements                 int
	lost, late                   float64 // to overlap, and by being made too near the end
}

func (f figures) String() string {
	return fmt.Sprintf("%.1f operations, %.1f kB read, %.1f kB written and %.1f names listed by a task each second; of %d improvements, %.1f%% lost and %.1f%% late",
		f.calls, f.read/1000, f.written/1000, f.listed, f.improvements, 100*f.lost, 100*f.late)
}

func (c scenario) run(t *testing.T) (f figures) {
	const filled, driftsPerGain = 1.0 / 8, 4
	synctest.Test(t, func(t *testing.T) {
		s, g, rng := newServer(1, c.delay), newGrid(c.side), rand.New(rand.NewPCG(1, 1))
		g.least = g.NumVars() / c.sectors
		began := time.Now()
		all := s.step(t, g, 1, c.tasks)
		moves := int(filled * float64(g.NumVars()))
		for range moves {
			time.Sleep(c.length / time.Duration(moves))
			w := all[rng.IntN(len(all))].walker
			if w.improve() {
				f.improvements++
			}
			for range driftsPerGain {
				w.drift()
			}
		}
		printer := onePrinter(t, all)
		model, cost := printer.walker.Best()
		if checked, err := g.Cost(model); err != nil || checked != cost {
			t.Fatalf("the answer of cost %d has cost %d and fault %v", cost, checked, err)
		}
		for _, p := range all {
			printer.walker.Adopt(p.walker.Best())
		}
		f.lost, f.late = 1-float64(g.SoftWeight()-printer.cost())/float64(f.improvements), float64(cost-printer.cost())/float64(f.improvements)
		each := func(total int) float64 { return float64(total) / float64(c.tasks) / time.Since(began).Seconds() }
		s.with(func() {
			f.calls, f.read, f.written, f.listed = each(s.calls), each(s.read), each(s.written), each(s.listed)
		})
	})
	t.Logf("%d tasks, %d sectors, delays up to %v: %v", c.tasks, c.sectors, c.delay, f)
	return f
}

func TestSimulatedGainsAddUpAtAConstantRateOfOperations(t *testing.T) {
	few := scenario{4, 4, 40, 5 * time.Second, time.Second / 2}
	many, undivided := few, few
	many.tasks, many.sectors = 32, 32
	undivided.tasks, undivided.sectors = 32, 1
	a, b, c := few.run(t), many.run(t), undivided.run(t)
	if b.calls > 1.5*a.calls {
		t.Errorf("eight times the tasks take %.1f operations each, not about %.1f", b.calls, a.calls)
	}
	if a.lost > 0.05 || b.lost > c.lost/2 {
		t.Errorf("too much is lost: %.2f by a few tasks, %.2f by many, and %.2f without sectors", a.lost, b.lost, c.lost)
	}
	if again := few.run(t); again != a {
		t.Errorf("the same seed gave %v", again)
	}
}

func TestSimulation(t *testing.T) {
	if !*full {
		t.Skip("it needs -full")
	}
	for _, c := range []scenario{
		{64, 64, 128, 30 * time.Second, time.Second},
		{64, 64, 128, 30 * time.Second, 10 * time.Second},
		{64, 1, 128, 30 * time.Second, time.Second},
		{1024, 1024, 128, 30 * time.Second, time.Second},
	} {
		t.Run(fmt.Sprintf("%d-%d-%v", c.tasks, c.sectors, c.delay), func(t *testing.T) { c.run(t) })
	}
}
