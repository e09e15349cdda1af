package cluster

import (
	"context"
	"io/fs"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/search/sector"
	"github.com/slimsat/slimsat/wcnf"
)

// The tests run under testing/synctest, where time passes only while every goroutine waits.

// callTime is what each call to the server takes.
const callTime = 500 * time.Microsecond

// server is a file system in memory. Other clients see a change only after a random delay.
type server struct {
	mu       sync.Mutex
	rng      *rand.Rand
	maxDelay time.Duration
	files    map[string][]revision
	hung     chan struct{} // if set, calls wait until it is closed
	full     bool

	calls, read, written, listed int
}

type revision struct {
	data    []byte // nil once removed
	author  *client
	visible time.Time
}

func newServer(seed uint64, maxDelay time.Duration) *server {
	return &server{rng: rand.New(rand.NewPCG(seed, 0)), maxDelay: maxDelay, files: map[string][]revision{}}
}

func (s *server) with(change func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	change()
}

// latest returns what the server itself has.
func (s *server) latest(name string) []byte {
	if revisions := s.files[name]; len(revisions) > 0 {
		return revisions[len(revisions)-1].data
	}
	return nil
}

func (s *server) names() (names []string) {
	s.with(func() {
		names = slices.DeleteFunc(slices.Sorted(maps.Keys(s.files)), func(name string) bool { return s.latest(name) == nil })
	})
	return names
}

func (s *server) put(name string, data []byte) {
	s.with(func() { s.files[name] = []revision{{data: data}} })
}

// client implements Store.
type client struct{ *server }

func (c *client) call(calls int, do func()) {
	time.Sleep(time.Duration(calls) * callTime)
	var hung chan struct{}
	if c.with(func() { hung = c.hung }); hung != nil {
		<-hung
	}
	c.with(func() { c.calls += calls; do() })
}

func (c *client) see(name string) []byte {
	for i, r := range slices.Backward(c.files[name]) {
		if public := !r.visible.After(time.Now()); public || r.author == c {
			if public {
				c.files[name] = c.files[name][i:]
			}
			return r.data
		}
	}
	return nil
}

func (c *client) store(name string, data []byte) {
	c.written += len(data)
	c.files[name] = append(c.files[name], revision{data, c, time.Now().Add(time.Duration(c.rng.Float64() * float64(c.maxDelay)))})
}

func (c *client) Path(name string) string { return "folder/" + name }

func (c *client) Read(name string, limit int64) (data []byte, err error) {
	c.call(1, func() { data = c.see(name); c.read += len(data) })
	if data == nil {
		return nil, fs.ErrNotExist
	}
	return data[:min(int64(len(data)), limit)], nil
}

func (c *client) Replace(name string, data []byte) (err error) {
	c.call(2, func() { // a write and a rename
		if c.full {
			err = fs.ErrInvalid
		} else {
			c.store(name, data)
		}
	})
	return err
}

func (c *client) Create(name string, data []byte) (err error) {
	c.call(1, func() {
		if c.latest(name) != nil {
			err = fs.ErrExist
		} else {
			c.store(name, data)
		}
	})
	return err
}

func (c *client) Remove(name string) error {
	c.call(1, func() { c.store(name, nil) })
	return nil
}

func (c *client) List() (names []string, err error) {
	c.call(1, func() {
		names = slices.DeleteFunc(slices.Sorted(maps.Keys(c.files)), func(name string) bool { return c.see(name) == nil })
		c.listed += len(names)
	})
	return names, nil
}

// grid asks for one of two colours in as many cells of a square as can have one, neighbours differing.
// No merge can colour a cell that neither parent has, so it is plain how many improvements are lost.
type grid struct {
	*wcnf.Formula
	side     int
	least    int // variables in a sector
	coloured int // by improveEach

	mu    sync.Mutex
	rings []*sector.Ring // every task would compute the same
}

func newGrid(side int) *grid {
	var b wcnf.Builder
	for cell := range side * side {
		b.Soft(1, 2*cell+1, 2*cell+2)
		b.Hard(-(2*cell + 1), -(2*cell + 2))
		for _, v := range []int{2*cell + 1, 2*cell + 2} {
			if cell%side < side-1 {
				b.Hard(-v, -(v + 2))
			}
			if cell/side < side-1 {
				b.Hard(-v, -(v + 2*side))
			}
		}
	}
	f, _ := b.Build()
	return &grid{Formula: f, side: side, least: 1}
}

func (g *grid) ring(sectors int) *sector.Ring {
	g.mu.Lock()
	defer g.mu.Unlock()
	i := slices.IndexFunc(g.rings, func(r *sector.Ring) bool { return r.Suits(sectors) })
	if i < 0 {
		i, g.rings = len(g.rings), append(g.rings, sector.NewRing(g.Formula, sectors))
	}
	return g.rings[i]
}

// walker is a Solver with a real incumbent and real sectors, which makes single moves when told to.
type walker struct {
	*grid
	mu           sync.Mutex
	env          *search.Env
	sector       sector.Sector
	vars         []wcnf.Var
	place, count int
	merges       int
	over         bool
}

func newWalker(g *grid, seed uint64) *walker {
	w := &walker{grid: g, env: search.NewEnv(context.Background(), g.Formula, seed)}
	w.env.Offer(make(wcnf.Assignment, g.NumVars()))
	return w
}

func (w *walker) with(do func()) {
	w.mu.Lock()
	defer w.mu.Unlock()
	do()
}

func (w *walker) Best() (wcnf.Assignment, uint64) {
	a := make(wcnf.Assignment, w.NumVars())
	return a, w.env.CopyBest(a)
}

func (w *walker) Status() (cost, bound uint64) {
	w.with(func() { bound = w.env.Bound })
	return w.env.Cost(), bound
}

func (w *walker) RaiseBound(bound uint64) { w.with(func() { w.env.RaiseBound(bound) }) }

func (w *walker) Adopt(model wcnf.Assignment, cost uint64) {
	w.with(func() {
		w.merges++
		w.sector.Merge(w.Formula, w.env, model, cost, w.merges%sector.ThoroughMerges == 0 || w.over)
	})
}

func (w *walker) Assign(place, count int, phase float64) {
	w.with(func() {
		w.place, w.count = place, count
		w.sector = w.ring(min(count, w.NumVars()/w.least+1)).Sector(place, count, phase, w.least)
		w.vars = w.sector.Vars()
	})
}

func (w *walker) placed() (place, count int) {
	w.with(func() { place, count = w.place, w.count })
	return place, count
}

func (w *walker) pick() wcnf.Var {
	if w.vars == nil {
		return wcnf.Var(w.env.Rand.IntN(w.NumVars()))
	}
	return w.vars[w.env.Rand.IntN(len(w.vars))]
}

// improve colours a cell, and reports whether it found one.
func (w *walker) improve() (found bool) {
	w.with(func() {
		for try := 0; try < 100 && !found; try++ {
			found = w.env.Merge([]wcnf.Lit{w.pick().Pos()})
		}
	})
	return found
}

// drift tries to change a cell's colour, at equal cost.
func (w *walker) drift() {
	w.with(func() {
		values, _ := w.Best()
		for range 20 {
			if v := w.pick(); values[v] {
				w.env.Merge([]wcnf.Lit{v.Neg(), (v ^ 1).Pos()})
				return
			}
		}
	})
}

var testInstance = strings.Repeat("a", 64)

// process is a task with its search.
type process struct {
	*Task
	walker *walker
	kill   context.CancelFunc
	heard  *warnings
}

type warnings struct {
	mu   sync.Mutex
	text string
}

func (w *warnings) add(message string) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.text += message + "\n"
}

func (w *warnings) String() string {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.text
}

func (s *server) config(g *grid, id ID, size int) Config {
	return Config{Store: &client{s}, ID: id, Size: size, Formula: g.Formula, Instance: testInstance, Release: "1"}
}

// launch starts a task, a moment after the last so that no two act at the same instant.
func launch(t *testing.T, g *grid, config Config) *process {
	time.Sleep(1009 * time.Nanosecond)
	ctx, kill := context.WithCancel(t.Context())
	p := &process{walker: newWalker(g, config.ID.Group<<20+uint64(config.ID.Rank)), kill: kill, heard: new(warnings)}
	config.Warn = p.heard.add
	p.Task = Start(ctx, config)
	t.Cleanup(func() { kill(); <-p.closed })
	return p
}

func (p *process) ready(t *testing.T) *process {
	t.Helper()
	if err := p.Joined(t.Context()); err != nil {
		t.Fatal(err)
	}
	p.Attach(p.walker)
	return p
}

func (p *process) cost() uint64 { return p.walker.env.Cost() }

// step starts the tasks of a job step.
func (s *server) step(t *testing.T, g *grid, group uint64, size int) (all []*process) {
	t.Helper()
	for rank := range size {
		all = append(all, launch(t, g, s.config(g, ID{group, rank}, size)))
	}
	for _, p := range all {
		p.ready(t)
	}
	return all
}

// finish ends the tasks together, and returns those that print.
func finish(all []*process) (printers []*process) {
	var group sync.WaitGroup
	prints := make([]bool, len(all))
	for i, p := range all {
		time.Sleep(1013 * time.Nanosecond)
		p.walker.with(func() { p.walker.over = true })
		group.Go(func() { prints[i] = p.Finish(p.Reserve()) })
	}
	group.Wait()
	for i, p := range all {
		if prints[i] {
			printers = append(printers, p)
		}
	}
	return printers
}

func onePrinter(t *testing.T, all []*process) *process {
	t.Helper()
	printers := finish(all)
	if len(printers) != 1 {
		t.Fatalf("%d tasks print", len(printers))
	}
	return printers[0]
}
