package serve

import (
	"fmt"
	"math"
	"math/big"
	"strconv"

	"github.com/slimsat/slimsat/internal/fileio/decimal"
)

// weight is an exact number. The usual kind takes no allocation.
type weight struct {
	whole int64 // above math.MinInt64
	other *big.Rat
}

func parseWeight(word string) (weight, error) {
	if n, err := strconv.ParseInt(word, 10, 64); err == nil && n != math.MinInt64 {
		return weight{whole: n}, nil
	}
	r, ok := new(big.Rat).SetString(word)
	if !ok {
		return weight{}, fmt.Errorf("%q is not a number", word)
	}
	return weightOf(r), nil
}

func weightOf(r *big.Rat) weight {
	if r.IsInt() && r.Num().BitLen() < 64 {
		return weight{whole: r.Num().Int64()}
	}
	return weight{other: r}
}

func (w weight) isZero() bool { return w == weight{} }

func (w weight) negative() bool { return w.whole < 0 || w.other != nil && w.other.Sign() < 0 }

// rat returns the value, which the caller must not change.
func (w weight) rat() *big.Rat {
	if w.other != nil {
		return w.other
	}
	return big.NewRat(w.whole, 1)
}

// total is an exact sum of weights. It reduces no fraction until the end, as that is slow.
type total struct {
	whole, scratch big.Int
	numerators     map[string]*big.Int // by the bytes of their denominator
}

func (t *total) add(w weight) {
	if w.other == nil {
		t.whole.Add(&t.whole, t.scratch.SetInt64(w.whole))
		return
	}
	denominator := w.other.Denom().Bytes()
	sum := t.numerators[string(denominator)]
	if sum == nil {
		if sum = new(big.Int); t.numerators == nil {
			t.numerators = map[string]*big.Int{}
		}
		t.numerators[string(denominator)] = sum
	}
	sum.Add(sum, w.other.Num())
}

func (t *total) value() *big.Rat {
	value := new(big.Rat).SetInt(&t.whole)
	for denominator, numerator := range t.numerators {
		value.Add(value, new(big.Rat).SetFrac(numerator, new(big.Int).SetBytes([]byte(denominator))))
	}
	return value
}

// format writes a decimal if that is exact, and otherwise a quotient.
func format(r *big.Rat) string {
	if _, finite := r.FloatPrec(); finite {
		return decimal.Format(r)
	}
	return r.String()
}
