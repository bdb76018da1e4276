package format

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/shopgap/shopgap/internal/data/table"
	"github.com/shopgap/shopgap/shop"
)

// errFiner marks a time that is no whole number of units.
var errFiner = errors.New("it has more decimals than the durations leave room for")

// parseInstant reads a time or an objective, in units of 10^-decimals. Other programs work in
// floating point, so 0.30000000000000004 and a MILP solver's 2.9999999 count as what they mean.
func parseInstant(text string, decimals int) (int64, error) {
	const (
		longest = 64
		latest  = 4e18 // a duration can be added to it
		// The noise that is forgiven: a share of the unit, and a share of the number.
		absolute, relative = 1e-5, 1e-13
	)
	rough, err := strconv.ParseFloat(text, 64)
	if err != nil || len(text) > longest || strings.Trim(text, "0123456789+-.eE") != "" || strings.ContainsAny(text, "xX_") {
		return 0, fmt.Errorf("found %s, expected a time", table.Excerpt(text))
	}
	rough *= math.Pow10(decimals)
	if math.Abs(rough) > latest {
		return 0, fmt.Errorf("the time %s is beyond the limit", table.Excerpt(text))
	}
	if whole, err := strconv.ParseInt(text, 10, 64); err == nil {
		return whole * shift(1, decimals), nil
	}
	if math.Abs(rough) <= absolute {
		return 0, nil // and a huge negative exponent never gets to big.Rat
	}
	exact, _ := new(big.Rat).SetString(text)
	exact.Mul(exact, big.NewRat(shift(1, decimals), 1))
	nearest, _ := strconv.ParseInt(exact.FloatString(0), 10, 64)
	noise, _ := exact.Sub(exact, big.NewRat(nearest, 1)).Float64()
	if math.Abs(noise) > absolute+relative*math.Abs(rough) && decimals < shop.MaxDecimals {
		return 0, fmt.Errorf("found the time %s: %w", table.Excerpt(text), errFiner)
	}
	return nearest, nil
}
