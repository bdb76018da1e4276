package format

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/shopgap/shopgap/shop"
)

// jobList is a line of words, or a list in brackets: an order, or a claimed objective.
type jobList struct {
	// place begins an error message.
	place func() string
	line  int
	// label is what stood before a colon.
	label string
	words []string
	// comma is set if a comma stood between two digits, where it may be a decimal mark.
	comma bool
}

func (l jobList) errorf(format string, args ...any) error {
	return fmt.Errorf("%s: %w", l.place(), fmt.Errorf(format, args...))
}

// listScanner cuts text into lists, in whatever way a language prints them: "3 1 2", "[3, 1, 2]",
// "(['C', 'A'], 57)" or "order: C -> A".
type listScanner struct {
	*answerReader
	text        string
	line, depth int
	open        jobList
	lists       []jobList
	// longest allows separators inside the names of jobs and machines.
	longest bool
}

// scanLists reads words between separators. If some are unknown, it looks for whole names first.
func (r *answerReader) scanLists(text string) ([]jobList, error) {
	plain, err := (&listScanner{answerReader: r, text: text}).scan()
	if err != nil || r.strangers(plain) == 0 && !strings.Contains(text, "#") && len(plain) > 0 {
		return plain, err
	}
	whole, err := (&listScanner{answerReader: r, text: text, longest: true}).scan()
	if err != nil || r.strangers(whole) > r.strangers(plain) {
		return plain, nil //nolint:nilerr // the first reading stands
	}
	return whole, nil
}

// strangers counts the words that are neither jobs nor numbers.
func (r *answerReader) strangers(lists []jobList) (count int) {
	for _, list := range lists {
		for _, word := range list.words {
			if !r.jobs.knows(word) {
				count++
			}
		}
	}
	return count
}

func (s *listScanner) scan() ([]jobList, error) {
	s.line = 1
	for steps := 0; s.text != ""; steps++ {
		if s.step() {
			steps-- // white space takes no memory
		}
		if steps > 2*shop.MaxOperations+100 {
			return nil, fmt.Errorf("%s:%d: the orders are longer than the limit of %d operations", s.name, s.line, shop.MaxOperations)
		}
	}
	s.closeList()
	return s.lists, nil
}

// step reads one word or one separator, and reports whether that was only a gap.
func (s *listScanner) step() (gap bool) {
	if name := s.wholeName(); name != "" {
		s.add(name, len(name))
		return false
	}
	r, size := utf8.DecodeRuneInString(s.text)
	switch {
	case r == '#':
		size = strings.IndexByte(s.text, '\n')
		if size < 0 {
			size = len(s.text)
		}
	case r == '"' || r == '\'':
		s.add(s.quoted())
		return false
	case r == '\n':
		if s.depth == 0 {
			s.closeList()
		}
		s.line++
	case r == '[' || r == '(':
		s.depth++
		s.labelOrClose()
	case r == ']' || r == ')':
		s.depth = max(0, s.depth-1)
		s.closeBracket()
	case r == ':' || r == '=' || r == '：':
		s.takeLabel()
	case !separatesJobs(s.text):
		s.word()
		return false
	}
	s.text = s.text[size:]
	return r != ']' && r != ')'
}

func separatesJobs(text string) bool {
	r, _ := utf8.DecodeRuneInString(text)
	return unicode.IsSpace(r) || strings.ContainsRune(",;|>→，；、[]():=：", r) || strings.HasPrefix(text, "->") || strings.HasPrefix(text, "- ")
}

func (s *listScanner) wholeName() string {
	if !s.longest {
		return ""
	}
	for _, members := range []*roster{s.jobs, s.machines} {
		for _, size := range members.lengths {
			if size <= len(s.text) && members.has(s.text[:size]) && (size == len(s.text) || separatesJobs(s.text[size:])) {
				return s.text[:size]
			}
		}
	}
	return ""
}

// quoted returns the text in quotes, and the length of all of it.
func (s *listScanner) quoted() (string, int) {
	if prefix, err := strconv.QuotedPrefix(s.text); err == nil {
		word, _ := strconv.Unquote(prefix)
		return word, len(prefix)
	}
	if size := strings.IndexAny(s.text[1:], s.text[:1]+"\n"); size >= 0 && s.text[1+size] != '\n' {
		return s.text[1 : 1+size], size + 2
	}
	return s.text[:1], 1
}

func (s *listScanner) wordEnd(at int) int {
	for at < len(s.text) && (!utf8.RuneStart(s.text[at]) || !separatesJobs(s.text[at:])) {
		at++
	}
	return at
}

func (s *listScanner) word() {
	size := s.wordEnd(1)
	if strings.EqualFold(s.text[:size], "job") && !s.jobs.has(s.text[:size]) && strings.HasPrefix(s.text[size:], " ") {
		if end := s.wordEnd(size + 1); s.jobs.knows(s.text[:end]) {
			size = end // "Job 3" is one word
		}
	}
	word := s.text[:size]
	// NumPy prints np.int64(3) inside a list.
	if strings.HasPrefix(word, "np.") && strings.HasPrefix(s.text[size:], "(") {
		if end := strings.IndexByte(s.text[size:min(len(s.text), size+64)], ')'); end >= 0 {
			s.add(strings.Trim(s.text[size+1:size+end], "'"), size+end+1)
			return
		}
	}
	if strings.Contains(word, "-") && !s.jobs.knows(word) && len(word) <= 16*len(s.jobs.names) {
		if parts := strings.Split(word, "-"); !slices.ContainsFunc(parts, func(part string) bool { return !s.jobs.knows(part) }) {
			s.begin()
			s.open.words, s.text = append(s.open.words, parts...), s.text[size:]
			return
		}
	}
	s.add(word, size)
	if isDigits(word) && len(s.text) > 1 && s.text[0] == ',' && isDigits(s.text[1:2]) {
		s.open.comma = true
	}
}

func (s *listScanner) begin() {
	if name, line := s.name, s.line; s.open.place == nil {
		s.open.line, s.open.place = line, func() string { return name + ":" + strconv.Itoa(line) }
	}
}

func (s *listScanner) add(word string, size int) {
	s.begin()
	s.open.words, s.text = append(s.open.words, word), s.text[size:]
}

// takeLabel makes a label of the words before a colon. In "order: 1 2 makespan: 9", it is
// those after the last job, and they begin a new list.
func (s *listScanner) takeLabel() {
	s.begin()
	words, keep := s.open.words, len(s.open.words)
	for keep > 0 && !s.jobs.knows(words[keep-1]) {
		keep--
	}
	if keep > 0 && keep < len(words) && s.jobs.knows(words[0]) {
		s.open.words, words = words[:keep], words[keep:]
		s.closeList()
		s.begin()
	}
	s.open.label, s.open.words = cmp.Or(strings.Join(words, " "), s.open.label), nil
}

// labelOrClose deals with the words before a bracket, as in "array([1, 2])" or "(57, [1, 2])".
func (s *listScanner) labelOrClose() {
	switch {
	case len(s.open.words) == 0:
	case s.jobs.knows(s.open.words[0]):
		s.closeList()
	default:
		s.takeLabel()
	}
}

// closeBracket keeps "[]", which is an order too.
func (s *listScanner) closeBracket() {
	if len(s.lists) == 0 {
		s.begin()
	}
	s.closeList()
}

func (s *listScanner) closeList() {
	if s.open.place != nil {
		s.lists = append(s.lists, s.open)
	}
	s.open = jobList{}
}
