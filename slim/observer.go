package slim

import (
	"slices"
	"time"

	"github.com/slimsat/slimsat/internal/search"
)

// observer implements session.Observer. It keeps the accounts of a run, and calls the callbacks.
type observer struct {
	Options
	session solutionSource
	start   time.Time
	work    int64
	stats   []SearchStats
}

func (o *observer) statsOf(name string) *SearchStats {
	i := slices.IndexFunc(o.stats, func(s SearchStats) bool { return s.Name == name })
	if i < 0 {
		i, o.stats = len(o.stats), append(o.stats, SearchStats{Name: name})
	}
	return &o.stats[i]
}

func (o *observer) Spent(name string, work int64, took time.Duration) {
	stats := o.statsOf(name)
	o.work, stats.Work, stats.Time = o.work+work, stats.Work+work, stats.Time+took
}

func (o *observer) Gained(name string, gain uint64) {
	stats := o.statsOf(name)
	stats.Gain, stats.Improvements = stats.Gain+gain, stats.Improvements+1
}

func (o *observer) Improved(name string, cost, bound uint64) {
	o.notify(o.OnImprove, name, cost, bound)
}
func (o *observer) Bounded(name string, cost, bound uint64) { o.notify(o.OnBound, name, cost, bound) }

func (o *observer) notify(callback func(Progress), name string, cost, bound uint64) {
	if callback != nil {
		callback(Progress{Cost: cost, LowerBound: bound, Search: name, Elapsed: time.Since(o.start), Work: o.work, session: o.session})
	}
}

func (o *observer) TurnEnded(name string, s search.Search) {
	if o.OnTurn == nil {
		return
	}
	turn := Turn{Search: name, Searches: slices.Clone(o.stats)}
	if s, ok := s.(interface{ sizes() []NeighborhoodSize }); ok {
		turn.Neighborhoods = s.sizes()
	}
	o.OnTurn(turn)
}

func (o *observer) Warn(message string) {
	if o.OnWarning != nil {
		o.OnWarning(message)
	}
}
