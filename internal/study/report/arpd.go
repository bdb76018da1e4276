package report

import (
	"fmt"

	"github.com/shopgap/shopgap/internal/render/document"
)

// rpd is a method's mean relative percentage deviation from the best value found.
func (e *entry) rpd(method int) float64 { return deviation(e.mean(method), e.best) }

func (a *analysis) arpdSection() document.Section {
	section := document.Section{Title: "ARPD"}
	section.Tables = append(section.Tables, a.table(summary{
		name: "arpd", grouping: a.grouping(), entries: a.entries, facts: []fact{instancesFact()},
		caption:  "Average relative percentage deviation (ARPD) from the best value that any run or search for a bound found: 100 (objective - best) / best.",
		measures: []measure{{"ARPD", (*entry).rpd, percent, true}},
	}))
	if !a.hasPublished() {
		return section
	}
	if listed := filter(a.entries, a.isListed); len(listed) > 0 {
		place := builtinLists + ", which have"
		if a.reference != nil {
			place = a.reference.path + ", which has"
		}
		section.Tables = append(section.Tables, a.table(summary{
			name: "arpd-reference", grouping: a.grouping(), entries: listed, facts: []fact{instancesFact()},
			caption:  fmt.Sprintf("ARPD from the best known values in %s %d of the %s.", place, len(listed), count(len(a.entries), "variant")),
			measures: []measure{{"ARPD", func(e *entry, m int) float64 { return deviation(e.mean(m), e.upper) }, signedPercent, true}},
		}))
	}
	if flags := a.recordsTable(); len(flags.Rows) > 0 {
		section.Tables = append(section.Tables, flags)
	} else {
		section.Paragraphs = []string{"No value is lower than a best known value or a bound of " + a.publishedIn() + "."}
	}
	return section
}
