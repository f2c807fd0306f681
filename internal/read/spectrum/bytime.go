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

// slack is the seconds by which a time may miss a run, or one of its experiments.
const slack = 15

// A reading is a span, and the frames of each experiment that it would pick.
type reading struct {
	span
	turns  map[windowsKey]*turns
	points int // of those within a range
}

// turns are the scans of one experiment.
type turns struct {
	picked      []frame
	count       int
	first, last float64 // their times
}

// period is the usual time from one to the next.
func (t *turns) period() float64 { return (t.last - t.first) / float64(max(1, t.count-1)) }

// distanceOf is from the nearest of the times that a frame was merged from.
func (r *reading) distanceOf(f frame) float64 {
	return r.distance(max(f[0].Seconds, min(r.low, f[0].Until)))
}

func (r *reading) see(f frame, maxPoints int) {
	if r.isRange {
		if r.distanceOf(f) > 0 {
			return
		}
		if r.points += f.length(); r.points > maxPoints {
			return
		}
	}
	key := keyOf(declared(f[0]))
	t := r.turns[key]
	if t == nil {
		r.makeRoom()
		t = &turns{first: f[0].Seconds}
		r.turns[key] = t
	}
	t.count, t.last = t.count+1, f[0].Seconds
	switch {
	case r.isRange:
		t.picked = append(t.picked, f)
	case t.picked == nil || r.distanceOf(f) < r.distanceOf(t.picked[0]):
		t.picked = []frame{f}
	}
}

// makeRoom forgets the farther half of the experiments if there are many, as there are
// where each scan declares a window of its own.
func (r *reading) makeRoom() {
	const most = 256
	if r.isRange || len(r.turns) < most {
		return
	}
	farthest := r.distanceOf(r.nearestFirst()[most/2].picked[0])
	maps.DeleteFunc(r.turns, func(_ windowsKey, t *turns) bool { return r.distanceOf(t.picked[0]) > farthest })
}

func (r *reading) nearestFirst() []*turns {
	return slices.SortedFunc(maps.Values(r.turns), func(a, b *turns) int {
		x, y := a.picked[0][0], b.picked[0][0]
		return cmp.Or(cmp.Compare(r.distanceOf(a.picked[0]), r.distanceOf(b.picked[0])), y.Polarity-x.Polarity, cmp.Compare(x.Seconds, y.Seconds), cmp.Compare(x.ID, y.ID))
	})
}

// byTime passes on the nearest survey, or the mean of those in a range, for each polarity and voltage.
func (f *File) byTime(emit func(measured.Scan) bool) error {
	r, err := f.readTimes()
	if err != nil {
		return err
	}
	if r.points > f.pick.MaxPoints {
		return errTooLong("the range "+f.pick.Time, f.pick.MaxPoints)
	}
	signs := groupBy(r.nearestFirst(), func(t *turns) int { return t.picked[0][0].Polarity })
	if len(signs) == 0 {
		return fault.New("empty-range", "no spectrum of MS level 1 lies in the range %s; widen it, or give one time", f.pick.Time)
	}
	if f.pick.Polarity != 0 { // one of the other sign serves only if there is no better, with a warning
		i := slices.IndexFunc(signs, func(sign []*turns) bool { return !f.isOtherSign(sign[0].picked[0][0]) })
		signs = signs[max(0, i):][:1]
	}
	var chosen []*selection
	for _, sign := range signs {
		all, err := f.selectionsOf(r, sign)
		if err != nil {
			return err
		}
		before := len(chosen)
		for _, voltage := range groupBy(all, func(s *selection) float64 { return s.scans[0].CompensationVoltage }) {
			chosen = append(chosen, f.choose(voltage, r.isRange)...)
		}
		if len(chosen) == before { // no scan covers an ion
			chosen = append(chosen, all[0])
		}
	}
	for _, s := range chosen {
		if !f.useSelection(s, emit) {
			break
		}
	}
	return nil
}

// selectionsOf decodes the experiments of one polarity that were at work at a time, nearest first.
func (f *File) selectionsOf(r *reading, sign []*turns) (all []*selection, err error) {
	nearest := r.distanceOf(sign[0].picked[0])
	var frames []frame
	for _, t := range sign {
		if r.distanceOf(t.picked[0]) <= nearest+max(slack, t.period()) {
			frames = append(frames, t.picked...)
		}
	}
	if r.isRange {
		slices.SortStableFunc(frames, func(a, b frame) int { return cmp.Compare(a[0].Seconds, b[0].Seconds) })
	}
	scans := make([]measured.Scan, len(frames))
	for i, one := range frames {
		if scans[i], err = f.decode(one); err != nil {
			return nil, err
		}
	}
	byExperiment := map[windowsKey]*selection{}
	for i, one := range frames {
		if mended, isKnown := f.mended[keyOf(declared(one[0]))]; isKnown && len(scans[i].Windows) > 0 {
			scans[i].Windows = mended // a later scan may have widened them
		}
		f.Experiments[scans[i].Experiment()] = true
		key := keyOf(&scans[i])
		s := byExperiment[key]
		if s == nil {
			s = new(selection)
			byExperiment[key], all = s, append(all, s)
		}
		if r.isRange || len(s.scans) == 0 {
			s.frames, s.scans = append(s.frames, one), append(s.scans, scans[i])
		}
	}
	return all, nil
}

// readTimes reads a bare figure in the unit that puts it within the run, or in the
// file's own if both do.
func (f *File) readTimes() (*reading, error) {
	spans, err := spansOf(f.pick.Time)
	if err != nil {
		return nil, err
	}
	var readings []*reading
	for _, one := range spans {
		readings = append(readings, &reading{span: one, turns: map[windowsKey]*turns{}})
	}
	early, late, fileUnit := math.Inf(1), math.Inf(-1), 0.0
	for survey, err := range f.surveys {
		if err != nil {
			return nil, err
		}
		if first := survey[0]; first.TimeUnit > 0 {
			early, late, fileUnit = min(early, first.Seconds), max(late, first.Seconds, first.Until), first.TimeUnit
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

// useSelection passes on the mean of a selection, and says which scans those are.
func (f *File) useSelection(s *selection, emit func(measured.Scan) bool) (more bool) {
	if len(s.frames) == 1 {
		f.notePicked(s.frames[0], &s.scans[0])
		return emit(s.scans[0])
	}
	average := mean(s.scans)
	first, last := s.frames[0], s.frames[len(s.frames)-1]
	note := remark.Notef(Picked, "the spectrum is the mean of %d%s, from %s at %.1f s to %s at %.1f s",
		len(s.frames), f.Experiments.Describe(&average), first.name(), first[0].Seconds, last.name(), last[0].Seconds)
	if windows := len(groupBy(s.scans, func(s measured.Scan) windowsKey { return keyOf(&s) })); windows > 1 {
		note.Text += fmt.Sprintf("; they have %d different windows, so each m/z is the mean of those that cover it", windows)
	}
	f.addPick(&average, note)
	f.warnOfSign(first[0], "the range")
	return emit(average)
}
