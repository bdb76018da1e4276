package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// unfair describes each way in which the runs show that the methods were not compared on equal terms.
func (a *analysis) unfair() []string {
	doubts := slices.Concat(a.leftOutRuns(), a.unequalInstances())
	for _, term := range []struct {
		what string
		of   func(runs []*run) []string
	}{
		{"numbers of runs", func(runs []*run) []string { return []string{strconv.Itoa(len(runs))} }},
		{"time limits", each(timeLimitText)},
		{"limits on iterations", each(iterationsText)},
		{"numbers of threads", each(threadsText)},
		{"machines", each(a.machineText)},
	} {
		if doubt := a.unequal(term.of); doubt != "" {
			doubts = append(doubts, fmt.Sprintf("the methods have unequal %s %s", term.what, doubt))
		}
	}
	return append(doubts, a.unequalTimes()...)
}

// each turns a description of one run into the distinct descriptions of a method's runs. An empty text means unknown.
func each(text func(*run) string) func([]*run) []string {
	return func(runs []*run) []string { return distinct(runs, text) }
}

func timeLimitText(r *run) string {
	if r.TimeLimit > 0 {
		return strconv.FormatFloat(r.TimeLimit, 'g', 6, 64) + " s"
	}
	return ""
}

func iterationsText(r *run) string {
	switch {
	case r.folder == nil:
		return ""
	case r.folder.Settings.Iterations == 0:
		return "no limit"
	}
	return strconv.Itoa(r.folder.Settings.Iterations)
}

func threadsText(r *run) string {
	if r.threads > 0 {
		return strconv.Itoa(r.threads)
	}
	return ""
}

// machineText describes a run's machine if the report has several folders. Within one folder, Experiment.Doubts warns of
// unequal machines.
func (a *analysis) machineText(r *run) string {
	if r.Host == nil || len(a.folders) < 2 {
		return ""
	}
	return fmt.Sprintf("shopgap %s on %s", r.Host.Shopgap, hostText(r.Host))
}

// unequal counts the variants on which two methods differ in a condition, such as the time limit, and gives the first as an
// example. It is empty if there is none.
func (a *analysis) unequal(term func([]*run) []string) string {
	variants, example := 0, ""
	for _, e := range a.entries {
		var terms, owners []string
		for m, method := range a.compared {
			runs := e.all(m)
			if len(runs) == 0 {
				continue
			}
			own := term(runs)
			slices.Sort(own)
			if text := strings.Join(own[:min(len(own), 3)], " or "); text != "" && !slices.Contains(terms, text) {
				terms, owners = append(terms, text), append(owners, method.Label+" has "+text)
			}
		}
		if len(terms) > 1 {
			variants++
			example = cmp.Or(example, fmt.Sprintf("on (%s), %s", e, list(owners)))
		}
	}
	if variants == 0 {
		return ""
	}
	return fmt.Sprintf("on %d of %s: %s", variants, count(len(a.entries), "variant"), example)
}

func (a *analysis) leftOutRuns() []string {
	var losers, unsure []string
	for m, method := range a.compared {
		lost, all, marked := 0, 0, false
		for _, e := range a.entries {
			lost, all = lost+len(e.lost[m]), all+len(e.lost[m])+len(e.good[m])
			marked = marked || slices.ContainsFunc(e.good[m], func(r *run) bool { return r.maybeOpening })
		}
		if lost > 0 && lost < all {
			losers = append(losers, fmt.Sprintf("%d of the %d of %s", lost, all, method.Label))
		}
		if marked {
			unsure = append(unsure, method.Label)
		}
	}
	var doubts []string
	if len(losers) > 0 {
		doubts = append(doubts, "the means leave out the runs that failed or had a fault, which flatters their methods: "+list(losers))
	}
	if len(unsure) > 0 {
		doubts = append(doubts, list(unsure)+": an earlier version stored these cold runs without the solver's own figures, "+
			"so a value may be the opening heuristic's; run them again in a new folder")
	}
	return doubts
}

func (a *analysis) unequalInstances() []string {
	var lacks []string
	for m, method := range a.compared {
		lacking := filter(a.entries, func(e *entry) bool { return len(e.good[m])+len(e.lost[m]) == 0 })
		if len(lacking) > 0 {
			lacks = append(lacks, fmt.Sprintf("%s lacks %d, such as (%s)", method.Label, len(lacking), lacking[0]))
		}
	}
	if len(lacks) == 0 {
		return nil
	}
	return []string{fmt.Sprintf("the methods ran on unequal instances: of %s, %s", count(len(a.entries), "variant"), list(lacks))}
}

// unequalTimes is for runs whose time limit is not known. It compares the time that they took with another method's limit,
// or with that method's time if its limit is not known either.
func (a *analysis) unequalTimes() []string {
	const factor, leastSeconds = 1.5, 1
	had := func(r *run) float64 { return cmp.Or(r.TimeLimit, r.Seconds) }
	worst, where := factor, ""
	for _, e := range a.entries {
		high, low := -1, -1
		times := make([]float64, len(a.compared))
		for m, runs := range e.good {
			times[m] = meanOf(runs, had)
			if math.IsNaN(times[m]) {
				continue
			}
			if high < 0 || times[m] > times[high] {
				high = m
			}
			if low < 0 || times[m] < times[low] {
				low = m
			}
		}
		if high < 0 || times[high] < leastSeconds || times[high] <= worst*times[low] {
			continue
		}
		// A method may end before its limit of its own accord.
		if slow, fast := e.good[high][0], e.good[low][0]; slow.TimeLimit == 0 || fast.TimeLimit == 0 && meanOf(e.good[high], wallTime) > max(leastSeconds, factor*times[low]) {
			worst = times[high] / times[low]
			where = fmt.Sprintf("on (%s), %s has %s s and %s has %s s", e, a.compared[high].Label, seconds(times[high]).Text, a.compared[low].Label, seconds(times[low]).Text)
		}
	}
	if where == "" {
		return nil
	}
	return []string{"the methods have unequal times: " + where}
}
