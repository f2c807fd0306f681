package spectrum

import (
	"math"
	"slices"

	"github.com/isopeak/isopeak/internal/measured"
	"github.com/isopeak/isopeak/internal/read/scan"
	"github.com/isopeak/isopeak/internal/text/remark"
)

// A channel is the surveys of a run that have one polarity, analyzer, voltage and Waters function.
type channel struct {
	measured.Experiment // with no window
	function            int

	low, high float64 // the m/z that any of them has scanned

	count                           int
	first, second, beforeLast, last float64 // their times
}

func (c *channel) add(s *scan.Scan) {
	low, high := 0.0, math.Inf(1)
	if len(s.Windows) > 0 {
		low, high = s.Windows[0][0], s.Windows[len(s.Windows)-1][1]
	}
	switch c.count++; c.count {
	case 1:
		c.first, c.low = s.Seconds, low
	case 2:
		c.second = s.Seconds
	}
	c.beforeLast, c.last = c.last, s.Seconds
	c.low, c.high = min(c.low, low), max(c.high, high)
}

func (c *channel) covers(mz float64) bool { return c.low <= mz && mz <= c.high }

// takesTurnsWith reports whether another channel was at work at the time of one of this
// one's scans. One scan before or after all the other's is still a turn, but two in a row
// are a segment of the run.
func (c *channel) takesTurnsWith(other *channel, seconds float64) bool {
	switch {
	case c.count == 1:
		return true
	case seconds < other.first:
		return c.second >= other.first
	case seconds > other.last:
		return c.beforeLast <= other.last
	}
	return true
}

// isSharper reports whether an accurate channel shows all that is wanted of one of unit mass.
func (f *File) isSharper(accurate, unit *channel) bool {
	switch {
	case !measured.IsUnitMassAnalyzer(unit.MassAnalyzer), measured.IsUnitMassAnalyzer(accurate.MassAnalyzer):
		return false
	case accurate.CompensationVoltage != unit.CompensationVoltage:
		return false
	case f.pick.Ions == nil:
		return f.pick.Time != ""
	}
	return !slices.ContainsFunc(f.pick.Ions(), func(mz float64) bool { return unit.covers(mz) && !accurate.covers(mz) })
}

// isPassedOver reports whether a survey takes turns with better ones. Those are an accurate
// analyzer's, or a lower Waters function's, as the higher hold the lock mass or fragments.
func (f *File) isPassedOver(own *channel, seconds float64, all []*channel) bool {
	for _, other := range all {
		switch {
		case other.Polarity != own.Polarity, !own.takesTurnsWith(other, seconds):
		case other.function < own.function:
			return true
		case f.isSharper(other, own):
			if own.Polarity*f.pick.Polarity >= 0 {
				f.noteOnce(remark.Notef("unit-mass-passed-over", "the %s scans are left out, as the run takes turns between them and accurate ones; {scan} picks one", own.MassAnalyzer))
			}
			return true
		}
	}
	return false
}

func (f *File) noteOnce(note remark.Remark) {
	if !slices.ContainsFunc(f.Remarks, func(r remark.Remark) bool { return r.Code == note.Code }) {
		f.Remarks = append(f.Remarks, note)
	}
}

// surveys yields the frames of level 1 that have points and are not passed over.
func (f *File) surveys(yield func(frame, error) bool) {
	const (
		lookAhead   = 32  // frames; a run may start with any channel, but they soon take turns
		maxChannels = 256 // a sweep of the voltage has as many as it has scans
	)
	type turn struct {
		frame
		channel *channel
	}
	var channels []*channel
	var held []turn
	release := func(keep int) bool {
		for ; len(held) > keep; held = slices.Delete(held, 0, 1) {
			if next := held[0]; !f.isPassedOver(next.channel, next.frame[0].Seconds, channels) && !yield(next.frame, nil) {
				return false
			}
		}
		return true
	}
	for s, err := range f.counted {
		if err != nil {
			yield(nil, err)
			return
		}
		if !s.IsSurvey || s.Length == 0 {
			continue
		}
		if last := len(held) - 1; last >= 0 && held[last].takes(s) {
			held[last].frame = append(held[last].frame, s)
			continue
		}
		own := &channel{Experiment: modeOf(declared(s)), function: functionOf(s)}
		if i := slices.IndexFunc(channels, func(c *channel) bool { return c.Experiment == own.Experiment && c.function == own.function }); i >= 0 {
			own = channels[i]
		} else if len(channels) < maxChannels {
			channels = append(channels, own)
		}
		own.add(s)
		held = append(held, turn{frame{s}, own})
		keep := 1 // which may get more slices
		if next := held[0].channel; next.function > 1 || measured.IsUnitMassAnalyzer(next.MassAnalyzer) {
			keep = lookAhead
		}
		if !release(keep) {
			return
		}
	}
	release(0)
}
