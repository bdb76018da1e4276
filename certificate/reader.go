package certificate

import (
	"bufio"
	"encoding/binary"
	"fmt"
	"math"
	"math/big"
	"math/bits"
)

// The limits of a proof: its inflated bytes, the numbers that its rules keep, and how deep sections nest.
const maxBody, maxNumbers, maxNesting = 1 << 36, 1 << 28, 8

// flaw is why a proof is refused. A rule panics with one, and judge recovers it.
type flaw string

func (f flaw) Error() string { return string(f) }

func refuse(format string, args ...any) { panic(flaw(fmt.Sprintf(format, args...))) }

// require refuses the proof for the given reason, unless the condition holds.
func require(holds bool, reason string) {
	if !holds {
		panic(flaw(reason))
	}
}

// reader reads the numbers of a proof's body, and refuses any that is out of range.
type reader struct {
	body              *bufio.Reader
	reserved, nesting int
}

func (r *reader) unsigned() uint64 {
	x, err := binary.ReadUvarint(r.body)
	require(err == nil, "a number is missing or malformed, or the body is above the limit of 2^36 bytes")
	return x
}

// natural reads an unsigned number from 0 to most.
func (r *reader) natural(most int64) int64 {
	x := r.unsigned()
	if most < 0 || x > uint64(most) {
		refuse("found the number %d, expected at most %d", x, most)
	}
	return int64(x)
}

// index reads an unsigned number below count.
func (r *reader) index(count int) int { return int(r.natural(int64(count) - 1)) }

// integer reads a signed number, whose lowest bit is its sign.
func (r *reader) integer() int64 {
	x := r.unsigned()
	return int64(x>>1) ^ -int64(x&1)
}

func (r *reader) integers(count int) []int64 {
	list := r.table(1, count)[0]
	for k := range list {
		list[k] = r.integer()
	}
	return list
}

// reserve accounts for so many more numbers in memory, or for fewer if it is negative. A rule calls
// it before it keeps anything whose size depends on the proof, or grows faster than the instance.
func (r *reader) reserve(numbers int) {
	require(numbers <= maxNumbers-r.reserved, "it is oversized: a check would keep more than 2^28 numbers in memory")
	r.reserved += numbers
}

// table reserves and returns a table of zeros.
func (r *reader) table(rows, columns int) [][]int64 {
	r.reserve(int(mul(int64(rows), int64(columns)+3)))
	table := make([][]int64, rows)
	for k := range table {
		table[k] = make([]int64, columns)
	}
	return table
}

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

// upTo returns the numbers below a count.
func upTo(count int) (numbers []int) {
	for k := range count {
		numbers = append(numbers, k)
	}
	return numbers
}
