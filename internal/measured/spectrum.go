package measured

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/isopeak/isopeak/internal/machine/stop"
)

// A Spectrum is a scan's centroids, and what they say of the instrument. Callers must not change it.
type Spectrum struct {
	Scan    *Scan
	Peaks   Peaks // of positive height; a profile's peaks have their areas as heights
	Profile Peaks // the points that they come from, or nil

	// These are of each peak of a profile, once that is smoothed and its baseline taken off.
	Tops   []Peak
	Widths []float64

	hasNoise      bool    // the profile shows it, and is not cut at a threshold
	step          float64 // that centroids' m/z values are rounded to
	unitMassShare float64 // the probability that centroids are a quadrupole's or an ion trap's
}

// ErrNoPeaks is the error for a scan with no height above 0.
var ErrNoPeaks = errors.New("the spectrum has no peaks")

// MaxValue lets a spectrum's values be added up without overflow.
const MaxValue = 1e300

// Prepare checks a scan and finds its peaks, of which there is at least one. ctx may be nil.
func Prepare(ctx context.Context, scan *Scan) (*Spectrum, error) {
	points, err := scan.Points(ctx)
	if err != nil {
		return nil, err
	}
	s := &Spectrum{Scan: scan}
	if scan.HasProfile(points) {
		s.Profile, s.hasNoise = points, len(points) > 0 && !isThresholded(points)
		s.Peaks, s.Tops, s.Widths = centroid(points)
	} else {
		s.Peaks = slices.DeleteFunc(points, func(p Peak) bool { return p.Height == 0 })
		s.step = s.Peaks.RoundingStep()
		s.unitMassShare = s.judgeUnitMass()
	}
	if len(s.Peaks) == 0 {
		return nil, ErrNoPeaks
	}
	return s, stop.Err(ctx)
}

// IsMeasuredLike reports whether two spectra have the same experiment and windows, and are both
// profiles, or centroids that say the same of the instrument.
func (s *Spectrum) IsMeasuredLike(other *Spectrum) bool {
	return s.Scan.Experiment() == other.Scan.Experiment() && slices.Equal(s.Scan.Windows, other.Scan.Windows) &&
		(s.Profile == nil) == (other.Profile == nil) && s.step == other.step && s.unitMassShare == other.unitMassShare
}

// TopOf is a peak's height as the spectrum shows it: in a profile, that of its highest point.
func (s *Spectrum) TopOf(peak int) float64 {
	if s.Profile == nil {
		return s.Peaks[peak].Height
	}
	return s.Profile[s.Profile.TallestNear(s.Tops[peak].MZ, s.Widths[peak]/2)].Height
}

// Between returns the scan's points from one m/z to another. It says what kind they are, which a few could not show.
func (s *Spectrum) Between(low, high float64) *Scan {
	part := s.Scan.Between(low, high)
	part.IsProfile, part.IsCentroided = s.Profile != nil, s.Profile == nil
	return part
}

// ScanOf returns a scan of some points, of which nothing else is known.
func ScanOf(points []Peak) *Scan {
	s := &Scan{MZ: make([]float64, len(points)), Intensity: make([]float64, len(points))}
	for i, p := range points {
		s.MZ[i], s.Intensity[i] = p.MZ, p.Height
	}
	return s
}

// Points checks the scan, and returns its points by m/z.
func (s *Scan) Points(ctx context.Context) (Peaks, error) {
	if err := s.check(); err != nil {
		return nil, err
	}
	return sorted(ctx, s.MZ, s.Intensity)
}

func (s *Scan) check() error {
	if len(s.MZ) != len(s.Intensity) {
		return fmt.Errorf("the spectrum has %d m/z values, but %d intensities", len(s.MZ), len(s.Intensity))
	}
	for i, mz := range s.MZ {
		if !(mz >= 0 && mz < MaxValue && math.Abs(s.Intensity[i]) < MaxValue) {
			return fmt.Errorf("point %d of the spectrum (counted from 0) has the m/z %v and the intensity %v", i, mz, s.Intensity[i])
		}
	}
	for _, w := range s.Windows {
		if !(w[0] < w[1]) {
			return fmt.Errorf("a window of the spectrum runs from m/z %v to %v", w[0], w[1])
		}
	}
	return nil
}
