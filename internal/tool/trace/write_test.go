package trace

import (
	"errors"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/slimsat/slimsat/configs"
	"github.com/slimsat/slimsat/slim"
	"github.com/slimsat/slimsat/wcnf"
)

// disk is a file that can fill up or stall.
type disk struct {
	strings.Builder
	full  bool
	stall chan struct{}
}

var errFull = errors.New("disk full")

func (d *disk) Write(data []byte) (int, error) {
	if d.stall != nil {
		<-d.stall
	}
	if d.full {
		return 0, errFull
	}
	return d.Builder.Write(data)
}

func (d *disk) Close() error { return nil }

func (d *disk) read(t *testing.T) *Trace {
	synctest.Wait()
	got, err := Read(strings.NewReader(d.String()), "disk")
	if err != nil {
		t.Fatal(err)
	}
	return got
}

func start(out io.WriteCloser) *Writer {
	started := time.Now()
	return newWriter(out, func() time.Duration { return time.Since(started) }, Header{Solver: "test"})
}

func TestAFloodIsThinnedAndOnDiskBeforeClose(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		const improvements = 50_000
		d := new(disk)
		w := start(d)
		defer w.Close()
		for i := range uint64(improvements) {
			time.Sleep(100 * time.Microsecond)
			w.Cost(improvements-i, "slim")
			w.Bound(1, "core")
		}
		w.Searches([]Search{{Name: "slim", Gain: 1}})
		w.Searches([]Search{{Name: "slim", Gain: 2}})
		time.Sleep(3 * flushInterval)

		got := d.read(t)
		last, _ := got.Best()
		if first := got.Costs[0]; first != (Point{0.0001, improvements}) || last != (Point{5, 1}) || got.Bound() != 1 {
			t.Errorf("the costs go from %v to %v, and the bound is %d", first, last, got.Bound())
		}
		if n := len(got.Costs); n < 1000 || n > 2000 {
			t.Errorf("%d costs are kept", n)
		}
		if totals := got.Totals[len(got.Totals)-1]; totals.Searches[0].Gain != 2 || got.Status != "" {
			t.Errorf("the last totals are %v, and the status %q", totals, got.Status)
		}
	})
}

func TestABadDiskNeverHoldsUpTheSearch(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		d := new(disk)
		w := start(d)
		d.full, d.stall = true, make(chan struct{})
		for cost := uint64(100); cost > 0; cost-- {
			w.Cost(cost, "slim")
			time.Sleep(flushInterval)
		}
		close(d.stall)
		if err := w.Close(); err != errFull {
			t.Errorf("Close returned %v", err)
		}
	})
}

func TestCreateReplacesOnlyTraces(t *testing.T) {
	path := filepath.Join(t.TempDir(), "file")
	for text, replaced := range map[string]bool{"": true, fixture(t): true, "h 1 2 0\n": false, `{"format":"other"}`: false} {
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		w, err := Create(path, time.Now(), Header{})
		if err == nil {
			err = w.Close()
		}
		if after, _ := os.ReadFile(path); (err == nil) != replaced || (string(after) != text) != replaced {
			t.Errorf("%.20q became %.20q, with error %v", text, after, err)
		}
	}
}

func TestWatchAgreesWithTheResultAndChangesNothing(t *testing.T) {
	const vars = 400
	var b wcnf.Builder
	rng := rand.New(rand.NewPCG(1, 2))
	for range 5 * vars {
		u, v, weight := 1+rng.IntN(vars), 1+rng.IntN(vars), 1+rng.Uint64N(9)
		b.Soft(weight, u, v)
		b.Soft(weight, -u, -v)
	}
	f, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	heard := 0
	opts := slim.Options{MaxWork: 20_000_000, OnImprove: func(slim.Progress) { heard++ }}
	if opts.Pipeline, err = configs.Load("maxslim"); err != nil {
		t.Fatal(err)
	}
	plain, plainErr := slim.Solve(t.Context(), f, opts)
	heardPlain := heard

	d := new(disk)
	w := start(d)
	w.Watch(&opts)
	result, err := slim.Solve(t.Context(), f, opts)
	w.Result(result)
	if err := errors.Join(plainErr, err, w.Close()); err != nil {
		t.Fatal(err)
	}
	if result.Cost != plain.Cost || result.Work != plain.Work || heard != 2*heardPlain {
		t.Errorf("tracing changed cost %d to %d, work %d to %d, calls %d to %d", plain.Cost, result.Cost, plain.Work, result.Work, heardPlain, heard-heardPlain)
	}
	got, err := Read(strings.NewReader(d.String()), "disk")
	if err != nil {
		t.Fatal(err)
	}
	var gain uint64
	for _, s := range got.Totals[len(got.Totals)-1].Searches {
		gain += s.Gain
	}
	if last, _ := got.Best(); last.Value != result.Cost || got.Costs[0].Value-gain != result.Cost {
		t.Errorf("the costs go from %v to %v with a gain of %d, but the result is %d", got.Costs[0], last, gain, result.Cost)
	}
	if len(got.Sizes) == 0 || got.Sizes[0].Sizes[0].Rule != "primal" || got.Sizes[0].Sizes[0].Size < 1 {
		t.Errorf("the sizes are %v", got.Sizes)
	}
}

type discard struct{ io.Writer }

func (discard) Close() error { return nil }

func BenchmarkImprovement(b *testing.B) {
	w := start(discard{io.Discard})
	defer w.Close()
	for cost := uint64(1 << 62); b.Loop(); cost-- {
		w.Cost(cost, "slim")
	}
}

func BenchmarkTurn(b *testing.B) {
	w := start(discard{io.Discard})
	defer w.Close()
	turn := slim.Turn{Search: "slim", Searches: make([]slim.SearchStats, 10), Neighborhoods: make([]slim.NeighborhoodSize, 20)}
	for b.Loop() {
		w.turn(turn)
	}
}
