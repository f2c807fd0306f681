package main

import (
	"context"
	"fmt"
	"math/rand/v2"
	"runtime"
	"strconv"

	"gonum.org/v1/plot/plotter"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/pattern/fine"
	"github.com/isopeak/isopeak/internal/sums/selection"
	"github.com/isopeak/isopeak/topsum"
)

const paperCompound = "Cl800V800He800C800H800N800O100S6Cu800Ga800Ag800Tl800Ne800"

var paperMethods = []topsum.Method{topsum.Tensor, topsum.Tree, topsum.Auto}

func runPaper() {
	runPaperCompound()
	fmt.Println()
	heading("m = n = k", "Tensor", "Tree", "Auto", "Tensor's memory", "Tree's", "Auto's")
	times, sizes := make([]plotter.XYs, 3), make([]plotter.XYs, 3)
	for m := 16; m <= 2048; m *= 2 {
		lists := randomLists(m, m)
		var timers []timer
		for _, method := range paperMethods {
			timers = append(timers, sumsTimer(lists, m, method, 1))
		}
		cells := []string{strconv.Itoa(m)}
		for i, t := range race(timers...) {
			cells, times[i] = append(cells, seconds(t)), append(times[i], plotter.XY{X: float64(m), Y: t * 1e3})
		}
		for i, method := range paperMethods {
			size := must(strconv.ParseFloat(inChild("peak", strconv.Itoa(m), strconv.Itoa(int(method))), 64))
			cells, sizes[i] = append(cells, bytesText(size)), append(sizes[i], plotter.XY{X: float64(m), Y: max(size, 4096) / 1e6})
		}
		row(cells...)
	}
	names := []string{"tensor", "tree", "auto"}
	drawLines("paper-time.png", "m = n = k", "Time (ms)", names, times)
	drawLines("paper-memory.png", "m = n = k", "Peak memory (MB)", names, sizes)
}

func runPaperCompound() {
	const k = 512
	m := must(isopeak.Parse(paperCompound))
	var engine fine.Engine
	engine.Load(molecule.Of((*molecule.Molecule)(m)))
	check(engine.Select(fine.Request{Top: k, MaxPeaks: k}))
	_, leaves := engine.Multinomials(true)
	alone := func(method selection.Method) timer {
		return timed(func() {
			root, indices := selection.New(method, leaves, 1), make([]int, len(leaves))
			first, err := selection.First(context.Background(), root, k)
			check(err)
			for rank := range first.Keys {
				root.FillIndices(int32(rank), indices)
			}
		})
	}
	whole := func(method topsum.Method) timer {
		t, _ := fineCase{peerCall: peerCall{m: m}, q: isopeak.Query{Top: k, Threads: 1, Method: method}}.ours()
		return t
	}
	t := race(alone(selection.Tensor), alone(selection.Tree), whole(topsum.Tensor), whole(topsum.Tree), whole(topsum.Auto),
		timed(func() { engine.Multinomials(true) }))
	heading("Top 512 peaks", "Tensor", "Tree", "Auto")
	row("Without the multinomials", seconds(t[0]), seconds(t[1]), "")
	row("With every entry of them", seconds(t[0]+t[5]), seconds(t[1]+t[5]), "")
	row("With the entries needed, as `--method` runs", seconds(t[2]), seconds(t[3]), seconds(t[4]))
}

func randomLists(m, n int) [][]float64 {
	random, lists := rand.New(rand.NewPCG(1, 2)), make([][]float64, m)
	for i := range lists {
		lists[i] = make([]float64, n)
		for j := range n {
			lists[i][j] = random.Float64()
		}
	}
	return lists
}

func sumsTimer(lists [][]float64, k int, method topsum.Method, threads int) timer {
	return timed(func() { must(topsum.Top(lists, k, topsum.Options{Method: method, Threads: threads})) })
}

// peakMemory prints how far one selection raises the process's greatest resident
// size. It needs Linux.
func peakMemory(args []string) {
	m, method := must(strconv.Atoi(args[0])), topsum.Method(must(strconv.Atoi(args[1])))
	sumsTimer(randomLists(3, 20), 20, method, 1)(1) // the code's own pages do not count
	t := sumsTimer(randomLists(m, m), m, method, 1)
	before := residentPeak("self")
	t(1)
	fmt.Print(residentPeak("self") - before)
}

func runSums() {
	heading("Case", "Auto", "On two threads", "Compared with", "Its time", "Ratio")
	square, long, sites := randomLists(2048, 2048), randomLists(8, 1000), randomLists(200, 20)
	t := race(sumsTimer(square, 2048, topsum.Auto, 1), sumsTimer(square, 2048, topsum.Auto, 2), timed(func() { runtime.KeepAlive(total(square)) }))
	row("m = n = k = 2048", seconds(t[0]), seconds(t[1]), "summing the input", seconds(t[2]), ratio(t[0]/t[2])+" its time")
	t = race(sumsTimer(long, 1e7, topsum.Auto, 1), sumsTimer(long, 1e7, topsum.Auto, 2), sumsTimer(long, 1e7, topsum.Tree, 1))
	row("m = 8, n = 1000, k = 10 million", seconds(t[0]), seconds(t[1]), "the tree", seconds(t[2]), ratio(t[2]/t[0])+" its speed")
	given := func(total, threads int) timer {
		return timed(func() { must(topsum.TopWithTotal(sites, nil, total, 1000, topsum.Options{Threads: threads})) })
	}
	t = race(given(3700, 1), given(3700, 2), given(1900, 1))
	row("m = 200, n = 20, k = 1000, total 3700", seconds(t[0]), seconds(t[1]), "the likeliest total", seconds(t[2]), ratio(t[0]/t[2])+" its time")
}

func total(lists [][]float64) (sum float64) {
	for _, list := range lists {
		for _, x := range list {
			sum += x
		}
	}
	return sum
}
