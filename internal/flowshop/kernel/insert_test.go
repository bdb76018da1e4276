package kernel

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/shopgap/shopgap/internal/dev/shoptest"
	"github.com/shopgap/shopgap/internal/search/simd"
	"github.com/shopgap/shopgap/shop"
)

func plainOrBlocking(t *rapid.T, p [][]int64) *shop.Instance {
	if rapid.Bool().Draw(t, "blocking") {
		return shoptest.Buffered(shop.NewFlowShop(p), 0)
	}
	return shop.NewFlowShop(p)
}

func TestVectorInserterEqualsItsTwin(t *testing.T) {
	eachVectorLevel(t, func(t *rapid.T, level simd.Level) {
		p := shoptest.Durations(t, large())
		view := NewShop(plainOrBlocking(t, p))
		twin, inserter := NewInserter(simd.Scalar, view), NewInserter(level, view)
		for _, length := range []int{len(p), rapid.IntRange(1, len(p)).Draw(t, "length"), len(p)} {
			order := shoptest.Order(t, len(p))[:length]
			lanes := max(1, inserter.Lanes()-rapid.IntRange(0, inserter.Lanes()).Draw(t, "idle lanes"))
			from := rapid.SliceOfN(rapid.IntRange(0, length-1), lanes, lanes).Draw(t, "from")
			inserter.Try(order, from)
			for lane := range from {
				twin.Try(order, from[lane:lane+1])
				if got, want := inserter.Best(lane), twin.Best(0); got != want {
					t.Fatalf("lane %d: best %d, want %d", lane, got, want)
				}
				for position := range order {
					if got, want := inserter.Value(lane, position), twin.Value(0, position); got != want {
						t.Fatalf("lane %d, position %d: %d, want %d", lane, position, got, want)
					}
				}
			}
		}
	})
}
