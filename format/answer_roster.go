package format

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/shopgap/shopgap/internal/data/table"
	"github.com/shopgap/shopgap/shop"
)

// roster finds jobs, or machines, by what an answer calls them.
type roster struct {
	noun  string
	names []string
	// index has the names, and folded their loose forms. A form that several names share has -1.
	index, folded map[string]int
	// lengths holds the lengths of the names, each once, the longest first.
	lengths []int
}

func newRoster(noun string, count int, name func(int) string) *roster {
	r := &roster{noun: noun, index: make(map[string]int, count), folded: make(map[string]int, count)}
	for k := range count {
		r.names, r.lengths, r.index[name(k)] = append(r.names, name(k)), append(r.lengths, len(name(k))), k
		form := strings.ToLower(table.AsWritten(name(k)))
		if _, shared := r.folded[form]; shared {
			k = -1
		}
		r.folded[form] = k
	}
	slices.SortFunc(r.lengths, func(a, b int) int { return b - a })
	r.lengths = slices.Compact(r.lengths)
	return r
}

func jobRoster(inst *shop.Instance) *roster {
	return newRoster("job", len(inst.Jobs), func(j int) string { return inst.Jobs[j].Name })
}

func machineRoster(inst *shop.Instance) *roster {
	return newRoster("machine", len(inst.Machines), func(i int) string { return inst.Machines[i].Name })
}

func stepRoster(inst *shop.Instance) *roster {
	return newRoster("step", mostSteps(inst), func(k int) string { return "O" + strconv.Itoa(k+1) })
}

// lookUp prefers the very name, and else ignores letter case.
func (r *roster) lookUp(name string) (int, bool) {
	if k, found := r.index[name]; found || name == "" || isDigits(name) || len(name) > 4*r.lengths[0]+100 {
		return k, found
	}
	k, found := r.folded[strings.ToLower(table.AsWritten(name))]
	return k, found && k >= 0
}

func (r *roster) has(name string) bool {
	_, found := r.lookUp(name)
	return found
}

// number reads 3, and also 3.0 and 3.000e+00, as NumPy and MATLAB print it, and "Job 3". Where
// the names are J1, J2 and so on, it reads J0 too.
func (r *roster) number(word string) (int, bool) {
	if len(word) > len(r.noun) && strings.EqualFold(word[:len(r.noun)], r.noun) {
		word = strings.TrimLeft(word[len(r.noun):], " _")
	} else if first := r.names[0]; len(word) > 1 && first[1:] == "1" && first[0] > '9' && strings.EqualFold(word[:1], first[:1]) {
		word = word[1:]
	}
	if number, err := strconv.Atoi(word); err == nil {
		return number, true
	}
	number, err := parseInstant(word, 0)
	return int(number), err == nil
}

func (r *roster) knows(word string) bool {
	_, isNumber := r.number(word)
	return isNumber || r.has(word)
}

// numbering is how the words of one answer stand for the members of a roster.
type numbering struct {
	*roster
	byName bool
	base   int
}

// numbering looks at all words together. Names come before numbers, and numbers count from 0
// if there is a 0 among them.
func (r *roster) numbering(words []string, warn func(string)) numbering {
	n := numbering{roster: r, base: 1}
	named, inRange := 0, 0
	for _, word := range words {
		if r.has(word) {
			named++
		}
		if number, isNumber := r.number(word); isNumber && number >= 0 && number <= len(r.names) {
			inRange, n.base = inRange+1, min(n.base, number)
		}
	}
	n.byName = named > 0 && named >= inRange
	if n.byName && inRange == len(words) {
		for _, word := range words {
			number, _ := r.number(word)
			if k, isName := r.lookUp(word); isName && k != number-n.base {
				warn(fmt.Sprintf("numbers such as %s are taken as the names of %ss, not as their positions", word, r.noun))
				break
			}
		}
	}
	return n
}

// find returns an index, or -1 for a number that stands for no member.
func (n numbering) find(word string) (int, error) {
	number, isNumber := n.number(word)
	k, isName := n.lookUp(word)
	switch {
	case isName && (n.byName || !isNumber):
		return k, nil
	case !isNumber:
		return 0, fmt.Errorf("found %s, expected a %s: a name such as %s, or a number", table.Excerpt(word), n.noun, table.Excerpt(n.names[0]))
	case n.byName || number < n.base || number-n.base >= len(n.names):
		return -1, nil
	}
	return number - n.base, nil
}

// stranger returns the violation for a word that stands for no member, for which find gave -1.
func (n numbering) stranger(word string) shop.Violation {
	if n.byName {
		return breach(shop.RuleComplete, nil, "no %s has the name %s", n.noun, table.Excerpt(word))
	}
	return breach(shop.RuleComplete, nil, "there is no %s %s: counted from %d, the last is %d", n.noun, word, n.base, len(n.names)-1+n.base)
}

func (n numbering) String() string {
	if n.byName {
		return "by name"
	}
	return "counted from " + strconv.Itoa(n.base)
}
