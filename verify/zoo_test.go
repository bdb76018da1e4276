package verify_test

import (
	"cmp"
	"context"
	"flag"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/shopgap/shopgap/internal/data/variant"
	"github.com/shopgap/shopgap/internal/dev/shoptest"
	"github.com/shopgap/shopgap/shop"
	"github.com/shopgap/shopgap/verify"
)

var (
	zooSeeds  = flag.Int("zoo-seeds", 1, "seeds for each case of the zoo")
	zooRounds = flag.Int("zoo-rounds", 1, "pairs of an objective and a style for each bug in a buffer, of which there are 6")
)

// program is a heuristic for flow shops as a student writes it, with at most one bug.
type program struct {
	*shop.Instance
	bug string
}

func (p program) duration(job, step int) int64 {
	if p.bug == "takes the first level's times for all" {
		step %= len(p.Machines)
	}
	return p.Jobs[job].Operations[step].Duration
}

// places is -1 for an unlimited buffer.
func (p program) places(machine int) int {
	if p.bug == "takes the next machine's buffer" {
		machine++
	}
	buffer := p.Machines[machine].Buffer
	switch {
	case !buffer.Limited, p.bug == "ignores buffers",
		p.bug == "ignores the first buffer" && machine == 0, p.bug == "ignores the last buffer" && machine == len(p.Machines)-2:
		return -1
	case p.bug == "has a place too many":
		return buffer.Places + 1
	case p.bug == "has a place too few":
		return buffer.Places - 1
	case p.bug == "always blocks":
		return 0
	}
	return buffer.Places
}

func (p program) noWait(job int) bool {
	return p.bug == "lets no job wait" || p.Jobs[job].NoWait && p.bug != "ignores no-wait" && p.bug != "blocks instead of not waiting"
}

// times returns the spans by position and step.
func (p program) times(order []int) [][]shop.Span {
	machines, levels := len(p.Machines), p.Levels
	if p.bug == "stops a level early" {
		levels--
	}
	spans, free := make([][]shop.Span, len(order)), make([]int64, machines)
	for level := range levels {
		if p.bug == "frees the machines at each level" {
			clear(free)
		}
		for position := range order {
			p.pass(order, spans, position, level, free)
		}
	}
	return spans
}

// pass sends one job over the machines once.
func (p program) pass(order []int, spans [][]shop.Span, position, level int, free []int64) {
	job, machines := order[position], len(p.Machines)
	var now, offset int64
	if level > 0 && p.bug != "starts a level before the last has ended" {
		now = spans[position][level*machines-1].End
	}
	for i := 0; p.noWait(job) && i < machines && (p.bug != "delays for two machines only" || i < 2); i++ {
		now, offset = max(now, free[i]-offset), offset+p.duration(job, i)
	}
	for i := range machines {
		duration := p.duration(job, level*machines+i)
		if duration == 0 && p.bug == "skips a machine for a zero" || i == machines-1 && p.bug == "stops a machine early" {
			spans[position] = append(spans[position], shop.Span{Start: now, End: now, Leave: now})
			continue
		}
		span := shop.Span{Start: max(now, free[i])}
		span.End = span.Start + duration
		span.Leave = span.End
		if i < machines-1 {
			span.Leave = max(span.End, p.room(spans, position, i, free))
		}
		spans[position], now, free[i] = append(spans[position], span), span.Leave, span.Leave
	}
}

// room returns when the buffer behind a machine has a place for the job at a position.
func (p program) room(spans [][]shop.Span, position, machine int, free []int64) int64 {
	switch places := p.places(machine); {
	case places == 0 || p.bug == "blocks instead of not waiting":
		return free[machine+1]
	case places < 0 || position < places:
		return 0
	case p.bug == "frees a place only at the end of the work":
		return min(spans[position-places][machine+1].End, free[machine+1])
	default:
		return spans[position-places][machine+1].Start
	}
}

func (p program) value(order []int) (value int64) {
	for _, spans := range p.times(order) {
		end := spans[len(spans)-1].End
		if (p.Objective == shop.FlowTime) != (p.bug == "has the other objective") {
			value += end
		} else {
			value = max(value, end)
		}
	}
	switch p.bug {
	case "counts in 8 bits":
		return int64(uint8(value))
	case "counts in 16 bits":
		return int64(int16(value))
	case "takes 99999 for infinity":
		return min(value, 99999)
	}
	return value
}

// neh is the heuristic of Nawaz, Enscore and Ham.
func (p program) neh() (order []int) {
	totals, byTotal := make([]int64, len(p.Jobs)), map[int64]int{}
	for j, job := range p.Jobs {
		for _, op := range job.Operations {
			totals[j] += op.Duration
			if p.bug == "divides by a duration" {
				_ = totals[j] / op.Duration
			}
		}
		byTotal[totals[j]] = j
	}
	jobs := shoptest.Identity(len(p.Jobs))
	switch p.bug {
	case "loses jobs that tie":
		jobs = slices.Sorted(maps.Values(byTotal))
	case "finds jobs by their totals":
		for j := range jobs {
			jobs[j] = slices.Index(totals, totals[j])
		}
	case "stops a job early":
		jobs = jobs[:len(jobs)-1]
	}
	slices.SortStableFunc(jobs, func(a, b int) int { return cmp.Compare(totals[b], totals[a]) })
	for _, job := range jobs {
		var best []int
		var least int64
		for position := range len(order) + 1 {
			next := slices.Insert(slices.Clone(order), position, job)
			if value := p.value(next); best == nil || value < least {
				best, least = next, value
			}
		}
		order = best
	}
	return order
}

// The styles of a program: how it finds its order, and what it answers.
const (
	claimsNEH     = "claims NEH's value"
	claimsAsGiven = "claims the value of the jobs as they come"
	timesNEH      = "gives NEH's times"
)

func heuristicOf(style, bug string) verify.Heuristic {
	return func(_ context.Context, inst *shop.Instance) (verify.Answer, error) {
		p, order := program{inst, bug}, shoptest.Identity(len(inst.Jobs))
		if style != claimsAsGiven {
			order = p.neh()
		}
		answer := verify.Answer{Order: order, Objective: new(p.value(order))}
		switch {
		case style == timesNEH:
			answer.Schedule = &shop.Schedule{Times: make([][]shop.Span, len(order))}
			for position, spans := range p.times(order) {
				answer.Schedule.Times[order[position]] = spans
			}
		case bug == "gives each job's position":
			answer.Order = make([]int, len(order))
			for position, job := range order {
				answer.Order[job] = position
			}
		case bug == "counts from 1":
			for position := range order {
				order[position]++
			}
		}
		return answer, nil
	}
}

// specimen is a bug, the problem in which it shows, and what verify must say of it.
type specimen struct {
	bug     string
	changes variant.Changes
	kind    verify.Kind
	cause   string
}

// options are the defaults, but for the optima and the shrinking, which finding a fault does not need.
func (s specimen) options(seed int) verify.Options {
	o := verify.Options{Seed: uint64(seed), Shop: s.changes.Shop, Levels: s.changes.Levels, ProofTime: time.Nanosecond, ShrinkTime: -1, TimeLimit: time.Minute}
	s.changes.Shop, s.changes.Levels = "", 0
	o.Rules = rules(s.changes)
	return o
}

// check runs a specimen on seeds that differ from case to case. Without a bug, it wants no fault and a rule that binds.
func (s specimen) check(t *testing.T, heuristic verify.Heuristic, turn int) {
	s.checkWith(t, heuristic, turn, verify.Options{})
}

// checkWith takes the setups, release dates and weights from some options.
func (s specimen) checkWith(t *testing.T, heuristic verify.Heuristic, turn int, drawn verify.Options) {
	for seed := range *zooSeeds {
		o := s.options(turn + 1000*seed)
		o.Setups, o.FirstSetups, o.Releases, o.Weights = drawn.Setups, drawn.FirstSetups, drawn.Releases, drawn.Weights
		report := run(t, heuristic, o)
		if s.bug == "" {
			effects := report.RuleEffects()
			if len(report.Faults) > 0 || len(effects) == 0 || slices.ContainsFunc(effects, func(e verify.RuleEffect) bool { return e.Changed < 20 }) {
				t.Errorf("%+v, seed %d: a right program has the faults %+v, and the rules %+v", s.changes, seed, report.Faults, effects)
			}
		} else if len(report.Faults) != 1 || report.Faults[0].Kind != s.kind || !strings.Contains(report.Faults[0].Cause, s.cause) {
			t.Errorf("%+v, seed %d: got %+v", s, seed, report.Faults)
		}
	}
}

func TestTheZoo(t *testing.T) {
	const wrong = verify.WrongObjective
	var plain variant.Changes
	noWait, someWait, levels := variant.Changes{NoWait: new(true)}, variant.Changes{NoWaitJobs: []string{"1", "2"}}, variant.Changes{Levels: 3}
	for turn, s := range []specimen{
		{"", noWait, "", ""}, {"", someWait, "", ""}, {"", levels, "", ""}, {"", variant.Changes{Buffer: "8,2,5"}, "", ""}, {"", variant.Changes{Buffer: "70%"}, "", ""},
		{"takes the next machine's buffer", variant.Changes{Buffer: "8,7,6"}, wrong, ""},
		{"takes the next machine's buffer", variant.Changes{Buffer: "0,4,2"}, wrong, "the buffer of the next"},
		{"ignores buffers", variant.Changes{Buffer: "70%"}, wrong, "unlimited buffers"},
		{"lets no job wait", variant.Changes{Buffer: "0"}, wrong, "if no job may wait"},
		{"lets no job wait", someWait, wrong, "if no job may wait"},
		{"ignores no-wait", noWait, wrong, "without the no-wait rule"},
		{"ignores no-wait", someWait, wrong, "without the no-wait rule"},
		{"blocks instead of not waiting", noWait, wrong, "with blocking"},
		{"delays for two machines only", noWait, wrong, ""},
		{"stops a level early", levels, wrong, "without the last level"},
		{"frees the machines at each level", levels, wrong, "each level has machines of its own"},
		{"starts a level before the last has ended", levels, wrong, ""},
		{"takes the first level's times for all", levels, wrong, ""},
		{"stops a machine early", plain, wrong, "without each job's last operation"},
		{"stops a job early", plain, verify.Infeasible, ""},
		{"counts from 1", plain, verify.Infeasible, ""},
		{"gives each job's position", plain, wrong, "each job's position"},
		{"loses jobs that tie", plain, verify.Infeasible, ""},
		{"finds jobs by their totals", plain, verify.Infeasible, ""},
		{"skips a machine for a zero", plain, wrong, ""},
		{"divides by a duration", plain, verify.Crash, ""},
		{"counts in 8 bits", plain, wrong, ""},
		{"counts in 16 bits", plain, wrong, ""},
		{"takes 99999 for infinity", plain, wrong, ""},
		{"has the other objective", plain, wrong, "this is the flow time"},
		{"has the other objective", variant.Changes{Objective: shop.FlowTime}, wrong, "this is the makespan"},
	} {
		t.Run(s.bug, func(t *testing.T) { s.check(t, heuristicOf(claimsNEH, s.bug), turn) })
	}
}

// The objectives and the styles take turns.
func TestTheZooOfBuffers(t *testing.T) {
	turn := 0
	for places := range 9 {
		for _, s := range []specimen{
			{}, {bug: "ignores buffers", cause: "unlimited buffers"}, {bug: "has a place too many", cause: "one more place"},
			{bug: "ignores the first buffer"}, {bug: "ignores the last buffer"},
			{bug: "has a place too few", cause: "one place fewer"}, {bug: "always blocks"}, {bug: "frees a place only at the end of the work"},
		} {
			cautious := s.bug == "has a place too few" || s.bug == "always blocks" || s.bug == "frees a place only at the end of the work"
			if cautious && places == 0 {
				continue
			}
			for range *zooRounds {
				turn++
				style := []string{claimsNEH, claimsAsGiven, timesNEH}[turn%3]
				s.changes, s.kind = variant.Changes{Buffer: fmt.Sprint(places), Objective: shop.Objectives()[turn%2]}, verify.WrongObjective
				if style == timesNEH && cautious {
					style = claimsNEH // its times would be late, but right
				} else if style == timesNEH {
					s.kind = verify.Infeasible
				}
				t.Run(fmt.Sprint(places, " ", s.bug, ", ", style), func(t *testing.T) { s.check(t, heuristicOf(style, s.bug), turn) })
			}
			turn += places % 2
		}
	}
}

// dispatcher gives a job shop's machines to the operation that can start first, as if buffers were
// unlimited. It falls back on one order for all where that deadlocks, and claims the value under its own idea of the buffers.
func dispatcher(believed string) verify.Heuristic {
	return func(_ context.Context, inst *shop.Instance) (verify.Answer, error) {
		if err := rules(variant.Changes{Buffer: believed})(inst); err != nil {
			return verify.Answer{}, err
		}
		orders, steps := make([][]int, len(inst.Machines)), make([]int, len(inst.Jobs))
		ready, free := make([]int64, len(inst.Jobs)), make([]int64, len(inst.Machines))
		for jobs := shoptest.Identity(len(inst.Jobs)); len(jobs) > 0; {
			next := func(j int) shop.Operation { return inst.Jobs[j].Operations[steps[j]] }
			start := func(j int) int64 { return max(ready[j], free[next(j).Machine]) }
			j := slices.MinFunc(jobs, func(a, b int) int {
				return cmp.Or(cmp.Compare(start(a), start(b)), cmp.Compare(next(a).Duration, next(b).Duration))
			})
			op, end := next(j), start(j)+next(j).Duration
			orders[op.Machine], ready[j], free[op.Machine] = append(orders[op.Machine], j), end, end
			steps[j]++
			jobs = slices.DeleteFunc(jobs, func(j int) bool { return steps[j] == len(inst.Jobs[j].Operations) })
		}
		if schedule, violations := inst.EarliestOnMachines(orders); len(violations) == 0 {
			return verify.Answer{MachineOrders: orders, Objective: new(inst.Value(schedule))}, nil
		}
		return inOrder(context.Background(), inst)
	}
}

func TestTheZooOfJobShops(t *testing.T) {
	for _, places := range []int{1, 4, 8} {
		for turn, believed := range []string{fmt.Sprint(places), "inf", fmt.Sprint(places + 1), fmt.Sprint(places - 1)} {
			s := specimen{changes: variant.Changes{Shop: shop.JobShop, Buffer: fmt.Sprint(places), Objective: shop.Objectives()[(turn+places)%2]}}
			for seed := range *zooSeeds {
				if report := run(t, dispatcher(believed), s.options(places+1000*seed)); (len(report.Faults) > 0) != (turn > 0) {
					t.Errorf("%d places taken for %s, seed %d: got %+v", places, believed, seed, report.Faults)
				}
			}
		}
	}
}

func TestAWrongClaimIsExplained(t *testing.T) {
	o := specimen{changes: variant.Changes{Buffer: "3"}}.options(1)
	o.ShrinkTime = time.Minute
	fault := onlyFault(t, run(t, heuristicOf(claimsNEH, "ignores buffers"), o), verify.WrongObjective)
	inst := fault.Smallest.Instance
	if len(inst.Jobs) != 6 || !strings.HasPrefix(fault.Cause, "this is the makespan with unlimited buffers") || !strings.Contains(fault.Departure, "with unlimited buffers, but truly at") ||
		len(inst.Check(fault.TrueSchedule)) > 0 || inst.Value(fault.TrueSchedule) != fault.Smallest.Objective {
		t.Errorf("got %+v on %v", fault, inst.Jobs)
	}
}

func TestProbesKeepToTheLimitsThatAreGiven(t *testing.T) {
	o := specimen{changes: variant.Changes{Buffer: "8"}}.options(1)
	o.Count, o.Jobs, o.Times = 30, verify.Range{Low: 3, High: 10}, verify.Range{Low: 1, High: 50}
	report := run(t, heuristicOf(claimsNEH, "ignores buffers"), o)
	if want := []verify.RuleEffect{{Rule: shop.RuleBuffer, Answers: 30}}; len(report.Probes)+len(report.Faults) > 0 || !slices.Equal(report.RuleEffects(), want) {
		t.Errorf("got %+v and %+v", report.Probes, report.RuleEffects())
	}
	o.Jobs.High++
	for _, probe := range run(t, inOrder, o).Probes {
		for _, job := range probe.Instance.Jobs {
			if len(probe.Instance.Jobs) != 11 || slices.ContainsFunc(job.Operations, func(op shop.Operation) bool { return op.Duration < 1 || op.Duration > 50 }) {
				t.Fatalf("got %+v", probe.Instance)
			}
		}
	}
}

func TestASlowHeuristicIsNotBlamedForAProbe(t *testing.T) {
	for places, wantFault := range map[string]bool{"8": false, "2": true} {
		o := specimen{changes: variant.Changes{Buffer: places}}.options(1)
		o.Count = 6
		report := run(t, func(ctx context.Context, inst *shop.Instance) (verify.Answer, error) {
			if strings.HasPrefix(inst.Name, "queue") {
				return verify.Answer{}, context.DeadlineExceeded
			}
			return inOrder(ctx, inst)
		}, o)
		if len(report.Probes) != 3 || (len(report.Faults) > 0) != wantFault {
			t.Errorf("%s places: got %d probes and %+v", places, len(report.Probes), report.Faults)
		}
	}
}
