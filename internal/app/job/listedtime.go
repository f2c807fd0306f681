package job

import (
	"cmp"
	"io"
	"math"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/chem"
	"github.com/isopeak/isopeak/internal/read/spectrum"
	"github.com/isopeak/isopeak/internal/text/fault"
	"github.com/isopeak/isopeak/internal/text/number"
	"github.com/isopeak/isopeak/internal/text/remark"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// The units of time, in seconds.
const (
	Second = 1
	Minute = 60
)

var timeUnits = map[string]float64{
	"s": Second, "sec": Second, "secs": Second, "second": Second, "seconds": Second, "rtinseconds": Second,
	"min": Minute, "mins": Minute, "minute": Minute, "minutes": Minute,
}

// noTime is what programs and people write in a cell that has no value.
var noTime = []string{"", "-", "–", "?", "na", "n/a", "#n/a", "n.a.", "nd", "n.d.", "nan", "null", "none", "unknown"}

var (
	wordStart     = regexp.MustCompile(`(\p{Ll}|RT)(\p{Lu}\p{Ll})`) // as in rtSec and RTMinutes
	likeThousands = regexp.MustCompile(`^[1-9],[0-9]{3}$`)
)

// A ListedTime is the retention time that a list gives a suspect.
type ListedTime struct {
	figure float64
	unit   float64 // in seconds; 0 if neither the cell nor the heading says
}

// ReadListedTime reads a cell under a heading. It returns nil for one that gives no time.
func ReadListedTime(cell, heading string) (*ListedTime, error) {
	if slices.Contains(noTime, strings.ToLower(strings.TrimSpace(cell))) {
		return nil, nil
	}
	t, digits, isTime := parseTime(cell)
	if !isTime {
		return nil, fault.New("bad-time", "%q is not a time, such as 3.1, 3.1 min or 186 s", syntax.Clip(cell))
	}
	if t.unit = cmp.Or(t.unit, unitInHeading(heading)); t.unit == Second && likeThousands.MatchString(digits) {
		return nil, fault.New("bad-time", "the comma in the time %q may mark thousands or decimals", syntax.Clip(cell))
	}
	return &t, nil
}

// ReadTimeWindow reads a length of time, and returns its seconds.
func ReadTimeWindow(text string) (float64, error) {
	t, digits, isTime := parseTime(text)
	switch {
	case !isTime || t.figure == 0:
		return 0, fault.New("bad-time", "%q is not a length of time, such as 30s or 0.5min", syntax.Clip(text))
	case t.unit == 0:
		return 0, fault.New("bad-time", "%s may be seconds or minutes; write %[1]ss or %[1]smin", digits)
	}
	return t.figure * t.unit, nil
}

func parseTime(text string) (t ListedTime, digits string, isTime bool) {
	text = strings.TrimSpace(text)
	digits = strings.TrimRightFunc(text, func(r rune) bool { return unicode.IsLetter(r) || r == '.' })
	word := strings.ToLower(strings.Trim(text[len(digits):], "."))
	if word == "m" { // in a heading, it would be that of m/z
		word = "min"
	}
	digits = strings.TrimSpace(digits)
	figure, err := number.Float(strings.Replace(digits, ",", ".", 1))
	t = ListedTime{figure, timeUnits[word]}
	return t, digits, err == nil && figure >= 0 && (word == "" || t.unit > 0)
}

// unitInHeading takes the last word that is a unit, so that "RT min (s)" is in seconds. XCMS's
// rtmin, which is a minimum, has none.
func unitInHeading(heading string) (unit float64) {
	spaced := strings.ToLower(wordStart.ReplaceAllString(strings.ReplaceAll(heading, "'s", ""), "$1 $2"))
	for _, word := range strings.FieldsFunc(spaced, func(r rune) bool { return !unicode.IsLetter(r) }) {
		unit = cmp.Or(timeUnits[word], unit)
	}
	return unit
}

// LacksTimeUnit reports whether any listed time awaits SettleTimeUnit.
func (r *Ranking) LacksTimeUnit() bool { return len(r.bareTimes()) > 0 }

func (r *Ranking) bareTimes() (times []*ListedTime) {
	for _, c := range r.Candidates {
		if c.Time != nil && c.Time.unit == 0 {
			times = append(times, c.Time)
		}
	}
	return slices.Compact(times) // a row's ions share one
}

// SettleTimeUnit gives one unit to all the listed times that have none, by the first and the last second
// of the runs. Most lists are in minutes, and any such list would also fit the start of a run as seconds.
// So seconds are taken only where minutes put most of the times outside the runs, and seconds fewer.
func (r *Ranking) SettleTimeUnit(runs [][2]float64) chem.Remark {
	times := r.bareTimes()
	inside := map[float64]int{}
	for _, unit := range []float64{Second, Minute} {
		for _, t := range times {
			isNear := func(run [2]float64) bool {
				return t.figure*unit >= run[0]-r.TimeWindow && t.figure*unit <= run[1]+r.TimeWindow
			}
			if slices.ContainsFunc(runs, isNear) {
				inside[unit]++
			}
		}
	}
	unit, other, name := float64(Minute), float64(Second), "minutes"
	if 2*inside[Minute] <= len(times) && inside[Second] > inside[Minute] {
		unit, other, name = Second, Minute, "seconds"
	}
	for _, t := range times {
		t.unit = unit
	}
	say := remark.Warnf
	if inside[unit] > 0 && inside[other] == 0 {
		say = remark.Notef
	}
	return say("time-unit", "the column %q names no unit, and is read as %s, which puts %d of its %d times within the run; a heading such as \"RT [min]\" or \"RT [s]\" settles it",
		syntax.Clip(r.TimeHeading), name, inside[unit], len(times))
}

// A timeSpan is the first and the last second of some spectra.
type timeSpan struct {
	first, last float64
	isKnown     bool
}

func (t *timeSpan) add(s *isopeak.Spectrum) {
	switch {
	case math.IsNaN(s.RT):
	case t.isKnown:
		t.first, t.last = min(t.first, s.RT), max(t.last, s.RT)
	default:
		*t = timeSpan{s.RT, s.RT, true}
	}
}

// isRun reports whether the spectra have times that differ.
func (t timeSpan) isRun() bool { return t.last > t.first }

// RunTimes reads a file through for its first and last second, if it is a run with times.
func (j *Job) RunTimes(file io.Reader) (times [2]float64, isRun bool) {
	f, err := spectrum.Open(stopping{file, j}, j.pickFor(0))
	if err != nil { // the search reports it
		return times, false
	}
	var span timeSpan
	for s, err := range j.spectraOf(f) {
		if err != nil {
			return times, false
		}
		span.add(&s)
	}
	return [2]float64{span.first, span.last}, span.isRun()
}

// windowOf gives the seconds between which a candidate is looked for.
func (r *Ranking) windowOf(c Candidate) [2]float64 {
	if c.Time == nil {
		return [2]float64{math.Inf(-1), math.Inf(1)}
	}
	seconds := c.Time.figure * c.Time.unit
	return [2]float64{seconds - r.TimeWindow, seconds + r.TimeWindow}
}

func (r *Ranking) windows() (windows [][2]float64) {
	for _, c := range r.Candidates {
		windows = append(windows, r.windowOf(c))
	}
	return windows
}
