// Package score weighs an expected pattern against measured peaks.
//
// The evidence is a log-likelihood ratio: the pattern made these peaks, against
// they are there by chance. Expected peaks are taken tallest first. Each found one
// is judged by its m/z and height, and refines the calibration and the scale for
// the next. docs/spectra.md gives the model.
package score

import (
	"math"
	"slices"
	"sort"
)

// The model's parameters.
const (
	massSpread   = 0.25 // of the calibration, and of each peak about it, in tolerances
	heightSpread = 0.07 // of a strong peak's log height
	weakSpread   = 0.4  // what is added to that at the detection limit
	chance       = 1e-4 // unrelated peaks in one ppm and one unit of log height
	lost         = 0.02 // the probability that even a strong peak is not recorded
)

// A Peak is measured or expected.
type Peak struct{ MZ, Height float64 }

// A Fit is how well one pattern explains a spectrum.
type Fit struct {
	Evidence                 float64 // -Inf if the tallest peak is not found
	PPM, Cosine, Wasserstein float64
	Found, Missing           int
}

// A Spectrum is centroids of positive height, by m/z.
type Spectrum struct {
	peaks []Peak
	noise float64
}

// NewSpectrum takes the weakest peak for the noise level.
func NewSpectrum(peaks []Peak) *Spectrum {
	s := &Spectrum{peaks, math.Inf(1)}
	for _, p := range peaks {
		s.noise = min(s.noise, p.Height)
	}
	return s
}

func (s *Spectrum) within(mz, ppm float64) (from, to int) {
	first := func(bound float64) int {
		return sort.Search(len(s.peaks), func(i int) bool { return s.peaks[i].MZ > bound })
	}
	return first(mz * (1 - ppm*1e-6)), first(mz * (1 + ppm*1e-6))
}

// Fit takes expected peaks, tallest first, and a tolerance.
func (s *Spectrum) Fit(expected []Peak, ppm float64) Fit {
	best := Fit{Evidence: math.Inf(-1), PPM: math.NaN(), Wasserstein: math.NaN(), Missing: 1}
	from, to := s.within(expected[0].MZ, ppm)
	for anchor := from; anchor < to; anchor += 1 + (to-from)/100 {
		// The detection limit comes from the pattern's own peaks, so that no other
		// peak can lower the evidence.
		_, limit, _ := s.assign(expected, ppm, anchor, 0)
		if evidence, _, partners := s.assign(expected, ppm, anchor, limit); evidence > best.Evidence {
			best = s.describe(expected, partners)
			best.Evidence = evidence
		}
	}
	return best
}

// An estimate is a Gaussian belief about a quantity.
type estimate struct{ mean, variance float64 }

// judge returns the log density of a measurement with a spread of its own, and the
// belief after it. The errors have Student's heavy tails, with 4 degrees of freedom.
func (e estimate) judge(x, spread float64) (logDensity float64, after estimate) {
	variance := e.variance + spread*spread
	excess := 1 + (x-e.mean)*(x-e.mean)/variance/4
	gain := e.variance / (e.variance + spread*spread*excess*excess)
	return math.Log(0.375/math.Sqrt(variance)) - 2.5*math.Log(excess), estimate{e.mean + gain*(x-e.mean), e.variance * (1 - gain)}
}

// recorded is the probability that a peak is in the list, given its height in
// detection limits.
func recorded(strength float64) float64 { return (1 - lost) / (1 + 4/(strength*strength)) }

// assign gives each expected peak a measured partner, or -1.
func (s *Spectrum) assign(expected []Peak, ppm float64, anchor int, limit float64) (evidence, weakest float64, partners []int) {
	errorOf := func(i int, p Peak) float64 { return (s.peaks[i].MZ/p.MZ - 1) * 1e6 }
	spread := massSpread * ppm
	evidence, offset := estimate{0, spread * spread}.judge(errorOf(anchor, expected[0]), spread)
	evidence -= math.Log(10 * chance) // it may have any height
	scale := estimate{math.Log(s.peaks[anchor].Height / expected[0].Height), heightSpread * heightSpread / 4}
	weakest, partners = s.peaks[anchor].Height, []int{anchor}
	taken := map[int]bool{anchor: true}
	for _, p := range expected[1:] {
		strength := math.Exp(scale.mean) * p.Height / limit
		best, partner, nextOffset, nextScale := math.Log1p(-recorded(strength)), -1, offset, scale
		from, to := s.within(p.MZ, ppm)
		for i := from; i < to; i++ {
			byMass, o := offset.judge(errorOf(i, p), spread)
			byHeight, h := scale.judge(math.Log(s.peaks[i].Height/p.Height), math.Hypot(heightSpread, weakSpread/math.Sqrt(max(strength, 1))))
			if gain := math.Log(recorded(strength)/chance) + byMass + byHeight; gain > best && !taken[i] {
				best, partner, nextOffset, nextScale = gain, i, o, h
			}
		}
		if evidence, offset, scale, partners = evidence+best, nextOffset, nextScale, append(partners, partner); partner >= 0 {
			weakest, taken[partner] = min(weakest, s.peaks[partner].Height), true
		}
	}
	return evidence, weakest, partners
}

// describe compares the peaks that are found, or that should have stood clear of
// the noise, with their partners.
func (s *Spectrum) describe(expected []Peak, partners []int) Fit {
	anchor := s.peaks[partners[0]]
	f := Fit{PPM: (anchor.MZ/expected[0].MZ - 1) * 1e6}
	var wanted, seen []Peak
	var product, wantedSquare, seenSquare float64
	for i, p := range expected {
		height := p.Height / expected[0].Height
		if partners[i] >= 0 {
			partner := Peak{s.peaks[partners[i]].MZ, s.peaks[partners[i]].Height / anchor.Height}
			f.Found, seen = f.Found+1, append(seen, partner)
			product, seenSquare = product+height*partner.Height, seenSquare+partner.Height*partner.Height
		} else if height*anchor.Height > 2*s.noise {
			f.Missing++
		} else {
			continue
		}
		wanted, wantedSquare = append(wanted, p), wantedSquare+height*height
	}
	f.Cosine, f.Wasserstein = min(1, product/math.Sqrt(wantedSquare*seenSquare)), wasserstein(wanted, seen)
	return f
}

// wasserstein is the area between two normalised cumulative distributions.
func wasserstein(a, b []Peak) (area float64) {
	var steps []Peak
	for i, peaks := range [][]Peak{a, b} {
		total := 0.0
		for _, p := range peaks {
			total += p.Height
		}
		for _, p := range peaks {
			steps = append(steps, Peak{p.MZ, float64(1-2*i) * p.Height / total})
		}
	}
	slices.SortStableFunc(steps, byMZ)
	gap := 0.0
	for i, step := range steps[:len(steps)-1] {
		gap += step.Height
		area += math.Abs(gap) * (steps[i+1].MZ - step.MZ)
	}
	return area
}
