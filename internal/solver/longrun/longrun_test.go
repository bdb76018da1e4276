package longrun

import (
	"context"
	"errors"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/shopgap/shopgap/internal/data/generate"
	"github.com/shopgap/shopgap/internal/dev/searchtest"
	"github.com/shopgap/shopgap/internal/dev/shoptest"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/internal/search/checkpoint"
	"github.com/shopgap/shopgap/internal/search/simd"
	"github.com/shopgap/shopgap/internal/solver"
	"github.com/shopgap/shopgap/shop"
)

// family is shops on which a method takes some hundredths of a second.
type family struct {
	name, method string
	make         func(*generate.Stream) *shop.Instance
}

func flowTime(inst *shop.Instance) *shop.Instance {
	inst.Objective = shop.FlowTime
	return inst
}

func flow(r *generate.Stream, jobs, machines, levels int) *shop.Instance {
	return generate.FlowShop(r, jobs, machines, levels, generate.Standard())
}

func job(r *generate.Stream, jobs, machines int) *shop.Instance {
	return generate.JobShop(r, r, jobs, machines, generate.Standard())
}

func inFactories(inst *shop.Instance, factories int) *shop.Instance {
	inst.Factories = factories
	return inst
}

func seeded(r *generate.Stream) *rand.Rand { return rand.New(rand.NewPCG(uint64(*r), 0)) }

func families() []family {
	type stream = *generate.Stream
	return []family{
		{"plain", "branch-and-bound", func(r stream) *shop.Instance { return flow(r, 14, 14, 1) }},
		{"levels", "branch-and-bound", func(r stream) *shop.Instance { return flow(r, 10, 5, 2) }},
		{"flow time", "branch-and-bound", func(r stream) *shop.Instance { return flowTime(shoptest.Buffered(flow(r, 13, 8, 1), 1)) }},
		{"blocking", "branch-and-bound", func(r stream) *shop.Instance { return shoptest.Buffered(flow(r, 13, 6, 1), 0) }},
		{"job shop", "learning", func(r stream) *shop.Instance { return shoptest.Buffered(job(r, 9, 7), 1) }},
		{"blocking job shop", "learning", func(r stream) *shop.Instance { return shoptest.Buffered(job(r, 8, 4), 0) }},
		{"dp", "dp", func(r stream) *shop.Instance { return shoptest.Buffered(job(r, 9, 4), 0) }},
		{"dp for flow time", "dp", func(r stream) *shop.Instance { return flowTime(job(r, 8, 5)) }},
		{"tour", "tour", func(r stream) *shop.Instance { return shoptest.NoWait(flow(r, 90, 20, 1)) }},
		{"latency", "tour", func(r stream) *shop.Instance { return flowTime(shoptest.NoWait(flow(r, 28, 10, 1))) }},
		{"related", "permutation", func(r stream) *shop.Instance {
			inst := shoptest.Buffered(flow(r, 11, 6, 1), 0)
			inst.Shop = shop.JobShop
			return inst
		}},
		{"two machines", "backlog", func(r stream) *shop.Instance {
			inst := flow(r, 16, 2, 1)
			for j := range inst.Jobs {
				inst.Jobs[j].NoWait = j%4 > 0
			}
			return inst
		}},
		{"flexible", "learning", func(r stream) *shop.Instance {
			return flowTime(shoptest.Buffered(shoptest.FlexibleShop(seeded(r), 7, 4, 28), 1))
		}},
		{"hybrid", "learning", func(r stream) *shop.Instance { return flowTime(shoptest.HybridShop(seeded(r), 8, 4)) }},
		{"distributed", "learning", func(r stream) *shop.Instance { return inFactories(shoptest.Buffered(flow(r, 10, 4, 1), 0), 2) }},
		{"job sets", "job-sets", func(r stream) *shop.Instance { return inFactories(flow(r, 12, 6, 1), 2) }},
		{"open", "learning", func(r stream) *shop.Instance {
			inst := flowTime(job(r, 5, 4))
			inst.Shop = shop.OpenShop
			return inst
		}},
	}
}

// process is one task that runs a single method.
type process struct {
	run    *Run
	board  *search.Board
	ctx    context.Context
	engine search.Engine
	turns  int
}

// start withholds the heuristics' schedules, so that a subproblem that is lost gives a false bound.
func start(t *testing.T, dir string, inst *shop.Instance, method string, threads int) *process {
	t.Helper()
	p := &process{run: &Run{Interval: time.Hour}}
	var err error
	if dir != "" {
		if p.run.Checkpoint, err = checkpoint.Open(dir, inst, 0); err != nil {
			t.Fatal(err)
		}
	}
	p.board, p.ctx = search.NewBoard(t.Context(), inst, nil)
	level, _ := simd.Choose()
	settings := search.Settings{Threads: threads, Kernel: level}
	p.run.Begin(p.board, &settings)
	for _, name := range []string{solver.Opening(inst).Name, method} {
		if p.engine, err = newEngine(name, p.board, settings); err != nil {
			t.Fatal(err)
		}
		if name != method {
			p.engine.Run(p.ctx, search.WholeTime(p.ctx))
		}
	}
	p.board.Deaf = func(by string) bool { return by == "or-opt" || by == "anneal" || by == "dp" }
	return p
}

// work reports whether the search is over. Turns grow, since a step such as the pricing of all arcs
// starts anew when it is stopped, and would never end on a slow machine.
func (p *process) work(turns int) bool {
	for range turns {
		p.turns++
		length := time.Duration(200+5*p.turns) * time.Microsecond
		if p.engine.Run(p.ctx, search.Turn{End: time.Now().Add(length), Left: time.Hour, Share: time.Hour}) == search.Done || p.ctx.Err() != nil {
			return true
		}
	}
	return false
}

func (p *process) leave(t *testing.T) {
	t.Helper()
	p.run.End(p.board)
	p.run.Checkpoint.Close()
	if err := errors.Join(p.run.Err, p.board.Err()); err != nil {
		t.Fatal(err)
	}
}

// optimumOf leaves dp, which need not come to an end, to clause learning.
func optimumOf(t *testing.T, f family, inst *shop.Instance) int64 {
	p := start(t, "", inst, strings.Replace(f.method, "dp", "learning", 1), 1)
	p.board.Deaf = nil
	for !p.work(100) {
		continue
	}
	return p.board.Lower()
}

func eachShop(t *testing.T, test func(t *testing.T, f family, inst *shop.Instance, optimum int64, random *rand.Rand)) {
	seeds := int64(3)
	if testing.Short() {
		seeds = 1
	}
	for _, f := range families() {
		t.Run(f.name, func(t *testing.T) {
			t.Parallel()
			for seed := range seeds {
				inst := f.make(new(generate.Scrambled(seed)))
				test(t, f, inst, optimumOf(t, f, inst), rand.New(rand.NewPCG(uint64(seed), 0)))
				if inst.HasChoice() {
					break // their families share one model, so a shop of each is enough
				}
			}
		})
	}
}

// expectProved opens the checkpoint once more, and has the checker judge its proof.
func expectProved(t *testing.T, dir string, f family, inst *shop.Instance, optimum int64) {
	t.Helper()
	p := start(t, dir, inst, f.method, 2)
	defer p.leave(t)
	if p.board.Lower() != optimum {
		t.Fatalf("the bound is %d, and the optimum %d", p.board.Lower(), optimum)
	}
	if f.method != "dp" {
		if bound := p.board.Provable()[0]; bound.Value != optimum {
			t.Fatalf("only %d of %d has a proof", bound.Value, optimum)
		}
		searchtest.Certifies(t, inst, p.board.Provable()[0])
	}
}

func TestASearchInSlicesEndsAtTheOptimumWithAProof(t *testing.T) {
	eachShop(t, func(t *testing.T, f family, inst *shop.Instance, optimum int64, random *rand.Rand) {
		dir := t.TempDir()
		for slice, over := 0, false; !over; slice++ {
			p := start(t, dir, inst, f.method, 1+random.IntN(3))
			over = p.work(1+slice+random.IntN(1+slice*slice/8)) || p.board.Lower() >= optimum && f.method == "dp"
			if !over && random.IntN(4) == 0 {
				// It is killed, some time after a save.
				p.run.Checkpoint.Save(0)
				p.work(3)
				p.run.Checkpoint.Close()
				continue
			}
			p.leave(t)
		}
		expectProved(t, dir, f, inst, optimum)
	})
}

func TestTasksShareASearchAndReplaceEachOther(t *testing.T) {
	eachShop(t, func(t *testing.T, f family, inst *shop.Instance, optimum int64, random *rand.Rand) {
		if f.method != "branch-and-bound" && f.method != "learning" && f.method != "permutation" {
			return
		}
		dir := t.TempDir()
		var tasks [3]*process
		for k := range tasks {
			tasks[k] = start(t, dir, inst, f.method, 1+k%2)
		}
		for round := 0; ; round++ {
			k := random.IntN(len(tasks))
			if tasks[k].work(1 + round/30) {
				break
			}
			tasks[k].board.Keeper.Sync()
			if random.IntN(20+round) == 0 {
				tasks[k].run.Checkpoint.Close() // killed
				tasks[k] = start(t, dir, inst, f.method, 1)
			}
		}
		for _, p := range tasks {
			p.leave(t)
		}
		expectProved(t, dir, f, inst, optimum)
	})
}

func TestABoundOfStageEndsKeepsItsProof(t *testing.T) {
	dir, inst := t.TempDir(), inFactories(flow(new(generate.Scrambled(0)), 30, 5, 1), 2)
	p := start(t, dir, inst, "stage-ends", 1)
	// The engine takes its spans from the bound at its start, and soon passes one this low.
	const low = 800
	p.board.Raise(search.ByFormula("test", low))
	var err error
	if p.engine, err = newEngine("stage-ends", p.board, search.Settings{Threads: 1}); err != nil {
		t.Fatal(err)
	}
	for p.board.Lower() == low && !p.work(1) {
		continue
	}
	reached := p.board.Lower()
	p.leave(t)

	p = start(t, dir, inst, "stage-ends", 1)
	defer p.leave(t)
	bound := p.board.Provable()[0]
	if bound.Name != "stage-ends" || bound.Value != reached {
		t.Fatalf("%s proves %d, expected %d by stage-ends", bound.Name, bound.Value, reached)
	}
	searchtest.Certifies(t, inst, bound)
}

func TestEveryDamagedByteIsRefused(t *testing.T) {
	dir, inst := t.TempDir(), job(new(generate.Scrambled(1)), 6, 6)
	p := start(t, dir, inst, "learning", 1)
	p.work(1)
	p.leave(t)
	for _, name := range []string{"state", "task-0/learning.memo"} {
		path := filepath.Join(dir, name)
		whole, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		for at := 0; at < len(whole); at += 1 + at/30 {
			flipped := append([]byte(nil), whole...)
			flipped[at] ^= 1
			for _, damaged := range [][]byte{flipped, whole[:at], whole} {
				if err := os.WriteFile(path, damaged, 0o600); err != nil {
					t.Fatal(err)
				}
				c, err := checkpoint.Open(dir, inst, 0)
				if intact := string(damaged) == string(whole); intact != (err == nil) || !intact && !strings.Contains(err.Error(), path+" is damaged") {
					t.Fatalf("%s, at byte %d: %v", name, at, err)
				}
				if err == nil {
					c.Close()
				}
			}
		}
	}
}

// The folders in testdata are unfinished searches of each family's first shop. Later versions must
// resume them, so never write them again.
func TestStoredCheckpointsResume(t *testing.T) {
	for _, f := range families() {
		t.Run(f.name, func(t *testing.T) {
			t.Parallel()
			dir, inst := t.TempDir(), f.make(new(generate.Scrambled(0)))
			if err := os.CopyFS(dir, os.DirFS("testdata/checkpoint-1/"+strings.ReplaceAll(f.name, " ", "-"))); err != nil {
				t.Fatal(err)
			}
			p, optimum := start(t, dir, inst, f.method, 1), optimumOf(t, f, inst)
			if p.run.Checkpoint.State.Record() == nil || p.run.Checkpoint.State.Solved() {
				t.Fatal("it is no unfinished search")
			}
			for !p.work(10) && (f.method != "dp" || p.board.Lower() < optimum) {
				continue
			}
			p.leave(t)
			expectProved(t, dir, f, inst, optimum)
		})
	}
}
