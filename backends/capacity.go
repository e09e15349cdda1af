package backends

import (
	"cmp"

	"github.com/slimsat/slimsat/configs"
	"github.com/slimsat/slimsat/wcnf"
)

// capacity is the largest numbers that a solver handles exactly.
type capacity struct {
	// weight bounds the total of the soft weights, and sum that of one sum's coefficients.
	// A solver that knows only clauses has a sum of 0.
	weight, sum uint64
}

// workers describes the solvers that run in a long-lived Python process, by kind.
var workers = map[string]struct {
	name, script string
	capacity
}{
	configs.KindRC2Worker: {"RC2", "rc2_worker.py", capacity{weight: wcnf.MaxWeight}},
	// CP-SAT counts in 64 bits, but version 9.15 misreports optima with weights near 2^53, or sums of 2^36.
	configs.KindCPSATWorker: {"CP-SAT", "cpsat_worker.py", capacity{weight: 1 << 48, sum: 1 << 30}},
	// A unit must stay well above the tolerances of HiGHS.
	configs.KindHiGHSWorker: {"HiGHS", "highs_worker.py", capacity{weight: 1 << 30, sum: 1 << 24}},
}

func capacityOf(d configs.Backend) capacity {
	weight := cmp.Or(uint64(d.MaxWeight), wcnf.MaxWeight)
	switch worker, isWorker := workers[d.Kind]; {
	case isWorker:
		return capacity{min(weight, worker.weight), worker.sum}
	case d.Kind == configs.KindBuiltin:
		return capacity{weight, uint64(wcnf.MaxSum)}
	case d.Kind != configs.KindSAT && d.Dialect == "opb":
		return capacity{weight, weight / 2} // a soft sum's row has one more term, as large as all the others
	}
	return capacity{weight: weight}
}

// needsEncoding reports whether the solver must get the sum as clauses.
func (c capacity) needsEncoding(sum *wcnf.Sum) bool {
	return c.sum == 0 || uint64(sum.Total()) > c.sum
}
