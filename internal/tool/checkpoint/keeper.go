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

// Keeper saves improvements in the background, so that a slow disk never holds up the search.
type Keeper struct {
	file    *File
	warn    func(string)
	failing bool

	news chan Source // holds one if the file is behind
	last chan Solution
	done chan struct{}
}

// Keep starts saving, with that pause after each save. A failure is a warning, and is retried.
func (c *File) Keep(pause time.Duration, warn func(string)) *Keeper {
	k := &Keeper{file: c, warn: warn, news: make(chan Source, 1), last: make(chan Solution, 1), done: make(chan struct{})}
	go k.run(pause)
	return k
}

// Improved says that there is a better solution to fetch from best. It does not block.
func (k *Keeper) Improved(best Source) {
	select {
	case k.news <- best:
	default:
	}
}

// Finish starts saving the run's last solution, if it has a model. The channel closes when that is done.
func (k *Keeper) Finish(last Solution) <-chan struct{} {
	k.last <- last
	return k.done
}

func (k *Keeper) run(pause time.Duration) {
	defer close(k.done)
	news, rested := k.news, (<-chan time.Time)(nil)
	for {
		select {
		case best := <-news:
			model, cost := best()
			if err := k.file.save(Solution{Model: model, Cost: cost}); err == nil {
				k.failing = false
			} else {
				k.retry(best, err)
			}
			news, rested = nil, time.After(pause)
		case <-rested:
			news = k.news
		case last := <-k.last:
			if last.Model == nil {
				return
			}
			if err := k.file.save(last); err != nil {
				k.warn(err.Error() + "; the final solution is not saved there")
			}
			return
		}
	}
}

// retry warns once for each spell of failures.
func (k *Keeper) retry(best Source, err error) {
	if !k.failing {
		k.warn(err.Error() + "; the search goes on, and saving will be retried")
	}
	k.failing = true
	k.Improved(best)
}
