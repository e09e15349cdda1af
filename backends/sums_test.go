package backends_test

import (
	"testing"

	"github.com/slimsat/slimsat/backends"
	"github.com/slimsat/slimsat/internal/testkit/brute"
)

func branching() backends.Backend {
	return backends.Builtin().(interface{ Branching() backends.Backend }).Branching()
}

func TestInProcessBackendsSolveSums(t *testing.T) {
	b := branching()
	for _, backend := range []backends.Backend{backends.Builtin(), b, backends.Gini(newGiniStandIn)} {
		for seed := range uint64(300) {
			f := brute.WithSums(seed, 9)
			if f.SoftWeight() > 1<<40 && backend == b {
				continue // beyond floating point
			}
			if seed%2 == 1 {
				f = brute.WithGroups(seed)
			}
			best, optimum := brute.Optimum(f)
			answer := solve(t, backend, backends.Problem{Formula: f, Work: ampleWork, Seed: seed})
			wantOptimum(t, f, answer, best != nil, optimum)
		}
	}
}
