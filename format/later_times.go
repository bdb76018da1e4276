package format

import (
	"slices"

	"github.com/shopgap/shopgap/shop"
)

// The kinds of time beside durations, as messages name them.
const setupTime, releaseDate, dueDate = "setup time", "release date", "due date"

// laterTimes collects dates and setups, which may have more decimals than the durations. Each is stored as
// its bare digits, and finish then scales all times of the instance to one unit.
type laterTimes struct {
	// whole points to the times without decimals, and fractions has the number of decimals of each other time.
	// places is the largest of those numbers.
	whole     []*int64
	fractions map[*int64]int
	places    int
}

// set stores a time. It must be called only once for each address, or finish scales that time twice.
func (l *laterTimes) set(into *int64, time decimal) {
	*into, l.places = time.digits, max(l.places, time.places)
	if time.places == 0 {
		l.whole = append(l.whole, into)
		return
	}
	if l.fractions == nil {
		l.fractions = map[*int64]int{}
	}
	l.fractions[into] = time.places
}

// finish scales the collected times and the durations to one unit. The instance must have no other dates or setups.
func (l *laterTimes) finish(inst *shop.Instance) {
	places := max(l.places, inst.Decimals)
	for j := 0; j < len(inst.Jobs) && places > inst.Decimals; j++ {
		for _, ops := range slices.Concat(inst.Jobs[j].Alternatives, [][]shop.Operation{inst.Jobs[j].Operations}) {
			for k, op := range ops {
				ops[k].Duration = shift(op.Duration, places-inst.Decimals)
			}
		}
	}
	inst.Decimals = places
	for _, time := range l.whole {
		*time = shift(*time, places)
	}
	for time, own := range l.fractions {
		*time = shift(*time, places-own)
	}
}
