package cli

import (
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/shopgap/shopgap/internal/study/buffers"
	"github.com/shopgap/shopgap/shop"
)

const buffersFormat = "shopgap-buffers/1"

type pointJSON struct {
	// Buffer is null for unlimited buffers.
	Buffer     *int       `json:"buffer"`
	Objective  jsonNumber `json:"objective"`
	LowerBound jsonNumber `json:"lower_bound"`
}

type curveJSON struct {
	Format      string      `json:"format"`
	Smallest    *int        `json:"smallest"`
	AtLeast     int         `json:"at_least"`
	AtMost      *int        `json:"at_most"`
	Sweep       []pointJSON `json:"sweep"`
	Unlimited   pointJSON   `json:"unlimited"`
	Seconds     float64     `json:"seconds"`
	Interrupted bool        `json:"interrupted"`
}

func newCurveJSON(inst *shop.Instance, c *buffers.Curve) curveJSON {
	point := func(buffer *int, p buffers.Point) pointJSON {
		return pointJSON{buffer, exactTime(inst, p.Objective), exactTime(inst, p.LowerBound)}
	}
	out := curveJSON{
		Format: buffersFormat, AtLeast: c.Least, Unlimited: point(nil, c.Unlimited),
		Seconds: c.Result.Elapsed.Seconds(), Interrupted: c.Result.Interrupted,
	}
	for capacity, p := range c.Points {
		out.Sweep = append(out.Sweep, point(new(capacity), p))
	}
	if c.Enough() {
		out.AtMost = new(len(c.Points) - 1)
	}
	if capacity, proved := c.Smallest(); proved {
		out.Smallest = &capacity
	}
	return out
}

func curveText(inst *shop.Instance, c *buffers.Curve) string {
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', tabwriter.AlignRight)
	note(table, "buffer\t%s\tlower bound\tgap\t", inst.Objective.Label())
	row := func(buffer string, p buffers.Point) {
		gap := shop.Improvement{Objective: p.Objective, LowerBound: p.LowerBound}.Gap()
		note(table, "%s\t%s\t%s\t%s\t", buffer, inst.FormatTime(p.Objective), inst.FormatTime(p.LowerBound), percent(gap))
	}
	for capacity, p := range c.Points {
		row(strconv.Itoa(capacity), p)
	}
	row("unlimited", c.Unlimited)
	_ = table.Flush() // it writes to memory

	var rows labelled
	switch capacity, proved := c.Smallest(); {
	case proved:
		rows.row("smallest", "%d, proved: it loses nothing against unlimited buffers", capacity)
	case c.Enough():
		rows.row("smallest", "not proved: from %d to %d, which loses nothing", c.Least, len(c.Points)-1)
	default:
		rows.row("smallest", "not proved: at least %d; %d is enough for the best schedule found", c.Least, len(c.Points)-1)
	}
	addStudyTime(&rows, c.Result)
	return text.String() + rows.String()
}

func addStudyTime(rows *labelled, r *shop.Result) {
	ending := ""
	if r.Interrupted {
		ending = ", interrupted"
	}
	rows.row("time", "%.2f s on %s%s", r.Elapsed.Seconds(), plural(r.Settings.Threads, "thread"), ending)
}

type sharingJSON struct {
	Format      string     `json:"format"`
	Places      int        `json:"places"`
	Allocation  []int      `json:"allocation"`
	Objective   jsonNumber `json:"objective"`
	LowerBound  jsonNumber `json:"lower_bound"`
	Optimal     bool       `json:"optimal"`
	Seconds     float64    `json:"seconds"`
	Interrupted bool       `json:"interrupted"`
}

func newSharingJSON(inst *shop.Instance, places int, s *buffers.Sharing) sharingJSON {
	r := s.Result
	return sharingJSON{
		buffersFormat, places, s.Allocation, exactTime(inst, r.Objective), exactTime(inst, s.LowerBound),
		r.Objective == s.LowerBound, r.Elapsed.Seconds(), r.Interrupted,
	}
}

func sharingText(inst *shop.Instance, places int, s *buffers.Sharing) string {
	var rows labelled
	status, counts := "feasible", make([]string, len(s.Allocation))
	if s.Result.Objective == s.LowerBound {
		status = "optimal"
	}
	for i, count := range s.Allocation {
		counts[i] = strconv.Itoa(count)
	}
	rows.row("status", "%s", status)
	rows.row("allocation", "--buffer %s  uses %d of %s", strings.Join(counts, ","), s.Allocation.Total(), plural(places, "place"))
	rows.row(inst.Objective.Label(), "%s", inst.FormatTime(s.Result.Objective))
	rows.row("lower bound", "%s  for every allocation", inst.FormatTime(s.LowerBound))
	rows.row("gap", "%s", percent(shop.Improvement{Objective: s.Result.Objective, LowerBound: s.LowerBound}.Gap()))
	addStudyTime(&rows, s.Result)
	return rows.String()
}
