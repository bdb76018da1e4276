package report

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/shopgap/shopgap/internal/render/document"
	"github.com/shopgap/shopgap/shop"
)

func count(number int, noun string) string {
	if number == 1 {
		return "1 " + noun
	}
	return strconv.Itoa(number) + " " + noun + "s"
}

// list joins a few items as prose, and counts the rest.
func list(items []string) string {
	const most = 8
	if len(items) > most {
		items = append(slices.Clone(items[:most-1]), count(len(items)-most+1, "other"))
	}
	if last := len(items) - 1; last > 0 {
		return strings.Join(items[:last], ", ") + " and " + items[last]
	}
	return strings.Join(items, "")
}

// distinct returns the keys of the items that are not empty, each once, in order of first use.
func distinct[T any](items []T, key func(T) string) []string {
	var keys []string
	seen := map[string]bool{"": true}
	for _, item := range items {
		if k := key(item); !seen[k] {
			seen[k], keys = true, append(keys, k)
		}
	}
	return keys
}

func objectiveName(objective shop.Objective) string {
	if objective.IsSum() && objective != shop.TardyJobs {
		return "total " + objective.Label()
	}
	return objective.Label()
}

// text writes a run's objective. It is exact unless the value has a fraction of the variant's unit.
func (r *run) text() string {
	if r.fraction == 0 {
		return r.Variant.Format(r.Objective)
	}
	return plain(r.value()).Text
}

// plain shows a value without the noise of binary fractions.
func plain(value float64) document.Cell {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'g', 15, 64), 64)
	return document.Fixed(rounded, -1)
}

// percent shows zero only for zero, since a closed gap means something.
func percent(value float64) document.Cell {
	cell := document.Fixed(value, 2)
	if cell.Text == "0.00" && value > 1e-10 {
		cell.Text = "<0.01"
	}
	return cell
}

func signedPercent(value float64) document.Cell { return document.Fixed(value, 2) }

func seconds(value float64) document.Cell {
	switch {
	case value < 0.001:
		return document.Fixed(value, 4)
	case value < 0.1:
		return document.Fixed(value, 3)
	}
	return document.Fixed(value, 2)
}

// average shows a mean of objectives with at least one decimal and four digits.
func average(value float64) document.Cell {
	decimals := 1
	for size := math.Abs(value); size > 0 && size < 100 && decimals < shop.MaxDecimals; size *= 10 {
		decimals++
	}
	return document.Fixed(value, decimals)
}

func probability(p float64) document.Cell {
	cell := document.Fixed(p, 4)
	if p < 1e-4 {
		cell.Text = "<0.0001"
	}
	cell.Strong = p < 0.05
	return cell
}

// numbered names the first of several tables plainly, so that it keeps its file when more are added.
func numbered(name string, k int) string {
	if k == 0 {
		return name
	}
	return name + "-" + strconv.Itoa(k+1)
}
