package batch

import (
	"math"

	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/text/remark"
)

// Suspects reads the list as Write does, but returns its ions as the candidates of a
// match, and its number of entries. If HasTimes, the last kept column gives their times.
func (t *Table) Suspects() (r *job.Ranking, entries int, err error) {
	r = &job.Ranking{IsList: true, Kept: t.List.Kept, Letters: t.Job.Series.Names()}
	if t.HasTimes {
		r.Kept, r.TimeHeading = cutLast(r.Kept)
	}
	var time *job.ListedTime
	read := func(o *Outcome) (err error) {
		time, err = t.readSuspect(o, r.TimeHeading)
		return err
	}
	toldNeutral := false
	err = t.eachGood(read, func(o *Outcome) error {
		e := o.Entry
		if job.AreNeutral(o.Ions) && !toldNeutral {
			toldNeutral = true
			t.Log.Remark(e, remark.Warnf("unnamed-ion", "a row that names no ion, as here, is looked for as a neutral molecule; {adduct} names one for all such rows"))
		}
		c := job.Candidate{Text: e.Molecule, Prefix: e.Prefix, Molecule: o.Molecule, Name: e.Name, Kept: e.Kept[:len(r.Kept)], Values: e.Values, Time: time, Area: math.NaN()}
		if t.HasTimes && time == nil {
			c.Notes = []string{"no listed time"}
			t.Log.Remark(e, remark.Notef("no-listed-time", "a row with no time, as here, is looked for in the whole run"))
		}
		for _, c.Ion = range o.Ions {
			r.Candidates = append(r.Candidates, c)
		}
		return nil
	})
	if err != nil {
		return nil, t.entries, err
	}
	return r, t.entries, nil
}

// readSuspect finds all that may be wrong with a row, so that it cannot stop the search for the others.
func (t *Table) readSuspect(o *Outcome, timeHeading string) (time *job.ListedTime, err error) {
	if err := o.read(t.Job, t.ChargeMeans); err != nil {
		return nil, err
	}
	if t.HasTimes {
		_, cell := cutLast(o.Entry.Kept)
		if time, err = job.ReadListedTime(cell, timeHeading); err != nil {
			return nil, err
		}
	}
	return time, t.Job.CheckScorable(o.Ions)
}

func cutLast(texts []string) (rest []string, last string) {
	return texts[:len(texts)-1], texts[len(texts)-1]
}
