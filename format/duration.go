package format

import (
	"cmp"
	"strings"
	"unicode"

	"github.com/shopgap/shopgap/internal/data/table"
)

// timeUnit returns the usual name of a unit of time, or "".
func timeUnit(word string) string {
	switch strings.ToLower(strings.Trim(word, " .()[]（）")) {
	case "ms":
		return "ms"
	case "s", "sec", "secs", "second", "seconds", "秒":
		return "s"
	case "min", "mins", "minute", "minutes", "minuten", "分钟", "分", "мин":
		return "min"
	case "h", "hr", "hrs", "hour", "hours", "std", "小时", "ч":
		return "h"
	case "d", "day", "days", "天":
		return "days"
	}
	return ""
}

// cutUnit parts "12 min" into its number and its unit.
func cutUnit(cell string) (value, unit string) {
	if cell == "" || cell[len(cell)-1] <= '9' {
		return cell, ""
	}
	value = strings.TrimRightFunc(cell, unicode.IsLetter)
	unit = timeUnit(cell[len(value):])
	if unit == "" || value == "" {
		return cell, ""
	}
	return strings.TrimSpace(value), unit
}

func isTime(cell string) bool {
	value, _ := cutUnit(cell)
	return table.LooksNumeric(value)
}

// cutOperation reads a cell that holds a machine and a time, such as M3:14, 3(14) or (3, 14).
func cutOperation(cell string) (machine, time string, ok bool) {
	cell = strings.Trim(cell, "(),; ]")
	at := strings.IndexAny(cell, ":(=[")
	if at < 0 {
		at = strings.IndexAny(cell, ",/")
	}
	if at <= 0 {
		return "", "", false
	}
	machine, time = strings.TrimSpace(cell[:at]), strings.TrimSpace(cell[at+1:])
	if isTime(machine) && !isTime(time) && labelNumber(time) >= 0 && unicode.IsLetter([]rune(time)[0]) && !strings.ContainsAny(time, ":(=,/") {
		machine, time = time, machine
	}
	return machine, time, isTime(time)
}

// isOperation reports whether a cell holds a machine and a time, or several options such as M1:4|M2:6.
func isOperation(cell string) bool {
	if strings.Contains(cell, "|") && allCells(strings.Split(cell, "|"), isOperation) {
		return true
	}
	_, _, ok := cutOperation(cell)
	return ok && !isTime(cell)
}

// isValue tells data from text: a value is a time, or a machine with a time.
func isValue(cell string) bool { return isTime(cell) || isOperation(cell) }

// isNumberList knows a cell such as "14, 6, 21" or "3-1-2", and tells it from a date.
func isNumberList(cell string) bool {
	parts := routeNames([]string{cell})
	return len(parts) > 1 && allCells(parts, isTime) && (!strings.ContainsAny(cell, "-/") || isPermutation(parts))
}

// duration reads a cell as a duration and marks it as used. An error goes to r.fail.
func (r *reader) duration(at cell) decimal {
	r.use(at)
	if r.fault != nil || r.Zeros == "skip" && isPadding(at.text) {
		return decimal{}
	}
	number, unit := cutUnit(at.text)
	r.fail(r.takeUnit(at, unit))
	text, err := at.sheet.Number(number)
	d, invalid := parseDuration(text)
	switch {
	case isPadding(at.text) && len(at.text) < 10:
		r.fail(at.errorf("found %s, expected a duration; if the job skips this machine, give --zeros skip", cmp.Or(at.text, "an empty cell")))
	case err != nil && !table.LooksNumeric(number):
		r.fail(at.errorf("found %s, expected a duration", table.Excerpt(at.text)))
	case err != nil:
		r.ask("--decimal", at.errorf("%w", err))
	case invalid != nil:
		r.fail(at.errorf("%w", invalid))
	case d.digits == 0 && r.zero == nil:
		r.zero = new(at)
	}
	return d
}

// takeUnit records the unit of time that a cell names, if any. Units are never converted, so a second one is an error.
func (r *reader) takeUnit(at cell, unit string) error {
	r.unit = cmp.Or(r.unit, unit)
	if unit != "" && unit != r.unit {
		return at.errorf("found times in %s and in %s, expected one unit for all", r.unit, unit)
	}
	return nil
}

// noteHeadingUnits records the units in headings of durations. Each layout calls it for the headings that it reads.
func (r *reader) noteHeadingUnits(headings ...cell) {
	for _, heading := range headings {
		r.fail(r.takeUnit(heading, headingUnit(heading.text)))
	}
}

func (r *reader) noteColumnUnits(g *grid, isRead func(column int) bool) {
	for column := range g.header.Cells {
		if isRead(column) {
			r.noteHeadingUnits(g.cellAt(g.header, column))
		}
	}
}

// headingUnit returns the unit in a heading such as "Saw (min)", or "".
func headingUnit(heading string) string {
	if at := strings.IndexAny(heading, "([（"); at > 0 {
		return timeUnit(heading[at:])
	}
	return ""
}
