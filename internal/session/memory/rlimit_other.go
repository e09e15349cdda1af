//go:build !linux

package memory

// TightestRlimit knows of no limit on this system.
func TightestRlimit(int) Rlimit { return Rlimit{} }
