package tour

import (
	"math"
	"slices"
)

// noBound stands for minus infinity. A sum of negative reduced costs is held there, so that it cannot overflow.
const noBound = -1 << 61

// prices are the duals y of the relaxation, rounded to integers. Take any y whose entries for the cuts are at most
// zero. With b for the right-hand sides, every tour has
//
//	cost >= y·b + sum of the reduced costs of its arcs >= y·b + sum of all negative reduced costs
//
// So the bound is valid whatever errors the simplex method made.
type prices struct {
	rows []int64
	cuts []cut
	// sides is the sum of the prices times the right-hand sides.
	sides int64
}

func (r *relaxation) prices() prices { return r.round(r.lp.Duals()) }

func (r *relaxation) round(duals []float64) prices {
	p := prices{rows: make([]int64, 2*r.cities+len(r.cuts)), cuts: slices.Clone(r.cuts)}
	for i, dual := range duals {
		if !math.IsNaN(dual) {
			p.rows[i] = int64(math.Round(max(-r.scale.most, min(r.scale.most, dual*r.scale.unit))))
		}
		if k := i - 2*r.cities; k >= 0 {
			p.rows[i] = min(p.rows[i], 0)
			p.sides += p.rows[i] * int64(len(r.cuts[k].members)-1)
		} else {
			p.sides += p.rows[i]
		}
	}
	return p
}

// columnBound returns a lower bound on the scaled cost of the tours that use only arcs with columns, within their
// ranges. It also sets the reduced cost of each column that is not fixed at 0.
func (r *relaxation) columnBound(p prices, reduced []int64) int64 {
	bound := p.sides
	for j, a := range r.arcs {
		if a.upper == 0 {
			continue
		}
		reduced[j] = a.cost
		for _, i := range r.lp.Rows(j) {
			reduced[j] -= p.rows[i]
		}
		if reduced[j] < 0 || a.lower == 1 {
			bound = min(bound+reduced[j], -noBound)
			if bound < noBound || bound == -noBound {
				return noBound
			}
		}
	}
	return bound
}

// priceAllArcs calls visit with the reduced costs of the arcs out of each city, whether they have columns or not;
// the entry for the city itself means nothing. It returns a lower bound on the scaled cost of every tour, and
// false if it was stopped.
func (r *relaxation) priceAllArcs(p prices, stop func() bool, visit func(from int, reduced []int64)) (int64, bool) {
	bound, reduced := p.sides, make([]int64, r.cities)
	for from := range r.cities {
		if stop() {
			return 0, false
		}
		for to := range reduced {
			reduced[to] = r.scale.down(max(0, r.assignment.reduced(from, to))) - p.rows[from] - p.rows[r.cities+to]
		}
		for k, c := range p.cuts {
			if price := p.rows[2*r.cities+k]; price != 0 && c.has[from] {
				for _, to := range c.members {
					reduced[to] -= price
				}
			}
		}
		for to, cost := range reduced {
			if cost < 0 && to != from {
				bound = max(bound+cost, noBound)
			}
		}
		visit(from, reduced)
	}
	return bound, true
}
