package serve

import (
	"io"
	"math/big"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/slimsat/slimsat/slim"
	"github.com/slimsat/slimsat/wcnf"
)

// relayImprovements sends the best solution whenever there is a better one and the client is ready,
// so that a slow callback misses some but does not hold up the search. finish sends the last.
func (p *problem) relayImprovements(next <-chan struct{}, out io.Writer) (onImprove func(slim.Progress), finish func(slim.Answer)) {
	var sent []*big.Rat
	relay := func(model wcnf.Assignment, bound uint64) bool {
		r, costs, _ := p.describe(model, bound)
		if model == nil || sent != nil && slices.CompareFunc(costs, sent, (*big.Rat).Cmp) >= 0 {
			return false
		}
		sent, r.Status = costs, wcnf.Satisfiable.String()
		r.send(out, improvementReply)
		return true
	}

	var latest atomic.Pointer[slim.Progress]
	var relaying sync.WaitGroup
	improved, done := make(chan struct{}, 1), make(chan struct{})
	await := func(c <-chan struct{}) bool {
		select {
		case <-c:
			return true
		case <-done:
			return false
		}
	}
	relaying.Go(func() {
		for ready := false; (ready || await(next)) && await(improved); {
			progress := latest.Load()
			model, _ := progress.Best()
			bound := progress.LowerBound
			if len(p.objective.levels) > 1 { // it may be a lower priority's
				bound = 0
			}
			ready = !relay(model, bound)
		}
	})
	onImprove = func(progress slim.Progress) {
		latest.Store(&progress)
		notify(improved)
	}
	return onImprove, func(answer slim.Answer) {
		close(done)
		relaying.Wait()
		relay(answer.Model, answer.LowerBound)
	}
}
