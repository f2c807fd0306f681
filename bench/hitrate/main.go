// Command hitrate measures the score on spectra of known compounds, and can fit its
// parameters to them. docs/match.md has its results.
//
//	go run ./bench/hitrate [-fit SET,SET] TABLE...
//	go run ./bench/hitrate -verdicts TABLE...
//	go run ./bench/hitrate -find SET,SET TABLE...
//	go run ./bench/hitrate -absent FORMULAS SPECTRUM...
//	go run ./bench/hitrate -exchange TABLE
//
// A table is TSV with the columns file (a peak list, relative to the table), formula,
// adduct and candidates (separated by spaces, with the formula among them). It may have
// set, which is otherwise the table's name. Each set gets a row, and All adds them up, so
// run a table that is kept for checking by itself. With -absent, it scores the [M-H]-
// ions of formulas, one a line, that the spectra are known to lack.
//
// With -exchange, it measures the uptake of deuterium, for docs/fit.md. That table has the columns file,
// peptide, charge and centroid_share: the shift of the cluster's centre, as a share of that of
// the fully labelled sample, which is the row with 1.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/infer/score"
	"github.com/isopeak/isopeak/internal/measured"
	"github.com/isopeak/isopeak/internal/testutil/tsvtest"
)

// A sample is one spectrum, and the ions that are tried on it.
type sample struct {
	set      string
	spectrum isopeak.Spectrum
	ions     []*isopeak.Molecule
	truth    int
	formula  string
	options  isopeak.MatchOptions
}

// fticr is given for the set of that name. The others get no options.
var fticr = isopeak.MatchOptions{PPM: 1, Instrument: isopeak.Instrument{Resolution: 1.2e6, At: 400, Analyzer: isopeak.FTICR}}

// model is the one that rivals are scored with. -fit changes it.
var model = score.Fitted()

func main() {
	log.SetFlags(0)
	fitted := flag.String("fit", "", "first fit the parameters to these `SETS`, separated by commas")
	absent := flag.String("absent", "", "score the formulas in this `FILE` against spectra that lack them")
	found := flag.String("find", "", "search for the formulas of these `SETS`, and do not score their rivals")
	verdicts := flag.Bool("verdicts", false, "judge each truth alone, and with one H more and one less")
	exchange := flag.String("exchange", "", "fit the uptake of deuterium to the spectra of this `TABLE`")
	flag.Parse()
	if *exchange != "" {
		reportExchange(*exchange)
		return
	}
	if *absent != "" {
		reportAbsent(*absent, flag.Args())
		return
	}
	var samples []sample
	for _, path := range flag.Args() {
		samples = append(samples, readTable(path)...)
	}
	if len(samples) == 0 {
		log.Fatal("give a table of spectra; go doc ./bench/hitrate describes it")
	}
	only := func(sets string) []sample {
		return slices.DeleteFunc(slices.Clone(samples), func(s sample) bool { return !slices.Contains(strings.Split(sets, ","), s.set) })
	}
	if *verdicts {
		reportVerdicts(samples)
		return
	}
	if *found != "" {
		reportFinds(only(*found))
		return
	}
	if *fitted != "" {
		fit(only(*fitted))
		fmt.Printf("%+.2v\n\n", model)
	}
	report(samples)
}

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func readTable(path string) (samples []sample) {
	for _, row := range tsvtest.Read(path) {
		s := sample{set: row["set"], formula: must(isopeak.Parse(row["formula"])).String()}
		if s.set == "" {
			s.set = strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
		}
		if s.set == "fticr" {
			s.options = fticr
		}
		s.spectrum = readSpectrum(filepath.Join(filepath.Dir(path), row["file"]))
		for _, text := range strings.Fields(row["candidates"]) {
			ion, err := must(isopeak.Parse(text)).WithAdduct(row["adduct"])
			if err != nil { // such as a loss of hydrogen from a rival that has none
				continue
			}
			if text == row["formula"] {
				s.truth = len(s.ions)
			}
			s.ions = append(s.ions, ion)
		}
		samples = append(samples, s)
	}
	return samples
}

// An outcome is how one sample's truth fared.
type outcome struct {
	score, lead float64 // the truth's score, and the best one's lead over the second
	isFirst     bool    // alone
	probability float64 // the truth's share of all the candidates' odds
}

func (s sample) run() (o outcome) {
	options := score.Options{Known: measured.Known{PPM: s.options.PPM}, Model: &model}
	if s.options.Instrument.IsSet() {
		options.Width = s.options.Instrument.FWHM
	}
	var ions []*molecule.Data
	for _, ion := range s.ions {
		ions = append(ions, molecule.Of((*molecule.Molecule)(ion)))
	}
	var scores []float64
	matcher := score.Borrow(options)
	defer matcher.Return()
	matcher.Look(must(measured.Prepare(context.Background(), (*measured.Scan)(&s.spectrum))))
	for _, ion := range ions {
		scores = append(scores, score.Score(must(matcher.Fit(ion)).Evidence))
	}
	o.score = scores[s.truth]
	slices.Sort(scores)
	slices.Reverse(scores)
	total := 0.0
	for _, one := range scores {
		total += math.Pow(10, one-scores[0])
	}
	o.probability = math.Pow(10, o.score-scores[0]) / total
	if len(scores) > 1 {
		o.lead = scores[0] - scores[1]
		o.isFirst = o.score == scores[0] && o.lead > 0
	}
	return o
}

// A tally adds up the outcomes of a set.
type tally struct {
	name                             string
	rivalled, first, leads, leadsWon int
	scores                           []float64
}

func (t *tally) add(o outcome, hasRivals bool) {
	t.scores = append(t.scores, o.score)
	if hasRivals {
		t.rivalled++
	}
	if o.isFirst {
		t.first++
	}
	if o.lead >= 1 {
		t.leads++
	}
	if o.lead >= 1 && o.isFirst {
		t.leadsWon++
	}
}

func report(samples []sample) {
	all := &tally{name: "All"}
	var tallies []*tally
	for _, s := range samples {
		i := slices.IndexFunc(tallies, func(t *tally) bool { return t.name == s.set })
		if i < 0 {
			i = len(tallies)
			tallies = append(tallies, &tally{name: s.set})
		}
		o := s.run()
		tallies[i].add(o, len(s.ions) > 1)
		all.add(o, len(s.ions) > 1)
	}
	fmt.Println("| Set | Spectra with rivals | Truth first | Leads of 1 or more | Of those, right | Median score of the truth |")
	fmt.Println("|---|--:|--:|--:|--:|--:|")
	for _, t := range append(tallies, all) {
		slices.Sort(t.scores)
		fmt.Printf("| %s | %d | %d | %d | %d | %.1f |\n", t.name, t.rivalled, t.first, t.leads, t.leadsWon, t.scores[len(t.scores)/2])
	}
}
