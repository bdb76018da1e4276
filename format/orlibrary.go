package format

import (
	"strings"

	"github.com/shopgap/shopgap/shop"
)

// orLibraryLayout reads OR-Library's files. After a preamble, each instance has a
// line "instance NAME", a description, and its rows as in pairsLayout.
func orLibraryLayout(doc *document) []entry {
	var entries []entry
	starts := func(l line) bool {
		if !l.startsWith("instance") {
			return false
		}
		fields := strings.Fields(l.text)
		return len(fields) == 2 && strings.EqualFold(fields[0], "instance")
	}
	for _, lines := range sections(doc.lines(), starts) {
		entries = append(entries, entry{
			name:  strings.Fields(lines[0].text)[1],
			parse: func() (*shop.Instance, error) { return parsePairs(doc, lines) },
		})
	}
	return entries
}
