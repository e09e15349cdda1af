//go:build race

package unchecked

// At returns &s[i].
func At[T any, I ~int | ~uint32](s []T, i I) *T { return &s[i] }

// Slice returns the size elements of s from start on.
func Slice[T any](s []T, start, size uint32) []T { return s[start : start+size] }
