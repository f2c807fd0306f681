package identify

import (
	"math"
	"slices"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/measured"
	"github.com/isopeak/isopeak/internal/pattern/peaklist"
)

// A pick is a guess at which of an ion's peaks the given one is.
type pick struct {
	shift   int
	offset  float64 // its m/z above the monoisotopic
	carbons int     // the 13C atoms among its isotopes
	weight  float64 // how readily someone gives that peak; 1 for the monoisotopic
	allowed float64 // a rough likelihood of the spectrum's other peaks, at most 1
}

const (
	// otherPeak is the weight of the tallest peak, where that is not the monoisotopic.
	// A lower one has less, by the square of its height.
	otherPeak = 0.3

	// noticeable is the least share of the tallest peak that is given, or is missed.
	noticeable = 0.1
)

// picks lists the peaks of an ion with some rest that could be the given one.
func (q *ionSearch) picks(rest []molecule.Part) (picks []pick, err error) {
	pattern, err := q.patternOf(rest)
	if err != nil {
		return nil, err
	}
	tallest := slices.MinFunc(pattern, peaklist.Taller).Probability
	for _, peak := range pattern {
		height := peak.Probability / tallest
		p := pick{shift: peak.Shift, offset: peak.MZ / q.Divisor(), weight: otherPeak * height * height}
		if peak.Shift == 0 {
			p.offset, p.weight = 0, 1
		} else if height < noticeable {
			continue
		}
		p.allowed = q.allowed(pattern, peak, q.peak)
		picks = append(picks, p)
		picks = q.appendWithCarbons(picks, p, pattern, peak)
	}
	return picks, nil
}

// appendWithCarbons adds a peak's 13C satellites: those that the spectrum bears out, or
// without one, those of an ion so large that they are tall.
func (q *ionSearch) appendWithCarbons(picks []pick, p pick, pattern []peaklist.Peak, peak peaklist.Peak) []pick {
	const (
		tall      = 0.6  // of the peak before
		seenPeak  = 0.05 // the weight of a small peak that someone gives although a taller stands before it
		mostSteps = 3
	)
	mean, height, weight := measured.OrdinaryCarbon*q.MZ*q.Divisor(), 1.0, p.weight
	for from := q.peak; p.carbons < mostSteps; {
		p.carbons++
		p.shift++
		p.offset += measured.CarbonStep / q.Divisor()
		height *= mean / float64(p.carbons)
		p.weight = weight * otherPeak * min(1, height*height)
		if q.probe != nil {
			isSeries := false
			if from, isSeries = q.probe.Parent(from, q.Divisor()); !isSeries {
				break
			}
			if given, before := q.probe.Peaks[q.peak].Height, q.probe.Peaks[from].Height; given > 3*height*before || given < height*before/5 {
				break
			}
			p.weight, p.allowed = max(p.weight, weight*seenPeak), q.allowed(pattern, peak, from)
		} else if height < tall {
			break
		}
		picks = append(picks, p)
	}
	return picks
}

// isNearlyPure is true of C, H, N and O, and of elements with one isotope.
func isNearlyPure(e *element.Element) bool { return e.Isotopes[0].Abundance > 0.98 }

// patternOf returns the nominal peaks of an ion's atoms beyond its core, by their mass
// above the monoisotopic.
func (q *ionSearch) patternOf(rest []molecule.Part) ([]peaklist.Peak, error) {
	var atoms molecule.Draft
	atoms.Add(rest, q.Molecules)
	atoms.Add(q.Gained, 1)
	parts, err := molecule.Merge(atoms.Parts)
	if err != nil {
		return nil, err
	}
	parts = slices.DeleteFunc(parts, func(p molecule.Part) bool { return p.Count < 0 || isNearlyPure(p.Element) })
	if len(parts) == 0 {
		return []peaklist.Peak{{Probability: 1}}, nil
	}
	q.nominal.Load(&molecule.Data{Parts: parts})
	peaks, _, err := q.nominal.Deepen()
	return peaks, err
}

// allowed is a rough likelihood of the spectrum, if one peak of a rest's pattern is a
// measured one. It only has to tell one chlorine from two or none: the score does the rest.
func (q *ionSearch) allowed(pattern []peaklist.Peak, peak peaklist.Peak, place int) float64 {
	const (
		leeway             = 1.7 // the factor by which a height may be off
		absent, unexpected = 1e-3, 1e-2
		leastUnexpected    = 0.2 // of the peak
	)
	if q.probe == nil {
		return 1
	}
	mz, height := q.probe.Peaks[place].MZ, q.probe.Peaks[place].Height
	limit, likelihood := q.probe.DetectionLimit(mz), 1.0
	heightAt := func(offset float64) float64 { return q.probe.ClusterHeight(mz+offset/q.Divisor(), q.Divisor()) }
	// What the core's own isotopes add two nucleons up is at most this.
	twoUp := math.Pow(measured.OrdinaryCarbon*mz*q.Divisor(), 2)
	for _, other := range pattern {
		ratio := other.Probability / peak.Probability
		if other.Shift == peak.Shift+2 {
			twoUp += ratio
		}
		if ratio > noticeable && ratio*height > leeway*max(limit, heightAt(other.MZ-peak.MZ)) {
			likelihood *= absent
		}
	}
	const twoNucleons = 1.998 // in Da, for Cl, Br and S
	if seen := heightAt(twoNucleons) / heightAt(0); seen > max(leastUnexpected, leeway*twoUp) {
		likelihood *= unexpected
	}
	return likelihood
}
