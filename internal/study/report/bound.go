package report

import (
	"context"
	"fmt"

	"github.com/shopgap/shopgap/hybrid"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/internal/study/experiment"
)

// Bounding says how a report searches for bounds of its own.
type Bounding struct {
	Budget experiment.Budget
	// Again searches on the variants that have a bound too, unless their optimum is known.
	Again   bool
	Options hybrid.Options
	// Progress hears of each search before it begins.
	Progress func(done, total int)
}

// ownSearch is what the method paragraph says of Bound.
type ownSearch struct {
	budget            experiment.Budget
	variants, threads int
	interrupted       bool
}

// Bound runs the hybrid on each variant that needs a bound, from the best schedule that a table
// gave. Once ctx ends, the rest get only the quick bounds.
func (s *Study) Bound(ctx context.Context, b Bounding) error {
	used := map[*experiment.Variant]bool{}
	for k := range s.runs {
		used[s.runs[k].Variant] = true
	}
	open := filter(s.variants, func(v *experiment.Variant) bool {
		hasBound, inFolder := v.Bound.By != "", s.variantFolders[v] != nil
		return used[v] && (!hasBound || !v.Proved() && (b.Again || !inFolder))
	})
	for done, v := range open {
		b.Progress(done, len(open))
		inst, err := s.instance(v)
		if err != nil {
			return err
		}
		options := b.Options
		if options.TimeLimit, err = b.Budget.For(v); err != nil {
			return search.Usagef("--bound-time %w", err)
		}
		options.Start = s.starts[v]
		result, err := hybrid.Solve(ctx, inst, options)
		if err != nil {
			return fmt.Errorf("%s: %w", v, err)
		}
		s.searches[v] = append(s.searches[v], &experiment.Run{Variant: v, Objective: result.Objective, Curve: experiment.NewCurve(result.Improvements)})
		v.Raise(experiment.Bound{Value: result.LowerBound, By: result.ProvedBy, Basis: result.Basis})
		v.Found(result.Objective)
		s.searched = ownSearch{b.Budget, done + 1, result.Settings.Threads, ctx.Err() != nil}
	}
	return s.dropMisreadColumns()
}
