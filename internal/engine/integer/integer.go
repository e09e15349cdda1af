// Package integer holds the arithmetic on machine words that the standard library lacks.
package integer

// GCD returns the greatest common divisor of the magnitudes of a and b. GCD(0, b) is b's magnitude,
// so a list's divisor starts from 0.
func GCD[T int | int64 | uint64](a, b T) T {
	for b != 0 {
		a, b = b, a%b
	}
	if a < 0 {
		return -a
	}
	return a
}

// Scramble returns a hash of x, in which each bit depends on all of x's.
func Scramble(x uint64) uint64 {
	x = (x + 1) * 0x9e3779b97f4a7c15
	x = (x ^ x>>31) * 0xbf58476d1ce4e5b9
	return x ^ x>>29
}
