package cli

import (
	"io"

	"github.com/shopgap/shopgap/format"
	"github.com/shopgap/shopgap/internal/data/diagnosis"
	"github.com/shopgap/shopgap/shop"
)

const checkFormat = "shopgap-check/1"

// scheduleVerdict is what check says of a schedule or an order.
type scheduleVerdict struct {
	inst   *shop.Instance
	answer *format.Answer
	// search has the bound and the best schedule. It is nil if the answer has violations.
	search   *shop.Result
	warnings []string
}

// result joins the checked schedule with the bound of the search.
func (v scheduleVerdict) result() *shop.Result {
	result := *v.search
	result.Schedule, result.Objective, result.FoundBy = v.answer.Schedule, v.answer.Objective, "start"
	result.Improvements, result.Warnings = nil, v.warnings
	return &result
}

func (v scheduleVerdict) explanation() explanation {
	if len(v.answer.Violations) == 0 {
		return explanation{}
	}
	d := diagnosis.Of(v.inst, v.answer.Stated, v.answer.Claim)
	return explanation{v.inst, d.Cause(), d.Departure(), d.True}
}

func (v scheduleVerdict) writeText(w io.Writer) error {
	var text labelled
	row := func(label, value string) { text.row(label, "%s", value) }
	text.WriteString(whatWasRead(v.inst) + "\n")
	row("read as", v.answer.Reading)
	switch {
	case v.search == nil:
		row("status", "not valid")
	case v.result().Optimal():
		row("status", "valid and optimal")
	default:
		row("status", "valid")
	}
	if v.answer.Schedule != nil {
		row(v.inst.Objective.Label(), v.inst.FormatTime(v.answer.Objective))
	}
	for _, violation := range v.answer.Violations {
		row("violation", violation.Message)
	}
	text.explanation(v.explanation())
	if s := v.search; s != nil {
		row("lower bound", v.inst.FormatTime(s.LowerBound)+"  "+provedBy(s.ProvedBy, s.Basis))
		row("gap", percent(v.result().Gap()))
		best := v.inst.FormatTime(s.Objective) + "  found by " + s.FoundBy
		if s.Objective < v.answer.Objective && s.Optimal() {
			row("optimum", best)
		} else if s.Objective < v.answer.Objective {
			row("better", best)
		}
	}
	_, err := io.WriteString(w, text.String())
	return err
}

type verdictJSON struct {
	Format     string          `json:"format"`
	Valid      bool            `json:"valid"`
	ReadAs     string          `json:"read_as"`
	Objective  *jsonNumber     `json:"objective"`
	LowerBound *jsonNumber     `json:"lower_bound"`
	Gap        *float64        `json:"gap"`
	BestFound  *jsonNumber     `json:"best_found"`
	Violations []violationJSON `json:"violations"`
	Warnings   []string        `json:"warnings"`
	explanationJSON
}

type violationJSON struct {
	Rule    shop.Rule   `json:"rule"`
	Jobs    []string    `json:"jobs"`
	Machine *string     `json:"machine"`
	Time    *jsonNumber `json:"time"`
	Message string      `json:"message"`
}

func (v scheduleVerdict) json() verdictJSON {
	exact := func(t int64) *jsonNumber { return new(exactTime(v.inst, t)) }
	out := verdictJSON{
		Format: checkFormat, Valid: v.search != nil, ReadAs: v.answer.Reading,
		Violations: []violationJSON{}, Warnings: append([]string{}, v.warnings...), explanationJSON: v.explanation().json(),
	}
	if v.answer.Schedule != nil {
		out.Objective = exact(v.answer.Objective)
	}
	if v.search != nil {
		out.LowerBound, out.Gap, out.BestFound = exact(v.search.LowerBound), new(v.result().Gap()), exact(v.search.Objective)
	}
	for _, violation := range v.answer.Violations {
		entry := violationJSON{Rule: violation.Rule, Jobs: []string{}, Message: violation.Message}
		for _, j := range violation.Jobs {
			entry.Jobs = append(entry.Jobs, v.inst.Jobs[j].Name)
		}
		if violation.Machine >= 0 {
			entry.Machine, entry.Time = &v.inst.Machines[violation.Machine].Name, exact(violation.Time)
		}
		out.Violations = append(out.Violations, entry)
	}
	return out
}
