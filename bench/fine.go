package main

import (
	"fmt"
	"log"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/machine/kernel"
	"github.com/isopeak/isopeak/internal/testutil/tsvtest"
	"github.com/isopeak/isopeak/internal/text/number"
)

// A fineCase is a row of testdata/cases.tsv.
type fineCase struct {
	group, title, formula string
	peerCall
	q isopeak.Query
}

func fineCases() (cases []fineCase) {
	for _, r := range tsvtest.Read(filepath.Join(*root, "testdata", "cases.tsv")) {
		c := fineCase{group: r["group"], formula: r["formula"], title: fmt.Sprintf("%s: %s, %s %s", r["group"], r["name"], r["query"], r["value"])}
		c.peerCall = peerCall{m: must(isopeak.Parse(c.formula)), query: r["query"], sort: r["sort"], value: r.Float("value")}
		c.q = isopeak.Query{Threads: 1, Order: map[string]isopeak.Order{"none": isopeak.Unordered, "mz": isopeak.ByMZ}[c.sort]}
		switch c.query {
		case "top":
			c.q.Top = int(c.value)
		case "cover":
			c.q.Cover = c.value
		default:
			c.q.Threshold = c.value
		}
		if wanted(c.title) {
			cases = append(cases, c)
		}
	}
	return cases
}

// ours returns a timer for a case on reused arrays, and the pattern that it fills.
func (c fineCase) ours() (timer, *isopeak.Pattern) {
	var calculator isopeak.Calculator
	p := new(isopeak.Pattern)
	t := timed(func() {
		check(calculator.Fine(p, c.m, c.q))
	})
	t(1)
	return t, p
}

func runFine() {
	fmt.Printf("IsoSpec %s; kernels: %s\n\n", strings.TrimSpace(string(must(os.ReadFile(cached("isospec-version"))))), *path)
	heading("Case", "Peaks", "isopeak", "IsoSpec", "Ratio", "Over fill", "Over zeroing")
	var titles []string
	var ratios []float64
	for _, c := range fineCases() {
		ours, p := c.ours()
		peer, call := fastest(c.peerCall, true)
		checkSame(c.title, p, peer.ask(call, 1))
		times := race(ours, peer.timer(call), timed(func() {
			clear(p.MZ)
			clear(p.Probability)
		}), fill(p, false), fill(p, true))
		peer.stop()
		row(c.title, number.Grouped(p.Len()), seconds(times[0]), seconds(times[1]), ratio(times[1]/times[0]),
			ratio(times[0]/min(times[3], times[4])), ratio(times[0]/times[2]))
		titles, ratios = append(titles, c.title), append(ratios, times[1]/times[0])
	}
	if len(ratios) > 0 {
		drawRatios("fine.png", "Times the speed of IsoSpec", titles, ratios)
	}
}

// fill writes one short array over and over, through the cache or past it. Its values
// are not zeros, which some processors move faster than any data.
func fill(p *isopeak.Pattern, direct bool) timer {
	const size = 2040 // no multiple of a page, where loads could always collide with the stores before them
	values, zeros, ends := make([]float64, size), make([]int32, p.Len()/size+1), slices.Repeat([]int32{size}, p.Len()/size+1)
	for i := range values {
		values[i] = math.Sqrt(float64(2 + i))
	}
	ends[len(ends)-1] = int32(p.Len() % size)
	return timed(func() {
		kernel.Products(p.MZ, values, zeros, zeros, ends, direct)
		kernel.Products(p.Probability, values, zeros, zeros, ends, direct)
	})
}

// checkSame compares count, total and mean mass. IsoSpec's own rounding moves a
// coverage by a few peaks, and titin's probabilities by 1e-9.
func checkSame(title string, p *isopeak.Pattern, a answer) {
	var total, moment float64
	for i, probability := range p.Probability {
		total += probability
		moment += probability * (p.MZ[i] - a.mean)
	}
	apart := math.Abs(float64(p.Len() - a.peaks))
	slack := 1e-8 + 2*apart*slices.Min(p.Probability)/total
	if apart > max(2, 1e-6*float64(a.peaks)) || math.Abs(total/a.covered-1) > slack || math.Abs(moment/total) > 100*slack {
		log.Fatalf("%s: isopeak has %d peaks that cover %v, IsoSpec %d that cover %v; the mean masses differ by %v",
			title, p.Len(), total, a.peaks, a.covered, moment/total)
	}
}

func runFirst() {
	heading("Case", "isopeak", "IsoSpec", "Ratio")
	for _, c := range fineCases() {
		peer, call := fastest(c.peerCall, false)
		peer.stop()
		times := race(func(int) float64 {
			return must(strconv.ParseFloat(inChild("first", c.title), 64))
		}, func(int) float64 {
			fresh := startPeer(peer.build, false)
			defer fresh.stop()
			return fresh.ask(call, 1).seconds
		})
		row(c.title, seconds(times[0]), seconds(times[1]), ratio(times[1]/times[0]))
	}
}

func firstCall(args []string) {
	*only = "^" + regexp.QuoteMeta(args[0]) + "$"
	c := fineCases()[0]
	fmt.Print(timed(func() { must(isopeak.Fine(c.m, c.q)) })(1))
}

func runThreads() {
	heading("Case", "One thread", "Two", "Ratio", "Plain arithmetic")
	for _, c := range fineCases() {
		one, _ := c.ours()
		c.q.Threads = 2
		two, _ := c.ours()
		alone, together := control()
		times := race(one, two, alone, together)
		row(c.title, seconds(times[0]), seconds(times[1]), ratio(times[0]/times[1]), ratio(times[2]/times[3]))
	}
}

func liveHeap() float64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc)
}

func runMemory() {
	heading("Case", "k = 100,000", "1,000,000", "10,000,000", "Growth for each 10×")
	for _, c := range fineCases() {
		if c.group != "cover" {
			continue
		}
		name, _, _ := strings.Cut(strings.TrimPrefix(c.title, "cover: "), ",")
		cells, sizes := []string{name + ", top k in order"}, []float64{}
		for k := 100_000; k <= 10_000_000; k *= 10 {
			p := &isopeak.Pattern{MZ: make([]float64, k), Probability: make([]float64, k)}
			before, calculator := liveHeap(), new(isopeak.Calculator)
			check(calculator.Fine(p, c.m, isopeak.Query{Top: k, Threads: 1}))
			sizes = append(sizes, liveHeap()-before)
			cells = append(cells, bytesText(sizes[len(sizes)-1]))
			runtime.KeepAlive([]any{calculator, p})
		}
		row(append(cells, ratio(math.Sqrt(sizes[2]/sizes[0])))...)
	}
}
