package experiment

import (
	"cmp"
	"strings"
)

// sharedFrom begins the part of Bound.By that names the variant for which the bound was proved.
const sharedFrom = " with buffer "

// ShareBounds raises each variant's bound to the bounds of the variants that relax it, which are those with larger buffers.
// In the other direction, a schedule for smaller buffers becomes the variant's best only if it meets or contradicts the
// bound. Sharing other schedules would make deviations from the best incomparable between buffer sizes.
func ShareBounds(variants []*Variant) {
	families := map[string][]Variant{}
	for _, v := range variants {
		families[v.Family] = append(families[v.Family], *v)
	}
	for _, v := range variants {
		for _, other := range families[v.Family] {
			if other.Certified > v.Certified && other.Relaxes(v) {
				v.Certified = other.Certified
			}
			if b := other.Bound; b.Value > v.Bound.Value && other.Relaxes(v) {
				if !strings.Contains(b.By, sharedFrom) {
					b.By += sharedFrom + other.Buffer
				}
				v.Raise(b)
			}
		}
		for _, other := range families[v.Family] {
			if other.Solved && other.Best <= v.Bound.Value && (!v.Solved || other.Best < v.Best) && v.Relaxes(&other) {
				v.Best, v.Solved, v.BestBuffer = other.Best, true, cmp.Or(other.BestBuffer, other.Buffer)
			}
		}
	}
}

// Relaxes reports whether v's bounds hold for the other variant. One family has the same routes,
// times, objective and other rules, so only the buffers' capacities can
// differ. If each of v's buffers is as large, every schedule of the other is one of v, with the same objective.
func (v *Variant) Relaxes(other *Variant) bool {
	if v.Family != other.Family || v.Decimals != other.Decimals || len(v.Places) != len(other.Places) {
		return false
	}
	for i, places := range v.Places {
		if places != Unlimited && (other.Places[i] == Unlimited || other.Places[i] > places) {
			return false
		}
	}
	return true
}
