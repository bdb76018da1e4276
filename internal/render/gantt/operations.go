package gantt

import (
	"fmt"
	"image/color"
	"math"

	"github.com/shopgap/shopgap/internal/render/picture"
)

func setupBar(left, right, middle float64) picture.Path {
	return bar(left, middle-barHeight/5, right, middle+barHeight/5, picture.Grey(140))
}

func (c *chart) drawOperations() {
	for i, usage := range c.usages {
		for _, s := range usage.setups {
			c.addForJob(setupBar(c.x(s.from), c.x(s.to), c.tops[i]+barHeight/2), s.job, "has its setup on "+c.inst.Machines[i].Name, s.from, s.to)
		}
	}
	for j, job := range c.inst.Jobs {
		for k, span := range c.schedule.Times[j] {
			i := job.Operations[k].Machine
			machine, top := c.inst.Machines[i].Name, c.tops[i]
			start, end, leave := c.x(span.Start), c.x(span.End), c.x(span.Leave)
			c.addForJob(bar(start, top, end, top+barHeight, c.colours[j]), j, fmt.Sprintf("has step %d on %s", k+1, machine), span.Start, span.End)
			c.nameBar(job.Name, start, end, top)
			if span.Leave > span.End {
				c.addForJob(bar(end, top, leave, top+barHeight, picture.Grey(255)), j, "blocks "+machine, span.End, span.Leave)
				c.Paths = append(c.Paths, hatch(end, top, leave, top+barHeight))
			}
		}
	}
}

func (c *chart) addForJob(path picture.Path, job int, what string, from, to int64) {
	path.Group = job + 1
	path.Tip = fmt.Sprintf("%s %s from %s to %s", c.inst.Jobs[job].Name, what, c.inst.FormatTime(from), c.inst.FormatTime(to))
	c.Paths = append(c.Paths, path)
}

// nameBar writes a name level if it fits, else upright, else shortened, else not at all.
func (c *chart) nameBar(name string, left, right, top float64) {
	width, length := right-left, c.Measure(name, 1)
	text := picture.Text{At: picture.Point{X: (left + right) / 2, Y: top + barHeight/2}, Content: name, Anchor: picture.Middle}
	level, upright := min(font-0.5, (width-2)/length), min(smallFont, width, (barHeight-2)/length)
	switch {
	case level >= smallFont-0.5 || level >= max(upright, tinyFont):
		text.Size = level
	case upright >= tinyFont-1:
		text.Size, text.Upright = upright, true
	case width >= tinyFont:
		text.Size, text.Upright = tinyFont, width < barHeight
		text.Content = c.Shorten(name, tinyFont, max(width, barHeight)-2)
	default:
		return
	}
	c.Texts = append(c.Texts, text)
}

// bar thins the outline of a narrow bar, which would otherwise be all outline.
func bar(left, top, right, bottom float64, fill color.RGBA) picture.Path {
	style := picture.Style{Fill: fill, Stroke: picture.Grey(40), Width: 0.4}
	if right > left {
		style.Width = max(0.15, min(style.Width, (right-left)/8))
	}
	return picture.Path{Chains: picture.Box(left, top, right, bottom), Style: style}
}

// hatch fills a rectangle with rising lines, which run on from one rectangle to the next.
func hatch(left, top, right, bottom float64) picture.Path {
	const spacing = 3.2
	path := picture.Path{Style: picture.Style{Stroke: picture.Grey(40), Width: 0.45}}
	height := bottom - top
	for foot := math.Ceil((left-height)/spacing) * spacing; foot < right; foot += spacing {
		from, to := max(left, foot), min(right, foot+height)
		path.Chains = append(path.Chains, []picture.Point{{X: from, Y: bottom - (from - foot)}, {X: to, Y: bottom - (to - foot)}})
	}
	return path
}
