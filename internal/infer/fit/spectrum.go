package fit

import (
	"cmp"
	"math"
	"slices"

	"github.com/isopeak/isopeak/internal/measured"
)

// A Spectrum is what was measured around the components.
type Spectrum struct {
	// Width is the FWHM at an m/z. For centroids it is how far a peak may gather its isotopologues from.
	Width func(mz float64) float64

	whole        *measured.Spectrum
	known        measured.Known
	points       Peaks // less the baseline
	isProfile    bool
	tallestFirst []Peak  // the centroids near expected peaks
	centre       float64 // the m/z of the first of those
	spacing      float64 // of isotope peaks, in m/z
	floor        float64 // the height that a profile's noise may reach
	shape        shape   // of a profile's peaks

	// Calibration errors, as shares of the m/z: the most that a well-kept instrument has, and the most that is looked for.
	usual, reach float64

	isUnitMass   bool
	isWidthRough bool // it was measured on peaks that run together, so it is only an upper limit
}

// Limits on the width of a peak, as shares of the distance between isotope peaks.
const (
	halfSpacing = 0.45 // any farther is the neighbour's
	runTogether = 0.8  // wider peaks make an envelope, whose ripple hardly shows where they lie
)

// unitReach is how far off a unit-mass calibration is looked for, in m/z, whatever the charge. It goes past
// the instrument's tolerance, since a poor calibration would otherwise pass for a hydrogen more or less.
const unitReach = 0.65

// away is how far from the expected peaks a profile shows its baseline, in widths.
const away = 1.5

// NewSpectrum takes the nominal peaks of all the components, and their highest charge without its sign, or 1.
func NewSpectrum(whole *measured.Spectrum, known measured.Known, expected Peaks, charge float64) (*Spectrum, error) {
	const baselineMargin = 5 // in m/z, where the baseline may show
	s := &Spectrum{Width: known.Width, whole: whole, known: known, points: whole.Peaks, isProfile: whole.Profile != nil, spacing: 1 / charge}
	if !slices.ContainsFunc(expected, func(p Peak) bool { return whole.Scan.Covers(p.MZ) }) {
		return nil, errNotScanned
	}
	if s.isProfile {
		s.points = whole.Profile
	}
	low, high := expected[0].MZ, expected[len(expected)-1].MZ
	farthest := max(unitReach, known.PPM*1e-6*high)
	s.points = slices.Clone(s.points.Within((low+high)/2, (high-low)/2+baselineMargin+farthest-unitReach))
	s.setAnchors(expected, farthest)
	if len(s.tallestFirst) == 0 || len(s.points) == 0 {
		return nil, ErrNoSignal
	}
	s.centre = s.tallestFirst[0].MZ
	s.setInstrument()
	if s.isProfile {
		s.subtractBaseline(expected)
	}
	return s, nil
}

// setAnchors sets tallestFirst. A peak that the scan's edge cuts shows neither its place nor its width, so it comes last.
func (s *Spectrum) setAnchors(expected Peaks, farthest float64) {
	var intact, cut []Peak
	for i, p := range s.whole.Peaks {
		switch {
		case expected.DistanceTo(p.MZ) > farthest:
		case s.isProfile && !s.covers(p.MZ, s.whole.Widths[i]):
			cut = append(cut, p)
		default:
			intact = append(intact, p)
		}
	}
	slices.SortStableFunc(intact, taller)
	slices.SortStableFunc(cut, taller)
	s.tallestFirst = append(intact, cut...)
}

func taller(a, b Peak) int { return cmp.Compare(b.Height, a.Height) }

func tallestOf(peaks Peaks) Peak { return peaks[peaks.Tallest()] }

// setInstrument sets the peaks' width, unless it is known, and the limits of the calibration.
func (s *Spectrum) setInstrument() {
	in := s.whole.InstrumentAt(s.centre, s.known)
	isWidthMeasured := s.known.Width == nil && s.isProfile
	if isWidthMeasured {
		in.Width = s.halfHeightWidth()
	}
	s.isUnitMass = in.IsUnitMass()
	switch {
	case isWidthMeasured:
		s.Width = s.widthFrom(in.Width)
		s.isWidthRough = s.IsEnvelope()
	case s.known.Width != nil:
	case s.isUnitMass:
		s.Width = s.widthFrom(halfSpacing * s.spacing)
	default:
		s.Width = s.widthFrom(s.centroidWidth())
	}
	if s.isWidthRough && s.isUnitMass { // an envelope's breadth says nothing of the calibration
		in = measured.Instrument{MZ: in.MZ, PPM: in.PPM, UnitMassShare: 1}
	}
	s.usual = in.UsualError() / s.centre
	s.reach = s.reachOf(in) / s.centre
}

// reachOf is how far off the calibration is looked for, in m/z.
func (s *Spectrum) reachOf(in measured.Instrument) float64 {
	const wide = 0.1 // of the spacing; such peaks are often calibrated no better than to the nearest isotope
	width := s.Width(s.centre)
	switch {
	case in.PPM > 0:
		return in.Tolerance()
	case s.isUnitMass:
		return max(unitReach, in.Tolerance())
	case width > wide*s.spacing:
		return max(in.UsualError(), halfSpacing*s.spacing)
	}
	return max(in.Tolerance(), width)
}

// subtractBaseline also sets the floor.
func (s *Spectrum) subtractBaseline(expected Peaks) {
	const (
		medians = 3    // two standard deviations of one point, and more of a whole peak
		least   = 1e-4 // of the tallest point: the tails of its peak
		most    = 0.02 // more may be other ions, and not noise
	)
	baseline := measured.BaselineOf(s.points, func(mz float64) bool { return expected.DistanceTo(mz) <= away*s.Width(mz) })
	for i := range s.points {
		s.points[i].Height -= baseline.Level
	}
	tallest := s.points[s.points.Nearest(s.centre)].Height
	s.floor = max(0, min(max(medians*baseline.Noise, least*tallest), most*tallest))
}

// widthFrom gives the FWHM at each m/z from that at the centre. At unit mass it does not grow with the m/z.
func (s *Spectrum) widthFrom(width float64) func(mz float64) float64 {
	if s.isUnitMass {
		return func(float64) float64 { return width }
	}
	return func(mz float64) float64 { return width * mz / s.centre }
}

// withShape returns a copy whose peaks have a calibration's shape, and its width if that was fitted.
func (s *Spectrum) withShape(c calibration) *Spectrum {
	other := *s
	other.shape = c.shape
	if c.width != 0 {
		other.Width = s.widthFrom(c.width)
	}
	return &other
}

// gathers is how far from a centroid its isotopologues may lie.
func (s *Spectrum) gathers(mz float64) float64 { return min(s.Width(mz), halfSpacing*s.spacing) }

// IsEnvelope reports whether a profile's isotope peaks run together.
func (s *Spectrum) IsEnvelope() bool { return s.isProfile && s.Width(s.centre) > runTogether*s.spacing }

// IsUnitMass reports whether the instrument seems to be a quadrupole or an ion trap.
func (s *Spectrum) IsUnitMass() bool { return s.isUnitMass }

// halfHeightWidth measures the tallest peak of a profile.
func (s *Spectrum) halfHeightWidth() float64 {
	const narrowest = 1e-8 // of the m/z, should the points repeat
	top := s.points.Nearest(s.centre)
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
