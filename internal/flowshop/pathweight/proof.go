package pathweight

import (
	"iter"

	"github.com/shopgap/shopgap/certificate"
	"github.com/shopgap/shopgap/internal/search/proof"
)

// used yields each arc that has a weight, with the node that it leads into.
func (w *Weights) used() iter.Seq2[node, int32] {
	return func(yield func(node, int32) bool) {
		for _, n := range w.grid.nodes {
			for a := n.first; a < n.last; a++ {
				if w.flow[a] > 0 && !yield(n, a) {
					return
				}
			}
		}
	}
}

// proof returns the weights of single rules as a certificate.
func (w *Weights) proof() certificate.Certificate {
	singles := &certificate.PathWeights{Unit: w.Unit, Prices: w.Price}
	lists := map[Rule]*[]certificate.Arc{Route: &singles.Route, Machine: &singles.Machine, Buffer: &singles.Buffer, NoWait: &singles.NoWait, NoIdle: &singles.NoIdle}
	for n, a := range w.used() {
		if list := lists[w.grid.arcs[a].rule]; list != nil {
			*list = append(*list, certificate.Arc{int64(n.position + 1), int64(n.step + 1), w.flow[a]})
		}
	}
	return certificate.Certificate{PathWeights: singles}
}

// Write writes the weights as the numbers of a proof.
func (w *Weights) Write(out *proof.Writer) {
	g := w.grid
	out.Singles(w.proof().PathWeights)
	out.Flag(g.crossings != nil)
	if g.crossings == nil {
		return
	}
	byStart := make([][][3]int64, g.steps)
	for n, a := range w.used() {
		if g.arcs[a].rule == pair {
			from := g.nodes[g.arcs[a].from].step
			byStart[from] = append(byStart[from], [3]int64{int64(n.position), int64(n.step), w.flow[a]})
		}
	}
	for _, entries := range byStart {
		out.Index(len(entries))
		for _, entry := range entries {
			for _, number := range entry {
				out.Natural(number)
			}
		}
	}
}
