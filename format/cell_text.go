package format

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"github.com/shopgap/shopgap/internal/data/table"
)

// wholeNumber reads a count or an index, which may be written as 3.0 or 3e+00. A number past
// any limit comes back as 2^31 - 1.
func wholeNumber(cell string) (int, bool) {
	if len(cell) < 9 && isDigits(cell) {
		return labelNumber(cell), true
	}
	if !table.LooksNumeric(cell) {
		return 0, false
	}
	value, err := strconv.ParseFloat(strings.Replace(width.Fold.String(cell), ",", ".", 1), 64)
	value = min(value, 1<<31-1)
	return int(value), err == nil && value >= 0 && value == float64(int(value))
}

func wholeNumbers(cells []string) ([]int, bool) {
	numbers := make([]int, len(cells))
	for k, cell := range cells {
		var ok bool
		if numbers[k], ok = wholeNumber(cell); !ok {
			return nil, false
		}
	}
	return numbers, true
}

// countsUp returns the first of the cells if each is one more than the one before, else -1.
func countsUp(cells []string) int {
	first := -1
	for k, cell := range cells {
		number, ok := wholeNumber(cell)
		if k == 0 {
			first = number
		}
		if !ok || number != first+k {
			return -1
		}
	}
	return first
}

// isNumbering reports whether cells count up from 0 or from 1.
func isNumbering(cells []string) bool {
	first := countsUp(cells)
	return first == 0 || first == 1
}

// isPermutation reports whether cells hold a numbering in some order.
func isPermutation(cells []string) bool {
	numbers, ok := wholeNumbers(cells)
	slices.Sort(numbers)
	for k, number := range numbers {
		ok = ok && number == numbers[0]+k
	}
	return ok && len(numbers) > 0 && numbers[0] <= 1
}

// filled returns the cells that are not empty. The result may be the argument itself.
func filled(cells []string) []string {
	if !slices.Contains(cells, "") {
		return cells
	}
	return slices.DeleteFunc(slices.Clone(cells), func(cell string) bool { return cell == "" })
}

func countCells(cells []string, is func(string) bool) (count int) {
	for _, cell := range cells {
		if is(cell) {
			count++
		}
	}
	return count
}

func allCells(cells []string, is func(string) bool) bool {
	return len(cells) > 0 && !slices.ContainsFunc(cells, func(cell string) bool { return !is(cell) })
}

func hasRepeats(cells []string) bool {
	return len(slices.Compact(slices.Sorted(slices.Values(cells)))) < len(cells)
}

func countOf(count int, noun string) string {
	if count == 1 {
		return "1 " + noun
	}
	return strconv.Itoa(count) + " " + noun + "s"
}

func rowText(row table.Row) string { return strings.Join(filled(row.Cells), " ") }

func isDigits(text string) bool {
	return text != "" && !strings.ContainsFunc(text, func(r rune) bool { return r < '0' || r > '9' })
}

// stem returns a label without its numbers, so that M1 and M2 have the same one.
func stem(label string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, label)
}

func hasDigit(text string) bool { return strings.ContainsFunc(text, unicode.IsDigit) }

// labelNumber returns the last number in a label, or -1.
func labelNumber(label string) int {
	number, inside := -1, false
	for _, r := range label {
		switch digit := r >= '0' && r <= '9'; {
		case digit && inside:
			number = min(number*10+int(r-'0'), 1e8)
		case digit:
			number, inside = int(r-'0'), true
		default:
			inside = false
		}
	}
	return number
}

// isSeries reports whether labels differ only in their numbers.
func isSeries(labels []string) bool {
	for _, label := range labels {
		if labelNumber(label) < 0 || stem(label) != stem(labels[0]) {
			return false
		}
	}
	return len(labels) > 0
}

// seriesOrder returns the indices of labels, sorted by the labels' numbers if they are a series.
func seriesOrder(labels []string) []int {
	order := counting(len(labels))
	if isSeries(labels) {
		slices.SortStableFunc(order, func(a, b int) int { return labelNumber(labels[a]) - labelNumber(labels[b]) })
	}
	return order
}

// nameKey makes "Saw" and "saw" one name, and "2" and "2.0".
func nameKey(name string) string {
	if number, ok := wholeNumber(name); ok && number < 1e9 {
		return strconv.Itoa(number)
	}
	return strings.ToLower(width.Fold.String(name))
}

// isGap reports whether a cell is empty or a dash, as people write for a missing operation.
func isGap(cell string) bool { return strings.Trim(cell, "-–—/") == "" }

// isPadding reports whether a cell is a gap, or what programs write for a gap, such as -1 or NaN.
func isPadding(cell string) bool {
	return isGap(cell) || len(cell) < 5 && slices.Contains([]string{"-1", "-1.0", "nan", "null", "none"}, strings.ToLower(cell))
}

// isBlank reports whether a cell gives no time: it is padding, or 0.
func isBlank(cell string) bool {
	number, ok := wholeNumber(cell)
	return ok && number == 0 || isPadding(cell)
}

// counting returns 0, 1, 2, ...
func counting(n int) []int {
	numbers := make([]int, n)
	for k := range numbers {
		numbers[k] = k
	}
	return numbers
}

func either[T any](condition bool, yes, no T) T {
	if condition {
		return yes
	}
	return no
}
