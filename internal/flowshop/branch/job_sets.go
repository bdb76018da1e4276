package branch

import (
	"cmp"
	"context"
	"math/big"
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/shopgap/shopgap/internal/flowshop"
	"github.com/shopgap/shopgap/internal/flowshop/kernel"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/internal/search/proof"
	"github.com/shopgap/shopgap/internal/search/simd"
	"github.com/shopgap/shopgap/shop"
)

const jobSetsName, mostSetJobs = "job-sets", 22

// JobSets returns the row of the exact search for small distributed flow shops.
func JobSets() search.Method {
	return search.Method{
		Name: jobSetsName, Summary: "branch and bound on each set of jobs that a factory could take", New: newJobSets,
		Scope: search.Scope{
			Description: "the makespan of distributed flow shops of up to 22 jobs", Models: shop.FeatureFlowShop | shop.FeatureFactories | shop.FeatureMakespan,
			Requires: func(inst *shop.Instance) bool { return inst.Factories > 1 && len(inst.Jobs) <= mostSetJobs },
		},
	}
}

// jobSets is an exact search for the makespan of a distributed flow shop. A set of jobs fits if one factory can
// finish it before the incumbent's makespan. The search decides that for every set, the small ones first, since a
// set that does not fit rules out all that contain it. A better schedule would split the jobs into one fitting set
// for each factory, so if there is no such split, the incumbent is optimal.
type jobSets struct {
	board    *search.Board
	settings search.Settings
	p        [][]int64
	// palmerOrder has the jobs by Palmer's slope index. That order often shows at once that a set fits.
	palmerOrder []int
	limit       int64
	// fits is indexed by the set as a bit mask. An entry is settled if its set has fewer than size jobs, or has
	// size jobs and comes before next. Until then, true means that the set may fit.
	fits []bool
	size int
	next atomic.Int64
}

func newJobSets(board *search.Board, settings search.Settings) (search.Engine, error) {
	e := &jobSets{board: board, settings: settings, p: flowshop.Durations(board.Instance)}
	e.fits, e.palmerOrder = slices.Repeat([]bool{true}, 1<<len(e.p)), kernel.Identity(len(e.p))
	slope := func(job int) (slope float64) { // Palmer's
		for i, duration := range e.p[job] {
			slope += float64(len(e.p[job])-1-2*i) * float64(duration)
		}
		return slope
	}
	slices.SortFunc(e.palmerOrder, func(a, b int) int { return cmp.Compare(slope(a), slope(b)) })
	return e, nil
}

func (e *jobSets) Run(ctx context.Context, turn search.Turn) search.Outlook {
	const chunk, quickShare = 256, 7
	for !turn.Over(ctx) {
		// What does not fit stays so under a lower limit.
		if upper := e.board.Upper(); upper != e.limit {
			e.limit, e.size = upper, 1
			e.next.Store(0)
		}
		if e.size > len(e.p) {
			return e.conclude(ctx)
		}
		search.Parallel(e.settings.Threads, func(int) {
			for !turn.Over(ctx) && e.next.Load() < int64(len(e.fits)) {
				first := int(e.next.Add(chunk) - chunk)
				for set := first; set < min(first+chunk, len(e.fits)); set++ {
					if bits.OnesCount(uint(set)) == e.size && e.fits[set] {
						e.fits[set] = subsetsFit(e.fits, set) && e.order(ctx, set) != nil
					}
				}
			}
		})
		if e.next.Load() >= int64(len(e.fits)) {
			e.size++
			e.next.Store(0)
		}
	}
	if len(e.p) <= quickShare*e.board.Instance.Factories {
		return search.Promising
	}
	return search.Working
}

// subsetsFit reports whether every set with one job less fits.
func subsetsFit(fits []bool, set int) bool {
	for rest := set; rest > 0; rest &= rest - 1 {
		if !fits[set^rest&-rest] {
			return false
		}
	}
	return true
}

// members returns the jobs of a set in a given order, with their durations.
func members(p [][]int64, order []int, set int) (jobs []int, durations [][]int64) {
	for _, job := range order {
		if set>>job&1 == 1 {
			jobs, durations = append(jobs, job), append(durations, p[job])
		}
	}
	return jobs, durations
}

// order returns an order of a set's jobs whose makespan is below the limit, or nil if there is none. If ctx ends,
// it returns an arbitrary order, so that a set is never ruled out unsearched.
func (e *jobSets) order(ctx context.Context, set int) []int {
	jobs, p := members(e.p, e.palmerOrder, set)
	ends := make([]int64, len(p[0])+1)
	for _, row := range p {
		for i, duration := range row {
			ends[i+1] = max(ends[i], ends[i+1]) + duration
		}
	}
	if ends[len(ends)-1] < e.limit {
		return jobs
	}
	tree, path := kernel.NewTree(e.settings.Kernel, p), make([]kernel.Child, len(p))
	for stack, nodes := tree.Root(e.limit, nil), 1; len(stack) > 0; nodes++ {
		child := stack[len(stack)-1]
		path[child.Depth] = child
		if int(child.Depth) == len(p)-1 {
			order := kernel.Order(path)
			for at, k := range order {
				order[at] = jobs[k]
			}
			return order
		}
		if nodes%4096 == 0 && ctx.Err() != nil {
			return jobs
		}
		stack = tree.Descend(child, e.limit, stack[:len(stack)-1])
	}
	return nil
}

// conclude proves the incumbent optimal, or offers a better schedule.
func (e *jobSets) conclude(ctx context.Context) search.Outlook {
	inst := e.board.Instance
	factories := min(inst.Factories, len(e.p))
	if !covers(e.fits, factories) {
		e.board.Raise(search.BySearch(jobSetsName, e.limit).WithProof(setsProof(e.p, e.fits, e.limit, e.settings.Kernel)))
		return search.Done
	}
	var orders [][]int
	for _, set := range e.partition(ctx, len(e.fits)-1, factories, map[[2]int]bool{}) {
		orders = append(orders, e.order(ctx, set))
	}
	if schedule, err := inst.EarliestInFactories(orders); err == nil { // else ctx has ended
		e.board.Offer(schedule, jobSetsName)
	}
	return search.Promising
}

// covers reports whether the factories can cover all jobs with one fitting set each. It counts the covers by
// inclusion and exclusion (Björklund, Husfeldt and Koivisto 2009). With a(S) for the number of fitting subsets of
// S, the count is, up to its sign,
//
//	sum over sets S of (-1)^|S| * a(S)^factories
func covers(fits []bool, factories int) bool {
	inside := make([]int32, len(fits))
	for set, fit := range fits {
		if fit {
			inside[set] = 1
		}
	}
	for bit := 1; bit < len(fits); bit *= 2 {
		for set := bit; set < len(fits); set = (set + 1) | bit {
			inside[set] += inside[set^bit]
		}
	}
	signs, ways := make([]int32, len(fits)+1), new(big.Int)
	for set, count := range inside {
		signs[count] += int32(1 - bits.OnesCount(uint(set))%2*2)
	}
	for count, sign := range signs {
		if sign != 0 {
			power := new(big.Int).Exp(big.NewInt(int64(count)), big.NewInt(int64(factories)), nil)
			ways.Add(ways, power.Mul(power, big.NewInt(int64(sign))))
		}
	}
	return ways.Sign() != 0
}

// partition divides a set of jobs into fitting sets, at most one for each factory. It returns nil if that is
// impossible, or if ctx ends.
func (e *jobSets) partition(ctx context.Context, jobs, factories int, failed map[[2]int]bool) []int {
	if e.fits[jobs] {
		return []int{jobs}
	}
	if factories == 1 || failed[[2]int{jobs, factories}] || ctx.Err() != nil {
		return nil
	}
	// The first job's set grows by later jobs, and the largest are tried first.
	var grow func(set, candidates int) []int
	grow = func(set, candidates int) []int {
		if !e.fits[set] {
			return nil
		}
		for rest := candidates; rest > 0; rest &= rest - 1 {
			if sets := grow(set|rest&-rest, rest&(rest-1)); sets != nil {
				return sets
			}
		}
		if others := e.partition(ctx, jobs^set, factories-1, failed); others != nil {
			return append(others, set)
		}
		return nil
	}
	sets := grow(jobs&-jobs, jobs&(jobs-1))
	failed[[2]int{jobs, factories}] = sets == nil
	return sets
}

// setsProof writes a flag for each set whose proper subsets all fit. The flag is set if the set itself does not
// fit, and the search tree that shows this follows it.
func setsProof(p [][]int64, fits []bool, bound int64, level simd.Level) proof.Section {
	return func(ctx context.Context, w *proof.Writer) error {
		w.Rule(jobSetsName)
		for set := 1; set < len(fits); set++ {
			if !subsetsFit(fits, set) {
				continue
			}
			w.Flag(!fits[set])
			if fits[set] {
				continue
			}
			_, own := members(p, kernel.Identity(len(p)), set)
			err := treeProof(len(own), bound, func(w *proof.Writer) []*recorder {
				w.Rule("front-and-back")
				return []*recorder{{tree: kernel.NewTree(level, own)}}
			})(ctx, w)
			if err != nil {
				return err
			}
		}
		return nil
	}
}
