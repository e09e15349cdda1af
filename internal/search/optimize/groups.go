package optimize

import "math"

// chargeGroups moves the least weight of each exactly-one into the constant, since some member must be paid for.
func (r *Relaxation) chargeGroups() {
	for i := range r.formula.NumSums() {
		sum := r.formula.Sum(i)
		if !sum.IsGroup() || sum.Min != 1 {
			continue
		}
		least := uint64(math.MaxUint64)
		for _, t := range sum.Terms {
			least = min(least, r.penalty[t.Lit])
		}
		r.constant += least
		for _, t := range sum.Terms {
			r.penalty[t.Lit] -= least
		}
	}
}
