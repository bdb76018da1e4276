package picture

import "golang.org/x/image/font/sfnt"

// pen follows an outline.
type pen interface {
	MoveTo(x, y float64)
	LineTo(x, y float64)
	CubicTo(x1, y1, x2, y2, x, y float64)
}

// along returns the point that lies so far along a text's baseline, and so far below it, in units of its size.
func (p *Picture) along(text Text) func(forward, down float64) Point {
	before := float64(text.Anchor) * p.Measure(text.Content, 1)
	return func(forward, down float64) Point {
		forward, down = (forward-before)*text.Size, (down+baseline)*text.Size
		if text.Upright {
			return Point{text.At.X + down, text.At.Y - forward}
		}
		return Point{text.At.X + forward, text.At.Y + down}
	}
}

// traceText leads the pen around every character of a text.
func (p *Picture) traceText(to pen, text Text) {
	along, offset := p.along(text), 0.0
	for _, r := range OneLine(text.Content) {
		p.fonts.trace(to, r, along, offset)
		offset += p.fonts.advance(r)
	}
}

// trace leads the pen around a character that begins so far along a text.
func (f *fonts) trace(to pen, r rune, along func(forward, down float64) Point, offset float64) {
	var last Point
	for _, segment := range f.outline(r) {
		var at [3]Point
		for k, arg := range segment.Args {
			at[k] = along(offset+float64(arg.X)/float64(em), float64(arg.Y)/float64(em))
		}
		switch segment.Op {
		case sfnt.SegmentOpMoveTo:
			last = at[0]
			to.MoveTo(last.X, last.Y)
		case sfnt.SegmentOpLineTo:
			last = at[0]
			to.LineTo(last.X, last.Y)
		case sfnt.SegmentOpQuadTo:
			to.CubicTo((last.X+2*at[0].X)/3, (last.Y+2*at[0].Y)/3, (at[1].X+2*at[0].X)/3, (at[1].Y+2*at[0].Y)/3, at[1].X, at[1].Y)
			last = at[1]
		case sfnt.SegmentOpCubeTo:
			last = at[2]
			to.CubicTo(at[0].X, at[0].Y, at[1].X, at[1].Y, last.X, last.Y)
		}
	}
}

// follow leads the pen along a path, and calls closeChain after each chain of a filled one.
func follow(to pen, path Path, closeChain func()) {
	for _, chain := range path.Chains {
		step := to.MoveTo
		for _, point := range chain {
			step(point.X, point.Y)
			step = to.LineTo
		}
		if path.Fill.A > 0 {
			closeChain()
		}
	}
}
