package batch

import (
	"io"

	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/read/compounds"
	"github.com/isopeak/isopeak/internal/text/remark"
)

// Suspects reads the list as Write does, but returns its ions as the candidates of a
// match, and its number of entries.
func (t *Table) Suspects() (r *job.Ranking, entries int, err error) {
	r = &job.Ranking{IsList: true, Kept: t.List.Kept, Letters: t.Job.Series.Names()}
	toldNeutral := false
	for ; ; entries++ {
		e := new(compounds.Entry) // its kept cells outlive it
		if err := t.read(e); err == io.EOF {
			return r, entries, nil
		} else if err != nil {
			return nil, entries, ReadError{err}
		}
		o := Outcome{Entry: e}
		o.Fault = o.read(t.Job, t.ChargeMeans)
		if err := t.tell(&o); err != nil {
			return nil, entries, err
		}
		t.Log.Progressed()
		if o.Fault != nil {
			continue
		}
		if job.AreNeutral(o.Ions) && !toldNeutral {
			toldNeutral = true
			t.Log.Remark(e, remark.Warnf("unnamed-ion", "a row that names no ion, as here, is looked for as a neutral molecule; {adduct} names one for all such rows"))
		}
		for _, ion := range o.Ions {
			r.Candidates = append(r.Candidates, job.Candidate{Text: e.Molecule, Molecule: o.Molecule, Ion: ion, Name: e.Name, Kept: e.Kept, Values: e.Values})
		}
	}
}
