package recovery

import (
	"maps"
	"slices"
	"testing"

	"github.com/slimsat/slimsat/internal/engine/sat"
	"github.com/slimsat/slimsat/wcnf"
)

// damaged encodes one or two rows, and then drops, adds or changes a few clauses. The result is
// often nearly a sum, and differs from it at so few points that sampling misses them.
func damaged(seed uint64) *problem {
	p, vars := newProblem(seed, 10+int(seed%5))
	p.priced = vars
	pick := func(encoders map[string]encoder) encoder {
		return encoders[slices.Sorted(maps.Keys(encoders))[p.rng.IntN(len(encoders))]]
	}
	switch lits := p.randomSigns(vars); seed % 3 {
	case 0:
		p.atMost(pick(sumEncoders), p.randomRow(lits, 6, 0.4))
	case 1:
		p.atMost(pick(countEncoders), count(lits, 3+p.rng.IntN(4)))
	default:
		p.atMost(pick(atMostOneEncoders), count(lits, 1))
	}
	for range p.rng.IntN(3) {
		at := p.rng.IntN(len(p.clauses))
		clause, other := slices.Clone(p.clauses[at]), p.randomSigns([]int{1 + p.rng.IntN(p.top)})[0]
		if slices.Contains(clause, other) || slices.Contains(clause, -other) || len(clause) < 2 {
			continue
		}
		switch p.rng.IntN(5) {
		case 0:
			p.clauses = slices.Delete(p.clauses, at, at+1)
		case 1:
			p.clauses[at] = append(clause, other)
		case 2:
			p.clauses[at][0] *= -1
		case 3:
			p.clauses[at][0] = other
		default:
			p.add(append(clause[1:], other)...)
		}
	}
	return p
}

// An exact model gives bounds. They hold for any prices only if it keeps every solution of the clauses:
// prices that favour a lost one would put the model's optimum above the true one.
func TestAProvedModelOfDamagedClausesKeepsEveryOptimum(t *testing.T) {
	exact := 0
	for seed := range uint64(250) {
		p := damaged(seed)
		f, names := p.formula(t)
		r := New(f)
		if finish(r); r.Model() == nil || !r.Model().Exact() {
			continue
		}
		exact++
		m, clauses, model := r.Model(), sat.New(), sat.New()
		clauses.LoadHard(f)
		model.LoadHard(m.Formula)
		outer, inner := make([]wcnf.Lit, p.decisions), make([]wcnf.Lit, p.decisions)
		for bits := range 1 << p.decisions {
			for i, l := range names[1 : p.decisions+1] {
				v, _ := slices.BinarySearch(m.Vars, l.Var())
				outer[i], inner[i] = l.Var().Lit(bits>>i&1 == 1), wcnf.Var(v).Lit(bits>>i&1 == 1)
			}
			if model.Solve(inner, 1<<40) != wcnf.Satisfiable && clauses.Solve(outer, 1<<40) == wcnf.Satisfiable {
				t.Errorf("seed %d: the model is called proved, but lacks the solution %b", seed, bits)
				break
			}
		}
	}
	if exact < 50 {
		t.Errorf("only %d models were exact", exact)
	}
}
