package jump

import (
	"math"
	"slices"
	"testing"
)

// penaltyFromScratch reads only the model, the values and the weights.
func penaltyFromScratch(e *engine) (cost uint64, penalty float64, violated []uint32) {
	values := make([]int64, len(e.vars))
	cost = e.base
	for v := range values {
		values[v] = e.vars[v].value
		cost += uint64(values[v]) * e.columns[v].price
	}
	for i, r := range e.rows {
		value, s := r.value(values), e.states[i]
		under, over := max(r.lo-value, 0), max(value-r.hi, 0)
		if r.parity {
			under, over = abs(value-r.lo)%2, 0
		} else if s.kind >= hardClause {
			under = min(under, 1)
		}
		if len(r.terms) == 0 {
			over = s.value // the disorder, which these moves do not measure
		}
		if !r.isHard() {
			cost += uint64(under)*(r.price+r.shortage) + uint64(over)*r.surplus
		} else if under+over > 0 {
			penalty += s.under*float64(under) + s.over*float64(over)
			violated = append(violated, uint32(i))
		}
	}
	return cost, penalty, violated
}

func TestScoresStayExact(t *testing.T) {
	for seed := range uint64(400) {
		f := problem(seed)
		w := newWalker(newModel(f), newJudge(t, f), seeded(seed), defaults)
		w.penaltyScale = 3
		for step := 0; step < 100 && len(w.free) > 0; step++ {
			if len(w.violated.items) > 0 {
				i := w.randomViolated()
				w.raise(i, *w.states[i].weight()/16)
			}
			oldCost, oldPenalty, _ := penaltyFromScratch(w.engine)
			m := w.randomMove()
			score := w.score(m)
			w.clearChanges()
			w.apply(m)
			cost, penalty, violated := penaltyFromScratch(w.engine)
			if got := slices.Sorted(slices.Values(w.violated.items)); w.cost != cost || !slices.Equal(got, violated) {
				t.Fatalf("seed %d: cost %d and violated %v, want %d and %v", seed, w.cost, got, cost, violated)
			}
			want := float64(int64(cost-oldCost)) + w.penaltyScale*(penalty-oldPenalty)
			tolerance := 1e-7 + 1e-13*float64(f.SoftWeight())
			if change := w.change(); math.Abs(score-want) > tolerance || math.Abs(change-want) > tolerance {
				t.Fatalf("seed %d: score %g and change %g, want %g", seed, score, change, want)
			}
		}
	}
}

// A chain is kept only if it adds no more than its threshold, disorder included; any other leaves no trace.
func TestChainsKeepToTheirThreshold(t *testing.T) {
	var kept, undone int
	for seed := range uint64(200) {
		f := problem(seed)
		c := chain{walker: newWalker(newModel(f), newJudge(t, f), seeded(seed), defaults)}
		c.penaltyScale = 3
		for step := 0; step < 100 && len(c.free) > 0; step++ {
			before := slices.Clone(c.vars)
			oldCost, oldPenalty, _ := penaltyFromScratch(c.engine)
			threshold := 4 * c.rng.Float()
			accepted := c.try(c.randomMove(), threshold, 5)
			violated := slices.Sorted(slices.Values(c.violated.items))
			c.recount()
			cost, penalty, want := penaltyFromScratch(c.engine)
			change := float64(int64(cost-oldCost)) + c.penaltyScale*(penalty-oldPenalty)
			switch {
			case !slices.Equal(violated, want):
				t.Fatalf("seed %d: violated %v, want %v", seed, violated, want)
			case accepted && change > threshold+1e-7+1e-13*float64(f.SoftWeight()):
				t.Fatalf("seed %d: kept a chain that adds %g, above %g", seed, change, threshold)
			case accepted:
				kept++
			case !slices.EqualFunc(before, c.vars, func(a, b variable) bool { return a.value == b.value }):
				t.Fatalf("seed %d: a refused chain changed the values", seed)
			default:
				undone++
			}
		}
	}
	if kept == 0 || undone == 0 {
		t.Errorf("kept %d chains and undid %d", kept, undone)
	}
}
