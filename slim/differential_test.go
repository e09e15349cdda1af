package slim_test

import (
	"testing"
	"time"

	"github.com/slimsat/slimsat/backends"
	"github.com/slimsat/slimsat/configs"
	"github.com/slimsat/slimsat/internal/testkit/brute"
	"github.com/slimsat/slimsat/slim"
	"github.com/slimsat/slimsat/wcnf"
)

// RC2 is the truth for formulas beyond brute force. Some have weights that sum to nearly 2^64.
func TestWholePipelinesAgreeWithRC2(t *testing.T) {
	const formulas = 60
	preset := installedPreset(t, "rc2")
	rc2, err := backends.Open(t.Context(), preset.Backend, preset.Backends, func(message string) { t.Error(message) })
	if err != nil {
		t.Fatal(err)
	}
	defer rc2.Close()
	compared := 0
	for seed := range uint64(formulas) {
		f := brute.Formula(seed, 36)
		truth, err := rc2.Solve(t.Context(), backends.Problem{Formula: f, Time: 2 * time.Second})
		if err != nil {
			t.Fatal(err)
		}
		if truth.Status != wcnf.Optimal && truth.Status != wcnf.Unsatisfiable {
			continue
		}
		compared++
		optimum, _ := f.Cost(truth.Model)
		p := configs.Default()
		p.Preprocess = seed%2 == 0
		result := solve(t, f, slim.Options{Pipeline: p, Seed: seed, Threads: 1 + int(seed%3)})
		if result.Status != truth.Status || result.Cost != optimum {
			t.Errorf("seed %d: %v at %d, but RC2 has %v at %d", seed, result.Status, result.Cost, truth.Status, optimum)
		}
	}
	if compared < formulas/2 {
		t.Errorf("RC2 settled only %d of %d formulas", compared, formulas)
	}
}
