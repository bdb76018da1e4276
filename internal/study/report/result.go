package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/shopgap/shopgap/internal/render/document"
	"github.com/shopgap/shopgap/internal/render/gantt"
	"github.com/shopgap/shopgap/internal/render/picture"
	"github.com/shopgap/shopgap/internal/study/experiment"
	"github.com/shopgap/shopgap/shop"
)

// Gantt draws a result under a line that says what it is worth. The problem is described in a few words.
func Gantt(problem string, inst *shop.Instance, r *shop.Result) *picture.Picture {
	worth := objectiveName(inst.Objective) + " " + inst.FormatTime(r.Objective)
	switch {
	case r.Optimal():
		worth += ", optimal"
	case r.LowerBound > 0:
		worth += ", lower bound " + inst.FormatTime(r.LowerBound)
	}
	return gantt.Draw(problem+"; "+worth, inst, r.Schedule)
}

// OfResult reports one result: its figures, its Gantt chart if it can be drawn, the use of each
// machine, and its convergence. Its records are the operations.
func OfResult(problem string, inst *shop.Instance, r *shop.Result) *document.Document {
	d := &document.Document{Title: problem, Data: func() *document.Table { return operationsTable(inst, r.Schedule) }}
	schedule := document.Section{Title: "Schedule"}
	if err := gantt.Fits(inst); err != nil {
		schedule.Paragraphs = []string{"There is no chart: " + err.Error() + "."}
	} else {
		schedule.Figures = []*document.Figure{{Name: "gantt", Picture: Gantt(problem, inst, r)}}
	}
	routing := inst.Route(r.Schedule)
	result := document.Section{Title: "Result", Tables: []*document.Table{resultTable(inst, r), machinesTable(routing.Instance, routing.Schedule)}}
	if jobs := jobsTable(routing.Instance, routing.Schedule); jobs != nil {
		result.Tables = append(result.Tables, jobs)
	}
	if inst.Shop == shop.FlowShop && len(r.Schedule.Sequence) > 0 {
		for _, order := range JobOrders(inst, r.Schedule) {
			result.Paragraphs = append(result.Paragraphs, order.Label+": "+strings.Join(order.Jobs, ", "))
		}
	}
	if s := r.Settings; s.Method != "" {
		result.Paragraphs = append(result.Paragraphs, fmt.Sprintf("The method %s ran on %s (%s kernels), with seed %d and a time limit of %v.",
			s.Method, count(s.Threads, "thread"), s.Kernel, s.Seed, s.TimeLimit))
	}
	d.Sections = []document.Section{schedule, result}
	if len(r.Improvements) > 0 {
		figure := &document.Figure{Name: "convergence", Picture: progressChart(inst, r).Draw()}
		d.Sections = append(d.Sections, document.Section{Title: "Convergence", Figures: []*document.Figure{figure}})
	}
	return d
}

// JobOrder is the names of the jobs in their order, under a label such as "Sequence" or "Factory 2".
type JobOrder struct {
	Label string
	Jobs  []string
}

// JobOrders returns a flow shop's job order, or the order in each of its factories.
func JobOrders(inst *shop.Instance, schedule *shop.Schedule) (orders []JobOrder) {
	for f, jobs := range inst.FactoryOrders(schedule) {
		order := JobOrder{Label: "Sequence"}
		if inst.Factories > 1 {
			order.Label = fmt.Sprintf("Factory %d", f+1)
		}
		for _, j := range jobs {
			order.Jobs = append(order.Jobs, inst.Jobs[j].Name)
		}
		orders = append(orders, order)
	}
	return orders
}

func resultTable(inst *shop.Instance, r *shop.Result) *document.Table {
	status := "feasible"
	if r.Optimal() {
		status = "optimal"
	}
	t := &document.Table{
		Name: "result", Keys: 1, Caption: "The schedule and its bound. The gap is (objective - bound) / objective.",
		Columns: document.Columns("status", objectiveName(inst.Objective), "found by", "lower bound", "bound by", "gap %", "time s"),
		Rows: [][]document.Cell{{
			document.Text(status), document.Exact(inst.FormatTime(r.Objective)), document.Text(r.FoundBy), document.Exact(inst.FormatTime(r.LowerBound)),
			document.Text(experiment.Bound{By: r.ProvedBy, Basis: r.Basis}.Source()), percent(100 * r.Gap()), seconds(r.Elapsed.Seconds()),
		}},
	}
	if r.LowerBound == 0 && r.ProvedBy == "" {
		t.Caption, t.Columns, t.Rows[0] = "The schedule, which came without a bound.", t.Columns[:2], t.Rows[0][:2]
	}
	dropEmptyColumns(t)
	return t
}

func machinesTable(inst *shop.Instance, schedule *shop.Schedule) *document.Table {
	t := &document.Table{
		Name: "machines", Keys: 1, Caption: "Each machine's time until the last job ends, and the total waiting and most jobs in its buffer.",
		Columns: document.Columns("machine", "work", "setups", "blocked", "idle", "utilisation %", "waiting", "peak"),
	}
	var makespan int64
	for _, spans := range schedule.Times {
		makespan = max(makespan, spans[len(spans)-1].End)
	}
	time := func(t int64) document.Cell { return document.Exact(inst.FormatTime(t)) }
	for i, u := range gantt.Usages(inst, schedule) {
		var setups document.Cell
		if inst.Features()&shop.FeatureSetups != 0 {
			setups = time(u.Setup)
		}
		t.Rows = append(t.Rows, []document.Cell{
			document.Text(inst.Machines[i].Name), time(u.Work), setups, time(u.Blocked), time(makespan - u.Work - u.Setup - u.Blocked),
			document.Fixed(100*share(float64(u.Work), float64(makespan)), 1), time(u.Waiting), document.Count(u.Peak),
		})
	}
	dropEmptyColumns(t)
	return t
}

// jobsTable has each job's dates beside its end. It is nil if there are none.
func jobsTable(inst *shop.Instance, schedule *shop.Schedule) *document.Table {
	if !slices.ContainsFunc(inst.Jobs, func(job shop.Job) bool { return job.Due != nil || job.Release > 0 }) {
		return nil
	}
	t := &document.Table{Name: "jobs", Keys: 1, Caption: "Each job's dates and its end.", Columns: document.Columns("job", "weight", "release", "end", "due", "tardiness")}
	time := func(t int64) document.Cell { return document.Exact(inst.FormatTime(t)) }
	for j, job := range inst.Jobs {
		end := schedule.Times[j][len(job.Operations)-1].End
		row := []document.Cell{document.Text(job.Name), {}, time(job.Release), time(end), {}, {}}
		if job.Weight != nil {
			row[1] = document.Count(int(*job.Weight))
		}
		if job.Due != nil {
			row[4], row[5] = time(*job.Due), time(max(0, end-*job.Due))
		}
		t.Rows = append(t.Rows, row)
	}
	dropEmptyColumns(t)
	return t
}

func operationsTable(inst *shop.Instance, schedule *shop.Schedule) *document.Table {
	t := &document.Table{Name: "operations", Columns: document.Columns("job", "step", "machine", "start", "end", "leave")}
	if inst.Factories > 1 {
		t.Columns = append(t.Columns, document.Columns("factory")...)
	}
	flexible := inst.Features()&shop.FeatureOptions != 0
	for j, job := range inst.Jobs {
		for k, span := range schedule.Times[j] {
			machine := job.Operations[k].Machine
			if flexible {
				machine = schedule.Machines[j][k]
			}
			row := []document.Cell{
				document.Text(job.Name), document.Count(k + 1), document.Text(inst.Machines[machine].Name),
				document.Exact(inst.FormatTime(span.Start)), document.Exact(inst.FormatTime(span.End)), document.Exact(inst.FormatTime(span.Leave)),
			}
			if inst.Factories > 1 {
				row = append(row, document.Count(schedule.Factories[j]+1))
			}
			t.Rows = append(t.Rows, row)
		}
	}
	return t
}

func progressChart(inst *shop.Instance, r *shop.Result) picture.Chart {
	unit := experiment.Variant{Decimals: inst.Decimals}
	bound, schedule := picture.Series{Name: "lower bound", Kind: picture.BoundSteps}, picture.Series{Name: "schedule", Kind: picture.Steps}
	end := shop.Improvement{Elapsed: r.Elapsed, Objective: r.Objective, LowerBound: r.LowerBound}
	seconds := earliest
	for _, i := range append(slices.Clone(r.Improvements), end) {
		seconds = max(seconds, i.Elapsed.Seconds())
		schedule.Samples = append(schedule.Samples, picture.Sample{X: seconds, Y: unit.Value(i.Objective)})
		if i.LowerBound > 0 || i == end {
			bound.Samples = append(bound.Samples, picture.Sample{X: seconds, Y: unit.Value(i.LowerBound)})
		}
	}
	return picture.Chart{
		Title: "The best schedule and the lower bound over time.", Series: []picture.Series{bound, schedule},
		X: picture.Axis{Title: "seconds", Logarithmic: true}, Y: picture.Axis{Title: objectiveName(inst.Objective)},
	}
}
