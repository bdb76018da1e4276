package table

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// mapKeys lists what --map can say that a column holds, in any kind of file.
func mapKeys() []string {
	return []string{
		"job", "step", "level", "machine", "time", "route", "instance", "release", "due", "weight", "setup", // instances
		"start", "end", "leave", // schedules
		"objective", "method", "buffer", "seed", "seconds", "sequence", // tables of runs
		"upper", "lower", // published values
	}
}

// Mapping says that the column under Heading holds Key, such as "job".
type Mapping struct{ Key, Heading string }

func (m Mapping) String() string { return m.Key + "=" + m.Heading }

// Map is the value of --map. Each key is there at most once.
type Map []Mapping

// ParseMap reads pairs such as "job=Order".
func ParseMap(pairs []string) (Map, error) {
	var m Map
	for _, pair := range pairs {
		key, heading, _ := strings.Cut(pair, "=")
		key, heading = strings.ToLower(strings.TrimSpace(key)), strings.TrimSpace(heading)
		switch {
		case heading == "":
			return nil, fmt.Errorf("--map has %s, expected a pair such as job=Order", Excerpt(pair))
		case !slices.Contains(mapKeys(), key):
			return nil, fmt.Errorf("--map has the key %s, expected one of %s", Excerpt(key), strings.Join(mapKeys(), ", "))
		case m.Heading(key) != "":
			return nil, fmt.Errorf("--map has the key %s twice, expected it once", key)
		}
		m = append(m, Mapping{key, heading})
	}
	return m, nil
}

// Heading returns the heading given for a key, or "".
func (m Map) Heading(key string) string {
	for _, mapping := range m {
		if mapping.Key == key {
			return mapping.Heading
		}
	}
	return ""
}

// Column returns the column from 0 that is given for a key, or -1 if the key is not given or
// the table has no such column. One --map serves all the files of a command, so that need be no error.
func (m Map) Column(key string, header []string) int {
	return Mapping{key, m.Heading(key)}.Column(header)
}

// Column returns the column from 0 under the heading, or -1. The heading may differ in letter
// case and punctuation, or be the column's position from 1.
func (m Mapping) Column(header []string) int {
	if m.Heading == "" {
		return -1
	}
	if column := slices.Index(header, m.Heading); column >= 0 {
		return column
	}
	if position, err := strconv.Atoi(m.Heading); err == nil && position >= 1 && position <= len(header) {
		return position - 1
	}
	key := Key(m.Heading)
	return slices.IndexFunc(header, func(heading string) bool { return key != "" && Key(heading) == key })
}

// Key reduces a heading to what it says: lower-case words without accents, with one space
// between them, and without a unit in brackets. "Start_Time (min)" and "startTime" both give
// "start time", and "M2" gives "m 2".
func Key(heading string) string {
	var key []rune
	previous, depth := ' ', 0
	for _, r := range norm.NFKD.String(heading[:min(len(heading), 200)]) {
		switch {
		case unicode.Is(unicode.Mn, r) && previous < 0x250:
			continue
		case (r == '(' || r == '[') && len(key) > 0:
			depth++
		case r == ')' || r == ']':
			depth = max(0, depth-1)
		}
		if depth > 0 || !unicode.In(r, unicode.Letter, unicode.Digit, unicode.Mn) {
			previous = ' '
			continue
		}
		if len(key) > 0 && (previous == ' ' || unicode.IsDigit(r) != unicode.IsDigit(previous) || unicode.IsUpper(r) && unicode.IsLower(previous)) {
			key = append(key, ' ')
		}
		key, previous = append(key, unicode.ToLower(r)), r
	}
	return norm.NFC.String(string(key))
}
