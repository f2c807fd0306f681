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

// How far a peak may lie from an m/z and be the one that is meant, as in isopeak.Find.
const (
	accurateWindow, leastWindow = 25e-6, 0.004 // of the m/z, and in m/z
	unitWindow                  = 0.4
)

// leastOtherSign is the share of a peak's height from which one of the other polarity is
// spoken of. Among a run's many scans, some noise lies at any m/z.
const leastOtherSign = 0.01

// labelReach is how far above an ion, in m/z, a scan should go to show its labelled forms.
const labelReach = 30

// A strongest is the spectrum with the tallest peak at any of some m/z, of those offered
// that have a peak there and cover the most of them.
type strongest struct {
	spectrum   isopeak.Spectrum
	mz, height float64
	covered    int
}

// offer returns the height of the spectrum's own tallest peak there, or 0.
func (b *strongest) offer(s isopeak.Spectrum, places []float64, window func(mz float64) float64) (height float64) {
	own := strongest{spectrum: s}
	for _, place := range places {
		if (*measured.Scan)(&s).Covers(place) {
			own.covered++
		}
		reach := window(place)
		for i, mz := range s.MZ {
			if math.Abs(mz-place) <= reach && s.Intensity[i] > own.height {
				own.mz, own.height = place, s.Intensity[i]
			}
		}
	}
	if own.height > 0 && cmp.Or(cmp.Compare(own.covered, b.covered), cmp.Compare(own.height, b.height)) > 0 {
		*b = own
	}
	return own.height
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
	window := func(mz float64) float64 { return max(leastWindow, rounding, accurateWindow*mz) }
	nominalWindow := func(float64) float64 { return unitWindow }
	if j.PPM > 0 {
		window = func(mz float64) float64 { return max(rounding, j.PPM*1e-6*mz) }
		nominalWindow = window
	}
	var accurate, nominal strongest
	heights := map[int]float64{} // by polarity
	for s, err := range j.spectraOf(f) {
		if err != nil {
			return c, j.causeOf(err)
		}
		if c.spectra++; c.spectra == 1 {
			nominal = strongest{spectrum: s, mz: places[0]}
		}
		nominal.offer(s, places, nominalWindow)
		heights[s.Polarity] = max(heights[s.Polarity], accurate.offer(s, places, window))
	}
	best := accurate
	c.hasPeak = accurate.height > 0
	switch {
	case nominal.height > accurate.height && j.hasUnitMass(nominal.spectrum, nominal.mz):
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
	if other := -c.spectrum.Polarity; other != 0 && heights[other] > leastOtherSign*best.height {
		c.remarks = append(c.remarks, remark.Notef("other-polarity", "the %s spectra have a lower peak there too; name an ion of that sign to use them", spectrum.SignName(other)))
	}
	return c, nil
}

// hasUnitMass reports whether a spectrum shows only nominal masses.
func (j *Job) hasUnitMass(s isopeak.Spectrum, mz float64) bool {
	prepared, err := j.prepare(&s)
	return err == nil && prepared.InstrumentAt(mz, j.known()).IsUnitMass()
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
