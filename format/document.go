package format

import (
	"bytes"
	"fmt"
	"strconv"
	"strings"
)

// document is a file that is being read.
type document struct {
	name  string
	data  []byte
	split []line
}

// line is a line of text that is not blank, without its comment.
type line struct {
	number int
	text   string
}

func newDocument(name string, data []byte) *document {
	data = bytes.TrimPrefix(data, []byte("\uFEFF"))
	if !bytes.Contains(data, []byte("\n")) {
		data = bytes.ReplaceAll(data, []byte("\r"), []byte("\n"))
	}
	// DOS ends a file with Ctrl-Z.
	return &document{name: name, data: bytes.TrimSuffix(data, []byte("\x1a"))}
}

func (d *document) lines() []line {
	if d.split != nil {
		return d.split
	}
	number := 0
	for text := range strings.Lines(string(d.data)) {
		number++
		text, _, _ = strings.Cut(strings.ReplaceAll(text, "\u00A0", " "), "#")
		if text = strings.TrimSpace(text); text != "" {
			d.split = append(d.split, line{number, text})
		}
	}
	return d.split
}

func (d *document) errorAt(line int, err error) error {
	return fmt.Errorf("%s:%d: %w", d.name, line, err)
}

// numeric reports whether the line starts like a number.
func (l line) numeric() bool {
	rest := strings.TrimLeft(l.text, "+-.")
	return rest != "" && rest[0] >= '0' && rest[0] <= '9'
}

func (l line) startsWith(prefix string) bool {
	return len(l.text) >= len(prefix) && strings.EqualFold(l.text[:len(prefix)], prefix)
}

// sections cuts lines before each one that starts a section, and drops those before the first.
func sections(lines []line, starts func(line) bool) [][]line {
	var found [][]line
	for k, l := range lines {
		if starts(l) {
			found = append(found, lines[k:k])
		}
		if last := len(found) - 1; last >= 0 {
			found[last] = found[last][:len(found[last])+1]
		}
	}
	return found
}

// excerpt quotes text for an error message, which must stay short.
func excerpt(text string) string {
	const most = 40
	if len(text) > most {
		return strconv.Quote(strings.ToValidUTF8(text[:most], "")) + "..."
	}
	return strconv.Quote(text)
}
