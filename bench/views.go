package main

import (
	"log"
	"math"
	"strconv"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/text/number"
)

const (
	antibody = "C6460H9972N1724O2014S44"
	titin    = "C169719H270466N45688O52238S911"
)

func runViews() {
	var c isopeak.Calculator
	p, one := new(isopeak.Pattern), isopeak.Query{Threads: 1}
	heading("Case", "Peaks", "isopeak", "Compared with", "Its time", "Ratio")
	compare := func(title, rival string, view func() error, theirs ...timer) {
		t := race(append(theirs, timed(func() { check(view()) }))...)
		if len(theirs) > 1 { // the second is the cost of a call
			t = []float64{t[0] - t[1], t[2]}
		}
		row(title, number.Grouped(p.Len()), seconds(t[1]), rival, seconds(t[0]), ratio(t[0]/t[1]))
	}

	python := startPython()
	defer python.stop()
	for _, named := range [][2]string{{"angiotensin II", "C50H71N13O12"}, {"insulin", "C254H377N65O75S6"}, {"albumin", "C2934H4615N781O897S39"}} {
		m := must(isopeak.Parse(named[1]))
		check(c.Nominal(p, m, one))
		// brainpy counts from the monoisotopic peak, and its isotope table is its own.
		brain := []string{"brain", named[1], strconv.Itoa(p.Len())}
		if _, first := python.ask(1, brain...); math.Abs(first-m.Monoisotopic()) > 60 {
			log.Fatalf("brainpy's %s starts at %v", named[0], first)
		}
		compare("nominal: "+named[0], "brainpy", func() error { return c.Nominal(p, m, one) }, python.timer(brain...), python.timer("brain", "H", "1"))
	}

	neutral := must(isopeak.Parse(antibody))
	ion, in := must(neutral.WithCharge(50)), isopeak.Instrument{Resolution: 200_000}
	binner, binned := fastest(peerCall{m: ion, query: "binned", sort: "none", value: 50 * in.FWHM(ion.Average()) / 10}, true)
	defer binner.stop()
	compare("profile: antibody, 50+, R 200,000", "IsoSpec's bins", func() error { return c.Profile(p, ion, in, one) }, binner.timer(binned))

	coverer, cover := fastest(peerCall{m: neutral, query: "cover", sort: "none", value: 0.99}, true)
	defer coverer.stop()
	m := must(isopeak.Parse(titin))
	for _, in.Resolution = range []float64{1e5, 1e7} {
		compare("centroids: titin, R "+number.Grouped(int(in.Resolution)), "IsoSpec's antibody, cover 0.99",
			func() error { return c.Centroids(p, m, in, one) }, coverer.timer(cover))
	}
}
