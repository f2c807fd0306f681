package fit

import "fmt"

// A peak outside the scan's windows is not missing. It gets no channel, so that a component's
// amount comes from those of its peaks that were scanned.

var errNotScanned = fmt.Errorf("%w: they lie outside the range that was scanned", ErrNoSignal)

// leastScanned is the part of a pattern from which its amount can be told. From less, any stray peak would make it huge.
const leastScanned = 0.02

// covers reports whether everything within some distance of an m/z was scanned.
func (s *Spectrum) covers(mz, distance float64) bool {
	return s.whole.Scan.Covers(mz-distance) && s.whole.Scan.Covers(mz+distance)
}

// shows reports whether a peak at an m/z can be measured. A profile must hold both its flanks.
func (s *Spectrum) shows(mz float64) bool {
	if s.isProfile {
		return s.covers(mz, s.weightsWidth(mz))
	}
	return s.covers(mz, 0)
}

// showsEnough reports whether a component's amount can be told.
func (s *Spectrum) showsEnough(component Peaks, offset float64) bool {
	if len(s.whole.Scan.Windows) == 0 {
		return true
	}
	scanned := 0.0
	for _, p := range component {
		if s.shows(p.MZ * (1 + offset)) {
			scanned += p.Height
		}
	}
	return scanned >= leastScanned
}

// IsScanned reports whether enough of a component lies within the scan's windows to fit it. If not, its amount is 0.
func (r *Result) IsScanned(j int) bool { return r.showsEnough(r.components[j], r.RelativeOffset) }

// IsMainScanned reports whether a component's tallest peak lies within the scan's windows.
func (r *Result) IsMainScanned(j int) bool {
	return r.shows(tallestOf(r.components[j]).MZ * (1 + r.RelativeOffset))
}
