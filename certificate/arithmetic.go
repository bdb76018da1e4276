package certificate

import (
	"math"
	"math/big"
	"math/bits"
)

// A valid instance's horizon and due dates span at most maxObjective, for a sum even when multiplied by
// all weights, and no claim is larger. So a few times may be added as they are. Whatever involves
// a number from the proof goes through these functions, which refuse the proof rather than overflow.
const maxObjective, overflow = 1_000_000_000_000_000_000, "a sum or a product does not fit 64 bits"

func add(a, b int64) int64 {
	require((a+b > a) == (b > 0), overflow)
	return a + b
}

func sub(a, b int64) int64 {
	require((a-b < a) == (b > 0), overflow)
	return a - b
}

func mul(a, b int64) int64 {
	high, low := bits.Mul64(uint64(max(a, -a)), uint64(max(b, -b))) // right for the least int64 too
	require(high == 0 && low <= math.MaxInt64, overflow)
	return a * b
}

// ceilDiv rounds a / unit up, for a positive unit. A bound may be rounded up, since objectives are whole.
func ceilDiv(a, unit int64) int64 { return a/unit + min(max(a%unit, 0), 1) }

// dot returns the sum of weights[k] × values[k].
func dot(weights, values []int64) (sum int64) {
	for k, weight := range weights {
		sum = add(sum, mul(weight, values[k]))
	}
	return sum
}

func total(list []int64) (sum int64) {
	for _, x := range list {
		sum = add(sum, x)
	}
	return sum
}

// addTo adds x to a sum of any size.
func addTo(sum *big.Int, x int64) { sum.Add(sum, big.NewInt(x)) }
