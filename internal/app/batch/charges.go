package batch

import (
	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/read/compounds"
)

// GuessChargeMeaning looks at the start of the list, and sets ChargeMeans.
func (t *Table) GuessChargeMeaning() {
	var rows []job.Row
	for len(t.ahead) < job.SampledRows {
		var e compounds.Entry
		t.aheadErr = t.readMember(&e)
		if t.aheadErr != nil {
			break
		}
		t.ahead = append(t.ahead, e)
		if e.Fault == nil {
			rows = append(rows, rowOf(&e, job.Protons))
		}
	}
	t.ChargeMeans = t.Job.GuessChargeMeaning(rows)
}

// read gives the entries that were read ahead, and then the rest.
func (t *Table) read(e *compounds.Entry) error {
	switch {
	case len(t.ahead) > 0:
		*e = t.ahead[0]
		t.ahead = t.ahead[1:]
		return nil
	case t.aheadErr != nil:
		return t.aheadErr
	}
	return t.readMember(e)
}

func rowOf(e *compounds.Entry, means job.ChargeMeaning) job.Row {
	return job.Row{Molecule: e.Prefix + e.Molecule, Adducts: e.Adduct, Charges: e.Charge, ChargeMeans: means}
}
