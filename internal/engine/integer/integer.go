// Package integer holds the arithmetic that the standard library has only for big numbers.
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
