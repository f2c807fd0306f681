package job

import (
	"io"
	"math"
	"slices"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/chem"
	"github.com/isopeak/isopeak/internal/read/spectrum"
	"github.com/isopeak/isopeak/internal/text/remark"
)

// asTold gives a spectrum the kind of points that the user has named.
func (j *Job) asTold(s isopeak.Spectrum) isopeak.Spectrum {
	if j.Points != "" {
		s.IsProfile, s.IsCentroided = j.Points == "profile", j.Points == "centroid"
	}
	return s
}

// polarityOf is the sign that all the ions have, or 0.
func polarityOf(ions []*isopeak.Molecule) int {
	has := func(sign int) bool {
		return slices.ContainsFunc(ions, func(ion *isopeak.Molecule) bool { return ion.Charge()*sign > 0 })
	}
	switch {
	case has(1) == has(-1):
		return 0
	case has(1):
		return 1
	}
	return -1
}

func (j *Job) openSpectra(file io.Reader, polarity int) (*spectrum.File, error) {
	return spectrum.Open(file, spectrum.Pick{Scan: j.Pick.Scan, Time: j.Pick.RT, Polarity: polarity, MaxPoints: j.Pick.MaxPoints})
}

// ReadSpectrum reads the one spectrum that the job picks, for ions of a sign or for any.
func (j *Job) ReadSpectrum(file io.Reader, polarity int) (isopeak.Spectrum, []chem.Remark, error) {
	f, err := j.openSpectra(stopping{file, j}, polarity)
	if err != nil {
		return isopeak.Spectrum{}, nil, err
	}
	s, err := f.One()
	return j.asTold(s), f.Remarks, j.causeOf(err)
}

// A stopping reader ends with its job, so that a long file is not read in vain.
type stopping struct {
	io.Reader
	job *Job
}

func (s stopping) Read(p []byte) (int, error) {
	if err := s.job.Stopped(); err != nil {
		return 0, err
	}
	return s.Reader.Read(p)
}

// causeOf is err, unless the job has been stopped: a reader takes that for a damaged file.
func (j *Job) causeOf(err error) error {
	if cause := j.Stopped(); err != nil && cause != nil {
		return cause
	}
	return err
}

// ReadStrongest is ReadSpectrum, but of a whole run it takes the spectrum that is tallest at any of some m/z.
func (j *Job) ReadStrongest(file io.Reader, polarity int, places ...float64) (strongest isopeak.Spectrum, remarks []chem.Remark, err error) {
	const (
		accurate, unitMass = 25e-6, 0.4 // of the m/z, and in m/z
		beside             = 1e-3       // what a peak counts for that is near only at unit mass
	)
	if j.Pick.Scan != "" || j.Pick.RT != "" {
		return j.ReadSpectrum(file, polarity)
	}
	f, err := j.openSpectra(stopping{file, j}, polarity)
	if err != nil {
		return strongest, nil, j.causeOf(err)
	}
	spectra, tallest, mz := 0, math.Inf(-1), 0.0
	for s, err := range f.Spectra() {
		if err != nil {
			return strongest, nil, j.causeOf(err)
		}
		height, at := 0.0, places[0]
		for _, place := range places {
			for i, x := range s.MZ {
				distance, counted := math.Abs(x-place), s.Intensity[i]
				if distance >= accurate*place {
					counted *= beside
				}
				if distance < unitMass && counted > height {
					height, at = counted, place
				}
			}
		}
		if spectra++; height > tallest || spectra == 1 {
			strongest, tallest, mz = s, height, at
		}
	}
	if spectra > 1 {
		note := remark.Notef("of %d spectra, m/z %.4f is tallest in %s", spectra, mz, strongest.ID)
		if !math.IsNaN(strongest.RT) {
			note = remark.Notef("%s, at %.1f s", note.Text, strongest.RT)
		}
		return j.asTold(strongest), []chem.Remark{remark.About(spectrum.ErrPicked, note)}, nil
	}
	return j.asTold(strongest), f.Remarks, nil
}
