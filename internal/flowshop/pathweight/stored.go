package pathweight

import (
	"math/bits"
	"slices"

	"github.com/shopgap/shopgap/shop"
)

// Stored is Weights in a checkpoint. Flow is by arc of the grid, which has pairs or not.
type Stored struct {
	Unit        int64
	Price, Flow []int64
	Pairs       bool
}

// Store returns what restores the weights.
func (w *Weights) Store() *Stored { return &Stored{w.Unit, w.Price, w.flow, w.grid.crossings != nil} }

// Weights restores the weights for inst. It returns nil unless the flow is conserved at every node of the grid,
// which is all that a valid bound needs.
func (s *Stored) Weights(inst *shop.Instance) *Weights {
	g := NewGrid(inst)
	if s.Pairs {
		g = NewPairGrid(inst)
	}
	if g == nil || len(s.Flow) != len(g.arcs) || len(s.Price) != g.jobs || bits.OnesCount64(uint64(s.Unit)) != 1 || slices.Min(s.Flow) < 0 {
		return nil
	}
	w := &Weights{Unit: s.Unit, Price: s.Price, grid: g, flow: s.Flow, term: matrix[int64](g.jobs, g.terms())}
	balanced := true
	w.route(func(n node, paths int64) {
		for _, part := range s.Flow[n.first:n.last] {
			paths -= part
		}
		balanced = balanced && paths == 0
	})
	if !balanced {
		return nil
	}
	return w
}
