package trace

import "github.com/slimsat/slimsat/slim"

// Watch records what a run with these options tells its callbacks, and keeps those already set.
func (w *Writer) Watch(opts *slim.Options) {
	opts.OnImprove = both(opts.OnImprove, func(p slim.Progress) { w.Cost(p.Cost, p.Search) })
	opts.OnBound = both(opts.OnBound, func(p slim.Progress) { w.Bound(p.LowerBound, p.Search) })
	opts.OnTurn = both(opts.OnTurn, w.turn)
}

// Result records the outcome of a watched run.
func (w *Writer) Result(result slim.Result) {
	w.Searches(SearchesOf(result.Searches))
	w.End(result.Status, result.Cost, result.LowerBound)
}

func (w *Writer) turn(t slim.Turn) {
	w.Searches(SearchesOf(t.Searches))
	if len(t.Neighborhoods) == 0 {
		return
	}
	sizes := make([]Size, len(t.Neighborhoods))
	for i, n := range t.Neighborhoods {
		sizes[i] = Size{n.Rule, n.Budget, n.Size}
	}
	w.Sizes(t.Search, sizes)
}

// SearchesOf returns the totals as a trace and a JSON result hold them.
func SearchesOf(stats []slim.SearchStats) []Search {
	searches := make([]Search, len(stats))
	for i, s := range stats {
		searches[i] = Search{s.Name, Seconds(s.Time), s.Work, s.Gain, s.Improvements}
	}
	return searches
}

func both[T any](first, second func(T)) func(T) {
	if first == nil {
		return second
	}
	return func(event T) {
		first(event)
		second(event)
	}
}
