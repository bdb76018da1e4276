package certificate_test

import (
	"bytes"
	"context"
	"testing"
	"time"

	"github.com/shopgap/shopgap/certificate"
	"github.com/shopgap/shopgap/internal/dev/searchtest"
	"github.com/shopgap/shopgap/internal/dev/shoptest"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/internal/search/simd"
	"github.com/shopgap/shopgap/internal/solver"
	"github.com/shopgap/shopgap/internal/solver/bounds"
	"github.com/shopgap/shopgap/shop"
)

// everyProof returns the bodies of the proofs of each formula and each exact method that takes inst.
func everyProof(t testing.TB, inst *shop.Instance) (bodies [][]byte) {
	found := bounds.All(context.Background(), inst)
	for _, method := range solver.Covering(inst, solver.Exact()) {
		board, ctx := search.NewBoard(context.Background(), inst, nil)
		board.OfferOrder(shoptest.Identity(len(inst.Jobs)), "test")
		searchtest.RunOn(ctx, t, board, method, search.Settings{Threads: 1, Kernel: simd.Scalar}, time.Millisecond)
		found = append(found, board.Provable()...)
	}
	for _, bound := range found {
		if bound.Proof != nil {
			bodies = append(bodies, searchtest.Certifies(t, inst, bound))
		}
	}
	return bodies
}

// FuzzBody gives each body a checksum that is right, so that it reaches the rules.
func FuzzBody(f *testing.F) {
	blocking := shoptest.Buffered(shop.NewFlowShop([][]int64{{3, 1, 3}, {1, 3, 1}, {1, 1, 5}, {2, 9, 4}}), 0)
	flowTime, noWait, anyOrder := blocking.Clone(), shoptest.NoWait(blocking.Clone()), blocking.Clone()
	flowTime.Objective, flowTime.Machines[0].Buffer.Places, anyOrder.Shop = shop.FlowTime, 1, shop.JobShop
	latency, buffered, mixed := shoptest.NoWait(flowTime.Clone()), flowTime.Clone(), shop.NewFlowShop([][]int64{{3, 1}, {1, 6}, {4, 2}, {2, 9}})
	buffered.Shop, buffered.Jobs, mixed.Jobs[0].NoWait, mixed.Jobs[1].NoWait = shop.JobShop, buffered.Jobs[:3], true, true
	shops := []*shop.Instance{blocking, flowTime, noWait, anyOrder, latency, buffered, mixed}
	var optima []int64
	for k, inst := range shops {
		optima = append(optima, shoptest.Optimum(f, inst))
		for _, body := range everyProof(f, inst) {
			f.Add(uint8(k), body)
		}
		f.Add(uint8(k), dominanceTree(4, []int{1, 0}, []int{0, 1}, 2))
		f.Add(uint8(k), section("block", 3, 1, 2, 0, 0))
	}
	f.Fuzz(func(t *testing.T, which uint8, body []byte) {
		if k := int(which) % len(shops); searchtest.Flaw(t, shops[k], optima[k]+1, body) == nil {
			t.Fatalf("it proves more than the optimum, %d", optima[k])
		}
	})
}

func FuzzVerify(f *testing.F) {
	inst := exampleShop()
	f.Add([]byte(example))
	for _, body := range everyProof(f, inst) {
		f.Add(searchtest.File(f, inst, 7, body))
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		const optimum = 7
		if v, err := certificate.Verify(bytes.NewReader(file), inst); err == nil && v.Flaw == nil && v.LowerBound > optimum {
			t.Fatalf("it proves %d", v.LowerBound)
		}
	})
}
