package job

import (
	"cmp"
	"io"
	"iter"
	"math"
	"slices"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/chem"
	"github.com/isopeak/isopeak/internal/app/options"
	"github.com/isopeak/isopeak/internal/infer/deconvolve"
	"github.com/isopeak/isopeak/internal/read/spectrum"
	"github.com/isopeak/isopeak/internal/text/number"
	"github.com/isopeak/isopeak/internal/text/remark"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// A Deconvolution is the neutral masses in a spectrum or a run, most intense first.
type Deconvolution struct {
	Masses   []isopeak.NeutralMass
	Spectrum *isopeak.Spectrum // nil for a run
	Polarity int               // 1 or -1, as the masses were computed
	Remarks  []chem.Remark
}

// IsRun reports whether several spectra were followed through time.
func (d *Deconvolution) IsRun() bool { return d.Spectrum == nil }

func (j *Job) deconvolveOptions(polarity int) isopeak.DeconvolveOptions {
	var charges []int
	for _, ion := range j.Ions {
		charges = append(charges, ion.Charge)
	}
	return isopeak.DeconvolveOptions{MatchOptions: j.matchOptions(), Polarity: polarity, Charges: charges,
		Averagine: j.Averagine, MinScore: j.MinScore, Top: j.Query.Top, Threads: j.Query.Threads}
}

// CheckDeconvolution reports a fault in the options, before a long file is read.
func (j *Job) CheckDeconvolution() error {
	noSpectra := func(func(isopeak.Spectrum, error) bool) {}
	if _, err := isopeak.DeconvolveRun(noSpectra, j.deconvolveOptions(j.Polarity)); err != nil {
		return cmp.Or(j.Stopped(), options.Usagef("%w", err))
	}
	return nil
}

// askedPolarity is the user's, or 0. Charges without a minus suit either.
func (j *Job) askedPolarity() int {
	if len(j.Ions) > 0 && j.Ions[0].Charge < 0 {
		return -1
	}
	return j.Polarity
}

func (j *Job) minScore() float64 {
	if j.MinScore == nil {
		return deconvolve.DefaultMinScore
	}
	return *j.MinScore
}

// Deconvolve finds the masses in one spectrum.
func (j *Job) Deconvolve(s isopeak.Spectrum) (*Deconvolution, error) {
	if err := j.CheckDeconvolution(); err != nil {
		return nil, err
	}
	d := new(Deconvolution)
	if s.Polarity*j.askedPolarity() < 0 { // for a file, the reader says so
		d.Remarks = append(d.Remarks, spectrum.OtherSign(cmp.Or(syntax.Clip(s.ID), "the spectrum"), s.Polarity))
	}
	return d, j.deconvolveOne(d, j.asTold(s))
}

// DeconvolveFile finds the masses in what the job picks from a file.
func (j *Job) DeconvolveFile(file io.Reader) (*Deconvolution, error) {
	if err := j.CheckDeconvolution(); err != nil {
		return nil, err
	}
	f, err := spectrum.Open(stopping{file, j}, j.pickFor(j.askedPolarity()))
	if err != nil {
		return nil, j.causeOf(err)
	}
	next, stopReading := iter.Pull2(j.spectraOf(f))
	defer stopReading()

	// Two spectra tell a run. A time gives only a few, which are all read.
	var held []isopeak.Spectrum
	for len(held) < 2 || j.Pick.RT != "" {
		s, err, more := next()
		if err != nil {
			return nil, j.causeOf(err)
		}
		if !more {
			break
		}
		held = append(held, s)
	}
	d := new(Deconvolution)
	if len(held) > 1 && f.IsRun() {
		err = j.deconvolveRun(d, &runSource{held: held, next: next})
		isOnMatching := func(r chem.Remark) bool { return r.Code == spectrum.Picked }
		d.Remarks = append(slices.DeleteFunc(f.Remarks, isOnMatching), d.Remarks...)
	} else {
		s, remarks := chooseSpectrum(held)
		d.Remarks = append(f.RemarksOn(s.ID), remarks...)
		err = j.deconvolveOne(d, s)
	}
	return d, j.causeOf(err)
}

// chooseSpectrum takes one of those that a time gives: the nearest that is not negative, if there is one.
func chooseSpectrum(spectra []isopeak.Spectrum) (chosen isopeak.Spectrum, remarks []chem.Remark) {
	chosen = spectra[max(0, slices.IndexFunc(spectra, func(s isopeak.Spectrum) bool { return s.Polarity >= 0 }))]
	if slices.ContainsFunc(spectra, func(s isopeak.Spectrum) bool { return s.Polarity*chosen.Polarity < 0 }) {
		remarks = append(remarks, onlyPositive)
	}
	isOtherExperiment := func(s isopeak.Spectrum) bool { return s.Polarity == chosen.Polarity && s.ID != chosen.ID }
	if i := slices.IndexFunc(spectra, isOtherExperiment); i >= 0 {
		remarks = append(remarks, remark.Warnf("other-experiments", "the run has other experiments at that time, such as %s, and they may show other masses; pick one with {scan}", syntax.Clip(spectra[i].ID)))
	}
	return chosen, remarks
}

func (j *Job) deconvolveOne(d *Deconvolution, s isopeak.Spectrum) (err error) {
	d.Spectrum = &s
	j.settlePolarity(d, s.Polarity)
	o := j.deconvolveOptions(d.Polarity)
	if d.Masses, err = isopeak.Deconvolve(s, o); err != nil {
		return err
	}
	var refused []isopeak.NeutralMass
	if len(d.Masses) == 0 {
		o.MinScore, o.Top = new(math.Inf(-1)), 0
		refused, err = isopeak.Deconvolve(s, o)
	}
	j.remarkOnMasses(d, refused)
	return err
}

func (j *Job) settlePolarity(d *Deconvolution, own int) {
	if d.Polarity = cmp.Or(j.askedPolarity(), own); d.Polarity == 0 {
		d.Polarity = 1
		d.Remarks = append(d.Remarks, assumedPositive)
	}
}

// A runSource gives a run's spectra, one polarity at a time.
type runSource struct {
	held []isopeak.Spectrum // which come before next's
	next func() (isopeak.Spectrum, error, bool)

	used        int  // by the latest pass
	hasNegative bool // among all that were read
}

// pass yields the spectra of a polarity. If endsAtPositive, it stops before the first positive one, and holds that.
func (r *runSource) pass(polarity int, endsAtPositive bool) iter.Seq2[isopeak.Spectrum, error] {
	r.used = 0
	return func(yield func(isopeak.Spectrum, error) bool) {
		for {
			if len(r.held) == 0 {
				s, err, more := r.next()
				if err != nil {
					yield(s, err)
				}
				if err != nil || !more {
					return
				}
				r.held = append(r.held, s)
			}
			s := r.held[0]
			if endsAtPositive && s.Polarity > 0 {
				return
			}
			r.held, r.hasNegative = r.held[1:], r.hasNegative || s.Polarity < 0
			if s.Polarity*polarity < 0 {
				continue
			}
			if r.used++; !yield(s, nil) {
				return
			}
		}
	}
}

// deconvolveRun gives the rows of one polarity, as no column tells the two apart. Unless the user chose, that
// is positive wherever the run has it. A stream is read once, so a run that starts negative is taken as such
// until a positive spectrum comes.
func (j *Job) deconvolveRun(d *Deconvolution, source *runSource) (err error) {
	isOpen := j.askedPolarity() == 0
	j.settlePolarity(d, source.held[0].Polarity)

	// With a strict limit, the rows below it are kept until the end, to explain an empty result.
	o := j.deconvolveOptions(d.Polarity)
	o.MinScore, o.Top = new(min(j.minScore(), deconvolve.DefaultMinScore)), 0
	all, err := isopeak.DeconvolveRun(source.pass(d.Polarity, isOpen && d.Polarity < 0), o)
	if err == nil && len(source.held) > 0 {
		d.Polarity, o.Polarity = 1, 1
		all, err = isopeak.DeconvolveRun(source.pass(1, false), o)
	}
	if err != nil {
		return err
	}
	for _, m := range all {
		if m.Score >= j.minScore() && (j.Query.Top == 0 || len(d.Masses) < j.Query.Top) {
			d.Masses = append(d.Masses, m)
		}
	}
	d.Remarks = append(d.Remarks, remark.Notef(spectrum.Picked, "%s spectra are searched, and each row is one mass and elution peak; {rt} or {scan} picks one spectrum", number.Grouped(source.used)))
	if d.Polarity > 0 && source.hasNegative {
		d.Remarks = append(d.Remarks, onlyPositive)
	}
	j.remarkOnMasses(d, all)
	return nil
}
