//go:build cgo

package memory

// With cgo, threads come from the C library, which maps a stack and an arena for each.
const threadStack, threadArena = 8 << 20, 64 << 20
