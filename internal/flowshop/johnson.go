package flowshop

import (
	"cmp"
	"context"
	"slices"

	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/internal/search/proof"
	"github.com/shopgap/shopgap/shop"
)

// Johnson returns the method that is Johnson's rule.
func Johnson() search.Method {
	return search.Method{Name: "johnson", Summary: "Johnson's rule", New: newJohnson, Constructs: true, Scope: search.Scope{
		Description: "makespan flow shops with unlimited buffers, one level and no no-wait jobs, on at most two machines",
		Models:      OneLevelMakespan,
		Requires:    func(inst *shop.Instance) bool { return IsPlain(inst) && len(inst.Machines) <= 2 },
	}}
}

// newJohnson solves the two-machine flow shop by the rule of Johnson (1954), in
// O(n log n) time. One machine is the case where the second has nothing to do.
func newJohnson(board *search.Board, _ search.Settings) (search.Engine, error) {
	return search.Once(func(context.Context) {
		jobs := make([]LaggedJob, len(board.Instance.Jobs))
		for j, job := range board.Instance.Jobs {
			first := job.Operations[0].Duration
			jobs[j] = LaggedJob{Index: j, First: first, Second: search.Length(job) - first}
		}
		makespan := JohnsonSort(jobs)
		order := make([]int, len(jobs))
		for position, job := range jobs {
			order[position] = job.Index
		}
		board.OfferValued(order, makespan, "johnson")
		board.Raise(search.ByFormula("johnson", makespan).WithProof(TwoMachineProof(0, len(board.Instance.Machines)-1)))
	}), nil
}

// LaggedJob is a job on two machines. At least Lag must pass between the end of its first operation and the start
// of its second.
type LaggedJob struct {
	Index              int
	First, Lag, Second int64
}

// JohnsonSort puts jobs into a permutation with the least makespan, and returns that makespan. Jobs that are
// shorter on the first machine lead, by rising First+Lag. The others follow by falling Lag+Second (Mitten 1959).
func JohnsonSort(jobs []LaggedJob) (makespan int64) {
	slices.SortFunc(jobs, func(a, b LaggedJob) int {
		switch aLeads, bLeads := a.First < a.Second, b.First < b.Second; {
		case aLeads && bLeads:
			return cmp.Compare(a.First+a.Lag, b.First+b.Lag)
		case aLeads:
			return -1
		case bLeads:
			return +1
		default:
			return cmp.Compare(b.Lag+b.Second, a.Lag+a.Second)
		}
	})
	var first int64
	for _, job := range jobs {
		first += job.First
		makespan = max(makespan, first+job.Lag) + job.Second
	}
	return makespan
}

// TwoMachineProof proves the makespan of Johnson's order on two steps, with the least head before
// them and the least tail after them. The steps may be the same.
func TwoMachineProof(first, second int) proof.Section {
	return proof.Plain("two-machine", func(w *proof.Writer) {
		w.Index(first)
		w.Index(second)
	})
}
