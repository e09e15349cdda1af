package session

import (
	"context"
	"maps"
	"slices"
	"time"

	"github.com/slimsat/slimsat/internal/engine/bandit"
	"github.com/slimsat/slimsat/internal/engine/repair"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/wcnf"
)

// PreviousName is the search that is credited with the solution from before a change.
const PreviousName = "previous"

const (
	// After a change, preprocessing may take this part of the run.
	preprocessShare = 0.03
	// Repairing the last solution may take this part of the run, since starting anew would lose far more.
	brokenShare = 0.6
	// repairPasses bounds the repair of the last solution where there is another.
	repairPasses = 1000
)

// Change says how a new problem follows from the session's last.
type Change struct {
	// Start is a solution of the new problem, and Broken one of the last that is none of the new. Either may be nil.
	Start, Broken wcnf.Assignment
	// Initial replaces that of the Config.
	Initial *wcnf.Solution
	// Alike says that what paid on the last problem should pay on this one.
	Alike bool
	// Touched lists the variables around which the costs have changed.
	Touched []wcnf.Var
}

// Carried is what a worker's searches shared, ready for its environment after a change. Either may be nil.
type Carried struct {
	// Begin comes first. If the last solution is broken, it may offer one near it, within a budget. It returns the ticks.
	Begin func(to *search.Env, broken wcnf.Assignment, budget int64) int64
	// Resume follows if the worker goes on where it was.
	Resume func(to *search.Env)
}

// experience is what a worker has learnt that does not depend on the formula's details.
type experience struct {
	cost      uint64 // that it had reached
	stage     int
	searches  []string
	scheduler *bandit.Bandit
	lessons   map[string]any // by search
	Carried
}

// Await waits for the workers of an interrupted run, and reports whether they ended before ctx did.
func (s *Session) Await(ctx context.Context) bool {
	select {
	case <-s.idle:
		return true
	case <-ctx.Done():
		return false
	}
}

// Change gives the session another problem. The reduction, the bound and the searches are made anew,
// since any of them may rest on what has changed. The backends stay open.
func (s *Session) Change(f *wcnf.Formula, change Change) {
	<-s.idle
	config, former, past := s.Config, s.workers, s.past
	if config.Initial = change.Initial; s.reduction != nil {
		config.Seed++ // or it would try the same neighbourhoods again
	}
	if past == nil {
		past = make([]*experience, len(former))
	}
	for i, w := range former {
		if w.scheduler != nil {
			past[i] = w.experience(past[i])
		}
	}
	s.reset(f, config)
	s.change = change
	for i, w := range s.workers {
		if w.backends = former[i].backends; change.Alike {
			w.speeds, s.past = former[i].speeds, past
		}
	}
}

// experience adds to an earlier one, which may be nil.
func (w *worker) experience(earlier *experience) *experience {
	e := &experience{cost: w.cost, stage: w.stage, searches: w.partOf(w.Pipeline.Stages[w.stage]).Searches, scheduler: w.scheduler, lessons: map[string]any{}}
	if earlier != nil {
		e.lessons = earlier.lessons
	}
	if w.Carry != nil {
		e.Carried = w.Carry(w.env)
	}
	for name, s := range w.searches {
		if s, ok := s.(search.Learner); ok {
			e.lessons[name] = s.Lesson()
		}
	}
	return e
}

// preprocessBudget keeps a short run after a change from spending its time on what an earlier one did.
func (s *Session) preprocessBudget(budget int64) int64 {
	if s.past == nil {
		return budget
	}
	return min(budget, int64(preprocessShare*s.limit()*search.TicksPerSecond))
}

// takeStart begins from the solution that came with the change. It is no search's gain.
func (s *Session) takeStart() {
	if s.change.Start == nil {
		return
	}
	if cost, err := s.input.Cost(s.change.Start); err == nil {
		s.headStart.Store(&headStart{s.change.Start, cost})
		s.update(func() { s.announce(cost, PreviousName) })
	}
}

// resume repairs the last solution if it must, and puts each worker back where it was.
func (s *Session) resume() {
	if !s.prepared.Load() || s.over() || !s.change.Alike && s.change.Broken == nil {
		return
	}
	area := s.repairBroken(s.touchedArea())
	if s.change.Broken != nil && s.over() && s.root.Cost() == noCost {
		return // the next run tries again
	}
	past, alike := s.past, s.change.Alike
	if s.change = (Change{}); !alike || past[0] == nil {
		return
	}
	s.teach(past[0].lessons)
	cost := s.inputCost(s.root.Cost())
	for i, e := range slices.Backward(past) {
		if e != nil && cost != noCost && float64(cost) <= search.Setback*float64(e.cost) {
			if s.workers[i].resume(e); i == 0 {
				s.workers[0].focus.area = area
			}
		}
	}
}

// teach has each search begin with its predecessor's lesson.
func (s *Session) teach(lessons map[string]any) {
	s.catalog = maps.Clone(s.catalog)
	for name, lesson := range lessons {
		entry := s.catalog[name]
		create := entry.Create
		if create == nil {
			continue
		}
		entry.Create = func(env *search.Env, stage Stage) search.Search {
			created := create(env, stage)
			if learner, ok := created.(search.Learner); ok {
				learner.Learn(lesson)
			}
			return created
		}
		s.catalog[name] = entry
	}
}

// repairBroken hands over what was carried. If the last solution is broken, it offers one near it,
// and adds the variables in which the two differ to the area of the change.
func (s *Session) repairBroken(area []wcnf.Var) []wcnf.Var {
	began, before, seconds := time.Now(), s.root.Cost(), brokenShare*s.secondsLeft()
	budget := max(int64(seconds*search.TicksPerSecond), 1)
	if before != noCost { // it is no longer needed, only likely to be better
		budget = min(budget, repairPasses*int64(search.Size(s.root.Formula)))
	}
	ctx := s.ctx
	if _, timed := ctx.Deadline(); timed && s.MaxWork <= 0 { // a tick is slow on a large formula, and the starters must get their turn
		var stop func()
		ctx, stop = context.WithTimeout(ctx, time.Duration(seconds*float64(time.Second)))
		defer stop()
	}
	work := s.handOver(ctx, budget)
	if s.change.Broken == nil {
		return area
	}
	defer func() { s.account(PreviousName, work, time.Since(began)) }()
	if s.root.Cost() < before { // in another form, which is then the place to search too
		return nil
	}
	values := s.reduction.Project(s.change.Broken)
	model, ticks := repair.Locally(ctx, s.root.Formula, values, max(budget-work, 1))
	if work += ticks; model != nil && s.root.Offer(model) {
		s.credit(PreviousName, s.inputCost(before), s.inputCost(s.root.Cost()))
		for _, l := range values.AppendDiff(nil, model) {
			area = append(area, l.Var())
		}
	}
	return area
}

// handOver calls each worker's Carried.Begin, and returns the ticks. Only the first repairs.
func (s *Session) handOver(ctx context.Context, budget int64) (work int64) {
	broken := s.change.Broken
	for i, e := range s.past {
		if w := s.workers[i]; s.change.Alike && e != nil && e.Begin != nil {
			w.join()
			w.current, w.env.Context = PreviousName, ctx
			work += e.Begin(w.env, broken, budget)
			w.env.Context, broken = w.ctx, nil
		}
	}
	return work
}

func (w *worker) resume(e *experience) {
	if w.join(); e.Resume != nil {
		e.Resume(w.env)
	}
	stage := w.partOf(w.Pipeline.Stages[e.stage])
	w.stage = e.stage
	w.enter(stage)
	w.scheduler.Inherit(e.scheduler, func(arm int) int { return slices.Index(e.searches, stage.Searches[arm]) })
}

// nestedLesson is a nested session's experience, which may be nil, and its last solution.
type nestedLesson struct {
	*experience
	best wcnf.Assignment
}

// Lesson implements search.Learner.
func (n *nested) Lesson() any {
	var l nestedLesson
	if l.best, _ = n.Best(); n.past != nil {
		l.experience = n.past[0]
	}
	if n.scheduler != nil {
		l.experience = n.experience(l.experience)
	}
	return l
}

// Learn implements search.Learner. It then resumes as after a change, which lies where its start differs from the last solution.
func (n *nested) Learn(lesson any) {
	l := lesson.(nestedLesson)
	n.past, n.change = []*experience{l.experience}, Change{Alike: true}
	start, _ := n.Best()
	for v := range min(len(start), len(l.best)) {
		if start[v] != l.best[v] {
			n.change.Touched = append(n.change.Touched, wcnf.Var(v))
		}
	}
}

// Fits reports whether that many more bytes would stay clear of a memory limit, which is 0 for none.
func Fits(limit, need int64) bool {
	return limit <= 0 || (&Session{Config: Config{Memory: limit}}).hasRoom(need)
}
