package models

import (
	"slices"

	"github.com/shopgap/shopgap/internal/jobshop/lcg"
	"github.com/shopgap/shopgap/internal/milp"
)

// linear is a choice.Sink that turns each constraint into rows. The rows are added later, by buildChoice,
// because the columns get their names only once the whole choice.Model is known.
//
// In package lcg, variable v has the index v/2, and an odd v stands for its negation.
type linear struct {
	*milp.Model
	// objective is the variable of the objective. If that is a sum, it gets no column, and its terms are minimised directly.
	objective lcg.Var
	// ranges has the bounds of each variable, and columns its column. The first variable is the constant True.
	ranges  [][2]int64
	columns []milp.Var
	rows    []func()
	// derived sets the values of the columns that stand for no variable.
	derived  []func(values []int64)
	products int
}

// expression is a linear expression.
type expression struct {
	terms    []milp.Term
	constant int64
}

// plus returns e + factor other. It may overwrite the terms of e.
func (e expression) plus(factor int64, other expression) expression {
	for _, term := range other.terms {
		if k := slices.IndexFunc(e.terms, func(own milp.Term) bool { return own.Var == term.Var }); k >= 0 {
			e.terms[k].Coef += factor * term.Coef
		} else {
			e.terms = append(e.terms, milp.Term{Coef: factor * term.Coef, Var: term.Var})
		}
	}
	e.constant += factor * other.constant
	return e
}

func (e expression) at(values []int64) int64 {
	for _, term := range e.terms {
		e.constant += term.Coef * values[term.Var]
	}
	return e.constant
}

func only(v milp.Var) expression { return expression{terms: []milp.Term{plus(v)}} }

// integer returns the value of a variable, which is a constant if its bounds meet.
func (l *linear) integer(v lcg.Var) expression {
	value := only(l.columns[v/2])
	if limits := l.ranges[v/2]; limits[0] == limits[1] {
		value = expression{constant: limits[0]}
	}
	return expression{}.plus(1-2*int64(v&1), value)
}

// truth returns x for a boolean, and 1 - x for its negation.
func (l *linear) truth(b lcg.Bool) expression {
	return expression{constant: int64(b & 1)}.plus(1, l.integer(lcg.Var(b)))
}

// require adds the row e >= 0, unless it has no variable.
func (l *linear) require(word string, e expression) {
	if slices.ContainsFunc(e.terms, func(term milp.Term) bool { return term.Coef != 0 }) {
		l.AtLeast(milp.N(word, l.Rows()), -e.constant, e.terms...)
	}
}

func (l *linear) NewInt(lower, upper int64) lcg.Var {
	l.ranges = append(l.ranges, [2]int64{lower, upper})
	return lcg.Var(2 * (len(l.ranges) - 1))
}

func (l *linear) NewBool(float64) lcg.Bool { return lcg.Bool(l.NewInt(0, 1)) }

// AddEdge states, with the least M that the bounds allow,
//
//	to >= from + lag - M (1 - condition)
func (l *linear) AddEdge(condition lcg.Bool, from, to lcg.Var, lag int64) {
	if bigM := lag + l.ranges[from/2][1] - l.ranges[to/2][0]; bigM > 0 {
		l.rows = append(l.rows, func() {
			l.require("after", expression{constant: -lag}.plus(1, l.integer(to)).plus(-1, l.integer(from)).plus(bigM, l.truth(condition.Not())))
		})
	}
}

// AddClause states
//
//	sum over b in clause of b >= 1
func (l *linear) AddClause(clause ...lcg.Bool) {
	clause = slices.Clone(clause)
	l.rows = append(l.rows, func() {
		e := expression{constant: -1}
		for _, b := range clause {
			e = e.plus(1, l.truth(b))
		}
		l.require("cover", e)
	})
}

// both returns the product z of two booleans x and y, and states
//
//	z >= x + y - 1,   z <= x,   z <= y
func (l *linear) both(two lcg.Both) expression {
	first, second := l.truth(two[0]), l.truth(two[1])
	if k := slices.Index(two[:], lcg.True); k >= 0 {
		return l.truth(two[1-k])
	}
	v := l.Continuous(milp.N("both", l.products), 0, 1)
	l.products++
	l.derived = append(l.derived, func(values []int64) { values[v] = first.at(values) * second.at(values) })
	l.require("and", expression{constant: 1}.plus(1, only(v)).plus(-1, first).plus(-1, second))
	l.require("and", expression{}.plus(1, first).plus(-1, only(v)))
	l.require("and", expression{}.plus(1, second).plus(-1, only(v)))
	return only(v)
}

// AddAtMost states, for n terms that are each a product of two booleans,
//
//	sum of terms <= most + (n - most) (1 - condition)
func (l *linear) AddAtMost(condition lcg.Bool, terms []lcg.Both, most int) {
	l.rows = append(l.rows, func() {
		if len(terms) <= most {
			return
		}
		e := expression{constant: int64(most)}.plus(int64(len(terms)-most), l.truth(condition.Not()))
		for _, term := range terms {
			e = e.plus(-1, l.both(term))
		}
		l.require("count", e)
	})
}

// AddUnless states, for exceptions that are each a product of two booleans,
//
//	conclusion + sum of exceptions >= premise[0] + premise[1] - 1
func (l *linear) AddUnless(premise lcg.Both, conclusion lcg.Bool, exceptions []lcg.Both) {
	l.rows = append(l.rows, func() {
		e := expression{constant: 1}.plus(1, l.truth(conclusion)).plus(-1, l.truth(premise[0])).plus(-1, l.truth(premise[1]))
		for _, exception := range exceptions {
			e = e.plus(1, l.both(exception))
		}
		l.require("setup", e)
	})
}

// AddSum adds the terms to the objective if total is the objective. Any other sum is a load:
//
//	total >= sum over terms of rate (variable - origin)
func (l *linear) AddSum(terms []lcg.Term, total lcg.Var) {
	l.rows = append(l.rows, func() {
		var e expression
		for k, term := range terms {
			if total == l.objective {
				l.charge(k, term)
			} else { // a load, whose terms are linear
				e = e.plus(-term.Rate, l.integer(term.Var)).plus(term.Rate, expression{constant: term.Origin})
			}
		}
		if total != l.objective {
			l.require("load", e.plus(1, l.integer(total)))
		}
	})
}

// charge adds a job's cost to the objective. A span of 1 counts tardy jobs, and any other span is never reached.
//
//	span 1:     minimise rate tardy[j],  M tardy[j] >= end[j] - origin
//	otherwise:  minimise rate cost[j],   cost[j] >= end[j] - origin,  cost[j] >= 0
func (l *linear) charge(job int, term lcg.Term) {
	most, above := max(l.ranges[term.Var/2][1]-term.Origin, 0), expression{constant: -term.Origin}.plus(1, l.integer(term.Var))
	var v milp.Var
	scale := int64(1)
	if term.Span == 1 {
		v, scale = l.Binary(milp.N("tardy", job)), most
	} else {
		v = l.Span(milp.N("cost", job), 0, most)
	}
	l.Minimise(term.Rate, v)
	l.derived = append(l.derived, func(values []int64) { values[v] = min(max(above.at(values), 0), term.Span) })
	l.require("due", expression{}.plus(scale, only(v)).plus(-1, above))
}

// AddMachine adds nothing, since the orders imply it.
func (*linear) AddMachine([]lcg.Task, [][]lcg.Bool, lcg.Strength) {}
