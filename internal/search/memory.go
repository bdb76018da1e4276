package search

import (
	"context"
	"math"
	"runtime/debug"
	"runtime/metrics"
	"unsafe"
)

const (
	// DefaultMemory is the cap of a process that sets none.
	DefaultMemory = 6 << 30
	// LeastMemory leaves room for the program itself.
	LeastMemory = 128 << 20
	// An engine gets a part in so many of the cap. Up to four large ones run together, and the rest is for garbage.
	engineParts = 6
	// mostEngineMemory keeps the engines' indices within 32 bits.
	mostEngineMemory = 16 << 30
)

// EngineMemory returns the bytes that one engine may take over all its threads. The cap of the whole process is the
// limit of Go's runtime, or DefaultMemory where none is set.
func EngineMemory() int64 {
	limit := debug.SetMemoryLimit(-1)
	if limit == math.MaxInt64 {
		limit = DefaultMemory
	}
	return min(limit/engineParts, mostEngineMemory)
}

// Affordable returns how many of the threads fit an engine's memory, at the given
// bytes each. It may be none.
func Affordable(threads int, bytes int64) int {
	return int(min(int64(threads), EngineMemory()/max(bytes, 1)))
}

// MemoryPerThread returns each thread's part of an engine's memory, in bytes.
func MemoryPerThread(threads int) int { return int(EngineMemory()) / threads }

// OutOfMemory reports whether the data that was in use at the last garbage collection nearly fills a cap that has been set.
func OutOfMemory() bool {
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	return live[0].Value.Uint64() > uint64(debug.SetMemoryLimit(-1)/10*9)
}

// TooLarge stands in for an exact search that would not fit its memory.
func TooLarge(board *Board) Engine {
	return Once(func(context.Context) {
		board.Warn("the instance is too large for an exact search, so the bound is a simple one")
	})
}

// cacheLine is the span of memory that processors pass between each other, counting the line that they fetch with it.
const cacheLine = 128

// Unshared returns a slice of zeros that shares no cache line with other data. Small buffers that are made one after
// the other lie side by side, and threads that write to them would slow each other down.
func Unshared[T any](length int) []T {
	var element T
	margin := cacheLine/int(unsafe.Sizeof(element)) + 1
	return make([]T, length+2*margin)[margin:][:length:length]
}
