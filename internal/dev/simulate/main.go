// Command simulate estimates how well a cluster would share a proof, for docs/benchmarks.md:
//
//	go run ./internal/dev/simulate ta023 2326
//
// It first runs branch and bound on one thread up to the given optimum, and times its subproblems. It then
// replays those times on a simulated clock, with the program's own ledger, splitting and polling.
package main

import (
	"context"
	"fmt"
	"log"
	"math"
	"os"
	"slices"
	"strconv"
	"time"

	"github.com/shopgap/shopgap/internal/data/generate"
	"github.com/shopgap/shopgap/internal/flowshop/branch"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/internal/search/checkpoint"
	"github.com/shopgap/shopgap/internal/search/simd"
	"github.com/shopgap/shopgap/shop"
)

// piece is a timed stretch of search, with the subproblems that it left open. The replay cannot divide it.
type piece struct {
	seconds float64
	left    search.Subproblems
}

// pass has a piece for the path of each subproblem.
type pass map[*search.Path]piece

func main() {
	log.SetFlags(0)
	if len(os.Args) != 3 || generate.Taillard(os.Args[1]) == nil || generate.Taillard(os.Args[1]).Shop != shop.FlowShop {
		log.Fatal("usage: simulate TAILLARD-FLOW-SHOP OPTIMUM")
	}
	optimum, err := strconv.ParseInt(os.Args[2], 10, 64)
	if err != nil {
		log.Fatal(err)
	}
	passes, seconds := measure(os.Args[1], optimum)
	fmt.Printf("%d passes take %.0f s on one thread, the last in %d pieces.\n\n", len(passes), seconds, len(passes[len(passes)-1]))
	fmt.Println("| Times | Tasks x threads | Lock held | Simulated time | Efficiency |\n| --- | --- | --- | --- | --- |")
	for _, scale := range []float64{1, 100, 1000} {
		for _, c := range []cluster{{tasks: 256, threads: 1, lockTime: 0.02}, {tasks: 256, threads: 1, lockTime: 0.1}, {tasks: 16, threads: 16, lockTime: 0.1}} {
			var total float64
			for _, p := range passes {
				total += c.replay(p, scale)
			}
			fmt.Printf("| x %v | %d x %d | %v s | %.0f s | %.0f %% |\n", scale, c.tasks, c.threads, c.lockTime, total, 100*scale*seconds/total/float64(c.tasks*c.threads))
		}
	}
}

// measure runs the passes that a long search would.
func measure(name string, optimum int64) (passes []pass, seconds float64) {
	board, ctx := search.NewBoard(context.Background(), generate.Taillard(name), nil)
	level, _ := simd.Choose()
	engine, _ := branch.Method().New(board, search.Settings{Threads: 1, Kernel: level})
	engine.Run(ctx, search.Turn{})
	tree, plan := engine.(search.Divisible), branch.Thresholds()
	for lower := int64(0); lower < optimum; {
		next, p := plan.Next(lower, optimum, search.Forever, search.Forever), pass{}
		var nodes int64
		for open := (search.Subproblems{{}}); len(open) > 0 && nodes <= next.NodeLimit; {
			const nodesPerPiece = 10_000
			s := open[len(open)-1]
			tree.Assign(open[len(open)-1:])
			began := time.Now()
			nodes += tree.Explore(ctx, search.WholeTime(ctx), next.Threshold, nodesPerPiece).Nodes
			p[s.Path] = piece{time.Since(began).Seconds(), tree.Open(1)}
			open, seconds = append(open[:len(open)-1], p[s.Path].left...), seconds+p[s.Path].seconds
		}
		if nodes > next.NodeLimit {
			plan.Abandoned(next.Threshold, nodes)
		} else {
			plan.Finished(next.Threshold, nodes)
			lower = next.Threshold
		}
		passes = append(passes, p)
	}
	return passes, seconds
}

// cluster assumes that a task's threads share its work perfectly, and that a trade holds the lock for so many seconds.
type cluster struct {
	tasks, threads int
	lockTime       float64
}

// task is a search.Divisible on the simulated clock.
type task struct {
	search.Divisible
	passes        *search.Passes
	number        int
	open          search.Subproblems
	clock, traded float64
	// done says that it has just finished its part.
	done bool
}

func (t *task) Forget()                        {}
func (t *task) Assign(open search.Subproblems) { t.open = open.Sorted() }
func (t *task) Open(int) search.Subproblems    { return slices.Clone(t.open) }
func (t *task) Bound(int64) search.Bound       { return search.BySearch("replay", 0) }

// replay returns the seconds of one pass, with each piece so many times as long as it was.
func (c cluster) replay(p pass, scale float64) float64 {
	const threshold = math.MaxInt64 - 1
	ledger := search.Ledger{
		Thresholds: branch.Thresholds(), Pass: search.Pass{Threshold: threshold, NodeLimit: math.MaxInt64}, Serial: 1,
		Parts: []search.Part{{Holder: search.Nobody, Open: search.Subproblems{{}}}},
	}
	pulse, report := checkpoint.Pulse(c.tasks).Seconds(), checkpoint.ReportTime(c.tasks).Seconds()
	var tasks []*task
	for number := range c.tasks {
		board, _ := search.NewBoard(context.Background(), nil, nil)
		share := float64(number) / float64(c.tasks)
		t := &task{number: number, clock: pulse * share, traded: -report * share}
		t.passes, tasks = search.NewPasses("replay", board, search.Settings{}, 1, t, branch.Thresholds()), append(tasks, t)
	}
	for unlocked := 0.0; ; {
		t := slices.MinFunc(tasks, func(a, b *task) int { return int(math.Copysign(1, a.clock-b.clock)) })
		// As in Checkpoint.Poll, news is a reason to trade only if the lock is free.
		moved := len(t.open) > 0 && ledger.Wanted(c.tasks) > 0 || len(t.open) == 0 && ledger.Held(search.Nobody) > 0
		if t.done || t.clock-t.traded >= report || moved && t.clock >= unlocked {
			unlocked = max(t.clock, unlocked) + c.lockTime
			t.passes.Trade(&ledger, search.Terms{Task: t.number, Tasks: c.tasks, Continuous: true})()
			t.clock, t.traded = unlocked, unlocked
			if ledger.Reached == threshold {
				return unlocked
			}
		}
		end, busy := t.clock+pulse, len(t.open) > 0
		for len(t.open) > 0 && t.clock < end {
			next := p[t.open[len(t.open)-1].Path]
			t.open, t.clock = append(t.open[:len(t.open)-1], next.left...), t.clock+scale*next.seconds/float64(c.threads)
		}
		t.done = busy && len(t.open) == 0
		if !busy {
			t.clock = end
		}
	}
}
