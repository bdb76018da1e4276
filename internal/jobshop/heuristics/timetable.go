package heuristics

import (
	"cmp"
	"context"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/shopgap/shopgap/internal/jobshop"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/shop"
)

const (
	timetableName = "timetable"
	// The starts lie on a grid that gives the longest job at most so many points.
	timetablePoints = 1500
	firstWidth      = 4
)

func timetableScope() search.Scope {
	scope := search.Scope{Models: search.JobShops & shop.BasicFeatures}
	scope.Description = "job shops of up to 1,000 jobs, 50,000 operations and 200 in one job, in which every job is no-wait"
	scope.Requires = func(inst *shop.Instance) bool {
		// A job's clashes are found without a pause, from each pair of operations on a machine.
		unfit := func(job shop.Job) bool { return !job.NoWait || len(job.Operations) > 200 }
		return len(inst.Jobs) <= 1000 && !slices.ContainsFunc(inst.Jobs, unfit) && len(jobshop.New(inst).Ops) <= 50_000
	}
	return scope
}

// clashes says which lags between the starts of two no-wait jobs make them meet on a machine. A set
// of lags is a row of words with a bit for each point of the grid. Its last bit is never set.
type clashes struct {
	shop  *jobshop.Shop
	grain int64
	words int
	// after[a] has a set for each job that starts no earlier than job a. It is made when it is first needed.
	after []func() []uint64
}

func newClashes(s *jobshop.Shop) *clashes {
	var longest int64
	for j := range s.Instance.Jobs {
		longest = max(longest, s.Length(j))
	}
	c := &clashes{shop: s, grain: longest/timetablePoints + 1}
	c.words = int(longest/c.grain+1)/64 + 1
	for j := range s.Instance.Jobs {
		c.after = append(c.after, sync.OnceValue(func() []uint64 { return c.setsAfter(j) }))
	}
	return c
}

func (c *clashes) setsAfter(job int) []uint64 {
	s, sets := c.shop, make([]uint64, len(c.after)*c.words)
	for _, a := range s.Ops[s.First[job]:s.First[job+1]] {
		for _, o := range s.OnMachine[a.Machine] {
			// The two overlap if the lag lies strictly between these.
			b := &s.Ops[o]
			low, high := a.Head-b.Head-b.Duration, a.Head+a.Duration-b.Head
			for point := max(0, low+c.grain) / c.grain; point*c.grain < high; point++ {
				sets[b.Job*c.words+int(point/64)] |= 1 << (point % 64)
			}
		}
	}
	return sets
}

// placing is a step of a partial timetable: a job that starts at a point, no earlier than those before it.
type placing struct {
	parent, job int32
	point       int64
	// value is the objective of the jobs so far, and work their length.
	value, work int64
	score       float64
}

// timetable is beam search on the order in which no-wait jobs start. Each job starts at the first
// point where it meets none before it, so it may slip between their operations. A partial timetable
// is the better the sooner its last job starts, given how much work it has placed. An iteration is
// one sweep, and each is wider than the last.
type timetable struct {
	*clashes
	board  *search.Board
	random *rand.Rand
	// credit is the time that a unit of work is worth in this sweep.
	credit          float64
	width, maxWidth int
	// layers has the nodes by depth. For each node of the last, free lists the jobs that are left,
	// and taken has for each of those the lags at which it cannot start.
	layers          [][]placing
	free, freeNext  []int32
	taken, takeNext []uint64
}

func newTimetable(board *search.Board, settings search.Settings) (search.Engine, error) {
	c := newClashes(jobshop.New(board.Instance))
	nodeBytes := len(c.after) * (16*c.words + 48)
	threads := max(1, search.Affordable(settings.Threads, 64*int64(nodeBytes)))
	walks := search.NewWalks(board, settings, threads, func(_ context.Context, random *rand.Rand) search.Walk {
		return &timetable{clashes: c, board: board, random: random, maxWidth: max(1, min(search.MemoryPerThread(threads)/4/nodeBytes, 1<<14))}
	})
	walks.Grace = 4
	return walks, nil
}

// Adopt has nothing to do, since a sweep starts from nothing.
func (t *timetable) Adopt(_ context.Context, _ *shop.Schedule, value int64) int64 { return value }

func (t *timetable) Iterate(ctx context.Context) int64 {
	t.width = min(max(firstWidth, t.width*3/2), t.maxWidth)
	incumbent, _ := t.board.Incumbent()
	var lastStart int64
	for _, spans := range incumbent.Times {
		lastStart = max(lastStart, spans[0].Start)
	}
	t.credit = (0.5 + 0.7*t.random.Float64()) * float64(lastStart) / float64(max(t.shop.Work, 1))
	t.layers, t.free = [][]placing{{{}}}, t.free[:0]
	for j := range t.after {
		t.free = append(t.free, int32(j))
	}
	t.taken = append(t.taken[:0], make([]uint64, len(t.free)*t.words)...)
	return t.Resume(ctx)
}

func (t *timetable) Pending() bool { return t.layers != nil }

// Resume places one more job.
func (t *timetable) Resume(context.Context) int64 {
	layer := t.bestChildren()
	t.descend(layer)
	t.layers = append(t.layers, layer)
	if len(t.layers) <= len(t.after) {
		return math.MaxInt64
	}
	best := slices.MinFunc(layer, func(a, b placing) int { return cmp.Compare(a.value, b.value) })
	starts := make([]int64, len(t.shop.Ops))
	for depth, p := len(t.after), best; depth > 0; depth, p = depth-1, t.layers[depth-1][p.parent] {
		for a := t.shop.First[p.job]; a < t.shop.First[p.job+1]; a++ {
			starts[a] = p.point*t.grain + t.shop.Ops[a].Head
		}
	}
	t.layers = nil
	if best.value < t.board.Upper() {
		t.board.Offer(t.shop.Schedule(starts), timetableName)
	}
	return best.value
}

func (t *timetable) bestChildren() []placing {
	var children []placing
	cutoff, left, isSum := math.Inf(1), len(t.after)+1-len(t.layers), t.shop.Instance.Objective.IsSum()
	cut := func() {
		slices.SortFunc(children, func(a, b placing) int { return cmp.Compare(a.score, b.score) })
		children = children[:min(len(children), t.width)]
		cutoff = children[len(children)-1].score
	}
	for node, parent := range t.layers[len(t.layers)-1] {
		for k := node * left; k < (node+1)*left; k++ {
			taken, word := t.taken[k*t.words:], 0
			for taken[word] == math.MaxUint64 {
				word++
			}
			point, length := parent.point+int64(64*word+bits.TrailingZeros64(^taken[word])), t.shop.Length(int(t.free[k]))
			child := placing{int32(node), t.free[k], point, max(parent.value, point*t.grain+length), parent.work + length, 0}
			child.score = float64(point*t.grain) - t.credit*float64(child.work)
			if isSum {
				child.value = parent.value + point*t.grain + length
				child.score = float64(child.value-child.work) + float64(left-1)*child.score
			}
			if child.score < cutoff {
				children = append(children, child)
			}
		}
		if len(children) >= 2*t.width {
			cut()
		}
	}
	cut()
	return slices.Clone(children)
}

// descend makes the sets of a new layer: the parent's, moved on to the new start, with the new job's clashes.
func (t *timetable) descend(layer []placing) {
	parents, left, words := t.layers[len(t.layers)-1], len(t.after)+1-len(t.layers), t.words
	free, taken := t.freeNext[:0], t.takeNext[:0]
	for _, p := range layer {
		lag, added := int(p.point-parents[p.parent].point), t.after[p.job]()
		for k := int(p.parent) * left; k < int(p.parent+1)*left; k++ {
			job := t.free[k]
			if job == p.job {
				continue
			}
			free, taken = append(free, job), append(taken, added[int(job)*words:][:words]...)
			old, set := t.taken[k*words+lag/64:(k+1)*words], taken[len(taken)-words:]
			var above uint64
			for word, own := range slices.Backward(old) {
				set[word] |= own>>(lag&63) | above<<1<<(63-lag&63)
				above = own
			}
		}
	}
	t.free, t.freeNext, t.taken, t.takeNext = free, t.free, taken, t.taken
}
