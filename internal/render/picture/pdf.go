package picture

import (
	"io"
	"slices"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"codeberg.org/go-pdf/fpdf"
)

type pdfPen struct{ *fpdf.Fpdf }

func (p pdfPen) CubicTo(x1, y1, x2, y2, x, y float64) { p.CurveBezierCubicTo(x1, y1, x2, y2, x, y) }

// writePDF writes one page of the picture's size, with the font embedded.
func (p *Picture) writePDF(w io.Writer) error {
	page := pdfPen{fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: p.Width, Ht: p.Height}})}
	// The library writes into the font's bytes when it takes a subset.
	page.AddUTF8FontFromBytes("sans", "", slices.Clone(liberationsansregular.TTF))
	page.SetFont("sans", "", 10)
	page.AddPage()
	page.SetLineJoinStyle("round")
	for _, path := range p.Paths {
		mode := ""
		if c := path.Fill; c.A > 0 {
			page.SetFillColor(int(c.R), int(c.G), int(c.B))
			mode += "F"
		}
		if c := path.Stroke; c.A > 0 {
			page.SetDrawColor(int(c.R), int(c.G), int(c.B))
			page.SetLineWidth(path.Width)
			page.SetDashPattern(path.Dashes, 0)
			mode += "D"
		}
		if len(path.Chains) > 0 {
			follow(page, path, page.ClosePath)
			page.DrawPath(mode)
		}
	}
	page.SetFillColor(0, 0, 0)
	for _, text := range p.Texts {
		p.textToPDF(page, text)
	}
	return page.Output(w)
}

// textToPDF sets a text in the built-in font if that has all of it, and else draws its outlines,
// since the library embeds neither collections nor PostScript outlines, as Chinese fonts come.
func (p *Picture) textToPDF(page pdfPen, text Text) {
	content := OneLine(text.Content)
	if !p.fonts.covers(content) {
		p.traceText(page, text)
		page.DrawPath("F")
		return
	}
	at := p.along(text)(0, 0)
	page.SetFontSize(text.Size)
	if text.Upright {
		page.TransformBegin()
		defer page.TransformEnd()
		page.TransformRotate(90, at.X, at.Y)
	}
	page.Text(at.X, at.Y, content)
}
