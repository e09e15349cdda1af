package integer

import (
	"math"
	"math/big"
	"testing"
)

func TestGCD(t *testing.T) {
	for a := int64(-30); a <= 30; a++ {
		for b := int64(-30); b <= 30; b++ {
			if got, want := GCD(a, b), new(big.Int).GCD(nil, nil, big.NewInt(a), big.NewInt(b)); got != want.Int64() {
				t.Fatalf("GCD(%d, %d) = %d, want %d", a, b, got, want)
			}
		}
	}
	if got := GCD[uint64](math.MaxUint64, 0); got != math.MaxUint64 {
		t.Errorf("the largest number's divisor is %d", got)
	}
}
