package latency

import (
	"slices"

	"github.com/shopgap/shopgap/internal/search/proof"
)

// recipe is the prices and the neighbourhoods of one refinement. A checker that knows the bound repeats the
// refinements with a limit that is no higher, and so gets a subgraph of each graph.
type recipe struct {
	Prices  []int64
	Recalls []memory
}

// proof returns the section for the bound that the prices on trial give.
func (p *prover) proof() proof.Section {
	shift, recipes, prices := p.shift, p.recipes, slices.Clone(p.trial)
	return proof.Plain("latency", func(w *proof.Writer) {
		w.Integers(int64(shift))
		w.Index(len(recipes))
		for _, r := range recipes {
			w.Integers(r.Prices...)
			for _, recalled := range r.Recalls {
				var jobs []int
				for job := range r.Recalls {
					if recalled.has(job) {
						jobs = append(jobs, job)
					}
				}
				w.Index(len(jobs))
				for _, job := range jobs {
					w.Index(job)
				}
			}
		}
		w.Integers(prices...)
	})
}
