package wcnf

import (
	"bytes"
	"math/big"
	"strconv"

	"github.com/slimsat/slimsat/internal/fileio/decimal"
)

// oddWeight is a weight that is negative or not whole. Its constraint weighs 0 until the end
// of the file, when the unit of all weights is known.
type oddWeight struct {
	// Its magnitude is digits, or long if that is not nil, divided by 10^places.
	digits   uint64
	long     *big.Int
	places   int16
	negative bool
	isSum    bool
	index    int32
}

// parseOddWeight reads any decimal number.
func parseOddWeight(word []byte) (w oddWeight, ok bool) {
	const safeDigits = 19
	if len(word) >= maxWord {
		return w, false
	}
	unsigned, negative := bytes.CutPrefix(word, []byte("-"))
	if whole, fraction, _ := bytes.Cut(unsigned, []byte(".")); len(whole) > 0 {
		fraction = bytes.TrimRight(fraction, "0")
		var room [maxWord]byte
		digits := bytes.TrimLeft(append(append(room[:0], whole...), fraction...), "0")
		if n, err := strconv.ParseUint(string(digits), 10, 64); err == nil && len(digits) <= safeDigits { // the usual case, made fast
			return oddWeight{digits: n, places: int16(len(fraction)), negative: negative}, true
		}
	}
	r, ok := decimal.Parse(string(word))
	if !ok {
		return w, false
	}
	places, _ := r.FloatPrec()
	w = oddWeight{places: int16(places), negative: r.Sign() < 0}
	w.long = r.Abs(r).Mul(r, new(big.Rat).SetInt(powerOfTen(places))).Num()
	return w, true
}

func powerOfTen(n int) *big.Int { return new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(n)), nil) }

// numerator sets z to the magnitude times 10^places.
func (w *oddWeight) numerator(z *big.Int) *big.Int {
	if w.long != nil {
		return z.Set(w.long)
	}
	return z.SetUint64(w.digits)
}

func (w *oddWeight) magnitude() *big.Rat {
	return new(big.Rat).SetFrac(w.numerator(new(big.Int)), powerOfTen(int(w.places)))
}

// parseOddClause reads the clause or sum that has such a weight.
func (p *parser) parseOddClause(w oddWeight, followsClause bool) error {
	line := p.wordLine
	switch {
	case w.negative && w.places == 0 && followsClause:
		return p.errorf("-%v follows a 0; start a new line if it is a weight, and if this is one clause, %s", w.numerator(new(big.Int)), zeroAdvice)
	case !w.negative && p.header.top != nil:
		if order := w.compare(p.header.top, p.header.smallTop); order >= 0 {
			return p.parseTopClause(order > 0, followsClause)
		}
	}
	if (w.long != nil || w.digits > MaxWeight) && w.magnitude().Cmp(new(big.Rat).SetUint64(MaxWeight)) > 0 {
		return p.errLargeWeight(decimal.Format(w.magnitude()))
	}
	if p.odd.len() == 0 {
		p.firstOddLine = line
	}
	if w.negative {
		p.slips.negative.add(line)
	}
	p.sawFraction = p.sawFraction || w.places > 0
	numSums := len(p.sums.after)
	p.negative = w.negative
	err := p.parseClause(0, line, followsClause)
	p.negative = false
	if w.index = int32(p.weights.len() - 1); len(p.sums.after) > numSums {
		w.isSum, w.index = true, int32(numSums)
	}
	p.odd.push(w)
	return err
}

// compare orders the magnitude and a top, whose whole part is given too.
func (w *oddWeight) compare(top *big.Rat, whole uint64) int {
	if w.long == nil {
		part := w.digits
		for range w.places {
			part /= 10
		}
		if part < whole-min(whole, 1) {
			return -1
		}
	}
	return w.magnitude().Cmp(top)
}

// closeNegated ends a clause of weight -w. That is a constant -w, and w to pay unless every literal is false.
func (p *parser) closeNegated(line int) error {
	e := p.takeOpenClause()
	if p.negative = false; len(e.lits) != 1 {
		return p.closeSum(atMost, amount{}, 0, line)
	}
	p.lits.push(e.lits[0].Not())
	return p.closeClause(0, line)
}

// errAmbiguous refuses a file that could as well lack the header of a dialect without weights.
func (p *parser) errAmbiguous() error {
	if p.header.dialect != Headerless || p.sawFraction || p.sawHard {
		return nil
	}
	if first := p.slips.softSum; first.count > 0 {
		p.wordLine = first.line
		return p.errorf(`the file has no header and no "h", so this line may start with a weight or with a literal; `+
			`add the header "p wcnf+ %d %d" if lines start with weights, or "p cnf+ VARS %[2]d" if they do not`, p.highestVar, p.numConstraints())
	}
	if first := p.slips.negative; first.count > 0 {
		p.wordLine = first.line
		return p.errorf(`the file has no header and no "h", so this line may start with a negative weight (WCNF) or with a literal (CNF); `+
			`add the header "p wcnf %d %d" if the clauses have weights, or "p cnf VARS %[2]d" if they do not`, p.highestVar, p.numConstraints())
	}
	return nil
}

// scaler brings all the weights of a formula to one unit.
type scaler struct {
	f      *Formula
	odd    []oddWeight
	places int
	powers []*big.Int // of ten, up to places
}

// each visits the magnitude of each soft weight times 10^places, and where the weight is kept.
func (s *scaler) each(visit func(scaled *big.Int, negative bool, weight *uint64)) {
	var n, scaled big.Int
	whole := func(weight *uint64) {
		if *weight != Hard && *weight != 0 {
			visit(scaled.Mul(n.SetUint64(*weight), s.powers[s.places]), false, weight)
		}
	}
	for c := range s.f.weights {
		whole(&s.f.weights[c])
	}
	for i := range s.f.sums {
		whole(&s.f.sums[i].Weight)
	}
	for i := range s.odd {
		w := &s.odd[i]
		scaled.Mul(w.numerator(&n), s.powers[s.places-int(w.places)])
		if w.isSum {
			visit(&scaled, w.negative, &s.f.sums[w.index].Weight)
		} else {
			visit(&scaled, w.negative, &s.f.weights[w.index])
		}
	}
}

// divisor returns what the scaled weights must be divided by: 1 if they fit, or else their common
// factor if they then do, or else the least power of ten that brings their total below 2^63.
func (s *scaler) divisor() *big.Int {
	total, largest, count := new(big.Int), new(big.Int), int64(0)
	s.each(func(scaled *big.Int, _ bool, _ *uint64) {
		if total.Add(total, scaled); scaled.Cmp(largest) > 0 {
			largest.Set(scaled)
		}
		count++
	})
	fits := func(divisor *big.Int) bool {
		return capped(new(big.Int).Quo(largest, divisor)) <= MaxWeight && capped(new(big.Int).Quo(total, divisor)) <= MaxTotalWeight
	}
	if fits(one) {
		return one
	}
	factor := new(big.Int)
	s.each(func(scaled *big.Int, _ bool, _ *uint64) {
		if factor.Cmp(one) != 0 {
			factor.GCD(nil, nil, factor, scaled)
		}
	})
	if fits(factor) {
		return factor
	}
	for places := 1; ; places++ {
		if divisor := powerOfTen(places); capped(new(big.Int).Quo(total, divisor)) <= MaxWeight-uint64(count) { // each may round up
			return divisor
		}
	}
}

// scaleWeights gives f whole weights of 0 or more, and the units that go with them.
func (p *parser) scaleWeights(f *Formula) {
	s := scaler{f: f, odd: p.odd.take()}
	for _, w := range s.odd {
		if s.places = max(s.places, int(w.places)); w.negative && w.isSum {
			f.origin.sumNumbers[w.index] *= -1
		} else if w.negative {
			f.origin.clauseNumbers[w.index] *= -1
		}
	}
	for n := range s.places + 1 {
		s.powers = append(s.powers, powerOfTen(n))
	}
	divisor := s.divisor()
	half := new(big.Int).Rsh(divisor, 1)
	var rest, rounding big.Int
	var rebate uint64
	f.softWeight = 0
	s.each(func(scaled *big.Int, negative bool, weight *uint64) {
		scaled.QuoRem(scaled.Add(scaled, half), divisor, &rest)
		rounding.Add(&rounding, rest.Abs(rest.Sub(&rest, half)))
		*weight = scaled.Uint64()
		if f.softWeight += *weight; negative {
			rebate += *weight
		}
	})
	step, offset := new(big.Rat).SetFrac(divisor, s.powers[s.places]), new(big.Rat).SetUint64(rebate)
	f.origin.units = newUnits(offset.Neg(offset.Mul(offset, step)), step)
	if rounding.Sign() > 0 {
		f.origin.units = Units{offset, step, new(big.Rat).SetFrac(&rounding, s.powers[s.places])}
		p.warnf(p.firstOddLine, "63 bits cannot hold the weights exactly, so they are rounded to multiples of %s; a cost may be off by up to %s",
			decimal.Format(step), decimal.Format(f.origin.units.rounding))
	}
}
