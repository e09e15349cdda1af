package trace

import (
	"bytes"
	"cmp"
	"encoding/json"
	"io"
	"os"
	"slices"
	"sync"
	"time"

	"github.com/slimsat/slimsat/internal/fileio/atomicfile"
	"github.com/slimsat/slimsat/wcnf"
)

// flushInterval is how much of a killed run's trace may be lost.
const flushInterval = 100 * time.Millisecond

// A pace thins records to one in each window of time. Windows grow
// with the age of the run, so that a long run's trace stays small.
type pace struct {
	shortest time.Duration
	perAge   time.Duration
}

var (
	valuePace  = pace{time.Millisecond, 500}
	totalsPace = pace{50 * time.Millisecond, 50}
)

// stream is a series of records of which only the last in each window matters.
type stream struct {
	pace
	latest record
	held   bool // latest is not queued yet
	due    time.Duration
}

// Writer records a run. Its methods are safe for concurrent use, and only Close
// waits for the disk: a goroutine encodes and writes what the others queue.
type Writer struct {
	out   io.WriteCloser
	age   func() time.Duration
	stop  chan struct{}
	ended chan error
	units wcnf.Units // as far as the goroutine has written

	mu                    sync.Mutex
	queue                 []record
	cost, bound, searches stream
	sizes                 map[string]*stream // by search
}

// Create starts a trace whose times count from started. It replaces
// an earlier trace, but no other file, lest a slip destroy an instance.
func Create(path string, started time.Time, header Header) (*Writer, error) {
	if err := atomicfile.CheckKind(path, "a trace", isTrace); err != nil {
		return nil, err
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o666)
	if err != nil {
		return nil, err
	}
	return newWriter(file, func() time.Duration { return time.Since(started) }, header), nil
}

func isTrace(r io.Reader) bool {
	lines := newScanner(r)
	return lines.Scan() && isStart(lines.Bytes())
}

func newWriter(out io.WriteCloser, age func() time.Duration, header Header) *Writer {
	w := &Writer{
		out: out, age: age, stop: make(chan struct{}), ended: make(chan error),
		cost: stream{pace: valuePace}, bound: stream{pace: valuePace}, searches: stream{pace: totalsPace},
		sizes: map[string]*stream{},
	}
	go w.run(w.write([]record{{Format: formatName, Version: version, Type: typeStart, Header: &header}}))
	return w
}

// Instance records that the instance has been read.
func (w *Writer) Instance(f *wcnf.Formula) {
	w.add(record{Type: typeInstance, Units: f.Units(), Shape: &Shape{f.NumVars(), f.NumHard(), f.NumSoft(), f.NumLits(), f.SoftWeight(), f.NumSums()}})
}

// Task records the process's part in a shared run, and the time on that run's clock.
func (w *Writer) Task(run, name string, clock time.Duration) {
	w.add(record{Type: typeTask, Task: &Task{run, name, Seconds(clock - w.age())}})
}

// Cost records a cheaper solution.
func (w *Writer) Cost(cost uint64, search string) {
	w.offer(&w.cost, record{Type: typeCost, Cost: &cost, Search: search})
}

// Bound records a higher lower bound.
func (w *Writer) Bound(bound uint64, search string) {
	w.offer(&w.bound, record{Type: typeBound, Bound: &bound, Search: search})
}

// Searches records the totals so far. The Writer keeps the slice.
func (w *Writer) Searches(searches []Search) {
	w.offer(&w.searches, record{Type: typeSearches, Searches: searches})
}

// Sizes records the sizes of a search's neighbourhoods. The Writer keeps the slice.
func (w *Writer) Sizes(search string, sizes []Size) {
	w.mu.Lock()
	s := w.sizes[search]
	if s == nil {
		s = &stream{pace: totalsPace}
		w.sizes[search] = s
	}
	w.mu.Unlock()
	w.offer(s, record{Type: typeSizes, Search: search, Sizes: sizes})
}

// End records the answer. The cost counts only if the status is that of a solution.
func (w *Writer) End(status wcnf.Status, cost, bound uint64) {
	r := record{Type: typeEnd, Status: status.String(), Bound: &bound}
	if status == wcnf.Satisfiable || status == wcnf.Optimal {
		r.Cost = &cost
	}
	w.add(r)
}

// Close writes what is left, and returns the first error in writing.
func (w *Writer) Close() error {
	close(w.stop)
	return cmp.Or(<-w.ended, w.out.Close())
}

func (w *Writer) add(r record) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.releaseAll(true)
	r.Time = Seconds(w.age())
	w.queue = append(w.queue, r)
}

// offer makes r the latest of its stream, and queues it unless the window has had its record.
func (w *Writer) offer(s *stream, r record) {
	w.mu.Lock()
	defer w.mu.Unlock()
	now := w.age()
	w.release(s, now, false)
	r.Time = Seconds(now)
	s.latest, s.held = r, true
	w.release(s, now, false)
}

// release queues a stream's latest record if its window is over, or if forced to.
func (w *Writer) release(s *stream, now time.Duration, force bool) {
	if s.held && (force || now >= s.due) {
		w.queue = append(w.queue, s.latest)
		s.held, s.due = false, now+max(s.shortest, now/s.perAge)
	}
}

// releaseAll never holds back the cost and the bound, which matter most after a kill.
func (w *Writer) releaseAll(force bool) {
	now := w.age()
	w.release(&w.cost, now, true)
	w.release(&w.bound, now, true)
	w.release(&w.searches, now, force)
	for _, s := range w.sizes {
		w.release(s, now, force)
	}
}

// run writes until Close. After an error it only empties the queue, so that no line follows half a line.
func (w *Writer) run(err error) {
	ticker := time.NewTicker(flushInterval)
	defer ticker.Stop()
	for closing := false; !closing; {
		select {
		case <-ticker.C:
		case <-w.stop:
			closing = true
		}
		if records := w.take(closing); err == nil && len(records) > 0 {
			err = w.write(records)
		}
	}
	w.ended <- err
}

func (w *Writer) take(all bool) []record {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.releaseAll(all)
	records := w.queue
	w.queue = nil
	return records
}

func (w *Writer) write(records []record) error {
	slices.SortStableFunc(records, func(a, b record) int { return cmp.Compare(a.Time, b.Time) })
	var lines bytes.Buffer
	encoder := json.NewEncoder(&lines)
	encoder.SetEscapeHTML(false)
	for _, r := range records {
		if r.Type == typeInstance {
			w.units = r.Units
		}
		if err := encoder.Encode(r); err != nil {
			return err
		}
	}
	_, err := w.out.Write(InUnits(lines.Bytes(), w.units))
	return err
}

// Seconds rounds to microseconds, which keeps the lines short.
func Seconds(d time.Duration) float64 { return float64(d.Microseconds()) / 1e6 }
