package search

import (
	"bytes"
	"context"
	"encoding/gob"
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"pgregory.net/rapid"
)

// modelTree has three children to a node, each with a random bound at or above its parent's. It offers no leaf,
// so a pass beyond the least one never ends: that leaf stays open.
type modelTree struct {
	seed uint64
	open Subproblems
}

const modelDepth = 5

func (m *modelTree) children(s Subproblem) (children Subproblems) {
	var name uint64 = 1
	for _, decision := range s.Path.Decisions() {
		name = 3*name + uint64(decision)
	}
	random := rand.New(rand.NewPCG(m.seed, name))
	for decision := range int32(3) {
		children = append(children, Subproblem{s.Path.Then(decision), s.Bound + random.Int64N(20)})
	}
	return children
}

func (m *modelTree) least(s Subproblem) int64 {
	if s.Path.Depth() == modelDepth {
		return s.Bound
	}
	least := int64(math.MaxInt64)
	for _, child := range m.children(s) {
		least = min(least, m.least(child))
	}
	return least
}

func (m *modelTree) Forget()                 {}
func (m *modelTree) Assign(open Subproblems) { m.open = open.Sorted() }
func (m *modelTree) Open(int) Subproblems    { return m.open.Sorted() }
func (m *modelTree) Bound(value int64) Bound { return BySearch("model", value) }

// Explore visits one node, and ends the turn.
func (m *modelTree) Explore(ctx context.Context, _ Turn, threshold, _ int64) Explored {
	defer ctx.Value(endTurn{}).(context.CancelFunc)()
	s := m.open[len(m.open)-1]
	m.open = m.open[:len(m.open)-1]
	switch {
	case s.Bound >= threshold:
	case s.Path.Depth() == modelDepth:
		m.open = append(Subproblems{s}, m.open...)
	default:
		m.open = append(m.open, m.children(s)...)
	}
	return Explored{Nodes: 1, Done: len(m.open) == 0}
}

type endTurn struct{}

// cluster is a checkpoint in memory, which keeps all its versions.
type cluster struct {
	t        *rapid.T
	versions [][]byte
	tasks    []*modelTask
	tree     modelTree
}

type version struct {
	Ledger Ledger
	Tokens map[int]int
}

type modelTask struct {
	Keeper
	*cluster
	passes        *Passes
	number, token int
	// full makes its writes fail.
	full bool
}

func (c *cluster) start(number int) {
	board, _ := NewBoard(context.Background(), nil, nil)
	board.upper.Store(1000)
	tree, task := c.tree, &modelTask{cluster: c, number: number}
	task.passes = NewPasses("model", board, Settings{}, 1, &tree, Thresholds{Small: 3, Growth: 2, Leap: 1, Hope: 1})
	board.Keeper, c.tasks[number] = task, task
}

func (c *cluster) latest() (v version) {
	if err := gob.NewDecoder(bytes.NewReader(c.versions[len(c.versions)-1])).Decode(&v); err != nil {
		c.t.Fatal(err)
	}
	return v
}

func (c *cluster) store(v version) {
	var data bytes.Buffer
	if err := gob.NewEncoder(&data).Encode(v); err != nil {
		c.t.Fatal(err)
	}
	c.versions = append(c.versions, data.Bytes())
}

func (m *modelTask) Share(*Passes) { m.Sync() }

func (m *modelTask) Sync() {
	v := m.latest()
	commit := m.passes.Trade(&v.Ledger, Terms{Task: m.number, Tasks: len(m.tasks), Threads: 1, Continuous: m.token != 0 && v.Tokens[m.number] == m.token})
	if !m.full {
		m.token = len(m.versions)
		v.Tokens[m.number] = m.token
		m.store(v)
		commit()
	}
}

func (m *modelTask) step() {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	if m.passes.joined && !m.passes.Busy() {
		m.Sync()
		cancel()
	}
	m.passes.Run(context.WithValue(ctx, endTurn{}, cancel), Turn{End: time.Now().Add(time.Hour), Left: time.Hour, Share: time.Hour})
}

// Tasks die, are given up though they live, fail to write, and have their writes undone. The bound must
// never pass the least leaf, and must reach it once that stops.
func TestNoMishapRaisesTheBound(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := &cluster{t: t, tasks: make([]*modelTask, rapid.IntRange(1, 4).Draw(t, "tasks")), tree: modelTree{seed: rapid.Uint64().Draw(t, "tree")}}
		c.store(version{Tokens: map[int]int{Nobody: 0}})
		for number := range c.tasks {
			c.start(number)
		}
		optimum, random := c.tree.least(Subproblem{}), rand.New(rand.NewPCG(c.tree.seed, 0))
		for round := 0; c.latest().Ledger.Reached < optimum; round++ {
			task := c.tasks[random.IntN(len(c.tasks))]
			task.full = round < 150 && random.IntN(6) == 0
			switch mishap := random.IntN(30); {
			case round > 100_000:
				t.Fatalf("the bound stays at %d, below %d", c.latest().Ledger.Reached, optimum)
			case mishap > 20:
				task.Sync()
			case round >= 150 || mishap > 2:
				task.step()
			case mishap == 0:
				c.start(task.number)
			case mishap == 1:
				v := c.latest()
				v.Ledger.Release(task.number)
				delete(v.Tokens, task.number)
				c.store(v)
			default:
				c.versions = append(c.versions, c.versions[max(0, len(c.versions)-1-random.IntN(6))])
			}
			c.expectOpen(optimum)
		}
	})
}

// expectOpen checks the ledger's invariant.
func (c *cluster) expectOpen(optimum int64) {
	l, least := c.latest().Ledger, int64(math.MaxInt64)
	if l.Pass.Threshold > optimum {
		for _, s := range l.Open() {
			least = min(least, c.tree.least(s))
		}
	}
	if l.Reached > optimum || l.Pass.Threshold > optimum && least != optimum {
		c.t.Fatalf("the optimum is %d; the bound is %d, and the least open leaf %d", optimum, l.Reached, least)
	}
}
