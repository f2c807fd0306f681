package job

import (
	"io"

	"github.com/isopeak/isopeak"
)

// MatchFile scores a ranking's candidates against what the job picks from a file.
func (j *Job) MatchFile(r *Ranking, file io.Reader) error {
	f, err := j.openSpectra(stopping{file, j}, PolarityOf(r.ions()))
	if err != nil {
		return j.causeOf(err)
	}
	var only isopeak.Spectrum
	spectra, polarities := 0, map[int]bool{}
	run := func(yield func(isopeak.Spectrum, error) bool) {
		for s, err := range j.spectraOf(f) {
			spectra++
			polarities[s.Polarity] = true
			if spectra == 1 && err == nil { // it is held back, as it may be the only one
				only = s
				continue
			}
			if spectra == 2 && !yield(only, nil) || !yield(s, err) {
				return
			}
		}
	}
	fits, err := isopeak.MatchRun(run, r.ions(), j.matchOptions())
	if err != nil {
		return j.causeOf(err)
	}
	r.IsRun = f.IsRun()
	r.Remarks = append(r.Remarks, f.Remarks...)
	r.warnOfLackingSign(polarities)
	if spectra == 1 {
		return j.Match(r, only)
	}
	r.Fits = make([]isopeak.Fit, len(fits))
	for i, fit := range fits {
		r.Fits[i] = fit.Fit
	}
	j.judge(r)
	r.noteOtherTimes(fits)
	return nil
}
