package serve

import (
	"cmp"
	"errors"
	"math/big"
	"slices"

	"github.com/slimsat/slimsat/wcnf"
)

// objective relates the caller's exact weights to the solver's whole ones.
type objective struct {
	softs   []*soft  // with those that stand for a file's objective, and have no number
	levels  []*level // highest priority first
	current bool     // whether the levels and the solver have the latest weights

	// For a file, the value at priority 0 is the offset plus the cost, or minus it if the file maximizes.
	offset    *big.Rat
	maximizes bool
}

// level is the soft constraints of one priority, or one tier of them. Its cost is least + unit * the solver's, or more if rounded.
type level struct {
	priority    int
	softs       []*soft
	least, unit *big.Rat
	rounded     bool
}

// tolerance is the part of a cost that rounding may hide from the solver, in an answer that counts as optimal.
var tolerance = big.NewRat(1, 1e9)

var errOverflow = errors.New("the weights of one priority are too large: after dividing by their common factor, " +
	"each must be below 2^63 and their sum below 2^64-1; rank objectives with priority= instead of multiplying weights")

func (o *objective) setWeight(s *soft, word []byte) (err error) {
	s.weight, err = parseWeight(string(word))
	o.current = false
	return err
}

func (o *objective) setPriority(s *soft, priority int) { s.priority, o.current = priority, false }

// scale gives each soft constraint its scaled weight and its rank.
func (o *objective) scale() error {
	o.levels = nil
	for _, s := range o.softs {
		i, exists := slices.BinarySearchFunc(o.levels, s.priority, func(l *level, priority int) int { return cmp.Compare(priority, l.priority) })
		if !exists {
			o.levels = slices.Insert(o.levels, i, &level{priority: s.priority})
		}
		o.levels[i].softs = append(o.levels[i].softs, s)
	}
	if o.levels == nil {
		o.levels = []*level{{}}
	}
	numPriorities := len(o.levels)
	for i, l := range slices.Backward(slices.Clone(o.levels)) {
		if l.scale() {
			continue
		}
		tiers := l.tiers()
		if tiers == nil {
			return errOverflow
		}
		o.levels = slices.Replace(o.levels, i, i+1, tiers...)
	}
	for i, l := range o.levels {
		rank := l.priority // which keeps what the solver has learnt as other priorities come and go
		if len(o.levels) > numPriorities {
			rank = -i
		}
		for _, s := range l.softs {
			s.rank = rank
		}
	}
	return nil
}

// scale takes the first unit in which the weights fit: one over their common denominator,
// their greatest common divisor, or for fractions a power of ten to which they are rounded down.
// It reports false for whole weights that fit in none.
func (l *level) scale() bool {
	var negative total
	for _, s := range l.softs {
		if s.weight.negative() {
			negative.add(s.weight)
		}
	}
	l.least = negative.value()
	if denominator := l.commonDenominator(); denominator != nil {
		if l.fits(new(big.Rat).SetFrac(big.NewInt(1), denominator)) || l.fits(new(big.Rat).SetFrac(l.commonFactor(), denominator)) {
			return true
		}
		if denominator.BitLen() == 1 {
			return false
		}
	}
	l.rounded = true
	for unit := l.finestPowerOfTen(); !l.fits(unit); {
		unit.Mul(unit, big.NewRat(10, 1))
	}
	return true
}

// commonDenominator returns nil if that is far too large to be of use.
func (l *level) commonDenominator() *big.Int {
	const maxBits = 2048
	common, rest := big.NewInt(1), new(big.Int)
	for _, s := range l.softs {
		if s.weight.other == nil {
			continue
		}
		if d := s.weight.other.Denom(); rest.Rem(common, d).Sign() != 0 {
			if common.Mul(common, rest.Quo(d, rest.GCD(nil, nil, common, d))).BitLen() > maxBits {
				return nil
			}
		}
	}
	return common
}

func (l *level) commonFactor() *big.Int {
	factor := new(big.Int)
	for i := 0; i < len(l.softs) && factor.BitLen() != 1; i++ {
		factor.GCD(nil, nil, factor, l.softs[i].weight.rat().Num())
	}
	return factor
}

// finestPowerOfTen returns one that is at most a few steps too small for the weights to fit.
func (l *level) finestPowerOfTen() *big.Rat {
	const log10Of2 = 0.30103
	bits := -1 << 30
	for _, s := range l.softs {
		if r := s.weight.rat(); r.Sign() != 0 {
			bits = max(bits, r.Num().BitLen()-r.Denom().BitLen())
		}
	}
	exponent := int64(float64(bits-64)*log10Of2) - 1
	power := new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(10), big.NewInt(max(exponent, -exponent)), nil))
	if exponent < 0 {
		power.Inv(power)
	}
	return power
}

// fits scales the weights to a unit, and reports whether the solver can then take them.
func (l *level) fits(unit *big.Rat) bool {
	l.unit = unit
	isOne := unit.IsInt() && unit.Num().BitLen() == 1
	var sum uint64
	var above, below, scaled big.Int
	for _, s := range l.softs {
		if s.scaled = uint64(max(s.weight.whole, -s.weight.whole)); !isOne || s.weight.other != nil {
			r := s.weight.rat()
			scaled.Quo(above.Mul(r.Num(), unit.Denom()), below.Mul(r.Denom(), unit.Num()))
			if scaled.BitLen() >= 64 {
				return false
			}
			s.scaled = scaled.Abs(&scaled).Uint64()
		}
		if s.scaled > wcnf.MaxTotalWeight-sum {
			return false
		}
		sum += s.scaled
	}
	return true
}

// cost returns the exact cost of a model, and whether the solver sees all of it but the tolerance.
func (l *level) cost(model wcnf.Assignment) (cost *big.Rat, seen bool) {
	var falsified total
	var scaled uint64
	for _, s := range l.softs {
		holds := s.holds(model)
		if holds == s.weight.negative() {
			scaled += s.scaled
		}
		if !holds && l.rounded {
			falsified.add(s.weight)
		}
	}
	if !l.rounded {
		return l.unscale(scaled), true
	}
	cost = falsified.value()
	hidden, allowed := new(big.Rat).Sub(cost, l.unscale(scaled)), new(big.Rat).Abs(cost)
	return cost, hidden.Cmp(allowed.Mul(allowed, tolerance)) <= 0
}

func (l *level) unscale(scaled uint64) *big.Rat {
	cost := new(big.Rat).SetUint64(scaled)
	return cost.Add(cost.Mul(cost, l.unit), l.least)
}

// bound converts the solver's lower bound on the first level to one on the highest priority's cost.
func (o *objective) bound(scaled uint64) string {
	bound := o.levels[0].unscale(scaled)
	for _, l := range o.lowerTiers() {
		bound.Add(bound, l.least)
	}
	return o.value(o.levels[0].priority, bound)
}

// value writes a priority's cost as the caller counts it.
func (o *objective) value(priority int, cost *big.Rat) string {
	switch {
	case priority != 0 || o.offset == nil:
		return format(cost)
	case o.maximizes:
		return format(new(big.Rat).Sub(o.offset, cost))
	}
	return format(new(big.Rat).Add(o.offset, cost))
}

// target returns the solver's highest cost that stands for the value or a better one, or nil if none does.
func (o *objective) target(value weight) *uint64 {
	l, cost := o.levels[0], new(big.Rat).Set(value.rat())
	if l.priority == 0 && o.offset != nil {
		if cost.Sub(cost, o.offset); o.maximizes {
			cost.Neg(cost)
		}
	}
	for _, tier := range o.lowerTiers() { // the solver's target is blind to these, so they count at their worst
		var all uint64
		for _, s := range tier.softs {
			all += s.scaled
		}
		cost.Sub(cost, tier.unscale(all))
	}
	if cost.Quo(cost.Sub(cost, l.least), l.unit).Sign() < 0 {
		return nil
	}
	if whole := new(big.Int).Quo(cost.Num(), cost.Denom()); whole.IsUint64() {
		return new(whole.Uint64())
	}
	return new(wcnf.MaxTotalWeight)
}
