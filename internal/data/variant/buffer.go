package variant

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/shopgap/shopgap/shop"
)

// setBuffers takes one capacity for all machines, or one for each. A flow shop's list
// may leave out the last machine, whose buffer is never used.
func setBuffers(inst *shop.Instance, list string) error {
	items, machines := strings.Split(list, ","), len(inst.Machines)
	if len(items) != 1 && len(items) != machines && (len(items) != machines-1 || !HasFlowRoutes(inst)) {
		return fmt.Errorf("found %d capacities, expected 1, or one for each of the %d machines", len(items), machines)
	}
	for i := range inst.Machines {
		item := "inf"
		if len(items) == 1 {
			item = items[0]
		} else if i < len(items) {
			item = items[i]
		}
		buffer, ok := parseBuffer(strings.TrimSpace(item), len(inst.Jobs))
		if !ok {
			return fmt.Errorf("found %q, expected a whole number from 0, a percentage such as 10%%, or inf", item)
		}
		inst.Machines[i].Buffer = buffer
	}
	return nil
}

func parseBuffer(text string, jobs int) (shop.Buffer, bool) {
	if strings.EqualFold(text, "inf") {
		return shop.Buffer{}, true
	}
	if number, isShare := strings.CutSuffix(text, "%"); isShare {
		if strings.Trim(number, "0123456789.") != "" {
			return shop.Buffer{}, false
		}
		share, ok := new(big.Rat).SetString(number)
		if !ok {
			return shop.Buffer{}, false
		}
		share.Mul(share, big.NewRat(int64(jobs), 100))
		text = new(big.Int).Quo(share.Num(), share.Denom()).String()
	}
	places, err := strconv.Atoi(text)
	return shop.Buffer{Limited: true, Places: places}, err == nil && places >= 0
}
