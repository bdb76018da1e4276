package gantt

import (
	"slices"

	"github.com/shopgap/shopgap/internal/render/picture"
	"github.com/shopgap/shopgap/shop"
)

// Lengths, in points.
const (
	jobHeight  = 8.0   // of a job's row, while they are few
	jobsHeight = 400.0 // of all of them, when they are many
)

// hasDates reports whether each job gets a row of its own, below the machines.
func (c *chart) hasDates() bool { return c.hasReleases() || c.hasDueDates() }

func (c *chart) hasReleases() bool { return c.inst.Features()&shop.FeatureReleases != 0 }

func (c *chart) hasDueDates() bool {
	return slices.ContainsFunc(c.inst.Jobs, func(job shop.Job) bool { return job.Due != nil })
}

func (c *chart) jobRow() float64 { return min(jobHeight, jobsHeight/float64(len(c.inst.Jobs))) }

func (c *chart) completion(j int) int64 { return c.schedule.Times[j][len(c.schedule.Times[j])-1].End }

func (c *chart) isTardy(j int) bool {
	return c.inst.Jobs[j].Due != nil && c.completion(j) > *c.inst.Jobs[j].Due
}

func tardyBar(left, right, middle, height float64) picture.Path {
	return picture.Path{Chains: picture.Box(left, middle-height/6, right, middle+height/6), Style: picture.Style{Fill: picture.Grey(0)}}
}

// releaseMark is a triangle that points to the time.
func releaseMark(x, middle, height float64) picture.Path {
	corners := []picture.Point{{X: x, Y: middle}, {X: x - height/2, Y: middle - height/3}, {X: x - height/2, Y: middle + height/3}}
	return picture.Path{Chains: [][]picture.Point{corners}, Style: picture.Style{Fill: picture.Grey(90)}}
}

func dueMark(x, middle, height float64) picture.Path {
	return picture.Path{Chains: picture.Box(x-0.5, middle-height/2, x+0.5, middle+height/2), Style: picture.Style{Fill: picture.Grey(0)}}
}

// drawDates shows each job from its start to its end, between its release and its due date.
func (c *chart) drawDates() {
	height := c.jobRow()
	for position, j := range c.byStart {
		job, middle := c.inst.Jobs[j], c.jobsTop+(float64(position)+0.5)*height
		start, end := c.schedule.Times[j][0].Start, c.completion(j)
		if height >= smallFont {
			c.Label(c.left-7, middle, smallFont, picture.End, c.Shorten(job.Name, smallFont, longestName))
		}
		c.addForJob(bar(c.x(start), middle-height/3, c.x(end), middle+height/3, c.colours[j]), j, "is in the shop", start, end)
		if c.hasReleases() {
			c.addDate(releaseMark(c.x(job.Release), middle, height), j, "is released", job.Release)
		}
		if c.isTardy(j) {
			c.addForJob(tardyBar(c.x(max(0, *job.Due)), c.x(end), middle, height), j, "is tardy", *job.Due, end)
		}
		// A due date outside the schedule has no place on the axis.
		if job.Due != nil && *job.Due >= 0 && *job.Due <= c.horizon {
			c.addDate(dueMark(c.x(*job.Due), middle, height), j, "is due", *job.Due)
		}
	}
}

func (c *chart) addDate(path picture.Path, job int, what string, time int64) {
	path.Group, path.Tip = job+1, c.inst.Jobs[job].Name+" "+what+" at "+c.inst.FormatTime(time)
	c.Paths = append(c.Paths, path)
}
