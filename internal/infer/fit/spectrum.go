package fit

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/isopeak/isopeak/internal/infer/score"
)

// A Spectrum is what was measured around the components.
type Spectrum struct {
	// Width is the FWHM at an m/z. For centroids it is how far a peak may gather its isotopologues from.
	Width func(mz float64) float64

	points       []Peak // by m/z, less the baseline
	isProfile    bool
	tallestFirst []Peak  // the centroids near expected peaks
	centre       float64 // the m/z of the first of those
	reach        float64 // of the calibration, as a share of the m/z
	spacing      float64 // of isotope peaks
	gathers      func(mz float64) float64
}

// Known is what the caller knows. A zero field is unknown.
type Known struct {
	Width  func(mz float64) float64
	PPM    float64
	Charge int // the highest, without its sign
}

// Limits on the width of a peak.
const (
	unitMass      = 0.1  // wider peaks are a quadrupole's or an ion trap's, whose width does not grow with m/z
	halfSpacing   = 0.45 // of the distance between isotope peaks: any farther is the neighbour's
	accurateReach = 30e-6
)

// NewSpectrum takes points by m/z, and the nominal peaks of all the components, by m/z.
func NewSpectrum(points []Peak, isProfile bool, expected []Peak, known Known) (*Spectrum, error) {
	const margin = 5 // in m/z, where the baseline may show
	low, high := expected[0].MZ, expected[len(expected)-1].MZ
	s := &Spectrum{Width: known.Width, isProfile: isProfile, points: slices.Clone(within(points, low-margin, high+margin))}
	spacing := 1 / float64(max(1, known.Charge))
	s.spacing = spacing
	centroids := score.NewSpectrum(slices.Clone(s.points), isProfile)
	for _, p := range centroids.Within((low+high)/2, (high-low)/2+margin) {
		if distanceTo(expected, p.MZ) <= halfSpacing*spacing {
			s.tallestFirst = append(s.tallestFirst, p)
		}
	}
	if len(s.tallestFirst) == 0 {
		return nil, ErrNoSignal
	}
	slices.SortStableFunc(s.tallestFirst, func(a, b Peak) int { return cmp.Compare(b.Height, a.Height) })
	s.centre = s.tallestFirst[0].MZ
	if s.Width == nil {
		width := halfSpacing * spacing
		if isProfile {
			width = s.halfHeightWidth()
		} else if !score.NewSpectrum(slices.Clone(points), false).IsUnitMass(s.centre) {
			width = s.centroidWidth(spacing)
		}
		s.Width = func(mz float64) float64 {
			if width > unitMass {
				return width
			}
			return width * mz / s.centre
		}
	}
	s.gathers = func(mz float64) float64 { return min(s.Width(mz), halfSpacing*spacing) }
	switch {
	case known.PPM > 0:
		s.reach = known.PPM * 1e-6
	case s.Width(s.centre) > unitMass*spacing:
		s.reach = halfSpacing * spacing / s.centre
	default:
		s.reach = max(accurateReach, s.Width(s.centre)/s.centre)
	}
	if isProfile {
		s.subtractBaseline(expected)
	}
	return s, nil
}

func firstFrom(peaks []Peak, mz float64) int {
	return sort.Search(len(peaks), func(i int) bool { return peaks[i].MZ >= mz })
}

func within(peaks []Peak, low, high float64) []Peak {
	return peaks[firstFrom(peaks, low):max(firstFrom(peaks, low), firstFrom(peaks, high))]
}

// nearest returns the index of the peak that is nearest an m/z. There must be one.
func nearest(peaks []Peak, mz float64) int {
	i := firstFrom(peaks, mz)
	if i == len(peaks) || i > 0 && mz-peaks[i-1].MZ < peaks[i].MZ-mz {
		return i - 1
	}
	return i
}

func distanceTo(peaks []Peak, mz float64) float64 {
	if len(peaks) == 0 {
		return math.Inf(1)
	}
	return math.Abs(peaks[nearest(peaks, mz)].MZ - mz)
}

func tallestOf(peaks []Peak) Peak {
	return slices.MaxFunc(peaks, func(a, b Peak) int { return cmp.Compare(a.Height, b.Height) })
}

// halfHeightWidth measures the tallest peak of a profile.
func (s *Spectrum) halfHeightWidth() float64 {
	const narrowest = 1e-8 // of the m/z, should the points repeat
	top := nearest(s.points, s.centre)
	for _, step := range []int{-1, 1} {
		for top+step >= 0 && top+step < len(s.points) && s.points[top+step].Height > s.points[top].Height {
			top += step
		}
	}
	half := s.points[top].Height / 2
	crossing := func(step int) float64 {
		for i := top; i+step >= 0 && i+step < len(s.points); i += step {
			if a, b := s.points[i], s.points[i+step]; b.Height < half {
				return a.MZ + (b.MZ-a.MZ)*(a.Height-half)/(a.Height-b.Height)
			}
		}
		return s.points[top].MZ
	}
	return max(crossing(1)-crossing(-1), narrowest*s.centre)
}

// centroidWidth is that of a modest instrument, unless the list has two real peaks that lie closer.
func (s *Spectrum) centroidWidth(spacing float64) float64 {
	const (
		modestResolution = 20e3
		fineStructure    = 0.012 // in Da: from 15N to 2H, and a little more
		real             = 0.002 // of the tallest peak; side lobes are weaker
		bestResolution   = 2e6
	)
	width := max(s.centre/modestResolution, fineStructure*spacing)
	last := math.Inf(-1)
	for _, p := range s.points {
		if p.Height >= real*s.tallestFirst[0].Height {
			width = min(width, p.MZ-last)
			last = p.MZ
		}
	}
	return max(width, s.centre/bestResolution)
}

// subtractBaseline lowers a profile to the level of its quieter stretches, away from the expected peaks.
// The others hold tails and background ions. An instrument that writes zeros has done so already.
func (s *Spectrum) subtractBaseline(expected []Peak) {
	const (
		away       = 1.5  // in widths
		stretch    = 20   // points, over which noise averages out
		quiet      = 0.1  // the share of the stretches that lie below the baseline
		zerosShown = 0.05 // of all points
		highest    = 0.3  // of the tallest point; more is other signal
	)
	var levels []float64
	sum, counted, zeros := 0.0, 0, 0
	for _, p := range s.points {
		if p.Height == 0 {
			zeros++
		}
		if distanceTo(expected, p.MZ) <= away*s.Width(p.MZ) {
			continue
		}
		sum += p.Height
		if counted++; counted == stretch {
			levels = append(levels, sum/stretch)
			sum, counted = 0, 0
		}
	}
	if levels == nil || float64(zeros) > zerosShown*float64(len(s.points)) {
		return
	}
	slices.Sort(levels)
	if baseline := levels[int(quiet*float64(len(levels)))]; baseline < highest*tallestOf(s.points).Height {
		for i := range s.points {
			s.points[i].Height -= baseline
		}
	}
}
