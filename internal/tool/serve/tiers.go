package serve

import (
	"math/big"
	"slices"
)

// tiers splits a level whose whole weights do not fit, where a caller has ranked objectives by multiplying them.
// The common factor of each tier is at least the sum of all below it, so minimising them in turn minimises
// their sum. It returns nil if there is no such split.
func (l *level) tiers() (tiers []*level) {
	magnitude := func(s *soft) *big.Int { return new(big.Int).Abs(s.weight.rat().Num()) }
	softs, below := slices.Clone(l.softs), new(big.Int)
	slices.SortStableFunc(softs, func(a, b *soft) int { return magnitude(b).Cmp(magnitude(a)) })
	for _, s := range softs {
		below.Add(below, magnitude(s))
	}
	for len(softs) > 0 {
		var factor, sum, rest, quotient big.Int
		heaviest, size := magnitude(softs[0]), 0
		for i, s := range softs { // the longest tier that fits
			factor.GCD(nil, nil, &factor, magnitude(s))
			sum.Add(&sum, magnitude(s))
			if quotient.Quo(heaviest, &factor).BitLen() > 63 || quotient.Add(quotient.Quo(&sum, &factor), big.NewInt(1)).BitLen() > 64 {
				break
			}
			if factor.Cmp(rest.Sub(below, &sum)) >= 0 {
				size = i + 1
			}
		}
		tier := &level{priority: l.priority, softs: softs[:size]}
		if size == 0 || !tier.scale() {
			return nil
		}
		for _, s := range tier.softs {
			below.Sub(below, magnitude(s))
		}
		tiers, softs = append(tiers, tier), softs[size:]
	}
	return tiers
}

// lowerTiers returns the levels that share the highest priority with the first.
func (o *objective) lowerTiers() []*level {
	end := 1
	for end < len(o.levels) && o.levels[end].priority == o.levels[0].priority {
		end++
	}
	return o.levels[1:end]
}
