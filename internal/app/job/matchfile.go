package job

import (
	"fmt"
	"io"
	"slices"
	"sync"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/chem"
	"github.com/isopeak/isopeak/internal/infer/verdict"
	"github.com/isopeak/isopeak/internal/measured"
	"github.com/isopeak/isopeak/internal/read/spectrum"
	"github.com/isopeak/isopeak/internal/text/number"
	"github.com/isopeak/isopeak/internal/text/remark"
)

// MatchFile scores a ranking's candidates against what the job picks from a file.
func (j *Job) MatchFile(r *Ranking, file io.Reader) error {
	pick := j.pickFor(PolarityOf(r.ions()))
	pick.Ions, pick.AreIonsApart = sync.OnceValue(func() []float64 { return tallestPeaks(r.ions()) }), true
	f, err := spectrum.Open(stopping{file, j}, pick)
	if err != nil {
		return j.causeOf(err)
	}
	var only isopeak.Spectrum
	var scanned coverage
	var span timeSpan
	spectra, polarities := 0, map[int]bool{}
	run := func(yield func(isopeak.Spectrum, error) bool) {
		for s, err := range j.spectraOf(f) {
			spectra++
			polarities[s.Polarity] = true
			scanned.add(&s)
			span.add(&s)
			if spectra == 1 && err == nil { // it is held back, as it may be the only one
				only = s
				continue
			}
			if spectra == 2 && !yield(only, nil) || !yield(s, err) {
				return
			}
		}
	}
	fits, err := isopeak.MatchRunWithin(run, r.ions(), r.windows(), j.matchOptions())
	if err != nil {
		return j.causeOf(err)
	}
	r.IsRun = f.IsRun()
	r.Remarks = append(r.Remarks, remarksOnUsed(f, fits)...)
	r.warnOfLackingSign(polarities)
	if spectra == 1 {
		if err := j.Match(r, only); err != nil {
			return err
		}
	} else {
		if err := j.judgeRun(r, fits); err != nil {
			return err
		}
		r.noteExperiments(f.Experiments)
	}
	r.warnOfUnscanned(scanned)
	r.remarkOnTimes(span)
	return nil
}

// tallestPeaks gives an m/z for each ion.
func tallestPeaks(ions []*isopeak.Molecule) []float64 {
	places := make([]float64, len(ions))
	for i, ion := range ions {
		var err error
		if places[i], err = isopeak.MostAbundant(ion); err != nil { // it is too large to search
			places[i] = ion.Monoisotopic()
		}
	}
	return places
}

// remarksOnUsed names only the spectra that show an ion, or all that were searched if none does.
func remarksOnUsed(f *spectrum.File, fits []isopeak.RunFit) []chem.Remark {
	var used []string
	for _, fit := range fits {
		if fit.Measured != nil && !slices.Contains(used, fit.Measured.ID) {
			used = append(used, fit.Measured.ID)
		}
	}
	if used == nil {
		return f.Remarks
	}
	return f.RemarksOn(used...)
}

// noteExperiments says which of a run's experiments shows each ion.
func (r *Ranking) noteExperiments(all spectrum.Experiments) {
	var notes []chem.Remark
	for _, f := range r.Fits {
		if !r.IsRun || f.Measured == nil || f.Score < verdict.PossibleScore {
			continue
		}
		if traits := all.Describe((*measured.Scan)(f.Measured)); traits != "" {
			notes = append(notes, remark.Notef("experiment-used", "%s is shown in %s%s", r.Candidates[f.Candidate].suspectName(), f.Measured.ID, traits))
		}
	}
	r.remarkOnIons(notes, "%s more ions are each shown in one of the run's experiments")
}

// warnOfUnscanned tells an ion that was not measured from one that is absent.
func (r *Ranking) warnOfUnscanned(scanned coverage) {
	var outside []isopeak.Fit
	for _, f := range r.Fits {
		if f.Verdict == verdict.NotMeasured && !scanned.covers(f.MZ) {
			r.note(f, "not scanned")
			outside = append(outside, f)
		}
	}
	if outside == nil {
		return
	}
	subject := number.Grouped(len(outside)) + " ions lie"
	if f := outside[0]; len(outside) == 1 {
		subject = fmt.Sprintf("%s, at m/z %.4f, lies", r.Candidates[f.Candidate].suspectName(), f.MZ)
	}
	r.Remarks = append(r.Remarks, remark.Warnf(notScanned, "%s outside the scanned %s, and so went unmeasured", subject, spectrum.WindowsInWords(scanned.windows)))
}

// remarkOnTimes says where a list's times could not be used.
func (r *Ranking) remarkOnTimes(span timeSpan) {
	if r.TimeHeading == "" {
		return
	}
	if !span.isRun() {
		r.Remarks = append(r.Remarks, remark.Warnf("times-not-used", "this is no run with times, so the list's times are not used"))
		return
	}
	outside := 0
	for _, f := range r.Fits {
		if window := r.windowOf(r.Candidates[f.Candidate]); window[1] < span.first || window[0] > span.last {
			r.note(f, "time outside the run")
			outside++
		}
	}
	if outside > 0 {
		r.Remarks = append(r.Remarks, remark.Warnf("time-outside-run", "the run lasts from %.2f to %.2f min, which leaves out the listed time of %s of %s ions",
			span.first/Minute, span.last/Minute, number.Grouped(outside), number.Grouped(len(r.Fits))))
	}
}
