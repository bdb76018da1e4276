package pathweight

import (
	"math"
	"math/bits"
	"sync/atomic"

	"github.com/shopgap/shopgap/internal/search/simd"
)

// MaxSubsetJobs is the most jobs for which Subsets is made. It then takes 370 MB.
const MaxSubsetJobs = 22

// Subsets is a table of the least cost of the last positions, for every set of jobs that
// could fill them. Unlike ToGo it uses each job exactly once, by the recursion of Held and Karp.
type Subsets struct {
	jobs int
	// Costs are rounded down to a multiple of 1 << Shift, so that their sums fit 32 bits.
	Shift uint
	costs [][]int32 // by position, then by second*jobs+first
	after []int32   // by set and job

	// The sets are filled in slabs that agree on their high bits. A slab needs those with
	// fewer bits, so the slabs with equally many make a layer that threads can share.
	layers [][]int
	next   atomic.Int64
}

const slabBits = 12

// NewSubsets returns a table that Fill has yet to fill.
func NewSubsets(w *Weights) *Subsets {
	n := w.grid.jobs
	s := &Subsets{jobs: n, costs: make([][]int32, n), after: make([]int32, n<<n)}
	exact := matrix[int64](n, n*n)
	var total int64
	for k := 1; k < n; k++ {
		w.pairCosts(k, exact[k])
		var most int64
		for _, cost := range exact[k] {
			most = max(most, cost, -cost)
		}
		total += most
	}
	s.Shift = uint(max(0, bits.Len64(uint64(total))-30))
	for k, row := range exact {
		s.costs[k] = make([]int32, n*n)
		for pair, cost := range row {
			s.costs[k][pair%n*n+pair/n] = int32(cost >> s.Shift)
		}
	}
	high := max(0, n-slabBits)
	s.layers = make([][]int, high+1)
	for slab := range 1 << high {
		count := bits.OnesCount(uint(slab))
		s.layers[count] = append(s.layers[count], slab)
	}
	return s
}

// After returns, for each job of a set, the least cost of the set's other jobs if they come
// after it and end the order. The entries of other jobs mean nothing.
func (s *Subsets) After(set uint64) []int32 { return s.after[int(set)*s.jobs:][:s.jobs] }

// Expect starts to fetch the row of a set, which is seldom in the cache. The table may be nil.
func (s *Subsets) Expect(set uint64) {
	if s != nil {
		row := s.After(set)
		simd.Prefetch(&row[0])
		simd.Prefetch(&row[len(row)-1])
	}
}

// Ready reports whether the table is full. It must be called between calls of Fill, while
// none is running.
func (s *Subsets) Ready() bool {
	if len(s.layers) > 0 && s.next.Load() >= int64(len(s.layers[0])) {
		s.layers = s.layers[1:]
		s.next.Store(0)
	}
	return len(s.layers) == 0
}

// Fill does a millisecond's work, and reports whether there is more before Ready must be
// called. Several threads may call it at once.
func (s *Subsets) Fill() bool {
	next := int(s.next.Add(1) - 1)
	if next >= len(s.layers[0]) {
		return false
	}
	first, all := s.layers[0][next]<<slabBits, 1<<s.jobs-1
	for set := max(first, 1); set < min(first+1<<slabBits, all); set++ {
		s.extend(uint64(set), uint64(all^set))
	}
	return true
}

// extend puts each of the other jobs before a set.
func (s *Subsets) extend(set, others uint64) {
	var members, after [MaxSubsetJobs]int32
	n, size, row := s.jobs, 0, s.After(set)
	for rest := set; rest != 0; rest, size = rest&(rest-1), size+1 {
		second := bits.TrailingZeros64(rest)
		members[size], after[size] = int32(second*n), row[second]
	}
	for ; others != 0; others &= others - 1 {
		first := bits.TrailingZeros64(others)
		costs, least := s.costs[n-size][first:], int32(math.MaxInt32)
		for k, second := range members[:size] {
			least = min(least, costs[second]+after[k])
		}
		s.after[int(set|1<<first)*n+first] = least
	}
}
