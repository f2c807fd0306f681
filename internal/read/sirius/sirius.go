// Package sirius streams the spectra of a SIRIUS .ms file. A line that starts with > says
// something of a compound, or starts one of its spectra. The other lines are peaks.
package sirius

import (
	"cmp"
	"io"
	"strings"

	"github.com/isopeak/isopeak/internal/read/record"
	"github.com/isopeak/isopeak/internal/read/scan"
	"github.com/isopeak/isopeak/internal/text/fault"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// startsSurvey has the keys that start a spectrum, and says whether that is of level 1.
var startsSurvey = map[string]bool{
	"ms1": true, "ms1peaks": true, "ms1merged": true,
	"ms2": false, "ms2peaks": false, "ms2merged": false, "collision": false, "energy": false,
}

// Scans streams a text in UTF-8.
func Scans(text io.Reader) scan.Stream {
	return scan.FromReader(func(emit func(*scan.Scan) bool) error {
		lines := record.NewLines(text)
		var c compound
		for {
			line, err := lines.Next()
			if err != nil && err != io.EOF {
				return err
			}
			key, value := keyOf(line)
			if err == io.EOF || key == "compound" {
				if !c.emit(emit) || err == io.EOF {
					return nil
				}
				c = compound{before: c.before + len(c.spectra)}
				lines.StartRecord()
			}
			if key != "" {
				c.set(key, value)
			} else if err := c.addPeak(strings.TrimSpace(line), lines.Number); err != nil {
				return err
			}
		}
	})
}

// keyOf splits a line such as ">rt 186s". A line of any other kind has no key.
func keyOf(line string) (key, value string) {
	line, isKeyed := strings.CutPrefix(strings.TrimSpace(line), ">")
	words := strings.Fields(line)
	if !isKeyed || len(words) == 0 {
		return "", ""
	}
	return strings.ToLower(words[0]), strings.Join(words[1:], " ")
}

// A compound is held until its end, as what is said of it may follow its spectra.
type compound struct {
	before     int // the spectra of earlier compounds
	name, time string
	polarity   int
	spectra    []spectrum
}

type spectrum struct {
	isSurvey bool
	points   scan.Points
}

func (c *compound) set(key, value string) {
	if isSurvey, isStart := startsSurvey[key]; isStart {
		if last := len(c.spectra) - 1; last >= 0 && c.spectra[last].points.MZ == nil { // as >ms2 before >collision
			c.spectra = c.spectra[:last]
		}
		c.spectra = append(c.spectra, spectrum{isSurvey: isSurvey})
	}
	switch key {
	case "compound":
		c.name = value
	case "rt", "retention":
		c.time = value
	case "ionization", "ion", "adduct":
		c.polarity = cmp.Or(scan.PolarityOf(value), c.polarity)
	case "charge":
		if strings.Contains(value, "-") { // a plus may be only the writer's default
			c.polarity = -1
		}
	}
}

func (c *compound) addPeak(line string, number int) error {
	switch {
	case line == "", line[0] == '#':
		return nil
	case c.spectra == nil:
		return fault.New("bad-spectrum", "line %d: %q is in no spectrum; put >ms1peaks above the peaks", number, syntax.Clip(line))
	}
	return c.spectra[len(c.spectra)-1].points.AddLine(line, number)
}

func (c *compound) emit(emit func(*scan.Scan) bool) (more bool) {
	for i, one := range c.spectra {
		s := scan.Record(c.before + i + 1)
		s.Title, s.Polarity, s.IsSurvey = c.name, c.polarity, one.isSurvey
		s.SetTimes(c.time, 1)
		s.SetPoints(one.points)
		if !emit(s) {
			return false
		}
	}
	return true
}
