package table

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// findSeparator returns the first separator that most of the lines with digits have. The
// order matters: a file with tabs or semicolons may have commas in its numbers.
func findSeparator(text string) rune {
	lines := sampleLines(text)
	for _, separator := range "\t;|&,，；" {
		var with, all int
		for _, line := range lines {
			// A line counts by its numbers, so that titles and counts do not outvote the data.
			weight := min(countDigitRuns(line), 20)
			all += weight * weight
			if separates(line, separator) {
				with += weight * weight
			}
		}
		if 2*with > all {
			return separator
		}
	}
	return ' '
}

// sampleLines returns the start of the first few thousand lines, without what is in quotes.
func sampleLines(text string) []string {
	var lines, comments []string
	for line := range strings.Lines(text) {
		if len(lines)+len(comments) == 2000 {
			break
		}
		line = strings.TrimRight(line[:min(len(line), 400)], " \n")
		if strings.Count(line, `"`) > 1 {
			parts := strings.Split(line, `"`)
			for k := 1; k < len(parts); k += 2 {
				parts[k] = strings.Repeat("0", min(1, countDigitRuns(parts[k])))
			}
			line = strings.Join(parts, `"`)
		}
		if _, is := cutComment(line); is {
			comments = append(comments, line)
		} else if data, _, _ := strings.Cut(line, " # "); countDigitRuns(data) > 0 {
			lines = append(lines, data)
		}
	}
	if len(lines) == 0 {
		return append(comments, strings.ReplaceAll(text[:min(len(text), 400)], "\n", "0"))
	}
	return lines
}

func countDigitRuns(line string) (runs int) {
	inside := false
	for _, r := range line {
		digit := unicode.IsDigit(r)
		if digit && !inside {
			runs++
		}
		inside = digit
	}
	return runs
}

// In "M1:4|M2:6,M2:3" a bar joins the options of a step, and something else parts the steps.
var barredOptions, partedSteps = regexp.MustCompile(`:[\d.]+\|[^\s|:]+:\d`), regexp.MustCompile(`(^[^|:]+,|:[\d.]+[ ,]+)[^\s|:]+:\d`)

func separates(line string, separator rune) bool {
	if separator == '|' && barredOptions.MatchString(line) && partedSteps.MatchString(line) {
		return false
	}
	if !strings.ContainsRune(strings.Trim(line, string(separator)+" "), separator) {
		return false
	}
	if separator == '\t' {
		// Tabs may only pad the cells of a CSV file.
		return !strings.Contains(line, ",\t") && !strings.Contains(line, ";\t")
	}
	if separator != ',' {
		return !onlyInText(line, separator)
	}
	// In "3,1 0,7" the commas belong to the numbers.
	numbers := 0
	for field := range strings.FieldsSeq(line) {
		_, number := plainNumber(strings.Replace(field, ",", ".", 1))
		if number && !strings.HasSuffix(field, ",") && !strings.HasPrefix(field, ",") {
			numbers++
		} else if strings.Contains(field, ",") {
			return true
		}
	}
	return numbers < 2
}

// onlyInText knows a mark that stands in a name or a remark, as in "R&D,3,4" and "A,3,4,rush; fragile":
// it sets off no number, and commas do.
func onlyInText(line string, mark rune) bool {
	for cell := range strings.SplitSeq(line, string(mark)) {
		if countDigitRuns(cell) > 0 && !strings.ContainsFunc(cell, unicode.IsLetter) {
			return false
		}
	}
	// A number at either end may be half of one with a decimal comma.
	cells := strings.Split(line, ",")
	return len(cells) > 2 && slices.ContainsFunc(cells[1:len(cells)-1], func(cell string) bool { return LooksNumeric(strings.TrimSpace(cell)) })
}
