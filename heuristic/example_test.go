package heuristic_test

import (
	"context"
	"errors"
	"fmt"
	"log"

	"github.com/shopgap/shopgap/heuristic"
	"github.com/shopgap/shopgap/shop"
)

func ExampleNEH() {
	inst := shop.NewFlowShop([][]int64{{31, 7, 22}, {12, 45, 9}, {28, 16, 40}, {5, 33, 18}, {19, 24, 11}})
	result, err := heuristic.NEH(context.Background(), inst)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Schedule.Sequence, result.Objective)
	// Output: [3 2 1 0 4] 141
}

func ExampleRun() {
	inst := shop.NewFlowShop([][]int64{{31, 7, 22}, {12, 45, 9}, {28, 16, 40}, {5, 33, 18}, {19, 24, 11}})
	inst.Objective = shop.FlowTime
	options := heuristic.Options{Threads: 1, Seed: 1, Iterations: 100, Params: map[string]float64{"d": 2}}
	result, err := heuristic.Run(context.Background(), inst, "ig", options)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Objective)

	_, err = heuristic.Run(context.Background(), inst, "dispatch", heuristic.Options{})
	fmt.Println(errors.Is(err, shop.ErrUnsupported), err)
	// Output:
	// 516
	// true method dispatch is for job shops, and flexible, distributed and open shops
}

func ExampleMethods() {
	inst := shop.NewJobShop(2, [][]shop.Operation{{{Machine: 1, Duration: 3}, {Machine: 0, Duration: 2}}, {{Machine: 0, Duration: 4}}})
	for _, method := range heuristic.Methods(inst) {
		fmt.Println(method.Name)
	}
	// Output:
	// dispatch
	// two-stage
	// block-tabu
	// lns
}
