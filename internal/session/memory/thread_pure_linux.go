//go:build !cgo

package memory

// Without cgo, a thread maps nothing outside the heap.
const threadStack, threadArena = 0, 0
