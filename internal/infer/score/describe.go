package score

import (
	"cmp"
	"math"
	"slices"
)

// A Fit describes the likeliest way in which a pattern explains a spectrum.
type Fit struct {
	PPM, Cosine, Wasserstein float64 // PPM and Wasserstein are NaN if nothing is found
	Found                    int
	Missing                  []float64 // the m/z of the peaks that should have been seen
	Expected                 []Peak    // tallest first

	Accuracy, Resolution float64 // of the likeliest setting: a spread in ppm, and m/z ÷ FWHM
}

// clearOfNoise is how many times the weakest measured peak nearby an expected one must
// be for its absence to be reported.
const clearOfNoise = 1.5

func expectedAt(p *Pattern, width float64) Fit {
	peaks := p.at(width)
	f := Fit{Expected: make([]Peak, len(peaks))}
	for i, peak := range peaks {
		f.Expected[i] = peak.Peak
	}
	return f
}

// NotFound describes a pattern whose tallest peak is not there.
func NotFound(p *Pattern, o Options) Fit {
	const usualResolution = 20e3
	f := expectedAt(p, cmp.Or(o.Width, p.tallestMZ()/usualResolution))
	f.PPM, f.Wasserstein = math.NaN(), math.NaN()
	f.Missing = []float64{f.Expected[0].MZ}
	return f
}

// LogHeight is that of the tallest peak's partner, if the last Evidence found one.
func (c *Scorer) LogHeight() float64 {
	if c.isEnvelope() {
		return c.spectrum.about(c.envelope.anchor).logHeight
	}
	return c.spectrum.about(c.best.partners[0]).logHeight
}

// Describe gives the details of the last Evidence.
func (c *Scorer) Describe() Fit {
	if c.isEnvelope() {
		return c.envelope.describe(c.pattern)
	}
	t := &c.best
	if len(t.partners) == 0 {
		return NotFound(c.pattern, Options{Width: t.width})
	}
	f := expectedAt(c.pattern, t.width)
	mz := f.Expected[0].MZ
	f.Accuracy, f.Resolution = t.calibration/mz*1e6, mz/t.width
	peaks := c.pattern.at(t.width)

	// The likeliest trial may have taken the weakest peaks for strays, but they are
	// measured peaks all the same.
	anchor := t.partners[0]
	t.limit = c.spectrum.about(anchor).limits[0]
	t.logLimit = math.Log(t.limit)
	t.run(c.spectrum, peaks, anchor, 1)
	f.compare(c.spectrum, peaks, t)
	return f
}

// compare sets the peaks that are found, or that should have stood clear of the noise,
// against their partners. Heights are taken relative to the anchor's.
func (f *Fit) compare(s *Spectrum, peaks []expected, t *trial) {
	anchor := s.peaks[t.partners[0]]
	f.PPM = (anchor.MZ/peaks[0].MZ - 1) * 1e6
	var wanted, seen []Peak
	var product, wantedSquare, seenSquare float64
	for i, partner := range t.partners {
		p := peaks[i]
		switch {
		case partner != none:
			measured := Peak{s.peaks[partner].MZ, s.peaks[partner].Height / anchor.Height}
			f.Found++
			seen = append(seen, measured)
			product += p.share * measured.Height
			seenSquare += measured.Height * measured.Height
		case p.share*anchor.Height > clearOfNoise*t.limit:
			f.Missing = append(f.Missing, p.MZ)
		default:
			continue
		}
		wanted = append(wanted, p.Peak)
		wantedSquare += p.share * p.share
	}
	f.Cosine = min(1, product/math.Sqrt(wantedSquare*seenSquare))
	f.Wasserstein = wasserstein(wanted, seen)
}

// wasserstein is the area between two normalised cumulative distributions.
func wasserstein(a, b []Peak) (area float64) {
	steps := appendNormalised(nil, a, 1)
	steps = appendNormalised(steps, b, -1)
	slices.SortStableFunc(steps, byMZ)
	gap := 0.0
	for i, step := range steps[:len(steps)-1] {
		gap += step.Height
		area += math.Abs(gap) * (steps[i+1].MZ - step.MZ)
	}
	return area
}

// appendNormalised appends the peaks, scaled so that their heights add up to sum.
func appendNormalised(dst, peaks []Peak, sum float64) []Peak {
	total := 0.0
	for _, p := range peaks {
		total += p.Height
	}
	for _, p := range peaks {
		dst = append(dst, Peak{p.MZ, sum * p.Height / total})
	}
	return dst
}
