package job

import (
	"math"
	"slices"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/chem"
	"github.com/isopeak/isopeak/internal/app/options"
	"github.com/isopeak/isopeak/internal/measured"
	"github.com/isopeak/isopeak/internal/text/remark"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// A Candidate is one ion of a molecule.
type Candidate struct {
	Text          string
	Molecule, Ion *isopeak.Molecule
	Values        []float64 // of the ranking's Letters, if it is a member of a series

	Prefix string      // such as peptide:, where a list implies it before Text
	Name   string      // of its row, if it is from a list
	Kept   []string    // that row's cells under the ranking's Kept
	Time   *ListedTime // near which it is looked for, or nil

	Notes []string // what a list's or a run's search says of this ion, in a few words each
	Area  float64  // of its elution peak in a run, or NaN

	otherTimes []float64 // the seconds at which it also elutes
	seen       []string  // the ions of its molecule, once they are pooled
}

// A Ranking is candidates, and their fits, best first.
type Ranking struct {
	Candidates []Candidate
	Fits       []isopeak.Fit // each has what was Measured, if it was found
	IsRun      bool          // a file of several spectra was searched whole
	Remarks    []chem.Remark
	Letters    []string // of the job's series

	IsList bool     // the candidates are a list's suspects, of which any number may be present
	Kept   []string // the headings of the list's columns that are copied

	TimeHeading string  // of the list's column of times, if that is used
	TimeWindow  float64 // how many seconds from its time a candidate is looked for

	File string // that was searched, as the user named it
}

// For returns a copy of a ranking that has no fits yet, for the search of one file.
func (r *Ranking) For(file string) *Ranking {
	fresh := *r
	fresh.File, fresh.Candidates, fresh.Remarks = file, slices.Clone(r.Candidates), slices.Clone(r.Remarks)
	return &fresh
}

// Best returns the first fit, and its candidate.
func (r *Ranking) Best() (Candidate, isopeak.Fit) {
	return r.Candidates[r.Fits[0].Candidate], r.Fits[0]
}

func (r *Ranking) ions() []*isopeak.Molecule {
	ions := make([]*isopeak.Molecule, len(r.Candidates))
	for i, c := range r.Candidates {
		ions[i] = c.Ion
	}
	return ions
}

// Candidates starts a ranking with the job's ions of each molecule. An ion that a
// molecule cannot form is left out, with a warning, unless that leaves none.
func (j *Job) Candidates(texts []string) (*Ranking, error) {
	members, remarks, err := j.Members(texts)
	if err != nil {
		return nil, err
	}
	r := &Ranking{Remarks: remarks, Letters: j.Series.Names()}
	var refusal error
	for _, member := range members {
		text := member.Text
		m, err := j.Table.Parse(text)
		if err != nil {
			return nil, j.AdviseSeries(text, err)
		}
		wanted := slices.DeleteFunc(slices.Clone(j.Ions), func(ion options.Ion) bool {
			_, err := ionOf(m, ion)
			if err != nil {
				refusal = err
				r.Remarks = append(r.Remarks, remark.Warnf("candidate-left-out", "%s is left out: %s", syntax.Clip(text), reasonOf(err)))
			}
			return err != nil
		})
		if len(wanted) == 0 && len(j.Ions) > 0 {
			continue
		}
		subject, err := ionsOf(m, wanted)
		if err != nil {
			return nil, err
		}
		j.noteIdleAbundances(&subject)
		j.noteResolution(&subject)
		for _, ion := range subject.Ions {
			r.Candidates = append(r.Candidates, Candidate{Text: text, Molecule: m, Ion: ion, Values: member.Values, Area: math.NaN()})
		}
		r.Remarks = append(r.Remarks, subject.Remarks...)
	}
	if len(r.Candidates) == 0 && refusal != nil {
		return nil, refusal
	}
	return r, nil
}

func (j *Job) matchOptions() isopeak.MatchOptions {
	return isopeak.MatchOptions{PPM: j.PPM, Instrument: j.Instrument, Context: j.Query.Context, Threads: j.Query.Threads}
}

// known is what the user says of the instrument.
func (j *Job) known() measured.Known {
	known := measured.Known{PPM: j.PPM}
	if j.Instrument.IsSet() {
		known.Width = j.Instrument.FWHM
	}
	return known
}

func (j *Job) prepare(s *isopeak.Spectrum) (*measured.Spectrum, error) {
	return measured.Prepare(j.Query.Context, (*measured.Scan)(s))
}

// Match scores a ranking's candidates against one spectrum.
func (j *Job) Match(r *Ranking, s isopeak.Spectrum) (err error) {
	s = j.asTold(s)
	if r.IsList {
		return j.screen(r, s)
	}
	if r.Fits, err = isopeak.Match(s, r.ions(), j.matchOptions()); err != nil {
		return err
	}
	for i := range r.Fits {
		r.Fits[i].Measured = &s
	}
	return j.judge(r)
}

// judge adds the remarks on a ranking's fits, which it pools if the job asks for that.
func (j *Job) judge(r *Ranking) error {
	if j.ByMolecule {
		if err := r.pool(); err != nil {
			return err
		}
	}
	judged := *r
	if r.IsList {
		judged.Fits = r.Fits[:min(1, len(r.Fits))] // suspects are no rivals
	}
	r.Remarks = append(r.Remarks, j.remarksOnBest(&judged)...)
	r.warnOfDoubtfulHits()
	return nil
}

func reasonOf(err error) string {
	if fault, isSyntax := err.(*syntax.Error); isSyntax {
		return fault.Reason
	}
	return err.Error()
}
