package inference

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/isopeak/isopeak"
	. "github.com/isopeak/isopeak/internal/testutil/iontest"
)

func runOf(spectra []isopeak.Spectrum) iter.Seq2[isopeak.Spectrum, error] {
	return func(yield func(isopeak.Spectrum, error) bool) {
		for i, s := range spectra {
			s.ID, s.RT = fmt.Sprint("scan=", i), float64(i)
			if !yield(s, nil) {
				return
			}
		}
	}
}

// eluting adds an ion to the spectra around one.
func eluting(spectra []isopeak.Spectrum, ion *isopeak.Molecule, apex int, height float64) {
	peaks := measure(ion, 5e-3, 1)
	for i := apex - 3; i <= apex+3; i++ {
		for k, mz := range peaks.MZ {
			spectra[i].MZ = append(spectra[i].MZ, mz)
			spectra[i].Intensity = append(spectra[i].Intensity, height*peaks.Intensity[k]*math.Exp(-float64((i-apex)*(i-apex))/4))
		}
	}
}

func TestEachIonIsFoundWhereItIsStrongest(t *testing.T) {
	ions := []*isopeak.Molecule{Protonated("C15H14O6"), Protonated("C14H11Cl2NO2"), Protonated("C20H25N3O"), Must(Parse("C15H14O6").WithCharge(-1))}
	spectra := make([]isopeak.Spectrum, 60)
	eluting(spectra, ions[0], 10, 1)
	eluting(spectra, ions[1], 30, 1)
	eluting(spectra, Protonated("C11H11ClN8"), 45, 20) // taller, and 2 ppm from the first
	eluting(spectra, ions[3], 55, 1)                   // in scans of the other sign
	for i := range spectra {
		spectra[i].Polarity = 1
	}
	for _, fit := range Must(isopeak.MatchRun(runOf(spectra), ions, isopeak.MatchOptions{})) {
		apex := []float64{10, 30, 0, 0}[fit.Candidate]
		if apex == 0 && (fit.Score != 0 || fit.Measured != nil) || apex > 0 && (fit.Score < 4 || fit.Measured.RT != apex) {
			t.Errorf("%v: %+v in %+v", ions[fit.Candidate], fit, fit.Measured)
		}
	}
}

// matchOne searches a run for one ion.
func matchOne(spectra []isopeak.Spectrum, ion *isopeak.Molecule) isopeak.RunFit {
	return Must(isopeak.MatchRun(runOf(spectra), []*isopeak.Molecule{ion}, isopeak.MatchOptions{}))[0]
}

func TestTheApexIsTheTallestSpectrumThoughAnotherScoresBetter(t *testing.T) {
	ion := Protonated("C15H14O6")
	spectra := make([]isopeak.Spectrum, 20)
	eluting(spectra, ion, 10, 1)
	for i, mz := range spectra[10].MZ {
		if mz > ion.Monoisotopic()+0.5 {
			spectra[10].Intensity[i] *= 0.8
		}
	}
	if fit := matchOne(spectra, ion); fit.Measured.RT != 10 || fit.OtherTimes != nil {
		t.Errorf("at %v and %v", fit.Measured.RT, fit.OtherTimes)
	}
}

func TestATallerStrangerIsNotTheApex(t *testing.T) {
	for _, pair := range [][2]string{
		{"C15H14O6", "C11H11ClN8"},     // 2 ppm away, with a chlorine too many
		{"C11H11ClN8", "C15H14O6"},     // and too few
		{"C15H14O6", "C16H10N4O2"},     // 5 ppm away, with nearly its pattern
		{"C8H10N4O2", "C7H14O6"},       // 7 ppm
		{"C10H11N3O3S", "C13H7N3O3"},   // 13 ppm, without the sulfur
		{"C14H11Cl2NO2", "C13H5N5O2S"}, // 1 ppm
	} {
		for _, strangersApex := range []int{10, 26, 34, 50} { // apart, and on either flank
			ion, spectra := Protonated(pair[0]), make([]isopeak.Spectrum, 60)
			eluting(spectra, ion, 30, 1)
			eluting(spectra, Protonated(pair[1]), strangersApex, 5)
			if fit := matchOne(spectra, ion); fit.Measured.RT != 30 || fit.OtherTimes != nil {
				t.Errorf("%v with the second at %d: at %v and %v", pair, strangersApex, fit.Measured.RT, fit.OtherTimes)
			}
		}
	}
}

func TestIsomersAreToldOfAndALostSpectrumIsNone(t *testing.T) {
	ion := Protonated("C6H13NO2")
	for _, heights := range [][3]float64{{1, 3, 2}, {3, 2, 1}, {1, 2, 3}} {
		spectra := make([]isopeak.Spectrum, 60)
		var apex float64
		var others []float64
		for i, time := range []int{10, 17, 40} {
			eluting(spectra, ion, time, heights[i])
			if heights[i] == 3 {
				apex = float64(time)
			} else {
				others = append(others, float64(time))
			}
		}
		spectra[41] = measure(Protonated("C8H10N4O2"), 5e-3, 1)
		if fit := matchOne(spectra, ion); fit.Measured.RT != apex || !slices.Equal(fit.OtherTimes, others) {
			t.Errorf("%v: at %v and %v", heights, fit.Measured.RT, fit.OtherTimes)
		}
	}
}

func TestAnIonThatTheRunSpeaksAgainstHasNoTime(t *testing.T) {
	ion := Protonated("C15H14O6")
	spectra := slices.Repeat([]isopeak.Spectrum{measure(Protonated("C8H10N4O2"), 5e-3, 1)}, 1000)
	spectra[7].MZ = append(slices.Clone(spectra[7].MZ), ion.Monoisotopic()*(1+40e-6))
	spectra[7].Intensity = append(slices.Clone(spectra[7].Intensity), slices.Min(spectra[7].Intensity))
	if fit := matchOne(spectra, ion); fit.Score == 0 || fit.Score > 0.3 || fit.Measured != nil || fit.Found != 0 || !math.IsNaN(fit.PPM) {
		t.Errorf("%+v", fit)
	}
}

func TestARunsScoreIsThatOfItsMeanLikelihood(t *testing.T) {
	ion := Protonated("C15H14O6")
	with, without := measure(ion, 5e-3, 1), measure(Protonated("C8H10N4O2"), 5e-3, 1)
	alone := Must(isopeak.Match(with, []*isopeak.Molecule{ion}, isopeak.MatchOptions{}))[0].Score
	spectra := []isopeak.Spectrum{with, with}
	for len(spectra) < 200 {
		spectra = append(spectra, without)
	}
	Near(t, "score", Must(isopeak.MatchRun(runOf(spectra), []*isopeak.Molecule{ion}, isopeak.MatchOptions{}))[0].Score, alone-2, 1e-4)
}

func TestManyScansOfNoiseProveNothing(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	spectra := make([]isopeak.Spectrum, 1000)
	for i := range spectra {
		for range 200 {
			spectra[i].MZ = append(spectra[i].MZ, float64(290+random.IntN(10))+0.2*random.Float64())
			spectra[i].Intensity = append(spectra[i].Intensity, math.Exp(1.5*random.ExpFloat64()))
		}
	}
	ions := []*isopeak.Molecule{Protonated("C15H14O6"), Protonated("C14H11Cl2NO2"), Protonated("C16H20N2O3S")}
	if best := Must(isopeak.MatchRun(runOf(spectra), ions, isopeak.MatchOptions{}))[0]; best.Score > 1 {
		t.Errorf("%+v", best)
	}
}

func TestARunsErrorEndsTheSearch(t *testing.T) {
	damaged := errors.New("damaged")
	run := func(yield func(isopeak.Spectrum, error) bool) { yield(isopeak.Spectrum{}, damaged) }
	if _, err := isopeak.MatchRun(run, []*isopeak.Molecule{Parse("H2O")}, isopeak.MatchOptions{}); err != damaged {
		t.Error(err)
	}
}
