package choice

import (
	"context"
	"slices"

	"github.com/shopgap/shopgap/internal/jobshop/lcg"
)

// Solver is a model with its solver.
type Solver struct {
	*lcg.Solver
	Model *Model
}

// NewSolver returns a solver whose model is yet to be built.
func NewSolver(s *Shop) Solver {
	solver := lcg.New()
	return Solver{solver, NewModel(s, solver)}
}

// Build replaces the model.
func (s Solver) Build(ctx context.Context, d Demand) error {
	s.Reset()
	err := s.Model.Build(ctx, d)
	if d.Plan != nil {
		s.Guide(d.Plan)
	}
	return err
}

// Guide makes the search try the choices of a plan first.
func (s Solver) Guide(plan *Plan) {
	for _, b := range s.Model.Booleans {
		s.Prefer(b.Is.Equals(s.Model.shop.Holds(plan, b)))
	}
}

// Holds reports whether a plan makes a boolean true. It is exact for the kinds On and Before, and a guess for the others.
func (s *Shop) Holds(plan *Plan, b Boolean) bool {
	u, v := int(b.A), int(b.B)
	switch b.Kind {
	case On:
		return s.lineIn(plan, u) == int(b.Line)
	case Before:
		return s.meet(plan, u, v) && s.compareUnits(plan, u, v) < 0
	case gone:
		return plan.Start[u+1] <= plan.Leave[v] && s.meet(plan, s.Unit(u), s.Unit(v)) && plan.Rank[u] <= plan.Rank[v]
	default:
		return false
	}
}

// Solution returns the plan that the solver holds after a search that ended Solved.
func (s Solver) Solution() *Plan {
	m, view := s.Model, s.Model.shop
	plan := &Plan{Factory: make([]int, len(view.Costs))}
	ends := make([]int64, len(view.Costs))
	for a, op := range view.Ops {
		option := slices.IndexFunc(m.on[view.Unit(a)], s.IsTrue)
		if view.Distributed {
			plan.Factory[op.Job], option = option, 0
		}
		plan.Machine = append(plan.Machine, op.Options[option].Machine)
		plan.Start, plan.Leave = append(plan.Start, s.Lower(m.start[a])), append(plan.Leave, s.Lower(m.leave[a]))
		ends[op.Job] = max(ends[op.Job], plan.Start[a]+op.Options[option].Duration)
	}
	plan.sort(func(a int) int64 {
		if m.rank[a] == unranked {
			return 0
		}
		return s.Lower(m.rank[a])
	})
	plan.Value = view.Instance.ValueOf(func(j int) int64 { return ends[j] })
	return plan
}
