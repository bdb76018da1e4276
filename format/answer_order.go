package format

import (
	"slices"
	"strconv"
	"strings"

	"github.com/shopgap/shopgap/internal/data/table"
	"github.com/shopgap/shopgap/shop"
)

// labelled finds the labels that have no colon, as in "M1,J2,J1" or "makespan 57", and joins
// a label on a line of its own to the next.
func (r *answerReader) labelled(lists []jobList) []jobList {
	var out []jobList
	for _, list := range lists {
		if list.label == "" && len(list.words) > 1 && !r.jobs.knows(list.words[0]) {
			for size := 1; size <= min(3, len(list.words)-1); size++ {
				if label := strings.Join(list.words[:size], " "); r.machines.has(label) || namesObjective(label) || namesOrder(label) || r.isTotal(label) {
					list.label, list.words = label, list.words[size:]
					break
				}
			}
		}
		if last := len(out) - 1; last >= 0 && list.label == "" && out[last].label != "" && len(out[last].words) == 0 {
			out[last].words = list.words
		} else {
			out = append(out, list)
		}
	}
	return out
}

func namesObjective(label string) bool {
	key := " " + table.Key(label) + " "
	has := func(word string) bool { return strings.Contains(key, " "+word+" ") }
	return !has("bound") && (key == " end " || slices.ContainsFunc([]string{
		"objective", "obj", "makespan", "cmax", "c max", "flowtime", "flow time", "tft", "completion", "tardiness", "tardy", "twt", "tmax",
		"value", "cost", "fitness", "length", "best", "result",
	}, has)) && !slices.ContainsFunc([]string{"order", "sequence", "seed", "iteration", "generation"}, has)
}

func (r *answerReader) namesOwnObjective(label string) bool {
	return strings.Contains(strings.ReplaceAll(table.Key(label), " ", ""), strings.ReplaceAll(string(r.inst.Objective), "-", ""))
}

func (r *answerReader) isTotal(label string) bool {
	word, _, _ := strings.Cut(strings.TrimPrefix(table.Key(label), "grand "), " ")
	return !r.jobs.has(label) && !r.machines.has(label) && slices.Contains(strings.Fields(totalRole.words()+" totals"), word)
}

func namesOrder(label string) bool {
	return slices.Contains([]string{"sequence", "order", "job order", "permutation"}, strings.TrimPrefix(table.Key(label), "best "))
}

// joinCommaClaim makes one word again of a claim such as "11,8", which was cut like two jobs.
// It is a claim if its label says so, or if the lists before it are a whole answer.
func (r *answerReader) joinCommaClaim(lists []jobList) {
	last := len(lists) - 1
	for _, k := range []int{0, last} {
		list, before := lists[k], lists[:k]
		if !list.comma || len(list.words) != 2 || r.namesMachine(list) {
			continue
		}
		whole := len(wordsOf(before)) == len(r.inst.Jobs) || r.fitsMachines(before)
		lastMachine := r.fitsMachines(lists) && slices.ContainsFunc(before, func(l jobList) bool { return l.comma })
		if namesObjective(list.label) || whole && !lastMachine {
			lists[k].words = []string{strings.Join(list.words, ",")}
		}
	}
}

// claimIn returns the number that is all of a list, or "". Infinity and NaN are claims too.
func claimIn(list jobList) string {
	if len(list.words) != 1 {
		return ""
	}
	if _, err := strconv.ParseFloat(strings.Replace(list.words[0], ",", ".", 1), 64); err != nil {
		return ""
	}
	return list.words[0]
}

func (r *answerReader) namesMachine(list jobList) bool { return r.machines.knows(list.label) }

// fitsMachines reports whether there is a list for each machine, with a word for each operation there.
func (r *answerReader) fitsMachines(lists []jobList) bool {
	visits := make([]int, len(r.inst.Machines))
	for _, job := range r.inst.Jobs {
		for _, op := range job.Operations {
			visits[op.Machine]++
		}
	}
	return slices.EqualFunc(lists, visits, func(l jobList, count int) bool { return len(l.words) == count })
}

func wordsOf(lists []jobList) (words []string) {
	for _, list := range lists {
		words = append(words, list.words...)
	}
	return words
}

// mayBeJobs is false if several of the numbers stand for no job. The lists are then more likely times than a faulty order.
func (r *answerReader) mayBeJobs(lists []jobList) bool {
	_, n, strangers, _ := (&answerReader{jobs: r.jobs}).indices(lists) // its warnings are dropped
	return n.byName || len(strangers) < 2
}

// indices turns words into job indices. Numbers that stand for no job are left out, as violations.
func (r *answerReader) indices(lists []jobList) (orders [][]int, n numbering, violations []shop.Violation, err error) {
	const mostStrangers = 100
	n, orders = r.jobs.numbering(wordsOf(lists), r.warn), make([][]int, len(lists))
	for k, list := range lists {
		for _, word := range list.words {
			switch j, err := n.find(word); {
			case err != nil:
				return nil, n, nil, list.errorf("%w", err)
			case j >= 0:
				orders[k] = append(orders[k], j)
			case len(violations) < mostStrangers:
				violations = append(violations, n.stranger(word))
			}
		}
	}
	return orders, n, violations, nil
}

// mentions reads the words of all lists as one order. It is a violation unless each job occurs due(job) times.
func (r *answerReader) mentions(lists []jobList, due func(shop.Job) int) ([]int, numbering, []shop.Violation, error) {
	orders, n, violations, err := r.indices(lists)
	order, counts := slices.Concat(orders...), make([]int, len(r.inst.Jobs))
	for _, j := range order {
		counts[j]++
	}
	for j, job := range r.inst.Jobs {
		switch {
		case counts[j] == 0:
			violations = append(violations, breach(shop.RuleComplete, []int{j}, "the order, %s, omits job %q", n, job.Name))
		case counts[j] != due(job):
			violations = append(violations, breach(shop.RuleComplete, []int{j}, "the order, %s, holds job %q %s", n, job.Name, countOf(counts[j], "time")))
		}
	}
	return order, n, violations, err
}

func (r *answerReader) jobOrder(lists []jobList, claim string) (*Answer, error) {
	order, n, violations, err := r.mentions(lists, func(shop.Job) int { return 1 })
	var schedule *shop.Schedule
	if err == nil && len(violations) == 0 {
		schedule, err = r.inst.Earliest(order)
	}
	if err != nil {
		return nil, err
	}
	return judge(r.inst, "job order, "+n.String(), schedule, violations, claim), nil
}

// operationOrder reads the encoding of most genetic algorithms for job shops: the k-th mention
// of a job is its k-th operation.
func (r *answerReader) operationOrder(lists []jobList, claim string) (*Answer, error) {
	order, n, violations, err := r.mentions(lists, func(job shop.Job) int { return len(job.Operations) })
	if err != nil {
		return nil, err
	}
	var schedule *shop.Schedule
	if len(violations) == 0 {
		orders, steps := make([][]int, len(r.inst.Machines)), make([]int, len(r.inst.Jobs))
		for _, j := range order {
			i := r.inst.Jobs[j].Operations[steps[j]].Machine
			orders[i] = append(orders[i], j)
			steps[j]++
		}
		schedule, violations = r.inst.EarliestOnMachines(orders)
	}
	return judge(r.inst, "operation order, "+n.String(), schedule, violations, claim), nil
}

// operationIDs reads operations that are numbered job after job. Each machine takes its own in
// the order of the file, which may have one list or a list for each machine.
func (r *answerReader) operationIDs(lists []jobList, claim string) (*Answer, error) {
	if words := wordsOf(lists); len(words) != operationCount(r.inst) || !isPermutation(words) {
		return nil, nil
	}
	rows, reading := r.numberedOperations(lists)
	schedule, violations := r.inst.EarliestOnMachines(r.ordersOf(rows))
	return judge(r.inst, reading, schedule, violations, claim), nil
}

// numberedOperations returns the operations in the order of the lists, which must hold each one's number once.
func (r *answerReader) numberedOperations(lists []jobList) (order []placedRow, reading string) {
	var all []placedRow
	for j, job := range r.inst.Jobs {
		for k, op := range job.Operations {
			all = append(all, placedRow{job: j, step: k, machine: op.Machine})
		}
	}
	ids, _ := wholeNumbers(wordsOf(lists))
	base := slices.Min(ids)
	for _, id := range ids {
		order = append(order, all[id-base])
	}
	return order, "operations by their numbers, counted from " + strconv.Itoa(base)
}

// ordersOf returns each machine's jobs, in the order of the rows.
func (r *answerReader) ordersOf(rows []placedRow) [][]int {
	orders := make([][]int, len(r.inst.Machines))
	for _, row := range rows {
		orders[row.machine] = append(orders[row.machine], row.job)
	}
	return orders
}

func operationCount(inst *shop.Instance) (count int) {
	for _, job := range inst.Jobs {
		count += len(job.Operations)
	}
	return count
}

// machineOrders takes lists that all have a machine for a label, or one list for each machine in turn.
func (r *answerReader) machineOrders(lists []jobList, claim string) (*Answer, error) {
	orders, n, violations, err := r.indices(lists)
	if err != nil {
		return nil, err
	}
	if r.namesMachine(lists[0]) {
		if orders, err = r.byMachine(lists, orders); err != nil {
			return nil, err
		}
	}
	schedule, broken := r.inst.EarliestOnMachines(orders)
	return judge(r.inst, "machine orders, jobs "+n.String(), schedule, append(violations, broken...), claim), nil
}

// byMachine puts each order where its label says. Several lists for one machine are joined.
func (r *answerReader) byMachine(lists []jobList, orders [][]int) ([][]int, error) {
	labels := make([]string, len(lists))
	for k, list := range lists {
		labels[k] = list.label
	}
	n, sorted := r.machines.numbering(labels, r.warn), make([][]int, len(r.inst.Machines))
	for k, list := range lists {
		switch i, err := n.find(list.label); {
		case err != nil:
			return nil, list.errorf("%w", err)
		case i < 0:
			return nil, list.errorf("found the machine %s, but there are only %d", table.Excerpt(list.label), len(sorted))
		default:
			sorted[i] = append(sorted[i], orders[k]...)
		}
	}
	return sorted, nil
}
