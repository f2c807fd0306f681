package mzml

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/isopeak/isopeak/internal/text/fault"
	"github.com/isopeak/isopeak/internal/text/number"
	"github.com/isopeak/isopeak/internal/text/remark"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// A Pick names a spectrum by its scan or its time. With neither, the file must hold one.
type Pick struct {
	Scan string // its id, or the scan number in that
	Time string // such as 90s or 1.5min: the nearest of level 1

	MaxPoints int // a longer spectrum is refused; 50 million by default
}

// The errors that another Pick would avoid.
var (
	ErrSeveral = errors.New("the file holds several spectra")
	ErrNoTimes = errors.New("no spectrum of MS level 1 has a time")
)

// ParseTime returns a time's figure, and the seconds in its unit, or 0 for none.
func ParseTime(text string) (figure, unit float64, err error) {
	digits := strings.TrimRightFunc(text, syntax.IsLetter)
	unit, known := map[string]float64{"": 0, "s": 1, "sec": 1, "m": 60, "min": 60}[strings.ToLower(text[len(digits):])]
	if figure, err = number.Float(digits); err != nil || !known || figure < 0 {
		return 0, 0, fmt.Errorf("%q is not a time, such as 90s or 1.5min", syntax.Clip(text))
	}
	return figure, unit, nil
}

// A picker keeps the spectra that may turn out to be wanted.
type picker struct {
	Pick
	figure, unit float64
	count        int
	first, last  *element
	named        *element
	nearest      [2]*element // to the figure as seconds, and as minutes
	early, late  float64
}

var units = [2]float64{1, 60}

func newPicker(pick Pick) (p *picker, err error) {
	p = &picker{Pick: pick, early: math.Inf(1), late: math.Inf(-1)}
	if pick.Time != "" {
		p.figure, p.unit, err = ParseTime(pick.Time)
	}
	return p, err
}

// see reports whether the search is over.
func (p *picker) see(e *element) bool {
	if p.count, p.last = p.count+1, e; p.first == nil {
		p.first = e
	}
	if p.Scan != "" {
		for field := range strings.FieldsSeq(e.ID) {
			key, value, _ := strings.Cut(field, "=")
			if field == p.Scan || value == p.Scan && (key == "scan" || key == "scanId" || field == e.ID) {
				p.named = e
			}
		}
		if e.ID == p.Scan {
			p.named = e
		}
	}
	if e.unit > 0 && e.isSurvey() {
		p.early, p.late = min(p.early, e.seconds), max(p.late, e.seconds)
		for i, old := range p.nearest {
			if want := p.figure * units[i]; old == nil || math.Abs(e.seconds-want) < math.Abs(old.seconds-want) {
				p.nearest[i] = e
			}
		}
	}
	return p.named != nil
}

func (p *picker) result() (e *element, remarks []remark.Remark, err error) {
	if p.count == 0 {
		return nil, nil, errors.New("the file holds no spectrum")
	}
	content := fmt.Sprintf("the file holds %d spectra, from %q to %q", p.count, syntax.Clip(p.first.ID), syntax.Clip(p.last.ID))
	switch {
	case p.named != nil && !p.named.isSurvey():
		return p.named, []remark.Remark{remark.Warnf("%s is not of MS level 1, so it may lack isotope peaks", syntax.Clip(p.named.ID))}, nil
	case p.named != nil:
		return p.named, nil, nil
	case p.Scan != "":
		return nil, nil, fmt.Errorf("there is no scan %q; %s", syntax.Clip(p.Scan), content)
	case p.Time != "":
		return p.byTime()
	case p.count > 1:
		return nil, nil, fault.Errorf(ErrSeveral, "%s", content)
	}
	return p.first, nil, nil
}

// byTime reads a bare figure in the unit that puts it within the run, or in the
// file's own if both do.
func (p *picker) byTime() (*element, []remark.Remark, error) {
	if p.nearest[0] == nil {
		return nil, nil, ErrNoTimes
	}
	var e *element
	for _, slack := range []float64{0, 15} { // seconds
		best := -1
		for i, unit := range units {
			if want := p.figure * unit; (p.unit == 0 || p.unit == unit) && want >= p.early-slack && want <= p.late+slack && (best < 0 || p.nearest[i].unit == unit) {
				best = i
			}
		}
		if best >= 0 {
			e = p.nearest[best]
			return e, []remark.Remark{remark.Notef("the spectrum is %s, at %.1f s (%.2f min)", syntax.Clip(e.ID), e.seconds, e.seconds/60)}, nil
		}
	}
	return nil, nil, fmt.Errorf("the time %s is outside the run, which lasts from %.1f s to %.1f s (%.2f to %.2f min)", p.Time, p.early, p.late, p.early/60, p.late/60)
}
