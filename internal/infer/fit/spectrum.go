package fit

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sort"

	"github.com/isopeak/isopeak/internal/measured"
)

// A Spectrum is what was measured around the components.
type Spectrum struct {
	// Width is the FWHM at an m/z. For centroids it is how far a peak may gather its isotopologues from.
	Width func(mz float64) float64

	points       []Peak // by m/z, less the baseline
	isProfile    bool
	tallestFirst []Peak  // the centroids near expected peaks
	centre       float64 // the m/z of the first of those
	spacing      float64 // of isotope peaks
	floor        float64 // the height that a profile's noise may reach
	shape        shape   // of a profile's peaks

	// Calibration errors, as shares of the m/z: the most that a well-kept instrument has, and the most that is looked for.
	usual, reach float64

	isUnitMass   bool
	isWidthKnown bool
	isWidthRough bool // it was measured on peaks that run together, so it is only an upper limit
}

// Known is what the caller knows. A zero field is unknown.
type Known struct {
	Width  func(mz float64) float64
	PPM    float64
	Charge int // the highest, without its sign
}

// Limits on the width of a peak.
const (
	unitMass    = 0.1  // wider peaks are a quadrupole's or an ion trap's, whose width does not grow with m/z
	halfSpacing = 0.45 // of the distance between isotope peaks: any farther is the neighbour's
	runTogether = 0.8  // of that distance: wider peaks make an envelope, whose ripple hardly shows where they lie
)

// Limits on the calibration.
const (
	unitUsual, unitReach         = 0.4, 0.65 // in m/z, whatever the charge
	accurateUsual, accurateReach = 5e-6, 30e-6
)

// NewSpectrum takes points by m/z, and the nominal peaks of all the components, by m/z.
func NewSpectrum(points []Peak, isProfile bool, expected []Peak, known Known) (*Spectrum, error) {
	const baselineMargin = 5 // in m/z, where the baseline may show
	low, high := expected[0].MZ, expected[len(expected)-1].MZ
	farthest := max(unitReach, known.PPM*1e-6*high)
	margin := baselineMargin + farthest - unitReach
	s := &Spectrum{Width: known.Width, isWidthKnown: known.Width != nil, isProfile: isProfile, spacing: 1 / float64(max(1, known.Charge))}
	s.points = slices.Clone(within(points, low-margin, high+margin))
	near := measured.ScanOf(s.points)
	near.IsProfile, near.IsCentroided = isProfile, !isProfile
	centroids, err := measured.Prepare(context.Background(), near)
	if err != nil {
		return nil, ErrNoSignal
	}
	for _, p := range centroids.Peaks.Within((low+high)/2, (high-low)/2+margin) {
		if distanceTo(expected, p.MZ) <= farthest {
			s.tallestFirst = append(s.tallestFirst, p)
		}
	}
	if len(s.tallestFirst) == 0 {
		return nil, ErrNoSignal
	}
	slices.SortStableFunc(s.tallestFirst, func(a, b Peak) int { return cmp.Compare(b.Height, a.Height) })
	s.centre = s.tallestFirst[0].MZ
	switch {
	case known.Width != nil:
	case isProfile:
		s = s.withWidth(s.halfHeightWidth())
		s.isWidthRough = s.IsEnvelope()
	case areUnitMass(points, s.centre):
		s = s.withWidth(halfSpacing * s.spacing)
		s.isUnitMass = true
	default:
		s = s.withWidth(s.centroidWidth())
	}
	s.setLimits(known)
	if isProfile {
		s.subtractBaseline(expected)
		s.setFloor(expected)
	}
	return s, nil
}

func areUnitMass(centroids []Peak, mz float64) bool {
	scan := measured.ScanOf(centroids)
	scan.IsCentroided = true
	s, err := measured.Prepare(context.Background(), scan)
	return err == nil && s.InstrumentAt(mz, measured.Known{}).IsUnitMass()
}

// withWidth returns a copy whose peaks have some width at its centre, or for 0, the spectrum itself.
func (s *Spectrum) withWidth(width float64) *Spectrum {
	if width == 0 {
		return s
	}
	other := *s
	other.Width = func(mz float64) float64 {
		if width > unitMass {
			return width
		}
		return width * mz / s.centre
	}
	return &other
}

// withShape returns a copy whose peaks have a calibration's width and shape.
func (s *Spectrum) withShape(c calibration) *Spectrum {
	other := *s.withWidth(c.width)
	other.shape = c.shape
	return &other
}

// gathers is how far from a centroid its isotopologues may lie.
func (s *Spectrum) gathers(mz float64) float64 { return min(s.Width(mz), halfSpacing*s.spacing) }

// IsEnvelope reports whether a profile's isotope peaks run together.
func (s *Spectrum) IsEnvelope() bool { return s.isProfile && s.Width(s.centre) > runTogether*s.spacing }

// setLimits judges how far off the calibration may be.
func (s *Spectrum) setLimits(known Known) {
	const (
		unitResolution = 5000 // a time of flight has more, though its peaks at a high m/z are as wide
		lightestForPPM = 200  // below this m/z, errors no longer shrink with it
		errorsPerWidth = 5    // a wide peak is placed to about a fifth of itself
	)
	width := s.Width(s.centre)
	isWidthReal := s.isProfile || known.Width != nil
	if isWidthReal {
		s.isUnitMass = width > unitMass && s.centre/width < unitResolution
	}
	switch {
	case known.PPM > 0:
		s.usual, s.reach = known.PPM*1e-6, known.PPM*1e-6
	case s.isUnitMass:
		s.usual, s.reach = unitUsual/s.centre, unitReach/s.centre
	default:
		s.usual = accurateUsual * max(1, lightestForPPM/s.centre)
		if isWidthReal {
			s.usual = max(s.usual, width/errorsPerWidth/s.centre)
		}
		s.reach = max(accurateReach, s.usual, width/s.centre)
		if width > unitMass*s.spacing {
			s.reach = max(s.usual, halfSpacing*s.spacing/s.centre)
		}
	}
}

// IsUnitMass reports whether the instrument seems to be a quadrupole or an ion trap.
func (s *Spectrum) IsUnitMass() bool { return s.isUnitMass }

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
func (s *Spectrum) centroidWidth() float64 {
	const (
		modestResolution = 20e3
		fineStructure    = 0.012 // in Da: from 15N to 2H, and a little more
		real             = 0.002 // of the tallest peak; side lobes are weaker
		bestResolution   = 2e6
	)
	width := max(s.centre/modestResolution, fineStructure*s.spacing)
	last := math.Inf(-1)
	for _, p := range s.points {
		if p.Height >= real*s.tallestFirst[0].Height {
			width = min(width, p.MZ-last)
			last = p.MZ
		}
	}
	return max(width, s.centre/bestResolution)
}
