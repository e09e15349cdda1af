// Package decimal reads whole numbers that were written as floating-point ones.
package decimal

import (
	"math/big"
	"strconv"
	"strings"
)

// maxExponent is beyond that of any float64, and keeps a short text from taking much memory.
const maxExponent = 400

// Whole reads a whole number of any size, such as 3, 3.0 or 1.5e3. It never rounds.
func Whole(text string) (*big.Int, bool) {
	exponent := 0
	if at := strings.IndexAny(text, "eE"); at >= 0 {
		var err error
		if exponent, err = strconv.Atoi(text[at+1:]); err != nil || exponent > maxExponent || exponent < -maxExponent {
			return nil, false
		}
		text = text[:at]
	}
	integer, fraction, _ := strings.Cut(text, ".")
	if strings.ContainsAny(fraction, "+-") {
		return nil, false
	}
	n, ok := new(big.Int).SetString(integer+fraction, 10)
	if exponent -= len(fraction); !ok || exponent == 0 {
		return n, ok
	}
	scale := big.NewInt(10)
	scale.Exp(scale, big.NewInt(int64(max(exponent, -exponent))), nil)
	if exponent > 0 {
		return n.Mul(n, scale), true
	}
	if _, rest := n.QuoRem(n, scale, new(big.Int)); rest.Sign() != 0 {
		return nil, false
	}
	return n, true
}

// Uint64 is Whole for the numbers from 0 to 2^64-1.
func Uint64(text string) (uint64, bool) {
	n, ok := Whole(text)
	if !ok || !n.IsUint64() {
		return 0, false
	}
	return n.Uint64(), true
}
