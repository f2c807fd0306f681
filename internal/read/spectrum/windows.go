package spectrum

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/isopeak/isopeak/internal/measured"
	"github.com/isopeak/isopeak/internal/read/scan"
)

// declared is what a file says of a scan, without its points.
func declared(s *scan.Scan) *measured.Scan {
	d := &measured.Scan{
		ID: s.ID, RT: math.NaN(), Polarity: s.Polarity, IsProfile: s.IsProfile, IsCentroided: s.IsCentroided,
		Windows: s.Windows, MassAnalyzer: s.MassAnalyzer, CompensationVoltage: s.CompensationVoltage,
	}
	if s.TimeUnit > 0 {
		d.RT = s.Seconds
	}
	return d
}

// modeOf is a scan's experiment, but for its windows.
func modeOf(s *measured.Scan) measured.Experiment {
	e := s.Experiment()
	e.Low, e.High = 0, 0
	return e
}

// windowsKey is equal for scans that have the same experiment, and the same gaps between their windows.
type windowsKey struct {
	measured.Experiment
	inner string
}

func keyOf(s *measured.Scan) windowsKey {
	key := windowsKey{Experiment: s.Experiment()}
	if len(s.Windows) > 1 {
		key.inner = fmt.Sprint(s.Windows)
	}
	return key
}

// mendWindows holds a scan's declared windows against its points. What one scan shows
// is kept for the later ones that declare the same, so that they stay one experiment.
func (f *File) mendWindows(s *measured.Scan) {
	if len(s.Windows) == 0 {
		return
	}
	if isObservedRange(s) {
		s.Windows = nil
		return
	}
	key := keyOf(s)
	if mended, isKnown := f.mended[key]; isKnown {
		s.Windows = mended
	}
	s.Windows = slices.Clone(s.Windows)
	for i, mz := range s.MZ {
		if s.Intensity[i] > 0 && !s.Covers(mz) {
			s.Windows = widened(s.Windows, mz)
			f.mended[key] = slices.Clone(s.Windows)
		}
	}
}

// isObservedRange reports whether a window only repeats the lowest and the highest m/z, as
// some converters write it. A window that somebody has set has round ends.
func isObservedRange(s *measured.Scan) bool {
	const (
		rounding  = 0.006 // in m/z: converters may write two decimals
		roundStep = 0.05
	)
	if len(s.Windows) > 1 || len(s.MZ) == 0 {
		return false
	}
	low, high := s.Windows[0][0], s.Windows[0][1]
	isRound := func(mz float64) bool { return math.Abs(math.Remainder(mz, roundStep)) < 1e-9 }
	return !(isRound(low) && isRound(high)) && math.Abs(low-slices.Min(s.MZ)) < rounding && math.Abs(high-slices.Max(s.MZ)) < rounding
}

// widened takes in a point that lies just outside the windows, as instruments overshoot
// theirs. A point that lies far off shows them to be wrong, which leaves none.
func widened(windows [][2]float64, mz float64) [][2]float64 {
	const overshoot, leastOvershoot = 0.02, 1.0 // of the m/z, and in m/z
	distance := func(w [2]float64) float64 { return max(w[0]-mz, mz-w[1]) }
	nearest := &windows[0]
	for i, w := range windows {
		if distance(w) < distance(*nearest) {
			nearest = &windows[i]
		}
	}
	if !(distance(*nearest) <= max(leastOvershoot, overshoot*mz)) {
		return nil
	}
	if mz < nearest[0] {
		nearest[0] = math.Floor(mz)
	} else {
		nearest[1] = math.Ceil(mz)
	}
	return scan.Union(windows)
}

// Experiments are those that a spectrum was chosen from.
type Experiments map[measured.Experiment]bool

// Describe says what sets a spectrum apart from the others of its polarity, in words that
// follow its name: " (m/z 100 to 1000, FAIMS at -45 V)". It may be empty.
func (all Experiments) Describe(s *measured.Scan) string {
	own := s.Experiment()
	var hasOtherWindow, hasOtherAnalyzer bool
	for e := range all {
		if e.Polarity == own.Polarity {
			hasOtherWindow = hasOtherWindow || e.Low != own.Low || e.High != own.High
			hasOtherAnalyzer = hasOtherAnalyzer || e.MassAnalyzer != own.MassAnalyzer
		}
	}
	var traits []string
	if hasOtherAnalyzer && s.MassAnalyzer != "" {
		traits = append(traits, s.MassAnalyzer)
	}
	if hasOtherWindow && len(s.Windows) > 0 {
		traits = append(traits, WindowsInWords(s.Windows))
	}
	if s.CompensationVoltage != 0 {
		traits = append(traits, fmt.Sprintf("FAIMS at %g V", s.CompensationVoltage))
	}
	if len(traits) == 0 {
		return ""
	}
	return " (" + strings.Join(traits, ", ") + ")"
}

// WindowsInWords is "m/z 100 to 200 and 300 to 400".
func WindowsInWords(windows [][2]float64) string {
	const mostListed = 3
	if len(windows) > mostListed {
		return fmt.Sprintf("%d windows from m/z %.6g to %.6g", len(windows), windows[0][0], windows[len(windows)-1][1])
	}
	var ranges []string
	for _, w := range windows {
		ranges = append(ranges, fmt.Sprintf("%.6g to %.6g", w[0], w[1]))
	}
	return "m/z " + strings.Join(ranges, " and ")
}
