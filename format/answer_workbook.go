package format

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/shopgap/shopgap/internal/data/table"
	"github.com/shopgap/shopgap/shop"
)

// workbook reads the first sheet with headed columns, or else the first that holds an answer.
// Whether that answer is right plays no part in the choice.
func (r *answerReader) workbook(sheets []*table.Sheet) (*Answer, error) {
	if len(sheets) == 1 {
		return r.sheet(sheets[0])
	}
	candidates := slices.DeleteFunc(slices.Clone(sheets), r.holdsDurations)
	if k := slices.IndexFunc(candidates, func(s *table.Sheet) bool { return r.findColumns(s) != nil }); k >= 0 {
		candidates = candidates[k : k+1]
	}
	var first error
	before := len(r.warnings)
	for _, sheet := range candidates {
		r.warnings = append(r.warnings[:before], fmt.Sprintf("%s: of its %d sheets, only %q is read", r.name, len(sheets), sheet.Name))
		answer, err := r.sheet(sheet)
		if err == nil {
			return answer, nil
		}
		first = cmp.Or(first, err)
	}
	return nil, cmp.Or(first, fmt.Errorf("%s: found only the instance, expected a job order or a schedule", r.name))
}

// holdsDurations knows the instance's own sheet, which has the shape of a matrix of start times.
func (r *answerReader) holdsDurations(sheet *table.Sheet) bool {
	if c := r.findColumns(sheet); c != nil && c.start >= 0 {
		return false
	}
	entries := tableEntries([]*table.Sheet{sheet}, Options{}.withWarn())
	if len(entries) != 1 {
		return false
	}
	inst, err := entries[0].parse()
	return err == nil && inst.Decimals == r.inst.Decimals && slices.EqualFunc(inst.Jobs, r.inst.Jobs, func(a, b shop.Job) bool {
		return slices.EqualFunc(a.Operations, b.Operations, func(x, y shop.Operation) bool { return x.Duration == y.Duration })
	})
}

func (r *answerReader) sheet(sheet *table.Sheet) (*Answer, error) {
	return r.tableOrLists(sheet, func() ([]jobList, error) { return r.sheetLists(sheet), nil })
}

// sheetLists makes a list of each row below any titles.
func (r *answerReader) sheetLists(sheet *table.Sheet) []jobList {
	var lists []jobList
	for k, row := range sheet.Rows {
		list := jobList{line: row.Line, place: func() string { return sheet.Place(row.Line, -1) }}
		for _, cell := range filled(row.Cells) {
			list.words = append(list.words, r.wordsIn(cell)...)
		}
		if label, found := strings.CutSuffix(list.words[0], ":"); found {
			list.label, list.words = label, list.words[1:]
		}
		if len(lists) == 0 && k < len(sheet.Rows)-1 && list.label == "" && !slices.ContainsFunc(list.words, r.belongsToOrders) {
			r.warn(fmt.Sprintf("%s: the row %s is left out", list.place(), table.Excerpt(rowText(row))))
			continue
		}
		lists = append(lists, list)
	}
	return lists
}

func (r *answerReader) belongsToOrders(word string) bool {
	return r.jobs.knows(word) || r.machines.has(word) || namesOrder(word) || namesObjective(word)
}

// wordsIn cuts a cell that holds a whole order, such as "2-1-3".
func (r *answerReader) wordsIn(cell string) []string {
	if r.jobs.knows(cell) || r.machines.knows(cell) || table.LooksNumeric(cell) {
		return []string{cell}
	}
	if lists, err := r.scanLists(cell); err == nil && len(lists) == 1 && len(lists[0].words) > 1 && r.strangers(lists) == 0 {
		if label := lists[0].label; label != "" {
			return append([]string{label + ":"}, lists[0].words...)
		}
		return lists[0].words
	}
	return []string{cell}
}
