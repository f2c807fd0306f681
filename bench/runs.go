package main

import (
	"bytes"
	"fmt"
	"log"
	"os"
	"slices"
)

// runRuns compares whole match commands with the faster of OpenMS's two ways of merely reading the file.
// OpenMS's time leaves out starting Python, and its memory includes Python's.
func runRuns() {
	run, ion := bigRun(), knownMasses("run")[0]
	type search struct {
		title   string
		args    []string
		outputs [2]bytes.Buffer // of one thread and of two
	}
	searches := slices.DeleteFunc([]*search{
		{title: "one ion", args: []string{ion.formula, "--adduct", ion.adduct()}},
		{title: "1,000 suspects", args: []string{"--list", suspects()}},
	}, func(s *search) bool { return !wanted(s.title) })

	var spectra [2]int
	trials := []trial{openMSReading("load", run, &spectra[0]), openMSReading("stream", run, &spectra[1])}
	for _, s := range searches {
		for i := range s.outputs {
			args := slices.Concat([]string{"match", run}, s.args, []string{"--quiet", "--format", "tsv", "-j", fmt.Sprint(i + 1)})
			trials = append(trials, wholeProcess(&s.outputs[i], i+1, cached("isopeak"), args...))
		}
	}
	costs := takeTurns(trials...)

	fmt.Printf("The file has %s.\n\n", bytesText(float64(must(os.Stat(run)).Size())))
	heading("Run", "Result", "Time", "Processor time", "Memory", "Processor time over OpenMS's", "The second thread's gain")
	for i, title := range []string{"OpenMS, loading", "OpenMS, streaming"} {
		c := costs[i]
		row(title, fmt.Sprint(spectra[i], " spectra"), seconds(c.Clock), seconds(c.Processor), bytesText(c.memory), "", "")
	}
	reading := min(costs[0].Processor, costs[1].Processor)
	for i, s := range searches {
		one, two := costs[2+2*i], costs[3+2*i]
		if !bytes.Equal(s.outputs[0].Bytes(), s.outputs[1].Bytes()) {
			log.Fatalf("%s: two threads give another output than one", s.title)
		}
		found := slices.DeleteFunc(records(s.outputs[0].Bytes()), func(r map[string]string) bool {
			return r["verdict"] != "found" && r["verdict"] != "possible"
		})
		if len(found) == 0 {
			log.Fatalf("%s: no ion is found, though the run holds some", s.title)
		}
		row(s.title+", one thread", fmt.Sprint(len(found), " found or possible"), seconds(one.Clock), seconds(one.Processor), bytesText(one.memory), ratio(one.Processor/reading), "")
		row(s.title+", two threads", "the same", seconds(two.Clock), seconds(two.Processor), bytesText(two.memory), "", ratio(one.Clock/two.Clock))
	}
}

// openMSReading reads a run in a new process, so that the memory is that reading's alone.
func openMSReading(call, run string, spectra *int) trial {
	return func() cost {
		peer := startSpectraPeer()
		defer peer.stop()
		spent, peaks := peer.ask(peerRequest{Call: call, Files: []string{run}})
		if *spectra = len(peaks[0]); *spectra == 0 || slices.Max(peaks[0]) == 0 {
			log.Fatalf("OpenMS's %s read no peaks", call)
		}
		return spent
	}
}
