package format

import (
	"cmp"
	_ "embed"
	"slices"
	"strconv"
	"strings"

	"github.com/shopgap/shopgap/internal/data/table"
)

// role is what a heading says about its row or column. Where a heading has words of several
// roles, the last in this list wins: "job number" names jobs, and "machine time" holds times.
// Code also compares roles: from extraRole on they hold no durations, and from parallelRole on they change the optimum.
type role int

const (
	noRole role = iota
	idRole
	toolRole // the name of a kind of machine
	jobRole
	stepRole
	machineRole
	cornerRole // both jobs and machines, as in "Job/Machine"
	levelRole
	instanceRole
	timeRole
	routeRole
	extraRole // data that plays no part in our problems
	dueRole
	weightRole
	releaseRole
	ruleRole // a rule that comes from a flag
	totalRole
	parallelRole
	factoryRole
	setupRole
	transportRole
)

// roleNames are the roles' names in vocabulary.txt, in the order above.
const roleNames = "none id tool job step machine corner level instance time route extra due weight release rule total parallel factory setup transport"

//go:embed vocabulary.txt
var roleWords string

func (r role) String() string { return strings.Fields(roleNames)[r] }

// plural names the data of a role that is read.
func (r role) plural() string {
	return map[role]string{dueRole: dueDate, weightRole: "weight", releaseRole: releaseDate, setupRole: setupTime}[r] + "s"
}

func (r role) words() string { return listedWords(r.String()) }

func listedWords(section string) string {
	_, words, _ := strings.Cut(roleWords, "["+section+"]")
	words, _, _ = strings.Cut(words, "[")
	return words
}

// vocabulary finds the roles of headings, by the words in vocabulary.txt and by --skip and --map.
type vocabulary struct {
	words map[string]role
	// joined holds the words of scripts that put no space between words.
	joined map[string]role
	// unwanted holds the keys of the names from --skip.
	unwanted map[string]bool
	// known caches the roles of the first 10,000 headings, since records repeat them for every operation.
	known map[string]role
	// mappedRules has the headings, or positions, that --map gives for dates, weights and setups, by their table.Key.
	mappedRules map[string]role
}

func newVocabulary(skip []string, mapping table.Map) vocabulary {
	v := vocabulary{map[string]role{}, map[string]role{}, map[string]bool{}, map[string]role{}, map[string]role{}}
	for _, of := range []role{releaseRole, dueRole, weightRole, setupRole} {
		if heading := mapping.Heading(of.String()); heading != "" {
			v.mappedRules[table.Key(heading)] = of
		}
	}
	for _, name := range skip {
		if _, _, isLines := parseLines(name); !isLines {
			v.unwanted[table.Key(name)] = true
		}
	}
	for of := noRole; of <= transportRole; of++ {
		for word := range strings.FieldsSeq(of.words()) {
			word = strings.ReplaceAll(word, "-", " ")
			if isJoined(word) && word[0] != '=' {
				v.joined[word] = of
			} else {
				v.words[word] = of
			}
		}
	}
	return v
}

// isJoined reports whether text has Chinese, Japanese or Korean letters, whose words need no spaces between them.
func isJoined(text string) bool {
	return strings.ContainsFunc(text, func(r rune) bool { return r >= 0x3000 })
}

// meaning has one bit for each role that a heading mentions.
type meaning uint32

func (m meaning) has(r role) bool { return m&(1<<r) != 0 }

func (v vocabulary) meaning(heading string) (m meaning) {
	key := table.Key(heading)
	add := func(word string) { m |= 1<<v.words[word] | 1<<v.words[strings.TrimSuffix(word, "s")] }
	add("=" + key)
	words := strings.Fields(key)
	for k := range words {
		for end := k + 1; end <= min(k+3, len(words)); end++ {
			phrase := strings.Join(words[k:end], " ")
			add(phrase)
			if end < len(words) && isDigits(words[end]) {
				add(phrase + "#")
				add("=" + phrase + "#")
			}
		}
	}
	if isJoined(key) {
		for word, r := range v.joined {
			if strings.Contains(key, word) {
				m |= 1 << r
			}
		}
	}
	return m
}

func (v vocabulary) skips(heading string) bool {
	return len(v.unwanted) > 0 && heading != "" && v.unwanted[table.Key(heading)]
}

func (v vocabulary) role(heading string) role {
	heading = heading[:min(len(heading), 200)] // as far as table.Key reads
	r, found := v.known[heading]
	if !found {
		r = v.findRole(heading)
	}
	if !found && len(v.known) < 10_000 {
		v.known[heading] = r
	}
	return r
}

func (v vocabulary) findRole(heading string) role {
	if v.skips(heading) {
		return extraRole
	}
	if of := v.mappedRules[table.Key(heading)]; of != noRole && !isDigits(heading) {
		return of
	}
	m := v.meaning(heading)
	if m.has(routeRole) && m.has(idRole) {
		return jobRole // a list of routings, each with its operations
	}
	if heading == "#" || heading == "№" {
		return idRole
	}
	if heading == "Σ" || heading == "∑" {
		return totalRole
	}
	if letters := stem(heading); (letters == "pj" || letters == "tj") && hasDigit(heading) {
		return timeRole // as textbooks write the times on one machine
	}
	if m.has(jobRole) && (m.has(machineRole) || m.has(stepRole) && strings.ContainsAny(heading, `/\`)) {
		m |= 1 << cornerRole
	}
	r := transportRole
	for r > noRole && !m.has(r) {
		r--
	}
	return r
}

// roleBesideTimes also knows the textbooks' letters for a release date, a due date and a weight.
func (v vocabulary) roleBesideTimes(heading string) role {
	if letter := slices.Index([]string{"r", "d", "w"}, strings.ToLower(heading)); letter >= 0 && v.role(heading) == noRole {
		return []role{releaseRole, dueRole, weightRole}[letter]
	}
	return v.role(heading)
}

// roleAt also knows a column that --map gives by its position.
func (v vocabulary) roleAt(heading cell) role {
	return cmp.Or(v.mappedRules[strconv.Itoa(heading.column+1)], v.roleBesideTimes(heading.text))
}

// isPlainly reports whether a heading says nothing but its role. "Earliest finish" and "Weight (kg)" say more.
func (v vocabulary) isPlainly(of role, heading cell) bool {
	key := table.Key(strings.NewReplacer("(", " ", "[", " ", "（", " ").Replace(heading.text)) // with what stands in brackets
	if v.mappedRules[table.Key(heading.text)] == of || v.mappedRules[strconv.Itoa(heading.column+1)] == of || len(key) == 1 || v.words["="+key] == of || key == "reldue" {
		return true
	}
	words := slices.Concat(strings.Fields(of.words()), strings.Fields(listedWords("filler")))
	slices.SortFunc(words, func(a, b string) int { return len(b) - len(a) })
	key = " " + key + " "
	for _, word := range words {
		word = strings.ReplaceAll(word, "-", " ")
		if isJoined(word) {
			key = strings.ReplaceAll(key, word, "")
		} else {
			key = strings.NewReplacer(" "+word+" ", " ", " "+word+"s ", " ").Replace(key)
		}
	}
	return allCells(append(strings.Fields(key), "s"), func(word string) bool { return timeUnit(word) != "" })
}

// changesOptimum reports whether data with this role matters under every objective, so that only --skip may leave it out.
func (r role) changesOptimum() bool { return r == releaseRole || r >= parallelRole }

// describesJobs reports whether a role has one value for each job.
func (r role) describesJobs() bool { return r >= dueRole && r <= releaseRole }

// isRead reports whether addRules has a use for data with this role.
func (r role) isRead() bool { return r.describesJobs() || r == setupRole }

// leftOut reports whether a row or column with this role holds no durations.
func (r role) leftOut() bool { return r >= extraRole }
