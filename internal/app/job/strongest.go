package job

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/chem"
	"github.com/isopeak/isopeak/internal/measured"
	"github.com/isopeak/isopeak/internal/read/spectrum"
	"github.com/isopeak/isopeak/internal/text/remark"
)

// leastOtherSign is the share of a peak's height from which one of the other polarity is
// spoken of. Among a run's many scans, some noise lies at any m/z.
const leastOtherSign = 0.01

// labelReach is how far above an ion, in m/z, a scan should go to show its labelled forms.
const labelReach = 30

// A strongest is the spectrum with the tallest peak at any of some m/z, of those offered
// that have a peak there and cover the most of them.
type strongest struct {
	spectrum isopeak.Spectrum
	mz       float64 // the one of them
	point    measured.Peak
	covered  int
}

// tallestAt finds a spectrum's tallest point within the tolerance of any of some m/z. With none, its height is 0.
func tallestAt(s isopeak.Spectrum, places []float64, tolerance func(mz float64) float64) strongest {
	own := strongest{spectrum: s, mz: places[0]}
	for _, place := range places {
		if (*measured.Scan)(&s).Covers(place) {
			own.covered++
		}
		reach := tolerance(place)
		for i, mz := range s.MZ {
			if math.Abs(mz-place) <= reach && s.Intensity[i] > own.point.Height {
				own.mz, own.point = place, measured.Peak{MZ: mz, Height: s.Intensity[i]}
			}
		}
	}
	return own
}

func (b strongest) beats(other strongest) bool {
	if b.point.Height == 0 || other.point.Height == 0 {
		return b.point.Height > 0
	}
	return cmp.Or(cmp.Compare(b.covered, other.covered), cmp.Compare(b.point.Height, other.point.Height)) > 0
}

// toleranceOf is that of an instrument that is or is not of unit mass, as far as the user leaves that open.
func (j *Job) toleranceOf(unitMassShare, rounding float64) func(mz float64) float64 {
	known := j.known()
	return func(mz float64) float64 {
		in := measured.Instrument{MZ: mz, Width: known.WidthAt(mz), PPM: known.PPM, UnitMassShare: unitMassShare}
		return max(rounding, in.Tolerance())
	}
}

// isPeak reports whether the spectrum's own instrument lets the point stand for the m/z. It
// does not if it is too accurate for that, or if the point is only the foot of another peak.
func (j *Job) isPeak(b strongest, rounding float64) bool {
	prepared, err := j.prepare(&b.spectrum)
	if err != nil {
		return true // so that whoever uses the spectrum reports its fault
	}
	_, isFound := prepared.Meant(b.mz, rounding, j.known())
	return isFound && math.Abs(b.point.MZ-b.mz) <= max(rounding, prepared.InstrumentAt(b.mz, j.known()).Tolerance())
}

// A choice is the one spectrum that stands for several.
type choice struct {
	spectrum       isopeak.Spectrum
	spectra        int
	isRun, hasPeak bool
	remarks        []chem.Remark
}

// ReadStrongest is ReadSpectrum, but of a whole run, or of a time's two polarities, it takes
// the spectrum that is tallest at any of some m/z.
func (j *Job) ReadStrongest(file io.Reader, polarity int, places ...float64) (isopeak.Spectrum, []chem.Remark, error) {
	c, err := j.readTallest(file, polarity, 0, places...)
	return c.spectrum, c.remarks, err
}

// readTallest takes places that may be off by some rounding. If no spectrum has a peak there,
// it returns the one that comes nearest to that, or the first.
func (j *Job) readTallest(file io.Reader, polarity int, rounding float64, places ...float64) (c choice, err error) {
	pick := j.pickFor(polarity)
	pick.Ions = func() []float64 { return places }
	if j.Label != "" {
		pick.LabelReach = labelReach
	}
	f, err := spectrum.Open(stopping{file, j}, pick)
	if err != nil {
		return c, j.causeOf(err)
	}
	// A scan of mere noise says little of its instrument. So the run is searched both ways,
	// and the scan with the most signal decides whether it is of unit mass.
	narrow, wide := j.toleranceOf(0, rounding), j.toleranceOf(1, rounding)
	var accurate, nominal strongest
	heights := map[int]float64{} // by polarity
	for s, err := range j.spectraOf(f) {
		if err != nil {
			return c, j.causeOf(err)
		}
		c.spectra++
		if own := tallestAt(s, places, wide); c.spectra == 1 || own.beats(nominal) {
			nominal = own
		}
		own := tallestAt(s, places, narrow)
		heights[s.Polarity] = max(heights[s.Polarity], own.point.Height)
		if own.beats(accurate) && j.isPeak(own, rounding) {
			accurate = own
		}
	}
	best := accurate
	c.hasPeak = accurate.point.Height > 0
	switch {
	case nominal.beats(accurate) && j.isPeak(nominal, rounding):
		best, c.hasPeak = nominal, true
	case !c.hasPeak:
		best = nominal
	}
	c.spectrum, c.isRun = best.spectrum, f.IsRun() && c.spectra > 1
	c.remarks = f.RemarksOn(c.spectrum.ID)
	if c.isRun {
		c.remarks = slices.DeleteFunc(c.remarks, func(r chem.Remark) bool { return r.Code == spectrum.Picked })
		c.remarks = append(c.remarks, noteTallest(c, best.mz, f.Experiments))
	}
	c.remarks = append(c.remarks, warnOfUncovered(c, places)...)
	if other := -c.spectrum.Polarity; other != 0 && heights[other] > leastOtherSign*best.point.Height {
		c.remarks = append(c.remarks, remark.Notef("other-polarity", "the %s spectra have a lower peak there too; name an ion of that sign to use them", spectrum.SignName(other)))
	}
	return c, nil
}

// warnOfUncovered names the first m/z that the chosen spectrum has not scanned.
func warnOfUncovered(c choice, places []float64) []chem.Remark {
	i := slices.IndexFunc(places, func(mz float64) bool { return !(*measured.Scan)(&c.spectrum).Covers(mz) })
	if i < 0 {
		return nil
	}
	windows := spectrum.WindowsInWords(c.spectrum.Windows)
	if c.isRun {
		return []chem.Remark{remark.Warnf(notScanned, "m/z %.4f lies outside that spectrum's %s; {rt} joins the windows of one time", places[i], windows)}
	}
	return []chem.Remark{remark.Warnf(notScanned, "m/z %.4f lies outside the scanned %s", places[i], windows)}
}

func noteTallest(c choice, mz float64, all spectrum.Experiments) chem.Remark {
	note := remark.Notef(spectrum.Picked, "of %d spectra, m/z %.4f is tallest in %s", c.spectra, mz, c.spectrum.ID)
	if !c.hasPeak {
		note = remark.Warnf("no-peak", "none of the %d spectra has a peak at m/z %.4f; the spectrum is %s", c.spectra, mz, c.spectrum.ID)
	}
	note.Text += all.Describe((*measured.Scan)(&c.spectrum))
	if !math.IsNaN(c.spectrum.RT) {
		note.Text += fmt.Sprintf(", at %.1f s", c.spectrum.RT)
	}
	return note
}
