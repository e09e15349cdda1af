//go:build !race

// Package unchecked indexes slices without bounds checks, for the two innermost loops:
// propagation and flipping. Builds with the race detector keep the checks.
package unchecked

import "unsafe"

// At returns &s[i]. The caller vouches that i is in range.
func At[T any, I ~int | ~uint32](s []T, i I) *T {
	return (*T)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(s)), uintptr(i)*unsafe.Sizeof(s[0])))
}

// Slice returns the size elements of s from start on. The caller vouches that they exist,
// and that start is in range even if size is 0.
func Slice[T any](s []T, start, size uint32) []T { return unsafe.Slice(At(s, start), size) }
