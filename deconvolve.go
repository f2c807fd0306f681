package isopeak

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"
	"strings"

	"github.com/isopeak/isopeak/internal/chemistry/averagine"
	"github.com/isopeak/isopeak/internal/infer/deconvolve"
	"github.com/isopeak/isopeak/internal/measured"
	"github.com/isopeak/isopeak/internal/text/fault"
)

// DeconvolveOptions narrow what [Deconvolve] looks for. It needs none of them.
type DeconvolveOptions struct {
	MatchOptions

	// Polarity is the sign of the ions. By default it is that of negative Charges, or the spectrum's, or else positive.
	Polarity int
	// Charges are those to try, up to 1,000. By default they are all that the spectrum can show, up to 120.
	Charges []int
	// Averagine is the kind of molecule: "peptide", which is the default and serves for small organic
	// molecules too, "rna", "dna" or "glycan".
	Averagine string

	MinScore *float64 // the least Score of a result; by default, one that keeps chance to a few results in a hundred
	Top      int      // the most results; by default all
	Threads  int      // for a run; by default all cores
}

// A NeutralMass is one that a spectrum holds, with protons as the charge carriers.
type NeutralMass struct {
	// Where the isotopes are not resolved, Monoisotopic is NaN, and Average is the mass at the peaks' tops.
	Monoisotopic, Average float64

	Intensity float64 // the summed height of its peaks
	MZ        float64 // of the tallest of them
	Charges   []int   // without signs, lowest first

	// Score is log10 of how much likelier its peaks are with this mass than by chance. Lead is log10 of the odds
	// on it over Alternative, the mass by the next best reading of those peaks. That is usually one isotope
	// away, and NaN if there is no other reading.
	Score, Lead, Alternative float64

	Halogens string     // such as Cl2 or Br, where a small molecule's pattern shows them
	Peaks    []MassPeak // by m/z; for a run, those at the apex

	// These are set by [DeconvolveRun]: the seconds of the apex and of the elution's ends, and the apex's ID.
	RT, RTStart, RTEnd float64
	Scan               string
}

// A MassPeak is a measured peak of a [NeutralMass]. One that two masses share is divided between them.
type MassPeak struct {
	MZ, Intensity float64
	Charge        int
}

// Deconvolve returns the neutral masses in a spectrum, most intense first. It takes a profile or centroids,
// with the isotopes resolved or not. docs/deconvolve.md gives the method, and how often it is right.
func Deconvolve(s Spectrum, o DeconvolveOptions) ([]NeutralMass, error) {
	options, err := o.settle()
	if err != nil {
		return nil, err
	}
	return massesOf(deconvolve.Scan((*measured.Scan)(&s), options))
}

// DeconvolveRun returns a result for each mass and elution peak in the spectra of a run, which come in
// the order of time. If the options give a polarity, spectra of the other are passed over. Only the
// results and what is eluting are kept in memory.
func DeconvolveRun(run iter.Seq2[Spectrum, error], o DeconvolveOptions) ([]NeutralMass, error) {
	if run == nil {
		return nil, errors.New("the run is nil")
	}
	options, err := o.settle()
	if err != nil {
		return nil, err
	}
	return massesOf(deconvolve.Run(scansOf(run), options))
}

func massesOf(found []deconvolve.Mass, err error) ([]NeutralMass, error) {
	if err != nil {
		return nil, err
	}
	masses := make([]NeutralMass, len(found))
	for i, m := range found {
		masses[i] = NeutralMass{
			Monoisotopic: m.Monoisotopic, Average: m.Average, Intensity: m.Intensity, MZ: m.MZ, Charges: m.Charges,
			Score: m.Score, Lead: m.Lead, Alternative: m.Alternative, Halogens: m.Halogens, Peaks: make([]MassPeak, len(m.Peaks)),
			RT: m.RT, RTStart: m.RTStart, RTEnd: m.RTEnd, Scan: m.Scan,
		}
		for k, peak := range m.Peaks {
			masses[i].Peaks[k] = MassPeak(peak)
		}
	}
	return masses, nil
}

// settle checks the options, and fills in their defaults.
func (o *DeconvolveOptions) settle() (deconvolve.Options, error) {
	_, known, err := o.check(nil)
	settled := deconvolve.Options{
		Known: known.Known, Context: o.Context, Polarity: min(1, max(-1, o.Polarity)),
		Unit: slices.Index(averagine.Names(), cmp.Or(o.Averagine, "peptide")), MinScore: deconvolve.DefaultMinScore, Top: o.Top, Threads: o.Threads,
	}
	if o.MinScore != nil {
		settled.MinScore = *o.MinScore
	}
	switch {
	case err != nil:
		return settled, err
	case settled.Unit < 0:
		return settled, fault.New("out-of-range", "{averagine} is one of %s, not %q", strings.Join(averagine.Names(), ", "), o.Averagine)
	case math.IsNaN(settled.MinScore) || o.Top < 0:
		return settled, fmt.Errorf("the least score must be a number, and top at least 1, not %v and %d", settled.MinScore, o.Top)
	}
	for _, charge := range o.Charges {
		switch {
		case charge == 0 || max(charge, -charge) > deconvolve.MaxCharge || charge == math.MinInt:
			return settled, fault.New("out-of-range", "a charge to try lies from 1 to 1,000, with or without a minus, and is not %d", charge)
		case charge*o.Charges[0] < 0 || charge < 0 && settled.Polarity > 0:
			return settled, fault.New("conflicting-options", "a spectrum has one polarity, so negative charges do not go with positive ones or a positive polarity")
		case charge < 0:
			settled.Polarity = -1
		}
		settled.Charges = append(settled.Charges, max(charge, -charge))
	}
	return settled, nil
}
