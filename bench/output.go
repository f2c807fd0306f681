package main

import (
	"os/exec"
	"strconv"
	"sync"

	"github.com/isopeak/isopeak"
)

// runOutput times whole processes, which write to the null device.
func runOutput() {
	const protein, k = "C16802H26738N4640O5411S121", 10_000_000
	heading("Run", "One thread", "Two", "Memory")
	m := must(isopeak.Parse(protein))
	var c isopeak.Calculator
	engine := func(threads int) timer {
		return timed(func() {
			check(c.Stream(m, isopeak.Query{Top: k, Threads: threads}, func(*isopeak.Pattern, int) error { return nil }))
		})
	}
	t := race(engine(1), engine(2))
	row("10 million peaks in order, the engine alone", seconds(t[0]), seconds(t[1]), "")
	for _, format := range []string{"tsv", "parquet"} {
		write := func(threads string) *job {
			return isopeakJob(protein, "--top", strconv.Itoa(k), "--format", format, "-j", threads)
		}
		t = race(timed(write("1").run), timed(write("2").run))
		row("The command, as "+format, seconds(t[0]), seconds(t[1]), bytesText(write("2").memory()))
	}
	water := &job{command: func() *exec.Cmd { return exec.Command(cached("isopeak"), "H2O") }}
	row("The command, for water", seconds(race(timed(water.run))[0]), "", "")
}

// control returns timers for the same arithmetic on one thread and on two. Their ratio
// is the most that the machine gives a second thread just now.
func control() (one, two timer) {
	work := func() {
		var text []byte
		for i := range 50_000 {
			text = strconv.AppendFloat(text[:0], 1.37*float64(i), 'f', -1, 64)
		}
	}
	return timed(func() { work(); work() }), timed(func() {
		var group sync.WaitGroup
		group.Go(work)
		group.Go(work)
		group.Wait()
	})
}
