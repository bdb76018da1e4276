package hybrid

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/shopgap/shopgap/internal/data/wholefile"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/internal/search/proof"
	"github.com/shopgap/shopgap/shop"
)

// Evidence is what a search leaves behind for a proof of its lower bound.
type Evidence struct {
	board  *search.Board
	result *shop.Result
}

// SolveWithEvidence is Solve for a caller that wants a proof. It leaves out the one search whose bounds have none.
func SolveWithEvidence(ctx context.Context, inst *shop.Instance, options Options) (*shop.Result, *Evidence, error) {
	return solve(ctx, inst, options, true)
}

// SaveProof writes a proof of the result's LowerBound, which certificate.Verify checks. It may
// repeat the last part of the search, and has no time limit but ctx. The file is replaced whole or not at all.
//
// If that bound has no proof, or ctx ends first, it proves the highest bound that it can, and
// adds a warning to the result. Either way it sets the result's CertifiedBound to what the file proves.
func (e *Evidence) SaveProof(ctx context.Context, path string) error {
	inst, result := e.board.Instance, e.result
	reason := result.ProvedBy + " writes no proof, or none that is small enough for the checker"
	if result.Basis == shop.FloatingPoint {
		reason = "a MILP solver's bound has no proof"
	}
	for _, bound := range e.board.Provable() {
		err := wholefile.Stream(path, 0o666, func(file io.Writer) error { return proof.Write(ctx, file, inst, bound.Value, bound.Proof) })
		switch _, unwritten := errors.AsType[wholefile.Error](err); {
		case err == nil:
			result.CertifiedBound = bound.Value
			if bound.Value < result.LowerBound {
				result.Warnings = append(result.Warnings, fmt.Sprintf("the proof is of %s, not of the lower bound %s: %s",
					inst.FormatTime(bound.Value), inst.FormatTime(result.LowerBound), reason))
			}
			return nil
		case unwritten || errors.Is(err, ErrFault):
			return err
		case bound.Value < result.LowerBound:
		case ctx.Err() != nil:
			reason = "writing that proof was interrupted"
		default:
			reason = fmt.Sprintf("the proof by %s was given up: %v", bound.Name, err)
		}
	}
	return errors.Join(errors.New("no bound has a proof"), inst.Supported("a proof", search.FlowShops|search.JobShops))
}
