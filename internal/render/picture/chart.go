package picture

import (
	"math"
	"slices"
)

// Axis is numeric, unless it has Categories, which stand at 0, 1, 2 and so on.
type Axis struct {
	Title      string
	Categories []string
	// Logarithmic is for a numeric x axis whose values are above zero.
	Logarithmic bool
}

// Kind is the way in which a series is drawn.
type Kind int

// The kinds of series.
const (
	// Line joins marked points.
	Line Kind = iota
	// Steps holds each value until the next.
	Steps
	// BoundSteps is Steps in black, without marks.
	BoundSteps
	// Intervals marks points, with a bar from Low to High.
	Intervals
	// Band shades from Low to High, and draws its lower edge.
	Band
)

// Sample is a point of a series. Intervals and bands use Low and High.
type Sample struct{ X, Y, Low, High float64 }

// Series is one entry of a chart's legend, unless it has no name. Series with the same Look
// have the same colour, dashes and marks, so that a method can be followed from chart to chart.
type Series struct {
	Name    string
	Kind    Kind
	Look    int
	Samples []Sample
}

// Chart is a plot of series over two axes. It has at least one sample.
type Chart struct {
	Title  string
	X, Y   Axis
	Series []Series
}

const (
	chartFont   = 8.0
	chartHeight = 170.0
	legendRow   = 12.0
	legendKey   = 24.0
	longestName = 170.0
)

// frame maps values to the plotting area.
type frame struct {
	*Picture
	left, right, top, bottom float64
	xLow, xHigh, yLow, yHigh float64
	logarithmic              bool
}

func (f *frame) place(x float64) float64 {
	return f.left + (x-f.xLow)/(f.xHigh-f.xLow)*(f.right-f.left)
}

func (f *frame) at(x, y float64) Point {
	if f.logarithmic {
		x = math.Log10(x)
	}
	return Point{f.place(x), f.bottom - (y-f.yLow)/(f.yHigh-f.yLow)*(f.bottom-f.top)}
}

// Draw lays the chart out at the width of a page's text, or wider if the categories need it.
func (c Chart) Draw() *Picture {
	f := &frame{Picture: New(c.Title), top: 10, bottom: 10 + chartHeight, logarithmic: c.X.Logarithmic}
	xTicks, yTicks := c.scale(f)
	f.left = 26 + f.longest(yTicks)
	f.right = f.left + max(270, 11*float64(len(c.X.Categories)))
	f.drawYAxis(c.Y.Title, yTicks)
	f.Height = f.drawXAxis(c.X.Title, xTicks)
	f.Width = f.right + 14
	intervals := 0
	for _, s := range c.Series {
		if s.Kind == Intervals {
			intervals++
		}
	}
	for k, s := range c.Series {
		// Intervals of one category stand side by side.
		f.drawSeries(s, (float64(k)-float64(intervals-1)/2)*min(0.14, 0.7/float64(intervals)))
	}
	f.drawLegend(c.Series)
	return f.Picture
}

// scale sets the ranges of the frame, and returns the ticks.
func (c Chart) scale(f *frame) (xTicks, yTicks []Tick) {
	var xs, ys []float64
	for _, s := range c.Series {
		for _, sample := range s.Samples {
			xs = append(xs, sample.X)
			if s.Kind == Intervals || s.Kind == Band {
				ys = append(ys, sample.Low, sample.High)
			} else {
				ys = append(ys, sample.Y)
			}
		}
	}
	low, high := slices.Min(ys), slices.Max(ys)
	air := (high - low) / 16
	if air <= 1e-12*max(1, math.Abs(high)) {
		air = max(1, math.Abs(high)/500)
	}
	f.yLow, f.yHigh = low-air, high+air
	yTicks = slices.DeleteFunc(RoundTicks(f.yLow, f.yHigh, 9), func(t Tick) bool { return t.Value < f.yLow || t.Value > f.yHigh })
	switch {
	case len(c.X.Categories) > 0:
		for k, name := range c.X.Categories {
			xTicks = append(xTicks, Tick{float64(k), f.Shorten(name, chartFont, longestName)})
		}
		f.xLow, f.xHigh = -0.5, float64(len(xTicks))-0.5
		return xTicks, yTicks
	case c.X.Logarithmic:
		xTicks = decadeTicks(math.Log10(slices.Min(xs)), math.Log10(slices.Max(xs)))
	default:
		xTicks = RoundTicks(slices.Min(xs), slices.Max(xs), 6)
	}
	f.xLow, f.xHigh = xTicks[0].Value, xTicks[len(xTicks)-1].Value
	return xTicks, yTicks
}

func (f *frame) longest(ticks []Tick) float64 {
	length := 0.0
	for _, tick := range ticks {
		length = max(length, f.Measure(tick.Label, chartFont))
	}
	return length
}

func axisStyle() Style { return Style{Stroke: Grey(0), Width: 0.6} }

func (f *frame) drawYAxis(title string, ticks []Tick) {
	for _, tick := range ticks {
		y := f.at(1, tick.Value).Y
		f.Draw(Style{Stroke: Grey(228), Width: 0.4}, Point{f.left, y}, Point{f.right, y})
		f.Draw(axisStyle(), Point{f.left - 3, y}, Point{f.left, y})
		f.Label(f.left-5, y, chartFont, End, tick.Label)
	}
	f.Draw(axisStyle(), Point{f.left, f.top}, Point{f.left, f.bottom}, Point{f.right, f.bottom})
	f.Texts = append(f.Texts, Text{Point{10, (f.top + f.bottom) / 2}, title, chartFont, Middle, true})
}

// drawXAxis returns the height of the chart.
func (f *frame) drawXAxis(title string, ticks []Tick) float64 {
	longest := f.longest(ticks)
	crowded := longest+4 > f.place(ticks[0].Value+(f.xHigh-f.xLow)/float64(len(ticks)))-f.place(ticks[0].Value)
	below := f.bottom + 14
	if crowded {
		below = f.bottom + 6 + longest
	}
	for _, tick := range ticks {
		x := f.place(tick.Value)
		f.Draw(axisStyle(), Point{x, f.bottom}, Point{x, f.bottom + 3})
		if crowded {
			f.Texts = append(f.Texts, Text{Point{x, f.bottom + 6}, tick.Label, chartFont, End, true})
		} else {
			f.Label(x, f.bottom+10, chartFont, Middle, tick.Label)
		}
	}
	f.Label((f.left+f.right)/2, below+9, chartFont, Middle, title)
	return below + 20
}
