package score

import (
	"cmp"
	"math"
	"slices"

	"github.com/isopeak/isopeak/internal/measured"
)

// A Fit describes the likeliest way in which a pattern explains a spectrum.
type Fit struct {
	Evidence float64 // the log of the likelihood ratio

	// MZ is that of the tallest expected peak that was scanned. Anchor is its partner, if it has
	// one, and Intensity the height that the spectrum shows there.
	MZ        float64
	Anchor    Peak
	Intensity float64
	IsHump    bool // the isotope peaks run together, and the fit is of their shape

	PPM, Cosine, Wasserstein float64 // PPM and Wasserstein are NaN if nothing is found
	Found                    int
	Missing                  []float64 // the m/z of the peaks that should have been seen
	Expected                 []Peak    // tallest first
	Partners                 []Peak    // of each of those, or zero; nil if nothing is found

	Accuracy, Resolution float64 // of the likeliest setting: a spread in ppm, and m/z ÷ FWHM
}

// IsUnitMass reports whether the fit takes the spectrum to show only nominal masses.
func (f *Fit) IsUnitMass() bool { return measured.Assumed(f.MZ, f.Accuracy, f.Resolution).IsUnitMass() }

// clearOfNoise is how many times the weakest measured peak nearby an expected one must
// be for its absence to be reported.
const clearOfNoise = 1.5

func expectedAt(p *Pattern, width float64) Fit {
	peaks := p.at(width)
	f := Fit{MZ: peaks[0].MZ, Expected: make([]Peak, len(peaks))}
	for i, peak := range peaks {
		f.Expected[i] = peak.Peak
	}
	return f
}

// NotFound describes a pattern whose tallest peak is not there, at a width or at 0 for a usual one.
func NotFound(p *Pattern, width float64) Fit {
	const usualResolution = 20e3
	f := expectedAt(p, cmp.Or(width, p.tallestMZ()/usualResolution))
	f.Evidence, f.PPM, f.Wasserstein = math.Inf(-1), math.NaN(), math.NaN()
	f.Missing = []float64{f.Expected[0].MZ}
	return f
}

// Anchor is the tallest peak's partner and the height there, if the last Evidence found one.
func (c *Scorer) Anchor() (mz, intensity float64) {
	anchor := c.envelope.anchor
	if !c.isEnvelope() {
		anchor = c.best.partners[0]
	}
	return c.probe.Peaks[anchor].MZ, c.probe.TopOf(anchor)
}

// Describe gives the details of the last Evidence.
func (c *Scorer) Describe() Fit {
	f := c.describe()
	f.Evidence = c.total
	return f
}

func (c *Scorer) describe() Fit {
	if c.isEnvelope() {
		return c.envelope.describe(c.pattern, &c.look)
	}
	t := &c.best
	if len(t.partners) == 0 {
		f := NotFound(c.pattern, t.width)
		f.Missing = slices.DeleteFunc(f.Missing, func(mz float64) bool { return !c.probe.Scan.Covers(mz) })
		return f
	}
	f := expectedAt(c.pattern, t.width)
	mz := f.Expected[0].MZ
	f.Accuracy, f.Resolution = t.calibration/mz*1e6, mz/t.width
	peaks := c.sought(t.setting)

	// The likeliest trial may have taken the weakest peaks for strays, but they are
	// measured peaks all the same.
	anchor := t.partners[0]
	t.limit = c.probe.Around(anchor).Limits[0]
	t.logLimit = math.Log(t.limit)
	t.run(&c.look, peaks, anchor, 1)
	f.compare(&c.look, peaks, t)
	return f
}

// compare sets the peaks that are found, or that should have stood clear of the noise,
// against their partners. Heights are taken relative to the anchor's.
func (f *Fit) compare(s *look, peaks []expected, t *trial) {
	anchor := s.probe.Peaks[t.partners[0]]
	f.MZ, f.Anchor, f.Intensity = peaks[0].MZ, anchor, s.probe.TopOf(t.partners[0])
	f.PPM = (anchor.MZ/f.MZ - 1) * 1e6
	f.Partners = make([]Peak, len(f.Expected))
	var wanted, seen []Peak
	var product, wantedSquare, seenSquare float64
	for i, partner := range t.partners {
		p := peaks[i]
		switch {
		case partner != none:
			partnered := Peak{MZ: s.probe.Peaks[partner].MZ, Height: s.probe.Peaks[partner].Height / anchor.Height}
			f.Found++
			f.Partners[p.rank] = s.probe.Peaks[partner]
			seen = append(seen, partnered)
			product += p.share * partnered.Height
			seenSquare += partnered.Height * partnered.Height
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
	slices.SortStableFunc(steps, measured.ByMZ)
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
		dst = append(dst, Peak{MZ: p.MZ, Height: sum * p.Height / total})
	}
	return dst
}
