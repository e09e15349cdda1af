package decimal

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestWholeAgreesWithRationals(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	for range 5000 {
		text := fmt.Sprintf("%d.%03de%d", rng.Int64()>>rng.IntN(64)-5, 50*rng.IntN(20), rng.IntN(12)-4)
		want, _ := new(big.Rat).SetString(text)
		if got, ok := Whole(text); ok != want.IsInt() || ok && got.Cmp(want.Num()) != 0 {
			t.Fatalf("%s was read as %v", text, got)
		}
	}
}

func TestUint64Refuses(t *testing.T) {
	for _, text := range []string{"", ".", "e3", "1e", ".-0", "1.0.0", "1,0", "0x10", "1_0", "inf", "nan", "-1", "2e19", "1e999999999", "1e-999999999"} {
		if got, ok := Uint64(text); ok {
			t.Errorf("%q was read as %d", text, got)
		}
	}
}
