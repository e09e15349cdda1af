package backends_test

import (
	"testing"

	"github.com/slimsat/slimsat/backends"
	"github.com/slimsat/slimsat/internal/testkit/brute"
)

func TestInProcessBackendsSolveSums(t *testing.T) {
	for _, backend := range []backends.Backend{backends.Builtin(), backends.Gini(newGiniStandIn)} {
		for seed := range uint64(300) {
			f := brute.WithSums(seed, 9)
			best, optimum := brute.Optimum(f)
			answer := solve(t, backend, backends.Problem{Formula: f, Work: ampleWork, Seed: seed})
			wantOptimum(t, f, answer, best != nil, optimum)
		}
	}
}
