// Package picture draws charts, and writes them as SVG, PNG or PDF.
//
// It stands on the font, raster and PDF libraries under gonum/plot, and not on gonum/plot itself,
// which parses twelve fonts whenever the program starts and writes only Western letters to PDF.
package picture

import (
	"fmt"
	"image/color"
	"io"
	"strings"
	"unicode"
)

// Point is in printer's points from the top left corner.
type Point struct{ X, Y float64 }

// Style says how a path is painted. The zero colour paints nothing.
type Style struct {
	Fill, Stroke color.RGBA
	Width        float64
	Dashes       []float64
}

// Path is one or more chains of straight lines. Those of a filled path are closed.
type Path struct {
	Chains [][]Point
	Style
	// Tip is what a browser shows under the pointer. Paths of one Group, if it is above zero,
	// light up together on a page.
	Tip   string
	Group int
}

// Anchor is the share of a text's length that lies before its position.
type Anchor float64

// The anchors.
const (
	Start  Anchor = 0
	Middle Anchor = 0.5
	End    Anchor = 1
)

// Text is one black line, centred in height on its position.
type Text struct {
	At      Point
	Content string
	Size    float64
	Anchor  Anchor
	// Upright text reads from the bottom to the top.
	Upright bool
}

// baseline is how far a text's baseline lies below its middle, as a share of its size.
const baseline = 0.35

// Picture is a white page with paths, in order, and texts above them.
type Picture struct {
	Width, Height float64
	// Title stands in for the picture where it cannot be seen.
	Title string
	Paths []Path
	Texts []Text
	fonts *fonts
}

// New returns an empty picture, whose size the caller sets.
func New(title string) *Picture {
	return &Picture{Title: title, fonts: newFonts()}
}

// Grey returns an opaque grey, from 0 for black to 255 for white.
func Grey(level uint8) color.RGBA { return color.RGBA{level, level, level, 255} }

// Box is the outline of a rectangle.
func Box(left, top, right, bottom float64) [][]Point {
	return [][]Point{{{left, top}, {right, top}, {right, bottom}, {left, bottom}}}
}

// Draw adds a path of one chain.
func (p *Picture) Draw(style Style, points ...Point) {
	p.Paths = append(p.Paths, Path{Chains: [][]Point{points}, Style: style})
}

// Label adds a text that runs from left to right.
func (p *Picture) Label(x, y, size float64, anchor Anchor, content string) {
	p.Texts = append(p.Texts, Text{At: Point{x, y}, Content: content, Size: size, Anchor: anchor})
}

// Measure returns the length of a text.
func (p *Picture) Measure(content string, size float64) float64 {
	length := 0.0
	for _, r := range OneLine(content) {
		length += p.fonts.advance(r)
	}
	return length * size
}

// Shorten cuts the middle out of a text until it fits the room. Names mostly differ at their ends.
func (p *Picture) Shorten(content string, size, room float64) string {
	if p.Measure(content, size) <= room {
		return content
	}
	runes := []rune(content)
	short := "…"
	for keep := 1; keep < len(runes); keep++ {
		longer := string(runes[:(keep+1)/2]) + "…" + string(runes[len(runes)-keep/2:])
		if p.Measure(longer, size) > room {
			break
		}
		short = longer
	}
	return short
}

// OneLine replaces line breaks by spaces, and whatever else has no shape by U+FFFD. XML forbids
// most of those characters, and others could turn the text around or steer a terminal.
func OneLine(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case unicode.IsGraphic(r):
			return r
		case unicode.IsSpace(r):
			return ' '
		}
		return unicode.ReplacementChar
	}, text)
}

// Write writes the picture as "svg", "png" or "pdf". The last two need the shape of each
// character, and warn of those that no font on this machine has.
func (p *Picture) Write(w io.Writer, format string, warn func(string)) error {
	var err error
	switch format {
	case "svg":
		return p.writeSVG(w)
	case "png":
		err = p.writePNG(w)
	case "pdf":
		err = p.writePDF(w)
	default:
		return fmt.Errorf("%q is no picture format, expected svg, png or pdf", format)
	}
	if missing := p.fonts.missing; len(missing) > 0 {
		warn(fmt.Sprintf("no font on this machine has %q: install one, name its file in %s, or draw SVG",
			string(missing[:min(len(missing), 10)]), fontVariable))
	}
	return err
}
