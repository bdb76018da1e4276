// Package kernel holds the inner loops for flow shops:
//
//   - Grid evaluates one order.
//   - Inserter and Mover evaluate all insertions or swaps of a job.
//   - Tree bounds the children of a node of branch and bound.
//   - Scorer rates each job as the next after a prefix.
//   - Matrix and Near do the arithmetic of the Lagrangian ascent.
//
// Where there is vector code, it has a plain Go twin, which is its specification. Both give the same answers, so
// the choice affects only speed. A lane is one element of a vector register, and a simd.Level is an instruction
// set.
//
// Durations are passed as p[job][step]. Kernels that take nothing else are for the plain flow shop with the
// makespan objective, and those that take a Shop for any variant.
package kernel

//go:generate go run ./gen -out kernels_amd64.s -stubs kernels_amd64.go -pkg kernel

import (
	"math"
	"slices"
	"unsafe"

	"github.com/shopgap/shopgap/internal/search/simd"
)

// lane is the type of one time in a vector register.
type lane interface{ uint16 | uint32 }

// routines is the vector code for one level and one lane type. The generator in
// gen states what each routine computes.
type routines[T lane] struct {
	lanes                     int
	expand                    func(node, parent, taken, last, front, back, bounds *T, alive *uint32, slot, blocks, machines int, most uint32)
	reinsert, reinsertBlocked func(times *uint32, order *int, from, moved, heads, tails, makespans *T, positions, machines int)
	advance                   func(leaves, durations *T, rows, lags *int, count, machines, rules, latest int)
	weave                     func(durations *T, plans *int, count, width int)
	shrink                    func(node, parent *T, taken, last *uint32, slot, steps int)
	band                      func(free, ends, block *T, times *uint32, fixed *int, prefix, suffix, machines, rowBytes int)
}

// scoreRoutine is the vector code behind a Scorer.
type scoreRoutine[T Time] struct {
	lanes int
	score func(times, terms, offsets, scores *T, wanted *uint8, blocks, machines, rules int, boundWeight, limit, cutoff T)
}

// combineRoutine is the vector code behind a Matrix.
type combineRoutine func(sum, matrix *float32, picks *int32, count, rowBytes int)

// plainHorizon returns an upper bound on the makespan of every order of a plain flow shop, and so on every head,
// tail and lower bound. A makespan is the length of a staircase path through the grid of jobs and machines. Each
// cell on the path enters a new job or a new machine, and is no longer than the longest operation of that job or
// machine.
func plainHorizon(p [][]int64) int64 {
	var total, longest int64
	onMachine := make([]int64, len(p[0]))
	for _, row := range p {
		longest += slices.Max(row)
		for i, duration := range row {
			total += duration
			onMachine[i] = max(onMachine[i], duration)
		}
	}
	for _, duration := range onMachine {
		longest += duration
	}
	return min(total, longest)
}

// laneBits returns the width in which level computes times for p: 16 or 32 where
// the horizon fits, and otherwise 64, which is the twin.
func laneBits(level simd.Level, p [][]int64) int { return bitsFor(level, plainHorizon(p)) }

func bitsFor(level simd.Level, horizon int64) int {
	switch {
	case level == simd.Scalar || horizon > math.MaxUint32:
		return 64
	case horizon > math.MaxUint16:
		return 32
	default:
		return 16
	}
}

const cacheLine = 64

// aligned returns a slice that starts on a cache line and shares none with other
// data. Vector loads are then never split, and threads do not disturb each other.
func aligned[T uint8 | uint16 | uint32 | int32 | int64 | float32](length int) []T {
	size := int(unsafe.Sizeof(T(0)))
	memory := make([]T, length+2*cacheLine/size)
	skip := int(-uintptr(unsafe.Pointer(&memory[0]))%cacheLine) / size
	return memory[skip : skip+length : skip+length]
}

// copies flattens p into 32-bit words. With 16-bit lanes each word holds its duration twice, so that a 32-bit
// broadcast fills every lane.
func copies[T lane](p [][]int64) []uint32 {
	times, factor := make([]uint32, 0, len(p)*len(p[0])), math.MaxUint32/uint32(^T(0))
	for _, row := range p {
		for _, duration := range row {
			times = append(times, uint32(duration)*factor)
		}
	}
	return times
}

func blocksOf(count, lanes int) int { return (count + lanes - 1) / lanes }
