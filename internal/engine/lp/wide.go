package lp

import (
	"math"
	"math/bits"
)

// wide is a signed integer of 128 bits, in two's complement. Its operations wrap around.
type wide struct{ hi, lo uint64 }

// truncate returns x without its fraction. It must be below 2^127 in size.
func truncate(x float64) wide {
	size := math.Abs(x)
	hi := uint64(size * 0x1p-64)
	w := wide{hi, uint64(size - float64(hi)*0x1p64)}
	if x < 0 {
		return w.negated()
	}
	return w
}

func (a wide) plus(b wide) wide {
	lo, carry := bits.Add64(a.lo, b.lo, 0)
	return wide{a.hi + b.hi + carry, lo}
}

func (a wide) minus(b wide) wide {
	lo, borrow := bits.Sub64(a.lo, b.lo, 0)
	return wide{a.hi - b.hi - borrow, lo}
}

func (a wide) times(b uint64) wide {
	hi, lo := bits.Mul64(a.lo, b)
	return wide{hi + a.hi*b, lo}
}

func (a wide) negated() wide    { return wide{}.minus(a) }
func (a wide) isNegative() bool { return int64(a.hi) < 0 }

// shifted returns a, which must not be negative, divided by 2^n and rounded down.
func (a wide) shifted(n uint) wide {
	if n >= 64 {
		return wide{0, a.hi >> (n - 64)}
	}
	return wide{a.hi >> n, a.lo>>n | a.hi<<(64-n)}
}
