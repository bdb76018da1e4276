package experiment

import (
	"fmt"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"github.com/shopgap/shopgap/shop"
)

// Run is one finished run, good or failed.
type Run struct {
	Variant *Variant `json:"-"`
	// Method is nil for the search for a variant's bound.
	Method *Method `json:"-"`
	Host   *Host   `json:"-"`
	Seed   uint64  `json:"seed"`

	// Failure is nil for a run whose schedule passed the checker. Only then do Objective and Solution count.
	Failure   *Failure `json:"failure,omitzero"`
	Objective int64    `json:"objective"`
	// Bound is what this run proved itself. Gaps use Variant.Bound.
	Bound Bound `json:"bound,omitzero"`
	// Certifying is set if the run was asked for a proof.
	Certifying bool `json:"certifying,omitzero"`
	// TimeLimit is in seconds, as are the wall time and the processor time that the run took.
	TimeLimit  float64 `json:"time_limit"`
	Seconds    float64 `json:"seconds"`
	CPUSeconds float64 `json:"cpu_seconds"`
	// Solver is the name and version of the MILP solver, if one ran.
	Solver string `json:"solver,omitempty"`
	// MILP is nil for other methods, and in runs that an earlier version stored.
	MILP     *SolverFigures `json:"milp,omitzero"`
	Warnings []string       `json:"warnings,omitempty"`
	// Curve is empty for an outside heuristic without a {trace}.
	Curve    Curve    `json:"curve,omitempty"`
	Solution Solution `json:"solution,omitzero"`
}

// Failure says why a run has no schedule.
type Failure struct {
	// Kind is one of verify's kinds of fault, or "unsupported", "error" or Contradiction for a built-in method.
	Kind    string `json:"kind"`
	Message string `json:"message"`
}

// Contradiction is the kind of failure in which a bound exceeded a schedule within one run.
const Contradiction = "contradiction"

// Gap returns (objective - the variant's bound) / objective.
func (r *Run) Gap() float64 {
	return shop.Improvement{Objective: r.Objective, LowerBound: r.Variant.Bound.Value}.Gap()
}

// Point is the state of a run just after its schedule or its bound got better.
type Point struct {
	Seconds               float64
	Objective, LowerBound int64
}

// Curve is a run's improvements in order of time.
type Curve []Point

// maxCurve keeps a run small whose bound creeps up in thousands of steps.
const maxCurve = 200

// NewCurve keeps the first and the last improvement, and evenly spaced ones between them if there are many.
func NewCurve(improvements []shop.Improvement) Curve {
	curve := make(Curve, min(len(improvements), maxCurve))
	for k := range curve {
		i := improvements[k*(len(improvements)-1)/max(len(curve)-1, 1)]
		curve[k] = Point{float64(i.Elapsed.Microseconds()) / 1e6, i.Objective, i.LowerBound}
	}
	return curve
}

// MarshalJSONTo writes each point as [microseconds, objective, bound]. Curves are most of a folder.
func (c Curve) MarshalJSONTo(encoder *jsontext.Encoder) error {
	rows := make([][3]int64, len(c))
	for k, p := range c {
		rows[k] = [3]int64{int64(p.Seconds*1e6 + 0.5), p.Objective, p.LowerBound}
	}
	return json.MarshalEncode(encoder, rows)
}

// UnmarshalJSONFrom is the inverse of MarshalJSONTo.
func (c *Curve) UnmarshalJSONFrom(decoder *jsontext.Decoder) error {
	var rows [][3]int64
	if err := json.UnmarshalDecode(decoder, &rows); err != nil {
		return err
	}
	*c = make(Curve, len(rows))
	for k, row := range rows {
		(*c)[k] = Point{float64(row[0]) / 1e6, row[1], row[2]}
	}
	return nil
}

func (r *Run) String() string {
	if r.Method == nil {
		return fmt.Sprintf("%s, the search for the bound", r.Variant)
	}
	return fmt.Sprintf("%s, %s, seed %d", r.Variant, r.Method.Label, r.Seed)
}
