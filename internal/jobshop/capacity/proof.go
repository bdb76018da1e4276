package capacity

import (
	"slices"

	"github.com/shopgap/shopgap/internal/search/proof"
)

// proof returns the section for the bound of some prices, as they are now.
func (r *relaxation) proof(prices [][]float64) proof.Section {
	return proof.Plain(name, r.numbers(prices))
}

func (r *relaxation) numbers(prices [][]float64) func(*proof.Writer) {
	all := slices.Concat(prices...)
	return func(w *proof.Writer) {
		w.Natural(r.grain - 1)
		w.Natural(r.scale - 1)
		w.Natural(priceUnit - 1)
		w.Index(r.slots)
		w.Index(len(prices))
		for machine, i := range r.machines {
			if i >= 0 {
				w.Index(machine)
				for _, price := range all[i*r.slots:][:r.slots] {
					w.Natural(whole(price))
				}
			}
		}
	}
}
