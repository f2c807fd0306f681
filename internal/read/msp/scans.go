package msp

import (
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/isopeak/isopeak/internal/read/scan"
	"github.com/isopeak/isopeak/internal/text/fault"
)

// Scans streams the spectra of a text in UTF-8.
func Scans(text io.Reader) scan.Stream {
	return scan.FromReader(func(emit func(*scan.Scan) bool) error {
		r := NewReader(text)
		for n := 1; ; n++ {
			rec, err := r.Read()
			if err == io.EOF {
				return nil
			}
			if err != nil {
				return err
			}
			s, err := rec.scan(n)
			if err != nil || !emit(s) {
				return err
			}
		}
	})
}

func (r Record) scan(n int) (*scan.Scan, error) {
	s, count := scan.Record(n), -1
	for _, field := range r.Fields {
		switch strings.NewReplacer(" ", "", "_", "").Replace(strings.ToLower(field.Tag)) {
		case "name", "compoundname":
			s.Title = field.Value
		case "ionmode", "ionpol", "ionpolarity":
			s.Polarity = scan.PolarityOf(field.Value)
		case "spectrumtype", "mslevel", "msms":
			s.SetLevel(field.Value)
		case "retentiontime", "rt", "rtinminutes", "retentiontimemins":
			s.SetTimes(withDecimalPoint(field.Value), 60)
		case "rtinseconds":
			s.SetTimes(field.Value, 1)
		case "comment", "comments":
			if time := timeInComment.FindStringSubmatch(field.Value); time != nil && s.TimeUnit == 0 {
				s.SetTimes(time[1], 60)
			}
		case "numpeaks", "num":
			if declared, err := strconv.Atoi(field.Value); err == nil {
				count = declared
			}
		}
	}
	points, err := r.points(count)
	s.SetPoints(points)
	if count >= 0 {
		s.CheckCount(count)
	}
	return s, err
}

// timeInComment is where MassBank of North America has a record's time.
var timeInComment = regexp.MustCompile(`(?i)"retention time=([^"]*)"`)

func withDecimalPoint(text string) string {
	if strings.Contains(text, ".") {
		return text
	}
	return strings.Replace(text, ",", ".", 1)
}

// points reads the peaks in the way that gives their declared count. NIST parts any
// number of pairs by any of its separators. Other programs write one pair a line, with
// further columns or decimal commas.
func (r Record) points(count int) (scan.Points, error) {
	pairs, pairsErr := r.readBy(addPairs)
	if pairsErr == nil && len(pairs.MZ) == count {
		return pairs, nil
	}
	if pairsErr != nil && slices.ContainsFunc(r.Peaks, hasSeveralPairs) {
		return scan.Points{}, pairsErr // by lines, all but the first pair of each would be lost
	}
	lines, err := r.readBy((*scan.Points).AddLine)
	isUnambiguous := pairsErr != nil || slices.Equal(pairs.MZ, lines.MZ)
	switch {
	case err == nil && (len(lines.MZ) == count || isUnambiguous):
		return lines, nil
	case pairsErr != nil:
		return scan.Points{}, pairsErr
	case count < 0:
		return pairs, nil
	}
	return scan.Points{}, fault.New("bad-spectrum", "line %d: the record has %d peaks, but Num Peaks is %d", r.Line, len(pairs.MZ), count)
}

func (r Record) readBy(add func(p *scan.Points, text string, line int) error) (points scan.Points, err error) {
	for _, line := range r.Peaks {
		if err := add(&points, line.Text, line.Line); err != nil {
			return points, err
		}
	}
	return points, nil
}

// secondPair is a pair that is closed by a semicolon or a bracket, and the start of another.
var secondPair = regexp.MustCompile(`^[(\[{]?\s*[\d.]+[\s,:]+[\d.]+\s*[;)\]}][\s;,(\[{]*[\d.]+[\s,:]+\d`)

func hasSeveralPairs(line PeakLine) bool { return secondPair.MatchString(line.Text) }

var annotation = regexp.MustCompile(`"[^"]*"`)

func addPairs(p *scan.Points, text string, line int) error {
	if strings.Contains(text, `"`) {
		text = annotation.ReplaceAllString(text, " ")
	}
	words := strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(" \t,;:()[]{}", r) })
	if len(words)%2 != 0 {
		return fault.New("bad-spectrum", "line %d: the peaks are not pairs of an m/z and an intensity", line)
	}
	for pair := range slices.Chunk(words, 2) {
		if err := p.Add(pair[0], pair[1], line); err != nil {
			return err
		}
	}
	return nil
}
