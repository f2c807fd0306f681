// Package scan is what the formats of spectra have in common. Each format's reader
// yields scans, and package spectrum picks among them.
package scan

import (
	"fmt"
	"iter"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/isopeak/isopeak/internal/text/number"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// A Scan is one spectrum of a file. Its points are decoded only if it is picked.
type Scan struct {
	ID    string // fields such as "function=1 scan=12", as mzML has them
	Title string

	Seconds  float64
	Until    float64 // in seconds, the last time of a spectrum that was merged from several; or else 0
	TimeUnit float64 // the seconds in the file's unit; 0 if the scan has no time

	IsSurvey bool // it is a mass spectrum of level 1, or the file does not say
	Polarity int  // 1, -1, or 0 if the file does not say

	IsProfile, IsCentroided bool

	// How it was scanned, as far as the file says. Package measured has their meaning.
	Windows             [][2]float64
	MassAnalyzer        string
	CompensationVoltage float64

	// HasMobility is set if the ions were also parted by mobility. The scan is then a
	// slice of a frame, or a whole frame in which each m/z comes many times.
	HasMobility bool

	Length int // the points that the file declares
	Packed int // the bytes that hold them, if Decode has yet to unpack those
	Decode func() (mz, intensity []float64, err error)

	Doubt string // why the points may not be all, in words that follow the scan's name; or ""
}

// A Stream is a file's scans. An error is its last element.
type Stream = iter.Seq2[*Scan, error]

// FromReader makes a stream of a function that passes on scans until it is told to stop.
func FromReader(read func(emit func(*Scan) bool) error) Stream {
	return func(yield func(*Scan, error) bool) {
		if err := read(func(s *Scan) bool { return yield(s, nil) }); err != nil {
			yield(nil, err)
		}
	}
}

// Record returns the scan for the nth record of a library, counted from 1.
func Record(n int) *Scan {
	s := &Scan{ID: "record=" + strconv.Itoa(n), IsSurvey: true}
	s.SetPoints(Points{})
	return s
}

// Field returns a key's value in the scan's id, or "".
func (s *Scan) Field(key string) string {
	for field := range strings.FieldsSeq(s.ID) {
		if name, value, _ := strings.Cut(field, "="); name == key {
			return value
		}
	}
	return ""
}

// Name is how a message calls the scan.
func (s *Scan) Name() string {
	if s.Title == "" {
		return syntax.Clip(s.ID)
	}
	return fmt.Sprintf("%s (%s)", syntax.Clip(s.ID), syntax.Clip(s.Title))
}

// SetTime reads a time in a unit of so many seconds. One that is no number is left unset.
func (s *Scan) SetTime(text string, unit float64) {
	if time, err := number.Float(text); err == nil && time >= 0 {
		s.Seconds, s.TimeUnit = time*unit, unit
	}
}

// times are one or more figures, and perhaps their unit.
var (
	timeFigure = regexp.MustCompile(`(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?`)
	times      = regexp.MustCompile(`(?i)^([\d.][\d\s.,;e+-]*?)\s*\(?(s|secs?|seconds?|m|mins?|minutes?)?\)?$`)
)

// SetTimes reads a library's time, which may be a list or a range, such as "180-186,190".
// The unit holds unless the text ends with its own.
func (s *Scan) SetTimes(text string, unit float64) {
	parts := times.FindStringSubmatch(strings.TrimSpace(text))
	if parts == nil {
		return
	}
	if own := strings.ToLower(parts[2]); own != "" {
		unit = map[byte]float64{'s': 1, 'm': 60}[own[0]]
	}
	var all []float64
	for _, figure := range timeFigure.FindAllString(parts[1], -1) {
		if time, err := number.Float(figure); err == nil {
			all = append(all, time*unit)
		}
	}
	if len(all) == 2 && all[1] < all[0] && !strings.Contains(text, ".") { // "186,5" has a decimal comma
		s.SetTime(withPoint(parts[1]), unit)
	} else if len(all) > 0 {
		s.Seconds, s.Until, s.TimeUnit = slices.Min(all), slices.Max(all), unit
	}
}

// CheckCount doubts a scan whose points are not as many as its record declares.
func (s *Scan) CheckCount(declared int) {
	if s.Length < declared {
		s.Doubt = fmt.Sprintf("has only %d of its %d peaks, so the file may be cut short", s.Length, declared)
	} else if s.Length > declared {
		s.Doubt = fmt.Sprintf("has %d peaks but declares %d, so it may hold another record's", s.Length, declared)
	}
}

// SetNumber adds the instrument's number to a record's id, if the text is one.
func (s *Scan) SetNumber(text string) {
	if text != "" && strings.Trim(text, "0123456789") == "" {
		s.ID += " scan=" + text
	}
}

// SetLevel reads the words that libraries have for an MS level, such as 2, MS2 or MS/MS.
// Any other, such as Centroid, says nothing.
func (s *Scan) SetLevel(text string) {
	level := strings.TrimPrefix(strings.ToUpper(text), "MS")
	if n, err := strconv.Atoi(level); err == nil && n > 1 || level == "N" || level == "/MS" {
		s.IsSurvey = false
	}
}

// SetPoints gives a scan points that are read already.
func (s *Scan) SetPoints(p Points) {
	s.Length = len(p.MZ)
	s.Decode = func() ([]float64, []float64, error) { return p.MZ, p.Intensity, nil }
}

// PolarityOf reads the words that libraries have for an ion mode, such as P or ESI-.
func PolarityOf(mode string) int {
	mode = strings.ToLower(strings.TrimSpace(mode))
	switch {
	case mode == "p", strings.HasPrefix(mode, "pos"), strings.HasSuffix(mode, "+"):
		return 1
	case mode == "n", strings.HasPrefix(mode, "neg"), len(mode) > 1 && strings.HasSuffix(mode, "-"):
		return -1
	}
	return 0
}
