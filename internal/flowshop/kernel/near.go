package kernel

import (
	"math"

	"github.com/shopgap/shopgap/internal/search/simd"
)

// Near finds the entries of a row that are within a margin of the row's minimum, for one goroutine.
type Near struct {
	// Offsets is set by the caller, and added to each row.
	Offsets []float32
	// Marks has bit k%8 of byte k/8 set by Mark for each entry k that is near. It is padded to whole 64-bit words.
	Marks []uint8
	code  nearRoutine
	// The vector code takes these by address.
	margin, least float32
}

type nearRoutine func(costs, offsets, margin, least *float32, marks *uint8, rowBytes int)

// NewNear returns a Near for rows from Matrix.NewRow with the given number of columns.
func NewNear(level simd.Level, columns int) *Near {
	n := &Near{Offsets: aligned[float32](rowStretch * blocksOf(columns, rowStretch))[:columns], Marks: aligned[uint8](8 * blocksOf(columns, 64))}
	for k, padded := columns, n.Offsets[:rowStretch*blocksOf(columns, rowStretch)]; k < len(padded); k++ {
		padded[k] = float32(math.Inf(1))
	}
	if level != simd.Scalar {
		n.code = nearRoutineFor(level)
	}
	return n
}

// Mark adds the offsets to a row, and returns its least entry. It marks those that are at most margin above that.
func (n *Near) Mark(row []float32, margin float32) float32 {
	n.margin, n.least = margin, math.MaxFloat32
	if n.code != nil {
		stride := rowStretch * blocksOf(len(n.Offsets), rowStretch)
		n.code(&row[:stride][0], &n.Offsets[0], &n.margin, &n.least, &n.Marks[0], 4*stride)
		return n.least
	}
	for k, offset := range n.Offsets {
		row[k] += offset
		n.least = min(n.least, row[k])
	}
	clear(n.Marks)
	for k, entry := range row {
		if entry <= n.least+margin {
			n.Marks[k/8] |= 1 << (k % 8)
		}
	}
	return n.least
}
