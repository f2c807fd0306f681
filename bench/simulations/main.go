// Command simulations prints how often fit and match are right on simulated spectra, for docs/fit.md
// and docs/match.md. It fails if a rate falls short. The arguments choose among noise, calibration,
// shapes, carbon and wide; with none it runs them all.
package main

import (
	"fmt"
	"log"
	"os"

	"github.com/isopeak/isopeak/internal/testutil/simulate"
)

// Each study prints its rates, and reports whether they are good.
var studies = map[string]func() bool{"noise": noise, "calibration": calibration, "shapes": shapes, "carbon": carbon, "wide": wide}

func main() {
	log.SetFlags(0)
	names := os.Args[1:]
	if len(names) == 0 {
		names = []string{"noise", "calibration", "shapes", "carbon", "wide"}
	}
	var short []string
	for _, name := range names {
		study, exists := studies[name]
		if !exists {
			log.Fatalf("there is no study %q; choose noise, calibration, shapes, carbon or wide", name)
		}
		fmt.Printf("\n## %s\n\n", name)
		if !study() {
			short = append(short, name)
		}
	}
	if short != nil {
		log.Fatalf("the rates of %v fall short", short)
	}
}

func noise() bool {
	kinds := simulate.NoisyMixtures(180)
	isSharp := func(c simulate.Coverage) bool { return c.MeanError() < 0.02 && c.Alike == 0 }
	return report(kinds, isSharp) && isCalibrated(kinds)
}

func calibration() bool {
	kinds := simulate.MiscalibratedMixtures(100)
	isSharp := func(c simulate.Coverage) bool {
		return c.MedianError() <= 0.06 && c.Alike+c.Rivalled <= c.WithShare()/2
	}
	return report(kinds, isSharp) && isCalibrated(kinds)
}

func shapes() bool {
	const trials = 60
	isSharp := func(c simulate.Coverage) bool { return c.MedianError() <= 0.05 && 100*c.WithShare() >= 90*trials }
	return report(simulate.SkewedMixtures(trials), isSharp)
}

func carbon() bool {
	kinds := simulate.NaturalCarbon(60)
	return report(kinds, func(c simulate.Coverage) bool { return c.MedianError() <= 0.06 })
}

func wide() bool {
	areGood := true
	for _, r := range simulate.WidePeaks(96, "+", "2+") {
		fmt.Println(r)
		areGood = areGood && r.First >= r.Trials*8/10 && r.Seen >= r.Trials*9/10 && r.Leads >= r.Trials/3 && r.RightLeads >= r.Leads*95/100
	}
	return areGood
}

// report prints each kind of spectrum. Its errors must hold the truth, and not merely by being large.
func report(kinds []simulate.Coverage, isSharp func(simulate.Coverage) bool) bool {
	areGood := true
	for _, c := range kinds {
		fmt.Println(c)
		areGood = areGood && 100*c.Inside >= 85*c.WithShare() && isSharp(c)
	}
	fmt.Println(simulate.Pooled(kinds))
	return areGood
}

// isCalibrated reports whether about 95% of all lie within two errors.
func isCalibrated(kinds []simulate.Coverage) bool {
	all := simulate.Pooled(kinds)
	return 100*all.Inside >= 92*all.WithShare() && 100*all.Inside <= 99*all.WithShare()
}
