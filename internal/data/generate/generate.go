// Package generate makes random instances with the generator of Taillard (1993),
// "Benchmarks for basic scheduling problems".
package generate

import (
	"crypto/sha256"
	"encoding/binary"

	"github.com/shopgap/shopgap/shop"
)

// MaxSeed is the largest seed; the smallest is 1.
const MaxSeed = modulus - 1

const (
	modulus    = 1<<31 - 1
	multiplier = 16807
)

// Stream is the Lehmer generator that Taillard uses. Its value is its seed.
type Stream int64

// SmallSeeds is the limit of the seeds that people pick by counting 1, 2, 3. The generator is linear, so the streams of
// two seeds in the ratio p : q, in lowest terms, have a correlation of 1 / (p q): a half for the seeds 1 and 2.
const SmallSeeds = 10_000

// Scrambled returns a stream that starts from a hash of the seed, and so is unrelated to that of any other seed.
func Scrambled(seed int64) Stream {
	hash := sha256.Sum256(binary.BigEndian.AppendUint64(nil, uint64(seed)))
	return Stream(1 + binary.BigEndian.Uint64(hash[:])%MaxSeed)
}

// Uniform returns the next number from low to high, both included.
func (s *Stream) Uniform(low, high int64) int64 {
	*s = *s * multiplier % modulus
	return low + int64(float64(*s)/modulus*float64(high-low+1))
}

// Range is the least and the greatest duration.
type Range struct{ Low, High int64 }

// Standard is the range of Taillard's own instances.
func Standard() Range { return Range{1, 99} }

// FlowShop draws durations machine by machine, and level by level.
func FlowShop(random *Stream, jobs, machines, levels int, times Range) *shop.Instance {
	routes := make([][]shop.Operation, jobs)
	for step := range machines * levels {
		for j := range routes {
			routes[j] = append(routes[j], shop.Operation{Machine: step % machines, Duration: random.Uniform(times.Low, times.High)})
		}
	}
	inst := shop.NewJobShop(machines, routes)
	inst.Shop, inst.Levels = shop.FlowShop, levels
	return inst
}

// JobShop draws durations job by job, and gives each job a random order of the
// machines. The two streams may be the same one.
func JobShop(random, routing *Stream, jobs, machines int, times Range) *shop.Instance {
	routes := make([][]shop.Operation, jobs)
	for j := range routes {
		for i := range machines {
			routes[j] = append(routes[j], shop.Operation{Machine: i, Duration: random.Uniform(times.Low, times.High)})
		}
	}
	for _, route := range routes {
		for k := range route {
			other := routing.Uniform(int64(k), int64(machines-1))
			route[k].Machine, route[other].Machine = route[other].Machine, route[k].Machine
		}
	}
	return shop.NewJobShop(machines, routes)
}
