package wcnf

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/slimsat/slimsat/internal/fileio/decimal"
)

// Units maps a Formula's costs, which are whole, unsigned and minimized, to the values of its
// file's objective, which need be none of these. The zero value maps each cost to itself.
type Units struct {
	// A cost stands for offset + step*cost. Both are finite decimals, and both are nil in the zero value.
	offset, step *big.Rat
	rounding     *big.Rat // by how much that may be off, or nil
}

func newUnits(offset, step *big.Rat) Units {
	if offset.Sign() == 0 && step.Cmp(big.NewRat(1, 1)) == 0 {
		return Units{}
	}
	return Units{offset: offset, step: step}
}

// IsZero reports whether each cost stands for itself.
func (u Units) IsZero() bool { return u.step == nil }

// Maximizes reports whether a lower cost stands for a higher value.
func (u Units) Maximizes() bool { return !u.IsZero() && u.step.Sign() < 0 }

// Format returns the exact value that a cost stands for, such as "-12" or "0.125".
func (u Units) Format(cost uint64) string {
	if u.IsZero() {
		return strconv.FormatUint(cost, 10)
	}
	return decimal.Format(u.value(cost))
}

// Scale returns the units of a difference between two costs, such as a gain.
func (u Units) Scale() Units {
	step := u.times(1)
	return newUnits(new(big.Rat), step.Abs(step))
}

// Matches reports whether a cost stands for the value, give or take any rounding of the file's weights.
func (u Units) Matches(cost uint64, value string) bool {
	off, ok := decimal.Parse(value)
	if !ok {
		return false
	}
	off.Sub(off, u.value(cost))
	return off.Sign() == 0 || u.rounding != nil && off.Abs(off).Cmp(u.rounding) <= 0
}

func (u Units) value(cost uint64) *big.Rat {
	value := u.times(cost)
	if u.IsZero() {
		return value
	}
	return value.Add(value, u.offset)
}

func (u Units) times(cost uint64) *big.Rat {
	product := new(big.Rat).SetUint64(cost)
	if u.IsZero() {
		return product
	}
	return product.Mul(product, u.step)
}

// Cost returns the highest cost that stands for the value or a better one, and whether it stands for
// exactly that value. It fails if the value is no number, or is better than any cost.
func (u Units) Cost(value string) (cost uint64, exact bool, err error) {
	r, ok := decimal.Parse(value)
	if !ok {
		return 0, false, fmt.Errorf("%s is not a number", quote([]byte(value)))
	}
	if !u.IsZero() {
		r.Quo(r.Sub(r, u.offset), u.step)
	}
	if r.Sign() < 0 {
		return 0, false, fmt.Errorf("%s is beyond %s, the best that the objective allows", value, u.Format(0))
	}
	whole := new(big.Int).Quo(r.Num(), r.Denom())
	if !whole.IsUint64() {
		return math.MaxUint64, false, nil
	}
	return whole.Uint64(), r.IsInt(), nil
}

// String gives the mapping as a formula, such as "-12 + 0.5 * cost".
func (u Units) String() string {
	text, sign := "cost", " + "
	if step := u.Scale().Format(1); step != "1" {
		text = step + " * cost"
	}
	if u.Maximizes() {
		sign = " - "
	}
	return strings.TrimPrefix(u.Format(0)+sign+text, "0 + ")
}

type jsonUnits struct {
	Offset json.Number `json:"offset"`
	Step   json.Number `json:"step"`
}

// MarshalJSON writes the numbers "offset" and "step": a cost stands for offset + step*cost.
func (u Units) MarshalJSON() ([]byte, error) {
	return json.Marshal(jsonUnits{json.Number(u.Format(0)), json.Number(decimal.Format(u.times(1)))})
}

// UnmarshalJSON reads what MarshalJSON writes.
func (u *Units) UnmarshalJSON(data []byte) error {
	var j jsonUnits
	if err := json.Unmarshal(data, &j); err != nil {
		return err
	}
	offset, hasOffset := decimal.Parse(string(j.Offset))
	step, hasStep := decimal.Parse(string(j.Step))
	if !hasOffset || !hasStep || step.Sign() == 0 {
		return errors.New("units need an offset, and a step other than 0")
	}
	*u = newUnits(offset, step)
	return nil
}
