package format

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/shopgap/shopgap/internal/data/table"
	"github.com/shopgap/shopgap/shop"
)

// decimal is the exact number digits * 10^-places, with as few places as possible.
type decimal struct {
	digits int64
	places int
}

// parseDuration reads a number such as 12, 0.25 or 1.5e3 that is not negative.
func parseDuration(text string) (decimal, error) { return parseTime("duration", text) }

// parseTime reads a time that messages call what, such as "setup time". Only a due date may be negative.
func parseTime(what, text string) (decimal, error) {
	if digits, err := strconv.ParseInt(text, 10, 64); err == nil && digits >= 0 {
		return decimal{digits: digits}, nil
	}
	unsigned, negative := strings.CutPrefix(text, "-")
	if !negative {
		unsigned = strings.TrimPrefix(text, "+")
	}
	mantissa, power, scientific := strings.Cut(strings.ToLower(unsigned), "e")
	whole, fraction, _ := strings.Cut(mantissa, ".")
	all := whole + fraction
	exponent, err := strconv.ParseInt(power, 10, 16)
	if all == "" || strings.Trim(all, "0123456789") != "" || scientific && err != nil {
		return decimal{}, fmt.Errorf("found %s, expected a %s", table.Excerpt(text), what)
	}
	significant := strings.TrimRight(all, "0")
	places := len(fraction) - int(exponent) - (len(all) - len(significant))
	switch {
	case significant == "":
		return decimal{}, nil
	case negative && what == dueDate:
		time, err := parseTime(what, unsigned)
		return decimal{-time.digits, time.places}, err
	case negative:
		return decimal{}, fmt.Errorf("%s %s is negative", what, table.Excerpt(text))
	case places > shop.MaxDecimals:
		if meant := withoutNoise(unsigned); len(significant) > shop.MaxDecimals && meant != "" {
			return parseTime(what, meant)
		}
		return decimal{}, fmt.Errorf("%s %s has more than the limit of %d decimals", what, table.Excerpt(text), shop.MaxDecimals)
	}
	digits, err := strconv.ParseInt(significant, 10, 64)
	digits = shift(digits, -places)
	if err != nil || digits == math.MaxInt64 {
		return decimal{}, fmt.Errorf("%s %s is beyond the limit", what, table.Excerpt(text))
	}
	return decimal{digits, max(places, 0)}, nil
}

// withoutNoise undoes floating-point error: it returns 3.3 for 3.3000000000000003, and for the single-precision
// 3.299999952316284. It returns "" if no short number is that close.
func withoutNoise(text string) string {
	exact, _ := strconv.ParseFloat(text, 64) // the caller has checked its form
	rounded := func(digits int) (string, float64) {
		short := strconv.FormatFloat(exact, 'e', digits-1, 64)
		near, _ := strconv.ParseFloat(short, 64)
		return short, near
	}
	if short, near := rounded(9); near > 0 && math.Abs(near-exact) <= 1e-12*exact {
		return short
	}
	if short, near := rounded(6); near > 0 && float64(float32(near)) == exact {
		return short
	}
	return ""
}

// shift appends zeros to a number. It stops at math.MaxInt64, which no valid instance holds.
func shift(digits int64, zeros int) int64 {
	for range zeros {
		if max(digits, -digits) > math.MaxInt64/10 {
			return math.MaxInt64
		}
		digits *= 10
	}
	return digits
}
