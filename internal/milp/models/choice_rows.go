package models

import (
	"slices"

	"github.com/shopgap/shopgap/internal/jobshop/lcg"
	"github.com/shopgap/shopgap/internal/milp"
)

// linear is a choice.Sink that makes rows. They wait until the columns have their names.
type linear struct {
	*milp.Model
	// objective is the total of a sum that is minimised in its place.
	objective lcg.Var
	// ranges and columns are by variable. The first is the constant True.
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

func (l *linear) integer(v lcg.Var) expression {
	value := only(l.columns[v/2])
	if limits := l.ranges[v/2]; limits[0] == limits[1] {
		value = expression{constant: limits[0]}
	}
	return expression{}.plus(1-2*int64(v&1), value)
}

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

func (l *linear) AddEdge(condition lcg.Bool, from, to lcg.Var, lag int64) {
	if bigM := lag + l.ranges[from/2][1] - l.ranges[to/2][0]; bigM > 0 {
		l.rows = append(l.rows, func() {
			l.require("after", expression{constant: -lag}.plus(1, l.integer(to)).plus(-1, l.integer(from)).plus(bigM, l.truth(condition.Not())))
		})
	}
}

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

// both returns the product of two booleans.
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

func (l *linear) AddUnless(premise lcg.Both, conclusion lcg.Bool, exceptions []lcg.Both) {
	l.rows = append(l.rows, func() {
		e := expression{constant: 1}.plus(1, l.truth(conclusion)).plus(-1, l.truth(premise[0])).plus(-1, l.truth(premise[1]))
		for _, exception := range exceptions {
			e = e.plus(1, l.both(exception))
		}
		l.require("setup", e)
	})
}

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

// charge adds a job's cost to the objective. Its span is 1, or is never passed.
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
