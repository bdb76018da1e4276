package format

import (
	"io"
	"math"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/shopgap/shopgap/internal/data/version"
	"github.com/shopgap/shopgap/shop"
)

const resultFormat = "shopgap-result/1"

type problemJSON struct {
	Name      string         `json:"name"`
	Hash      string         `json:"hash"`
	Shop      shop.Kind      `json:"shop"`
	Objective shop.Objective `json:"objective"`
	Jobs      int            `json:"jobs"`
	Machines  int            `json:"machines"`
	Levels    int            `json:"levels"`
}

type optionsJSON struct {
	Method     string             `json:"method"`
	TimeLimit  float64            `json:"time_limit"`
	Threads    int                `json:"threads"`
	Seed       uint64             `json:"seed"`
	Iterations int                `json:"iterations"`
	Params     map[string]float64 `json:"params"`
	Kernel     string             `json:"kernel"`
}

type versionsJSON struct {
	Shopgap  string `json:"shopgap"`
	Go       string `json:"go"`
	Platform string `json:"platform"`
}

type milpJSON struct {
	Solver            string   `json:"solver"`
	Version           string   `json:"version"`
	Model             string   `json:"model"`
	Rows              int      `json:"rows"`
	Columns           int      `json:"columns"`
	Nodes             int64    `json:"nodes"`
	LPBound           *float64 `json:"lp_bound"`
	Objective         *number  `json:"objective"`
	LowerBound        *number  `json:"lower_bound"`
	Cold              bool     `json:"cold"`
	WarmStartAccepted bool     `json:"warm_start_accepted"`
	LPPartial         bool     `json:"lp_partial"`
	Status            string   `json:"status"`
	Seconds           float64  `json:"seconds"`
}

type improvementJSON struct {
	Seconds    float64 `json:"seconds"`
	Objective  number  `json:"objective"`
	LowerBound number  `json:"lower_bound"`
	By         string  `json:"by"`
}

// WriteResult writes a result for inst as result JSON, in the user's unit, with the whole
// instance in it. Its schedule must pass inst.Check.
func WriteResult(w io.Writer, inst *shop.Instance, result *shop.Result) error {
	var problem strings.Builder
	if err := WriteInstance(&problem, inst); err != nil {
		return err
	}
	exact := func(t int64) number { return number(inst.FormatTime(t)) }
	status := "feasible"
	if result.Optimal() {
		status = "optimal"
	}
	out := newObjectWriter(w)
	field(out, "format", resultFormat)
	field(out, "status", status)
	field(out, "objective", exact(result.Objective))
	field(out, "lower_bound", exact(result.LowerBound))
	field(out, "gap", result.Gap())
	field(out, "seconds", seconds(result.Elapsed))
	writeProvenance(out, inst, result)
	rows(out, "improvements", len(result.Improvements), func(k int) improvementJSON {
		i := result.Improvements[k]
		return improvementJSON{seconds(i.Elapsed), exact(i.Objective), exact(i.LowerBound), i.By}
	})
	if inst.Shop == shop.FlowShop {
		var orders [][]string
		for f, order := range inst.FactoryOrders(result.Schedule) {
			orders = append(orders, []string{})
			for _, j := range order {
				orders[f] = append(orders[f], inst.Jobs[j].Name)
			}
		}
		field(out, "sequence", slices.Concat(orders...))
		if inst.Factories > 1 {
			field(out, "factory_orders", orders)
		}
	}
	writeOperations(out, inst, result.Schedule)
	out.key("problem")
	out.text(strings.ReplaceAll(strings.TrimSpace(problem.String()), "\n", "\n "))
	return out.close()
}

// writeOperations spells its rows out, which is several times faster than reflection, and
// there may be a million.
func writeOperations(out *objectWriter, inst *shop.Instance, schedule *shop.Schedule) {
	machines := make([]string, len(inst.Machines))
	for i, machine := range inst.Machines {
		machines[i] = quote(machine.Name)
	}
	out.key("operations")
	separator, flexible := "[", inst.Features()&shop.FeatureOptions != 0
	for j, job := range inst.Jobs {
		name, factory := quote(job.Name), ""
		if inst.Factories > 1 {
			factory = `, "factory": ` + strconv.Itoa(schedule.Factories[j]+1)
		}
		for k, span := range schedule.Times[j] {
			machine := job.Operations[k].Machine
			if flexible {
				machine = schedule.Machines[j][k]
			}
			out.text(separator, "\n  {\"job\": ", name, `, "step": `, strconv.Itoa(k+1), `, "machine": `, machines[machine], factory,
				`, "start": `, inst.FormatTime(span.Start), `, "end": `, inst.FormatTime(span.End), `, "leave": `, inst.FormatTime(span.Leave), "}")
			separator = ","
		}
	}
	out.text("\n ]")
}

// writeProvenance writes how the result came about.
func writeProvenance(out *objectWriter, inst *shop.Instance, result *shop.Result) {
	field(out, "found_by", result.FoundBy)
	field(out, "proved_by", result.ProvedBy)
	field(out, "bound_basis", result.Basis)
	field(out, "certified_bound", number(inst.FormatTime(result.CertifiedBound)))
	field(out, "interrupted", result.Interrupted)
	field(out, "warnings", result.Warnings)
	field(out, "instance", problemJSON{inst.Name, inst.Hash(), inst.Shop, inst.Objective, len(inst.Jobs), len(inst.Machines), inst.Levels})
	s := result.Settings
	field(out, "options", optionsJSON{s.Method, seconds(s.TimeLimit), s.Threads, s.Seed, s.Iterations, s.Params, s.Kernel})
	field(out, "versions", versionsJSON{version.String(), runtime.Version(), runtime.GOOS + "/" + runtime.GOARCH})
	if result.MILP != nil {
		field(out, "milp", newMILPJSON(inst, result.MILP))
	}
}

func newMILPJSON(inst *shop.Instance, m *shop.MILPReport) milpJSON {
	exact := func(t *int64) *number {
		if t == nil {
			return nil
		}
		return new(number(inst.FormatTime(*t)))
	}
	var lp *float64
	if m.LPBound != nil {
		lp = new(*m.LPBound / math.Pow10(inst.Decimals))
	}
	return milpJSON{m.Solver, m.Version, m.Model, m.Rows, m.Columns, m.Nodes, lp, exact(m.Objective), exact(m.LowerBound), m.Cold, m.WarmStartAccepted,
		m.LPPartial, string(m.Status), seconds(m.Elapsed)}
}

func seconds(d time.Duration) float64 { return float64(d.Microseconds()) / 1e6 }
