package descent

import "github.com/slimsat/slimsat/internal/search"

type after struct {
	current search.Search
	next    func() search.Search
}

// After runs first to its end, and then what next returns, unless that is nil.
func After(first search.Search, next func() search.Search) search.Search { return &after{first, next} }

// Run implements search.Search.
func (a *after) Run(budget int64) (spent int64, more bool) {
	if spent, more = a.current.Run(budget); !more && a.next != nil {
		a.current, a.next = a.next(), nil
		more = a.current != nil
	}
	return spent, more
}
