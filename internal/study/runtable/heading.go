package runtable

import (
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/shopgap/shopgap/internal/data/table"
	"github.com/shopgap/shopgap/shop"
)

// The headings that say what a row is about, as keys of package table. The earlier is preferred.
var (
	instanceHeadings = []string{
		"instance", "instance name", "instance id", "instance file", "instances", "inst", "inst id", "inst name", "problem", "problem name", "problem instance",
		"file", "filename", "file name", "name", "model name", "path", "benchmark", "dataset", "case", "instancia", "instanz", "算例", "实例", "问题", "id",
	}
	methodHeadings = []string{
		"method", "algorithm", "heuristic", "algo", "alg", "solver", "engine", "approach", "method name", "algorithm name", "solver name", "algo id", "算法", "方法",
	}
	seedHeadings = []string{"seed", "random seed", "run", "run id", "replicate", "replication", "repetition", "rep", "trial", "种子"}
)

// content is what a column holds, as far as its heading tells.
type content int

const (
	// holdsObjective is also what a heading such as "GA" holds, which says nothing.
	holdsObjective content = iota
	holdsSeconds
	holdsCPU
	holdsSequence
	holdsLower
	// holdsUpper is a solver's word for its objective, and a collection's for the best known one, which is holdsKnown.
	holdsUpper
	holdsKnown
	// holdsOther is a fact about the instance or the run, or a figure worked out from the objectives.
	holdsOther
)

// heading is the meaning of one such as "GA", "Cmax (GA)" or "GA time (s)".
type heading struct {
	content content
	// owner is the words that do not say what the column holds. A method's columns share them.
	// statistic is the word among them such as "best" or "mean".
	owner, statistic string
	// explicit is set if a word says that the column holds objectives, and kind if it says which.
	explicit bool
	kind     shop.Objective
	// unit is that of a time.
	unit time.Duration
}

// words is a text whose phrases are taken out one by one. It has a space at either end.
type words string

func wordsOf(text string) words {
	return words(" " + table.Key(strings.NewReplacer("(", " ", "[", " ").Replace(text[:min(len(text), 200)])) + " ")
}

// take removes each phrase of a comma-separated list that the text has, and returns the first that it found.
func (w *words) take(phrases string) (first string) {
	for phrase := range strings.SplitSeq(phrases, ", ") {
		before, after, has := strings.Cut(string(*w), " "+phrase+" ")
		if has {
			*w = words(before + " " + after)
		}
		if has && first == "" {
			first = phrase
		}
	}
	return first
}

func (w words) has(phrases string) bool { return w.take(phrases) != "" }

func (w words) String() string { return strings.TrimSpace(string(w)) }

const (
	flowTimeWords = "total flow time, total flowtime, total completion time, flow time, flowtime, tft, tct, twct"
	makespanWords = "makespan, cmax, c max, 最大完工时间"
	otherWords    = "gap, rpd, rdp, arpd, rpi, prd, dev, deviation, std, stdev, stddev, sd, variance, error, ratio, rank, improvement, " +
		"iter, iters, iterations, evaluations, evals, fes, generation, generations, nodes, branches, fails, conflicts, restarts, solutions, steps, " +
		"limit, timelimit, budget, timeout, runs, threads, workers, cores, memory, population, variables, vars, constraints, " +
		"jobs, machines, operations, levels, factories, count, number, num, nb, seed, year, date, timestamp, proven, proved, status, ref"
)

// objectiveWords has the longer phrases first. Flow time stands for the completion time too, as most tables mix them up.
var objectiveWords = []struct {
	objective shop.Objective
	words     string
}{
	{shop.FlowTime, flowTimeWords},
	{shop.Makespan, makespanWords},
	{shop.MaxTardiness, "maximum tardiness, max tardiness, tmax"},
	{shop.TardyJobs, "number of tardy jobs, tardy jobs, late jobs"},
	{shop.Tardiness, "total weighted tardiness, weighted tardiness, total tardiness, tardiness, twt"},
}

var otherHeadings = []string{"n", "m", "l", "j", "n m", "nxm", "n x m", "no", "nr", "id", "index", "unnamed 0", "size", "ops", "buffer percent"}

func readHeading(text string) heading {
	h := heading{unit: time.Second}
	w := wordsOf(cutRareUnit(text, &h.unit))
	for _, o := range objectiveWords {
		if h.kind == "" && w.take(o.words) != "" {
			h.kind = o.objective
		}
	}
	h.explicit = w.take("objective, obj, value, fitness, cost") != "" || h.kind != "" || w.has("best f")
	buffer, _ := cutBuffer(text)
	switch {
	case slices.Contains(otherHeadings, w.String()), strings.Contains(text, "%") && buffer == "", w.has(otherWords):
		h.content = holdsOther
	case w.take("cpu, cputime") != "":
		h.content = holdsCPU
		w.takeTime(&h.unit)
	case w.has(timeWords + ", seconds, secs, sec, ms, milliseconds, minutes"):
		h.content = holdsSeconds
		w.takeTime(&h.unit)
	case w.take("sequence, permutation, job order, order") != "":
		h.content = holdsSequence
	case w.take("lower bound, lowerbound, lower, lb, dual bound, dual") != "":
		h.content = holdsLower
	case w.take("upper bound, upperbound, upper, ub, primal bound, incumbent") != "":
		h.content = holdsUpper
	case w.take("bound") != "":
		h.content = holdsLower
	case w.has("known, bestknown, bks, bkv, bk") || slices.Contains([]string{"opt", "opt val", "optimum", "optimal", "optimal solution", "reference"}, w.String()):
		h.content = holdsKnown
	}
	if h.content == holdsOther && w.has(timeWords+", limit, timelimit") {
		w.takeTime(&h.unit) // --map may yet make it the time
	}
	h.statistic = w.take("average, avg, mean, median, med, worst, max, min, best")
	h.owner = w.String()
	return h
}

const timeWords = "run time, wall time, wall clock, runtime, walltime, wall, time, elapsed, duration, 运行时间, 时间"

// takeTime removes the words of a time, and notes its unit.
func (w *words) takeTime(unit *time.Duration) {
	w.take(timeWords)
	w.take("seconds, secs, sec, s, in")
	for _, u := range []struct {
		names  string
		length time.Duration
	}{{"ms, msec, millis, milliseconds", time.Millisecond}, {"min, mins, minutes", time.Minute}, {"hours", time.Hour}, {"microseconds", time.Microsecond}, {"nanoseconds", time.Nanosecond}} {
		if w.take(u.names) != "" {
			*unit = u.length
		}
	}
}

var rareUnit = regexp.MustCompile(`(?:\((h|us|µs|μs|ns)\)|\[(h|us|µs|μs|ns)\]|_(h|us|ns))$`)

// cutRareUnit takes a unit of time off the end of a heading. It must stand in brackets or after
// an underscore, since "H" and "NS" may be methods, and so may "(H)" and "(NS)" in capitals.
func cutRareUnit(text string, unit *time.Duration) string {
	match := rareUnit.FindStringSubmatch(text)
	if match == nil {
		return text
	}
	*unit, _ = time.ParseDuration("1" + strings.Join(match[1:], ""))
	return strings.TrimSuffix(text, match[0])
}

var (
	seedPattern   = regexp.MustCompile(`(?i)(?:^|[ _(])(?:run|seed|rep|replicate|trial)[ _#=-]*(\d+)\)?$`)
	bufferPattern = regexp.MustCompile(`(?i)(?:^|[ _(])(?:b ?=|buffers?(?: size)?|capacity)[ _=]*(\d+ ?%?|inf|∞)(?:$|[ _)])|^(\d+ ?%|inf|∞)(?:$| )| (\d+ ?%|∞)$`)
)

// cutSeed finds the number in a heading such as "run 3" or "GA run 3".
func cutSeed(heading string) (seed, rest string) { return cutMatch(seedPattern, heading) }

// cutBuffer finds the size in a heading such as "B=2", "GA buffer 2", "10%" or "inf".
func cutBuffer(heading string) (buffer, rest string) {
	buffer, rest = cutMatch(bufferPattern, heading)
	return bufferSize(buffer), rest
}

func cutMatch(pattern *regexp.Regexp, text string) (found, rest string) {
	match := pattern.FindStringSubmatch(text[:min(len(text), 200)])
	if match == nil {
		return "", text
	}
	return strings.Join(match[1:], ""), strings.TrimSpace(strings.Replace(text, match[0], " ", 1))
}
