package lcg

// Term is Rate for each unit by which an integer is above Origin, for up to Span units.
type Term struct {
	Var                Var
	Origin, Rate, Span int64
}

func (t *Term) at(x int64) int64 { return t.Rate * min(max(x-t.Origin, 0), t.Span) }

// sum keeps some terms together at or below a total.
type sum struct {
	index, source int32
	terms         []Term
	total         Var
	// bounds is scratch, by term.
	bounds []Lit
}

// AddSum requires the terms to add up to at most total. It keeps the slice. The variables must be distinct. Unless
// other constraints imply the sum, none may be a negative, so that lower bounds stay a solution.
func (s *Solver) AddSum(terms []Term, total Var) {
	s.constraints++
	p, views := &sum{index: int32(len(s.sums)), source: s.constraints, terms: terms, total: total}, []Var{total.Neg()}
	for _, t := range terms {
		views = append(views, t.Var)
	}
	s.sums = append(s.sums, p)
	s.post(p, quick, views)
}

func (p *sum) propagate(s *Solver) bool {
	s.alarm.work += len(p.terms)
	least := Lit{Var: p.total}
	for k := range p.terms {
		least.Bound += p.terms[k].at(s.lower[p.terms[k].Var])
	}
	if !s.holds(least) && !s.set(least, bySum, reason{a: p.index}) {
		return false
	}
	slack := s.Upper(p.total) - least.Bound
	for k := range p.terms {
		t := &p.terms[k]
		if most := t.at(s.lower[t.Var]) + slack; t.at(s.Upper(t.Var)) > most {
			s.set(AtMost(t.Var, t.Origin+most/t.Rate), bySum, reason{a: p.index})
		}
	}
	return true
}

// explain gives the other views' bounds as they were at the event. Where less is needed than
// was deduced, it goes back to older bounds while the difference lasts.
func (p *sum) explain(s *Solver, out []Lit, e *event, place int32, need int64) []Lit {
	// The opposite of the conclusion would put the terms above the total by more than spare.
	spare, most := -need, Lit{p.total.Neg(), 1 - need}
	if e.Var != p.total {
		most.Bound = s.before(most.Var, place)
		spare = most.Bound - 1
	}
	p.bounds = p.bounds[:0]
	for k := range p.terms {
		t := &p.terms[k]
		bound := 1 - need
		if t.Var != e.Var.Neg() {
			bound = s.before(t.Var, place)
		}
		p.bounds, spare = append(p.bounds, Lit{t.Var, bound}), spare+t.at(bound)
	}
	if e.Var != p.total {
		out = append(out, s.weaken(most, &spare, func(x int64) int64 { return x }))
	}
	for k, l := range p.bounds {
		if t := &p.terms[k]; l.Var != e.Var.Neg() {
			l = s.weaken(l, &spare, t.at)
			if t.at(l.Bound) > 0 {
				out = append(out, Lit{l.Var, t.Origin + min(l.Bound-t.Origin, t.Span)})
			}
		}
	}
	return out
}

// before returns the bound of a view before the event at a place in the trail.
func (s *Solver) before(v Var, place int32) int64 {
	bound := s.lower[v]
	for at := s.views[v].latest; at >= place; at = s.trail[at].previous {
		bound = s.trail[at].old
	}
	return bound
}

// weaken goes back from a bound that a view has had to its older ones, and takes the value that is lost from spare.
func (s *Solver) weaken(l Lit, spare *int64, value func(int64) int64) Lit {
	for at := s.origin(l); at != none && s.trail[at].level > 0; at = s.trail[at].previous {
		lost := value(l.Bound) - value(s.trail[at].old)
		if lost > *spare {
			break
		}
		*spare, l.Bound = *spare-lost, s.trail[at].old
	}
	return l
}
