package topsum_test

import (
	"fmt"
	"iter"
	"log"
	"math"

	"github.com/isopeak/isopeak/topsum"
)

// The cheapest ways to take one bid from each stage of a supply line.
func ExampleTop() {
	bids := [][]int{
		{120, 95, 101}, // mining
		{40, 55},       // refining
		{18, 22, 17},   // shipping
	}
	r, err := topsum.Top(bids, 3, topsum.Options{Smallest: true})
	if err != nil {
		log.Fatal(err)
	}
	for i, cost := range r.Sums {
		fmt.Println(cost, r.Indices(i))
	}
	// Output:
	// 152 [1 0 2]
	// 153 [1 0 0]
	// 157 [1 0 1]
}

// The likeliest counts at three sites, given that they add up to 4.
func ExampleTopWithTotal() {
	ln := math.Log
	sites := [][]float64{
		{ln(0.7), ln(0.2), ln(0.1)},
		{ln(0.5), ln(0.4), ln(0.1)},
		{ln(0.1), ln(0.3), ln(0.6)},
	}
	r, err := topsum.TopWithTotal(sites, nil, 4, 2, topsum.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for i, sum := range r.Sums {
		fmt.Printf("%.3f %v\n", math.Exp(sum), r.Indices(i))
	}
	// Output:
	// 0.048 [1 1 2]
	// 0.042 [0 2 2]
}

func ExampleAll() {
	for choice, err := range topsum.All([][]float64{{1, 5}, {0.5, 2}}, topsum.Options{}) {
		if err != nil || choice.Sum < 3 {
			break
		}
		fmt.Println(choice.Sum, choice.Indices)
	}
	// Output:
	// 7 [1 1]
	// 5.5 [1 0]
	// 3 [0 1]
}

// The least number that is the sum of two cubes in two ways.
func ExampleMerge() {
	cubes := func(yield func(int) bool) {
		for i := 1; yield(i * i * i); i++ {
		}
	}
	ways := map[int]int{}
	for choice, err := range topsum.Merge([]iter.Seq[int]{cubes, cubes}, topsum.Options{Smallest: true}) {
		if ways[choice.Sum]++; err != nil || ways[choice.Sum] > 2 {
			fmt.Println(choice.Sum, err)
			break
		}
	}
	// Output: 1729 <nil>
}
