package spectrum

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/isopeak/isopeak/internal/measured"
	"github.com/isopeak/isopeak/internal/text/fault"
	"github.com/isopeak/isopeak/internal/text/remark"
)

// A reading is a span, and the frames of each polarity that it would pick.
type reading struct {
	span
	picked map[int][]frame
	points int // of those within a range
}

func (r *reading) see(f frame, maxPoints int) {
	polarity, distance := f[0].Polarity, r.distance(f[0].Seconds)
	nearest := r.picked[polarity]
	switch {
	case r.isRange && distance == 0:
		r.points += f.length()
		if r.points <= maxPoints {
			r.picked[polarity] = append(nearest, f)
		}
	case r.isRange:
	case nearest == nil || distance < r.distance(nearest[0][0].Seconds):
		r.picked[polarity] = []frame{f}
	}
}

// byTime passes on the nearest survey, or the mean of those in a range.
func (f *File) byTime(emit func(measured.Scan) bool) error {
	r, err := f.readTimes()
	if err != nil {
		return err
	}
	if r.points > f.pick.MaxPoints {
		return errTooLong("the range "+f.pick.Time, f.pick.MaxPoints)
	}
	groups := slices.SortedFunc(maps.Values(r.picked), func(a, b []frame) int {
		first, second := a[0][0], b[0][0]
		return cmp.Or(cmp.Compare(r.distance(first.Seconds), r.distance(second.Seconds)), second.Polarity-first.Polarity)
	})
	if len(groups) == 0 {
		return fmt.Errorf("no spectrum of MS level 1 lies in the range %s; widen it, or give one time", f.pick.Time)
	}
	if f.pick.Polarity != 0 { // one of the other sign serves only if there is no better, with a warning
		i := slices.IndexFunc(groups, func(group []frame) bool { return !f.isOtherSign(group[0][0]) })
		groups = groups[max(0, i):][:1]
	}
	for _, group := range groups {
		if more, err := f.useMean(group, emit); !more {
			return err
		}
	}
	return nil
}

// readTimes reads a bare figure in the unit that puts it within the run, or in the
// file's own if both do.
func (f *File) readTimes() (*reading, error) {
	const slack = 15 // seconds, by which a time may miss the run
	spans, err := spansOf(f.pick.Time)
	if err != nil {
		return nil, err
	}
	var readings []*reading
	for _, one := range spans {
		readings = append(readings, &reading{span: one, picked: map[int][]frame{}})
	}
	early, late, fileUnit := math.Inf(1), math.Inf(-1), 0.0
	for survey, err := range surveys(f.counted) {
		if err != nil {
			return nil, err
		}
		if first := survey[0]; first.TimeUnit > 0 {
			early, late, fileUnit = min(early, first.Seconds), max(late, first.Seconds), first.TimeUnit
			for _, r := range readings {
				r.see(survey, f.pick.MaxPoints)
			}
		}
	}
	if fileUnit == 0 {
		return nil, ErrNoTimes
	}
	if readings[0].unit != fileUnit {
		slices.Reverse(readings)
	}
	for _, margin := range []float64{0, slack} {
		fitting := slices.DeleteFunc(slices.Clone(readings), func(r *reading) bool { return r.high < early-margin || r.low > late+margin })
		if len(fitting) > 1 && fitting[0].high > 0 {
			f.warnOfUnit(fitting[0].unit)
		}
		if len(fitting) > 0 {
			return fitting[0], nil
		}
	}
	return nil, fault.Errorf(ErrOutsideRun, "the time %s is outside the run, which lasts from %.1f s to %.1f s (%.2f to %.2f min)", f.pick.Time, early, late, early/60, late/60)
}

// warnOfUnit is for a bare time that fits the run in both units.
func (f *File) warnOfUnit(taken float64) {
	name, other, symbol := "seconds", "minutes", "min"
	if taken != 1 {
		name, other, symbol = "minutes", "seconds", "s"
	}
	time := strings.TrimSpace(f.pick.Time)
	f.Remarks = append(f.Remarks, remark.Warnf("time-unit", "the time %s is read in %s, the file's unit; for %s, write %[1]s%[4]s", time, name, other, symbol))
}

// useMean is use for the mean of some frames.
func (f *File) useMean(frames []frame, emit func(measured.Scan) bool) (more bool, err error) {
	if len(frames) == 1 {
		return f.use(frames[0], emit)
	}
	spectra := make([]measured.Scan, len(frames))
	for i, one := range frames {
		if spectra[i], err = one.spectrum(f.pick.MaxPoints); err != nil {
			return false, err
		}
	}
	first, last := frames[0], frames[len(frames)-1]
	note := remark.Notef(Picked, "the spectrum is the mean of %d, from %s at %.1f s to %s at %.1f s",
		len(frames), first.name(), first[0].Seconds, last.name(), last[0].Seconds)
	f.Remarks = append(f.Remarks, note)
	f.warnOfSign(first[0], "the range")
	return emit(mean(spectra)), nil
}
