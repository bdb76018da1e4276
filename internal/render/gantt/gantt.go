// Package gantt draws a schedule: a row for each machine, and under it one for its buffer. If there are
// dates, each job has a row too.
//
// Shape carries the meaning, so that it survives greyscale: work is a tall filled bar, blocking a
// hatched one, a setup a thin grey one, and waiting a low bar in the buffer's row. Colour only helps to follow a job.
package gantt

import (
	"cmp"
	"fmt"
	"image/color"
	"math"
	"slices"

	"github.com/shopgap/shopgap/internal/render/picture"
	"github.com/shopgap/shopgap/shop"
)

// The largest schedule that is drawn.
const (
	maxOperations = 100_000
	maxMachines   = 200
)

// Lengths, in points.
const (
	barHeight    = 20.0
	rowGap       = 7.0
	placeHeight  = 7.5  // of a place in a buffer, while they are few
	bufferHeight = 30.0 // of the fullest buffer, when they are many
	thinnestBar  = 6.0  // below this, only the occupancy is drawn
	font         = 8.0
	smallFont    = 6.5
	tinyFont     = 5.0
	margin       = 8.0
	longestName  = 110.0
	narrowest    = 430.0
	widest       = 1500.0
	typicalBar   = 10.0
)

// Fits refuses an instance that is too large to draw, or has a rule that the chart would not show.
func Fits(inst *shop.Instance) error {
	const shown = shop.BasicFeatures | shop.FeatureCompletion | shop.FeatureTardiness | shop.FeatureTardyJobs | shop.FeatureMaxTardiness |
		shop.FeatureReleases | shop.FeatureWeights | shop.FeatureSetups | shop.FeatureNoIdle | shop.FeatureNoSwaps | shop.ChoiceFeatures
	if err := inst.Supported("a Gantt chart", shown); err != nil {
		return err
	}
	operations := 0
	for _, job := range inst.Jobs {
		operations += len(job.Operations)
	}
	if machines := len(inst.Machines) * max(inst.Factories, 1); operations > maxOperations || machines > maxMachines {
		return fmt.Errorf("a Gantt chart holds at most %d operations on %d machines, and this schedule has %d on %d",
			maxOperations, maxMachines, operations, machines)
	}
	return nil
}

type chart struct {
	*picture.Picture
	inst     *shop.Instance
	schedule *shop.Schedule
	usages   []Usage
	// tops has the upper edge of each machine's row.
	tops        []float64
	left, right float64
	// jobsTop is the upper edge of the rows of the jobs, which stand in the order byStart.
	jobsTop float64
	byStart []int
	// horizon is the time at the right edge, and place the height of one place in a buffer.
	makespan, horizon int64
	place             float64
	colours           []color.RGBA
}

// Draw draws a schedule of an instance that Fits, under a title of one line.
func Draw(title string, inst *shop.Instance, schedule *shop.Schedule) *picture.Picture {
	routing := inst.Route(schedule)
	inst, schedule = routing.Instance, routing.Schedule
	c := &chart{Picture: picture.New(title), inst: inst, schedule: schedule, usages: Usages(inst, schedule)}
	bottom := c.layOut()
	c.chooseColours()
	c.Label(c.left, margin+4, font+1, picture.Start, c.Shorten(title, font+1, c.right-c.left))
	// A band shows which machine a buffer belongs to.
	for i, top := range c.tops {
		c.Draw(picture.Style{Fill: picture.Grey(246)}, picture.Box(margin-3, top-1, c.right, top+barHeight+c.bufferRow(i)+1)[0]...)
	}
	c.drawTimeAxis(bottom)
	for i := range inst.Machines {
		c.Label(c.left-5, c.tops[i]+barHeight/2, font, picture.End, c.Shorten(inst.Machines[i].Name, font, longestName))
		c.drawBuffer(i)
	}
	c.drawOperations()
	if c.hasDates() {
		c.drawDates()
	}
	c.drawLegend(bottom + 36)
	return c.Picture
}

// layOut makes the chart wide enough for the typical operation to hold its job's name, and
// returns where the time axis lies.
func (c *chart) layOut() float64 {
	var durations []int64
	for _, spans := range c.schedule.Times {
		for _, span := range spans {
			c.makespan = max(c.makespan, span.Leave)
			if span.End > span.Start {
				durations = append(durations, span.End-span.Start)
			}
		}
	}
	c.horizon = max(1, c.makespan)
	width := narrowest
	if len(durations) > 0 {
		slices.Sort(durations)
		width = min(widest, max(narrowest, typicalBar*float64(c.horizon)/float64(durations[len(durations)/2])))
	}
	peak := slices.MaxFunc(c.usages, func(a, b Usage) int { return cmp.Compare(a.Peak, b.Peak) }).Peak
	c.place = min(placeHeight, bufferHeight/float64(max(1, peak)))
	y := margin + 18
	for i, machine := range c.inst.Machines {
		c.left = max(c.left, min(longestName, c.Measure(machine.Name, font)), c.Measure(c.bufferLabel(i), smallFont))
		c.tops = append(c.tops, y)
		y += barHeight + c.bufferRow(i) + rowGap
	}
	if c.hasDates() {
		for _, job := range c.inst.Jobs[:min(len(c.inst.Jobs), int(jobsHeight/tinyFont))] {
			c.left = max(c.left, min(longestName, c.Measure(job.Name, smallFont))+2)
		}
		c.jobsTop = y
		y += c.jobRow()*float64(len(c.inst.Jobs)) + rowGap
	}
	c.left += margin + 5
	c.right = c.left + width
	c.Width = c.right + margin + c.Measure(c.inst.FormatTime(c.makespan), font)/2
	c.Height = y + 48
	return y
}

// chooseColours deals light colours in the order in which the jobs start, so that neighbours
// differ. Lighter and darker ones alternate, for greyscale.
func (c *chart) chooseColours() {
	palette := []uint32{
		0x7fb2dc, 0xffe0a8, 0x74bf8b, 0xf9d0dd, 0xb39ddb, 0xf4f1a0, 0xec8f7f, 0xc4ecef, 0xc4a27f, 0xdff0c4,
		0xdb90c2, 0xd5e3fa, 0xf0a24a, 0xe6dcf5, 0x5fbfbf, 0xffd9c9, 0xadb44f, 0xe4e4e4,
	}
	order := make([]int, len(c.inst.Jobs))
	for j := range order {
		order[j] = j
	}
	times := c.schedule.Times
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(times[a][0].Start, times[b][0].Start) })
	c.colours, c.byStart = make([]color.RGBA, len(order)), order
	for position, j := range order {
		rgb := palette[position%len(palette)]
		c.colours[j] = color.RGBA{uint8(rgb >> 16), uint8(rgb >> 8), uint8(rgb), 255}
	}
}

func (c *chart) x(t int64) float64 { return c.left + float64(t)/float64(c.horizon)*(c.right-c.left) }

func (c *chart) line(style picture.Style, x1, y1, x2, y2 float64) {
	c.Draw(style, picture.Point{X: x1, Y: y1}, picture.Point{X: x2, Y: y2})
}

func (c *chart) drawTimeAxis(bottom float64) {
	axis := picture.Style{Stroke: picture.Grey(0), Width: 0.6}
	end, top := c.inst.FormatTime(c.makespan), c.tops[0]-4
	unit := math.Pow10(c.inst.Decimals)
	room := max(45, 2*c.Measure(end, font))
	for _, tick := range picture.RoundTicks(0, float64(c.horizon)/unit, int(min(float64(c.horizon), (c.right-c.left)/room))) {
		t := int64(math.Round(tick.Value * unit))
		x := c.x(t)
		if t >= c.makespan {
			break
		}
		c.line(picture.Style{Stroke: picture.Grey(205), Width: 0.3}, x, top, x, bottom)
		c.line(axis, x, bottom, x, bottom+3)
		if x+c.Measure(tick.Label+end, font)/2+4 < c.right {
			c.Label(x, bottom+10, font, picture.Middle, tick.Label)
		}
	}
	c.line(axis, c.left, bottom, c.right, bottom)
	c.line(axis, c.x(c.makespan), top, c.x(c.makespan), bottom+3)
	c.Label(c.x(c.makespan), bottom+10, font, picture.Middle, end)
	c.Label((c.left+c.right)/2, bottom+21, font, picture.Middle, "time")
}

// drawLegend names only what the chart shows.
func (c *chart) drawLegend(y float64) {
	const key = 14.0
	x := c.left
	name := func(text string) {
		c.Label(x+key+4, y, font, picture.Start, text)
		x += key + 16 + c.Measure(text, font)
	}
	show := func(shown bool, text string, path picture.Path) {
		if shown {
			c.Paths = append(c.Paths, path)
			name(text)
		}
	}
	c.Paths = append(c.Paths, bar(x, y-5, x+key, y+5, c.colours[0]))
	name("work")
	show(slices.ContainsFunc(c.usages, func(u Usage) bool { return u.Setup > 0 }), "setup", setupBar(x, x+key, y))
	if slices.ContainsFunc(c.usages, func(u Usage) bool { return u.Blocked > 0 }) {
		c.Paths = append(c.Paths, bar(x, y-5, x+key, y+5, picture.Grey(255)), hatch(x, y-5, x+key, y+5))
		name("blocking")
	}
	if slices.ContainsFunc(c.usages, func(u Usage) bool { return u.Peak > 0 }) {
		style := areaStyle()
		if c.showsWaitingJobs() {
			style = occupancyStyle()
			style.Fill = c.colours[0]
		}
		c.Draw(style, []picture.Point{{X: x, Y: y + 4}, {X: x, Y: y}, {X: x + key/2, Y: y}, {X: x + key/2, Y: y - 4}, {X: x + key, Y: y - 4}, {X: x + key, Y: y + 4}}...)
		name("waiting in a buffer (height: occupancy)")
	}
	for i := range c.usages {
		if c.full(i) {
			c.line(capacityStyle(), x, y, x+key, y)
			name("capacity")
			break
		}
	}
	if c.hasDates() && x > (c.left+c.right)/2 {
		x, y, c.Height = c.left, y+14, c.Height+14
	}
	show(c.hasReleases(), "release", releaseMark(x+key, y, 10))
	show(c.hasDueDates(), "due date", dueMark(x+key-2, y, 10))
	show(slices.ContainsFunc(c.byStart, c.isTardy), "tardiness", tardyBar(x, x+key, y, jobHeight))
}
