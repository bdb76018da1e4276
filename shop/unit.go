package shop

import (
	"strconv"
	"strings"
)

// FormatTime writes a time or an objective value exactly, in the user's own unit.
func (inst *Instance) FormatTime(t int64) string {
	digits, negative := strings.CutPrefix(strconv.FormatInt(t, 10), "-")
	if inst.Decimals > 0 {
		digits = strings.Repeat("0", max(0, inst.Decimals+1-len(digits))) + digits
		point := len(digits) - inst.Decimals
		digits = strings.TrimSuffix(digits[:point]+"."+strings.TrimRight(digits[point:], "0"), ".")
	}
	if negative {
		return "-" + digits
	}
	return digits
}
