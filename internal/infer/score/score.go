// Package score weighs an expected pattern against measured peaks.
//
// The evidence is a log-likelihood ratio: the pattern made these peaks, against
// they are there by chance. Expected peaks are taken tallest first. The measured
// partner of the tallest is the anchor. Each further partner is judged by its m/z
// and height, and refines the calibration and the scale for the next.
// docs/spectra.md gives the model.
package score

import (
	"context"
	"math"
	"sort"

	"github.com/isopeak/isopeak/internal/machine/stop"
)

// The model's parameters. The height spreads were read from the residuals of real
// spectra; the others are judgements.
const (
	massSpread        = 0.25             // of the calibration, and of each peak about it, in tolerances
	heightSpread      = 0.07             // of a strong peak's log height
	scaleSpread       = heightSpread / 2 // of the anchor's, which is the best measured
	weakSpread        = 0.4              // what is added to heightSpread at the detection limit
	chance            = 1e-4             // unrelated peaks in one ppm and one unit of log height
	logHeightRange    = 10               // what a spectrum's heights span: about four decades
	lost              = 0.02             // the probability that even a strong peak is not recorded
	halfRecordedLevel = 2                // the height, in detection limits, at which half the peaks are recorded
)

const (
	// maxAnchors bounds the work where a wide tolerance takes in very many peaks.
	maxAnchors = 100

	// peaksPerPoll is about a millisecond of judging measured peaks.
	peaksPerPoll = 1 << 13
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

// within returns the range of peaks within a tolerance of an m/z.
func (s *Spectrum) within(mz, ppm float64) (from, to int) {
	firstAbove := func(bound float64) int {
		return sort.Search(len(s.peaks), func(i int) bool { return s.peaks[i].MZ > bound })
	}
	return firstAbove(mz * (1 - ppm*1e-6)), firstAbove(mz * (1 + ppm*1e-6))
}

func ppmError(measured, expected Peak) float64 { return (measured.MZ/expected.MZ - 1) * 1e6 }

// Fit takes expected peaks, tallest first, and a tolerance. Its only error is the
// end of ctx, which may be nil.
func (s *Spectrum) Fit(ctx context.Context, expected []Peak, ppm float64) (Fit, error) {
	best := Fit{Evidence: math.Inf(-1), PPM: math.NaN(), Wasserstein: math.NaN(), Missing: 1}
	from, to := s.within(expected[0].MZ, ppm)
	stride := 1 + (to-from)/maxAnchors
	for anchor := from; anchor < to; anchor += stride {
		// The detection limit comes from the pattern's own peaks, so that no other
		// peak can lower the evidence. A trial with no limit finds them.
		trial, err := s.assign(ctx, expected, ppm, anchor, 0)
		if err != nil {
			return Fit{}, err
		}
		final, err := s.assign(ctx, expected, ppm, anchor, trial.weakest)
		if err != nil {
			return Fit{}, err
		}
		if final.evidence > best.Evidence {
			best = s.describe(expected, final.partners)
			best.Evidence = final.evidence
		}
	}
	return best, nil
}

// An estimate is a Gaussian belief about a quantity.
type estimate struct{ mean, variance float64 }

// judge returns the log density of a measurement with a spread of its own, and the
// belief after it. The errors have Student's heavy tails, and an outlier moves the
// belief little.
func (e estimate) judge(x, spread float64) (logDensity float64, after estimate) {
	const (
		freedom       = 4     // Student's degrees
		centreDensity = 0.375 // of that distribution
	)
	variance := e.variance + spread*spread
	residual := x - e.mean
	excess := 1 + residual*residual/variance/freedom
	logDensity = math.Log(centreDensity/math.Sqrt(variance)) - (freedom+1)/2.0*math.Log(excess)
	gain := e.variance / (e.variance + spread*spread*excess*excess)
	return logDensity, estimate{e.mean + gain*residual, e.variance * (1 - gain)}
}

// recorded is the probability that a peak is in the list, given its height in
// detection limits.
func recorded(strength float64) float64 {
	return (1 - lost) / (1 + halfRecordedLevel*halfRecordedLevel/(strength*strength))
}

// An assignment gives each expected peak a measured partner, or none.
type assignment struct {
	partners []int
	evidence float64
	weakest  float64 // the least height of a partner
}

// A choice is a partner for one expected peak, with the beliefs that follow from it.
type choice struct {
	partner  int
	evidence float64
	offset   estimate // the calibration, in ppm
	scale    estimate // the log of measured over expected height
}

// assign finds the partners, given the anchor and the detection limit. No measured
// peak is a partner twice.
func (s *Spectrum) assign(ctx context.Context, expected []Peak, ppm float64, anchor int, limit float64) (assignment, error) {
	spread := massSpread * ppm
	byMass, offset := estimate{0, spread * spread}.judge(ppmError(s.peaks[anchor], expected[0]), spread)
	scale := estimate{math.Log(s.peaks[anchor].Height / expected[0].Height), scaleSpread * scaleSpread}
	a := assignment{
		partners: []int{anchor},
		evidence: byMass - math.Log(logHeightRange*chance), // the anchor may have any height
		weakest:  s.peaks[anchor].Height,
	}
	taken := map[int]bool{anchor: true}
	for _, p := range expected[1:] {
		strength := math.Exp(scale.mean) * p.Height / limit
		spreadOfHeight := math.Hypot(heightSpread, weakSpread/math.Sqrt(max(strength, 1)))
		byPresence := math.Log(recorded(strength) / chance)
		best := choice{partner: none, evidence: math.Log1p(-recorded(strength)), offset: offset, scale: scale}
		from, to := s.within(p.MZ, ppm)
		for i := from; i < to; i++ {
			if (i-from)%peaksPerPoll == 0 {
				if err := stop.Err(ctx); err != nil {
					return assignment{}, err
				}
			}
			byMass, nextOffset := offset.judge(ppmError(s.peaks[i], p), spread)
			byHeight, nextScale := scale.judge(math.Log(s.peaks[i].Height/p.Height), spreadOfHeight)
			evidence := byPresence + byMass + byHeight
			if evidence > best.evidence && !taken[i] {
				best = choice{partner: i, evidence: evidence, offset: nextOffset, scale: nextScale}
			}
		}
		offset, scale = best.offset, best.scale
		a.evidence += best.evidence
		a.partners = append(a.partners, best.partner)
		if best.partner != none {
			a.weakest = min(a.weakest, s.peaks[best.partner].Height)
			taken[best.partner] = true
		}
	}
	return a, nil
}
