// Package exact proves lower bounds and optima, in integer arithmetic only. Run
// its searches by name through hybrid.Solve.
package exact

import (
	"github.com/shopgap/shopgap/internal/flow"
	"github.com/shopgap/shopgap/internal/search"
)

// Methods returns the table of exact methods, for package hybrid. Of those that
// cover an instance, the first is the fastest.
func Methods() []search.Method {
	return []search.Method{
		{Name: "johnson", Summary: "Johnson's rule", Scope: johnsonScope(), New: newJohnson, Constructs: true},
		{Name: branchName, Summary: "front-and-back branch and bound", Scope: flow.Plain(), New: newBranchAndBound},
	}
}
