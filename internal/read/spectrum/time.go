package spectrum

import (
	"cmp"
	"strings"

	"github.com/isopeak/isopeak/internal/text/fault"
	"github.com/isopeak/isopeak/internal/text/number"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// A span is a time, or a range of times, in seconds.
type span struct {
	low, high float64
	isRange   bool
	unit      float64 // the seconds in the unit that it was read in
}

// CheckTime reports a text that is no time and no range of them.
func CheckTime(text string) error {
	_, err := spansOf(text)
	return err
}

// spansOf returns a text's readings: one, or without a unit, in seconds and in minutes.
func spansOf(text string) ([]span, error) {
	from, to, isRange := strings.Cut(text, "..")
	if !isRange {
		to = from
	}
	low, lowUnit, isLow := readTime(from)
	high, highUnit, isHigh := readTime(to)
	spans := []span{{low, high, isRange, 1}, {60 * low, 60 * high, isRange, 60}}
	if unit := cmp.Or(highUnit, lowUnit); unit > 0 {
		spans = []span{{low * cmp.Or(lowUnit, unit), high * unit, isRange, unit}}
	}
	if !isLow || !isHigh || spans[0].low > spans[0].high {
		return nil, fault.New("bad-time", "%q is not a time, such as 90s or 1.5min, or a range such as 1.5..2min", syntax.Clip(text))
	}
	return spans, nil
}

// readTime returns a time's figure, and the seconds in its unit, or 0 for none.
func readTime(text string) (figure, unit float64, ok bool) {
	text = strings.TrimSpace(text)
	digits := strings.TrimRightFunc(text, syntax.IsLetter)
	unit, isUnit := map[string]float64{"": 0, "s": 1, "sec": 1, "m": 60, "min": 60}[strings.ToLower(text[len(digits):])]
	figure, err := number.Float(digits)
	return figure, unit, isUnit && err == nil && figure >= 0
}

// distance is 0 for a time within the span.
func (s span) distance(seconds float64) float64 {
	const rounding = 1e-9 // of a time that was given in the other unit
	return max(0, s.low*(1-rounding)-seconds, seconds-s.high*(1+rounding))
}
