package decimal

import (
	"math/big"
	"regexp"
	"strconv"
)

var form = regexp.MustCompile(`^[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE]([-+]?\d+))?$`)

// Parse reads a decimal number exactly, such as -3, 0.125 or 1e-3.
func Parse(text string) (*big.Rat, bool) {
	match := form.FindStringSubmatch(text)
	if match == nil {
		return nil, false
	}
	if exponent, _ := strconv.Atoi(match[1]); exponent > maxExponent || exponent < -maxExponent {
		return nil, false
	}
	return new(big.Rat).SetString(text)
}

// Format writes a finite decimal with all its digits, and no exponent.
func Format(r *big.Rat) string {
	digits, _ := r.FloatPrec()
	return r.FloatString(digits)
}
