package job

import (
	"io"
	"iter"
	"slices"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/chem"
	"github.com/isopeak/isopeak/internal/machine/pipeline"
	"github.com/isopeak/isopeak/internal/measured"
	"github.com/isopeak/isopeak/internal/read/scan"
	"github.com/isopeak/isopeak/internal/read/spectrum"
)

// asTold gives a spectrum the kind of points that the user has named.
func (j *Job) asTold(s isopeak.Spectrum) isopeak.Spectrum {
	if j.Points != "" {
		s.IsProfile, s.IsCentroided = j.Points == "profile", j.Points == "centroid"
	}
	return s
}

// PolarityOf is the sign that all the ions have, or 0.
func PolarityOf(ions []*isopeak.Molecule) int {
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

func (j *Job) pickFor(polarity int) spectrum.Pick {
	return spectrum.Pick{Scan: j.Pick.Scan, Time: j.Pick.RT, Polarity: polarity, MaxPoints: j.Pick.MaxPoints, Threads: pipeline.Threads(j.Query.Threads)}
}

// notScanned is the code of the warning on an ion that no spectrum covers.
const notScanned = "not-scanned"

// A coverage is the m/z that any of some spectra has scanned.
type coverage struct {
	windows   [][2]float64
	isUnknown bool // for one of them
}

func (c *coverage) add(s *isopeak.Spectrum) {
	c.isUnknown = c.isUnknown || len(s.Windows) == 0
	c.windows = scan.Union(append(c.windows, s.Windows...))
}

func (c *coverage) covers(mz float64) bool {
	return c.isUnknown || (&measured.Scan{Windows: c.windows}).Covers(mz)
}

// spectraOf yields what the job picks from a file.
func (j *Job) spectraOf(f *spectrum.File) iter.Seq2[isopeak.Spectrum, error] {
	return func(yield func(isopeak.Spectrum, error) bool) {
		for s, err := range f.Spectra() {
			if !yield(j.asTold(isopeak.Spectrum(s)), err) {
				return
			}
		}
	}
}

// ReadResolutions reads a table of m/z and resolving power.
func ReadResolutions(file io.Reader) (*isopeak.ResolutionTable, error) {
	mz, resolution, err := spectrum.ReadResolutions(file)
	if err != nil {
		return nil, err
	}
	return isopeak.NewResolutionTable(mz, resolution)
}

// ReadSpectrum reads the one spectrum that the job picks, for ions of a sign or for any.
func (j *Job) ReadSpectrum(file io.Reader, polarity int) (isopeak.Spectrum, []chem.Remark, error) {
	f, err := spectrum.Open(stopping{file, j}, j.pickFor(polarity))
	if err != nil {
		return isopeak.Spectrum{}, nil, err
	}
	s, err := f.One()
	return j.asTold(isopeak.Spectrum(s)), f.Remarks, j.causeOf(err)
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
