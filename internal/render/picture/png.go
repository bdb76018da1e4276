package picture

import (
	"io"
	"math"

	"git.sr.ht/~sbinet/gg"
)

// writePNG draws at 300 dots to the inch, as journals ask, unless that takes too much memory.
func (p *Picture) writePNG(w io.Writer) error {
	const mostPixels = 30e6
	scale := min(300.0/72, math.Sqrt(mostPixels/(p.Width*p.Height)))
	canvas := gg.NewContext(int(math.Ceil(p.Width*scale)), int(math.Ceil(p.Height*scale)))
	canvas.SetColor(Grey(255))
	canvas.Clear()
	canvas.Scale(scale, scale)
	canvas.SetLineCapButt()
	for _, path := range p.Paths {
		follow(canvas, path, canvas.ClosePath)
		if path.Fill.A > 0 {
			canvas.SetColor(path.Fill)
			canvas.FillPreserve()
		}
		if path.Stroke.A > 0 {
			// The canvas scales points only.
			dashes := make([]float64, len(path.Dashes))
			for k, dash := range path.Dashes {
				dashes[k] = dash * scale
			}
			canvas.SetDash(dashes...)
			canvas.SetLineWidth(path.Width * scale)
			canvas.SetColor(path.Stroke)
			canvas.StrokePreserve()
		}
		canvas.ClearPath()
	}
	canvas.SetColor(Grey(0))
	for _, text := range p.Texts {
		p.traceText(canvas, text)
		canvas.Fill()
	}
	return canvas.EncodePNG(w)
}
