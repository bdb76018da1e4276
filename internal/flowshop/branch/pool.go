package branch

import (
	"sync"
	"sync/atomic"

	"github.com/shopgap/shopgap/internal/search"
)

// pool is how workers share a pass. Its open nodes are the tasks here and those on the workers' stacks.
type pool struct {
	search.Pass
	nodes atomic.Int64
	// idle is set while a worker waits and no task is there for it.
	idle atomic.Bool

	mu               sync.Mutex
	changed          sync.Cond
	tasks            search.Subproblems
	workers, waiting int
	paused           bool
}

func newPool(tasks search.Subproblems) *pool {
	p := &pool{tasks: tasks}
	p.changed.L = &p.mu
	return p
}

// open readies the pool for workers that are about to start, and counts their nodes from 0.
func (p *pool) open(workers int, pass search.Pass) {
	p.Pass, p.workers, p.paused = pass, workers, false
	p.nodes.Store(0)
}

// take waits for a task. It reports false if the pass is paused, or if all workers
// wait, since then no more can come.
func (p *pool) take() (search.Subproblem, bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.waiting++
	for len(p.tasks) == 0 && !p.paused {
		if p.waiting == p.workers {
			p.paused = true
			p.changed.Broadcast()
			break
		}
		p.idle.Store(true)
		p.changed.Wait()
	}
	p.waiting--
	if p.paused {
		return search.Subproblem{}, false
	}
	task := p.tasks[len(p.tasks)-1]
	p.tasks = p.tasks[:len(p.tasks)-1]
	p.idle.Store(p.waiting > len(p.tasks))
	return task, true
}

func (p *pool) give(task search.Subproblem) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.tasks = append(p.tasks, task)
	p.idle.Store(p.waiting > len(p.tasks))
	p.changed.Signal()
}

// pause makes take return false, also in the workers that are waiting.
func (p *pool) pause() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.paused = true
	p.changed.Broadcast()
}
