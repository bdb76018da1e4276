package lcg

import (
	"cmp"
	"slices"
)

// ID names a nogood that has been recorded. The zero ID is a fact of the model itself.
type ID int32

// Rule is the kind of constraint that makes a deduction.
type Rule uint8

// The rules, with the fields of a Step that each uses.
const (
	ByList   Rule = iota // Facts: a propagator's or an implication's premises, and last its conclusion if it has one
	ByEdge               // Path: the two ends of an edge; Always if it has no condition
	ByCycle              // Path: the variables on a cycle of edges
	ByClause             // Clause
	BySum
)

// Step names a constraint. Whoever applies it in full deduces at least what the solver did.
type Step struct {
	Rule   Rule
	Always bool
	Clause ID
	// Constraint counts, from 0, the calls that add anything but an edge or an implication. It is for ByList and BySum.
	Constraint int
	Path       []Var
	Facts      []Lit
}

// Recorder takes each nogood that a solver derives: facts that cannot all hold. From those, and the
// opposites of the earlier nogoods of one fact in units, the steps lead to a conflict. It returns
// the nogood's ID, and must not keep the slices.
type Recorder func(nogood []Lit, steps []Step, units []ID) ID

// proofLog is the state of a solver that records its nogoods.
type proofLog struct {
	record Recorder
	// roots has the ID of each event at the root, as far as they are recorded.
	roots []ID
	// refutation is the ID of the empty nogood.
	refutation ID
	// failed is the event that could not be set, or cycle the views of a cycle, if the conflict came so.
	failed event
	cycle  []Var
	// The analysis at hand has replaced these events by their reasons, and found that these follow from the nogood.
	expanded, implied []use

	// By view: the bound that the nogood assumes, and that which a later step needs.
	assumed, wanted []int64
	nogood, facts   []Lit
	path            []Var
	steps           []Step
	units           []ID
}

// use is an event, and as much of its bound as was needed.
type use struct {
	at   int32
	need int64
}

const unbounded = -1 << 63

// Record has the solver pass its nogoods to record, until the next Reset. The model must be complete,
// and not yet searched. Solvers that have joined one Exchange must share their IDs.
func (s *Solver) Record(record Recorder) {
	free := slices.Repeat([]int64{unbounded}, len(s.views))
	s.log = &proofLog{record: record, assumed: free, wanted: slices.Clone(free)}
}

// Refutation returns the empty nogood of a refuted model. It is zero if the variables' ranges were empty from the start.
func (s *Solver) Refutation() ID { return s.log.refutation }

// recordRoots gives each new event at the root a nogood.
func (s *Solver) recordRoots() {
	g := s.log
	for at := int32(len(g.roots)); int(at) < len(s.trail) && s.trail[at].level == 0; at++ {
		e := &s.trail[at]
		id := ID(e.a)
		if e.kind != decided {
			g.begin()
			s.addStep(e, at, e.Bound)
			id = g.record(append(g.nogood, e.Not()), g.steps, g.units)
		}
		g.roots = append(g.roots, id)
	}
}

func (g *proofLog) begin() {
	g.nogood, g.facts, g.path, g.steps, g.units = g.nogood[:0], g.facts[:0], g.path[:0], g.steps[:0], g.units[:0]
}

// recordLearned records the clause that the analysis has made of the conflict, before the trail is undone.
// It goes backwards through the events that the analysis used, and keeps those that a later step needs.
func (s *Solver) recordLearned(clause []Lit) ID {
	g := s.log
	if g == nil {
		return 0
	}
	s.recordRoots()
	g.begin()
	for _, l := range clause {
		g.nogood, g.assumed[l.Var.Neg()] = append(g.nogood, l.Not()), l.Not().Bound
	}
	s.addConflict()
	slices.SortFunc(g.expanded, func(a, b use) int { return cmp.Compare(a.at, b.at) })
	for _, uses := range [...][]use{g.expanded, g.implied} {
		for _, u := range slices.Backward(uses) {
			e := &s.trail[u.at]
			if wanted := g.wanted[e.Var]; wanted != unbounded && wanted <= u.need {
				g.wanted[e.Var] = unbounded
				s.addStep(e, u.at, u.need)
			}
		}
	}
	for _, l := range g.nogood {
		g.assumed[l.Var] = unbounded
	}
	slices.Reverse(g.steps)
	slices.Sort(g.units)
	return g.record(g.nogood, g.steps, slices.Compact(g.units))
}

func (s *Solver) addConflict() {
	g := s.log
	switch {
	case len(g.cycle) > 0:
		if g.cycle[0]&1 == 0 {
			slices.Reverse(g.cycle)
		}
		for _, v := range g.cycle {
			g.path = append(g.path, v&^1)
		}
		g.steps = append(g.steps, Step{Rule: ByCycle, Path: g.path})
	case g.failed.kind != decided:
		g.facts = append(append(g.facts, s.conflict[1:]...), g.failed.Lit)
		g.steps = append(g.steps, s.describe(&g.failed, g.facts))
	default:
		g.steps = append(g.steps, Step{Rule: ByList, Constraint: int(s.source) - 1, Facts: s.conflict})
	}
	s.want(s.conflict)
}

// addStep adds the step of an event, and asks for its premises.
func (s *Solver) addStep(e *event, at int32, need int64) {
	g, start := s.log, len(s.log.facts)
	g.facts = s.explain(g.facts, e, at, need)
	s.want(g.facts[start:])
	g.facts = append(g.facts, e.Lit)
	g.steps = append(g.steps, s.describe(e, g.facts[start:]))
}

func (s *Solver) describe(e *event, facts []Lit) Step {
	g, from, to := s.log, Var(e.a), e.Var
	switch e.kind {
	case byClause:
		return Step{Rule: ByClause, Clause: s.clauses.headers[e.a].id}
	case bySum:
		return Step{Rule: BySum, Constraint: int(s.sums[e.a].source) - 1}
	case byTooLate:
		to = Var(e.b).Neg()
		fallthrough
	case byEdge:
		if from&1 == 1 {
			from, to = to.Neg(), from.Neg()
		}
		g.path = append(g.path, from, to)
		return Step{Rule: ByEdge, Always: e.kind == byEdge && Bool(e.b) == True, Path: g.path[len(g.path)-2:]}
	default:
		return Step{Rule: ByList, Constraint: int(e.c) - 1, Facts: facts}
	}
}

// want asks for facts: of the root, or else of the nogood or of an earlier step.
func (s *Solver) want(facts []Lit) {
	g := s.log
	for _, l := range facts {
		if g.assumed[l.Var] >= l.Bound {
			continue
		}
		switch at := s.origin(l); {
		case at == none:
		case s.trail[at].level > 0:
			g.wanted[l.Var] = max(g.wanted[l.Var], l.Bound)
		case g.roots[at] != 0:
			g.units = append(g.units, g.roots[at])
		}
	}
}

// forget clears what was noted of a conflict and its analysis.
func (g *proofLog) forget() {
	if g != nil {
		g.failed.kind, g.cycle, g.expanded, g.implied = decided, g.cycle[:0], g.expanded[:0], g.implied[:0]
	}
}

// noteCycle notes the views from an event back to the one that was about to rise again.
func (s *Solver) noteCycle(at int32, start Var) {
	for g := s.log; g != nil; at = s.trail[at].c {
		g.cycle = append(g.cycle, s.trail[at].Var)
		if s.trail[at].Var == start {
			return
		}
	}
}

// shorten drops the literals of a clause that fail at the root. It returns the others, and their ID.
func (s *Solver) shorten(lits []Lit, id ID) ([]Lit, ID) {
	if g := s.log; g != nil && slices.ContainsFunc(lits, s.fails) {
		s.recordRoots()
		g.begin()
		for _, l := range lits {
			if s.fails(l) {
				g.facts = append(g.facts, l.Not())
			} else {
				g.nogood = append(g.nogood, l.Not())
			}
		}
		s.want(g.facts)
		id = g.record(g.nogood, append(g.steps, Step{Rule: ByClause, Clause: id}), g.units)
	}
	return slices.DeleteFunc(lits, s.fails), id
}

func (s *Solver) refute(id ID) {
	if s.log != nil && !s.refuted {
		s.log.refutation = id
	}
	s.refuted = true
}
