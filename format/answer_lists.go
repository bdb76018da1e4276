package format

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/shopgap/shopgap/internal/data/table"
)

// The ranks of labels, the least sure first.
const (
	namesEnds = iota + 1
	namesAnswer
	namesStarts
)

// answerRank says how surely a label names the answer, among the lists that a program prints.
func answerRank(label string) int {
	switch key := " " + table.Key(label) + " "; {
	case strings.Contains(key, " start") || strings.Contains(key, " begin") || key == " s ":
		return namesStarts
	case namesOrder(label) || slices.Contains([]string{" solution ", " schedule ", " job sequences ", " machine orders ", " factory orders "}, key):
		return namesAnswer
	case strings.HasPrefix(key, " end") || strings.HasPrefix(key, " finish") || strings.HasPrefix(key, " completion"):
		return namesEnds
	}
	return 0
}

// withoutAsides keeps the lists that make up the answer, and puts a claim with a label last. It
// leaves out other labelled numbers, totals, and the lists beside one whose label names the answer.
func (r *answerReader) withoutAsides(lists []jobList) []jobList {
	best := 0
	for _, list := range lists {
		if list.label != "" && claimIn(list) == "" && !r.namesRow(list) {
			best = max(best, answerRank(list.label))
		}
	}
	var kept, asides, claim []jobList
	aside := false // of the last label, which holds for the lists that follow
	for _, list := range lists {
		switch number := claimIn(list) != "" && !namesOrder(list.label) && len(lists) > 1; {
		case list.label == "" && aside && !number:
			asides = append(asides, list)
		case list.label == "" || r.namesRow(list):
			kept = append(kept, list)
		case number && namesObjective(list.label) && (claim == nil || !r.namesOwnObjective(claim[0].label) || r.namesOwnObjective(list.label)):
			asides, claim = append(asides, claim...), []jobList{list}
		case number || r.isTotal(list.label) || len(list.words) == 0 && len(lists) > 1:
			asides = append(asides, list)
		case answerRank(list.label) < best:
			asides, aside = append(asides, list), true
		default:
			kept, aside = append(kept, list), false
		}
	}
	for _, list := range asides[:min(len(asides), maxWarnings)] {
		if list.label != "" && len(list.words) > 0 {
			r.warn(fmt.Sprintf("%s: %s is left out", list.place(), table.Excerpt(list.label)))
		}
	}
	return append(kept, claim...)
}

func (r *answerReader) namesRow(list jobList) bool {
	return r.namesMachine(list) || r.namesFactory(list) || r.jobs.knows(list.label)
}

// peel strips what may surround an answer of size words: the numbers of jobs and machines above it, and a
// claimed objective before or after it. fits reports whether exactly size words are left.
func (r *answerReader) peel(lists []jobList, size int) (body []jobList, claim string, fits bool) {
	jobs, machines := strconv.Itoa(len(r.inst.Jobs)), strconv.Itoa(len(r.inst.Machines))
	extra := len(wordsOf(lists)) - size
	if top := lists[0].words; len(lists) > 1 && len(top) <= extra && len(lists[1].words) > 1 && lists[0].label == "" &&
		slices.Contains([]string{jobs, jobs + " " + machines, machines + " " + jobs}, strings.Join(top, " ")) {
		lists, extra = lists[1:], extra-len(top)
	}
	last, first := len(lists)-1, lists[0]
	// On the line of the jobs, only a number that is too large for a job can be the claim.
	at := slices.IndexFunc(first.words, func(word string) bool { return isDigits(word) && labelNumber(word) > size+1 && !r.jobs.has(word) })
	switch {
	case last > 0 && claimIn(lists[last]) != "" && !r.namesRow(lists[last]) && (extra == 1 || namesObjective(lists[last].label) || extra != 0 && len(first.words) > 1):
		return lists[:last], claimIn(lists[last]), extra == 1
	case last > 0 && claimIn(first) != "" && first.label == "" && extra == 1:
		return lists[1:], claimIn(first), true
	case last == 0 && extra == 1 && (at == 0 || at == size):
		claim, first.words = first.words[at], slices.Delete(slices.Clone(first.words), at, at+1)
		return []jobList{first}, claim, true
	}
	return lists, "", extra == 0
}
