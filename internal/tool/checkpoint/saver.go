package checkpoint

import (
	"time"

	"github.com/slimsat/slimsat/wcnf"
)

// Interval is the pause after a save. Each save checks the whole solution,
// which on a large formula would otherwise take a real share of the time.
const Interval = 1500 * time.Millisecond

// Source returns the best solution by now, and its cost.
type Source func() (wcnf.Assignment, uint64)

// Saver saves improvements in the background, so that a slow disk never holds up the search.
type Saver struct {
	file *File
	warn func(string)

	pending chan Source // holds one if the file is behind
	last    chan Solution
	done    chan struct{}
}

// StartSaver starts saving, with that pause after each save. A failure is a warning, and is retried.
func (c *File) StartSaver(pause time.Duration, warn func(string)) *Saver {
	s := &Saver{file: c, warn: warn, pending: make(chan Source, 1), last: make(chan Solution, 1), done: make(chan struct{})}
	go s.run(pause)
	return s
}

// Improved says that there is a better solution to fetch from best. It does not block.
func (s *Saver) Improved(best Source) {
	select {
	case s.pending <- best:
	default:
	}
}

// Finish starts saving the run's last solution, if it has a model.
func (s *Saver) Finish(last Solution) (wait func()) {
	s.last <- last
	return func() { <-s.done }
}

func (s *Saver) run(pause time.Duration) {
	defer close(s.done)
	pending, resume := s.pending, (<-chan time.Time)(nil)
	for failing := false; ; {
		select {
		case best := <-pending:
			model, cost := best()
			err := s.file.save(Solution{Model: model, Cost: cost})
			if err != nil {
				if !failing { // once for each spell of failures
					s.warn(err.Error() + "; the search goes on, and saving will be retried")
				}
				s.Improved(best)
			}
			failing = err != nil
			pending, resume = nil, time.After(pause)
		case <-resume:
			pending = s.pending
		case last := <-s.last:
			if last.Model == nil {
				return
			}
			if err := s.file.save(last); err != nil {
				s.warn(err.Error() + "; the final solution is not saved there")
			}
			return
		}
	}
}
