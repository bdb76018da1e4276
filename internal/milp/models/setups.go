package models

import (
	"slices"

	"github.com/shopgap/shopgap/internal/jobshop"
	"github.com/shopgap/shopgap/internal/milp"
)

// chain has the immediate-successor binaries of a group. A setup applies only between consecutive operations,
// so the order of pairs is not enough. x and y are indices into the group.
//
//	next[x][y]  binary: y comes right after x, or is the first if x is jobshop.Start
//	wrap[x][y]  binary: x is the last and y the first, which meet between two levels
//
//	sum over x of next[x][y] = 1,   sum over y of next[x][y] + wrap[x][y] <= 1
//	next[x][y] <= ahead[x][y],      sum over x of wrap[x][y] = next[Start][y]
//	sum over y of next[Start][y] <= 1
type chain struct{ next, wrap map[[2]int]milp.Var }

// newChain adds the binaries and rows of a chain. name makes their names from the operations involved.
func (f *disjunctive) newChain(group []int, name func(word string, ops ...int) milp.Name) *chain {
	c := &chain{map[[2]int]milp.Var{}, map[[2]int]milp.Var{}}
	out, firsts := make([][]milp.Term, len(group)), []milp.Term{}
	for y, b := range group {
		first := f.m.Binary(name("first", b))
		c.next[[2]int{jobshop.Start, y}], firsts = first, append(firsts, plus(first))
		in, wraps := []milp.Term{plus(first)}, []milp.Term{minus(first)}
		for x, a := range group {
			if x != y {
				next := f.m.Binary(name("next", a, b))
				c.next[[2]int{x, y}], in, out[x] = next, append(in, plus(next)), append(out[x], plus(next))
				term, constant := f.ahead(a, b).times(1)
				f.m.AtLeast(name("follows", a, b), -constant, term, minus(next))
			}
			if f.shop.Instance.Levels > 1 && (x != y || len(group) == 1) {
				wrap := f.m.Binary(name("wrap", a, b))
				c.wrap[[2]int{x, y}], wraps, out[x] = wrap, append(wraps, plus(wrap)), append(out[x], plus(wrap))
			}
		}
		f.m.Equal(name("in", b), 1, in...)
		if len(wraps) > 1 {
			f.m.Equal(name("wraps", b), 0, wraps...)
		}
	}
	for x, terms := range out {
		if len(terms) > 0 {
			f.m.AtMost(name("out", group[x]), 1, terms...)
		}
	}
	f.m.AtMost(name("starts", group[0]), 1, firsts...)
	return c
}

// addSetups gives each operation of a group a time at which its setup begins. The machine must be free by then.
//
//	start[b] = ready[b] + sum over a of setup[a][b] next[a][b]
func (f *disjunctive) addSetups(g int, group []int) {
	if f.chains[g] == nil {
		f.chains[g] = f.newChain(group, f.name)
	}
	c, laterLevel := f.chains[g], f.shop.Instance.Levels > 1 && g >= len(f.shop.OnMachine)
	for y, b := range group {
		f.ready[b] = f.m.Time(f.name("ready", b), 0, f.m.Columns[f.start[b]].Upper)
		terms := []milp.Term{minus(f.start[b]), plus(f.ready[b])}
		if !laterLevel {
			terms = append(terms, milp.Term{Coef: f.shop.Setup(jobshop.Start, b), Var: c.next[[2]int{jobshop.Start, y}]})
		}
		for x, a := range group {
			if x != y {
				terms = append(terms, milp.Term{Coef: f.shop.Setup(a, b), Var: c.next[[2]int{x, y}]})
			}
			if wrap, wraps := c.wrap[[2]int{x, y}]; wraps && laterLevel {
				terms = append(terms, milp.Term{Coef: f.shop.Setup(a, b), Var: wrap})
			}
		}
		f.m.Equal(f.name("setup", b), 0, terms...)
	}
}

// pointSetups sets the columns of group g, given its operations in order.
func (f *disjunctive) pointSetups(g int, order []int, values []int64) {
	c, place := f.chains[g], func(a int) int { return slices.Index(f.groups[g], a) }
	if wrap, wraps := c.wrap[[2]int{place(order[len(order)-1]), place(order[0])}]; wraps {
		values[wrap] = 1
	}
	for k, b := range order {
		a := jobshop.Start
		if k > 0 {
			a = order[k-1]
		}
		values[c.next[[2]int{place(a), place(b)}]] = 1 // Start has no place, and so stays what it is
		if k == 0 && f.shop.Instance.Levels > 1 && g >= len(f.shop.OnMachine) {
			a = order[len(order)-1]
		}
		values[f.ready[b]] = values[f.start[b]] - f.shop.Setup(a, b)
	}
}

// free visits all binaries. The orders that stay fixed decide most of them.
func (c *chain) free(visit func(milp.Var)) {
	for _, binaries := range []map[[2]int]milp.Var{c.next, c.wrap} {
		for _, binary := range binaries {
			visit(binary)
		}
	}
}
