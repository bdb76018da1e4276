package report

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"

	"github.com/shopgap/shopgap/internal/data/table"
)

// tally is a running mean, which passes over NaN.
type tally struct {
	sum   float64
	count int
}

func (t *tally) add(value float64) {
	if !math.IsNaN(value) {
		t.sum, t.count = t.sum+value, t.count+1
	}
}

// mean is NaN if nothing was added.
func (t *tally) mean() float64 { return t.sum / float64(t.count) }

func meanOf[T any](items []T, value func(T) float64) float64 {
	var t tally
	for _, item := range items {
		t.add(value(item))
	}
	return t.mean()
}

// filter returns the items that keep accepts, in a new slice.
func filter[T any](items []T, keep func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(items), func(item T) bool { return !keep(item) })
}

// share is part / whole, 0 if the part is, and NaN if it has no meaning.
func share(part, whole float64) float64 {
	switch {
	case part == 0:
		return 0
	case whole == 0 || math.IsInf(whole, 0):
		return math.NaN()
	}
	return part / whole
}

// deviation is how far a value lies above a base, in percent of that.
func deviation(value, base float64) float64 { return 100 * share(value-base, base) }

// inUnits splits a number into whole units of 10^-decimals and the rest. A rest that is only the
// error of adding in floating point is rounded away, or 1277.9999999 would break a bound of 1278.
func inUnits(number string, decimals int) (whole int64, fraction float64, err error) {
	rough, _ := strconv.ParseFloat(number, 64)
	if rough*math.Pow10(decimals) > 4e18 {
		return 0, 0, fmt.Errorf("found %s, which is too large for an objective", table.Excerpt(number))
	}
	if rough == 0 {
		return 0, 0, nil
	}
	exact, ok := new(big.Rat).SetString(number)
	if !ok {
		return 0, 0, fmt.Errorf("found %s, expected a number", table.Excerpt(number))
	}
	exact.Mul(exact, big.NewRat(int64(math.Pow10(decimals)), 1))
	whole = new(big.Int).Quo(exact.Num(), exact.Denom()).Int64()
	fraction, _ = exact.Sub(exact, big.NewRat(whole, 1)).Float64()
	switch noise := 1e-6 + min(1e-3, 1e-12*float64(whole)); {
	case fraction < noise:
		return whole, 0, nil
	case fraction > 1-noise:
		return whole + 1, 0, nil
	}
	return whole, fraction, nil
}
