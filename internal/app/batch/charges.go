package batch

import (
	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/read/compounds"
)

// sampledEntries is how many tell what a list's charges mean.
const sampledEntries = 1000

// GuessChargeMeaning looks at the start of the list, and sets ChargeMeans. A closed-shell
// ion of odd charge is a radical if its formula is taken as neutral, and real lists hold
// few radicals. So if most such formulas would be, the charges are their own.
func (t *Table) GuessChargeMeaning() {
	var odd, radicals int
	for len(t.ahead) < sampledEntries {
		var e compounds.Entry
		t.aheadErr = t.List.Read(&e)
		if t.aheadErr != nil {
			break
		}
		t.ahead = append(t.ahead, e)
		if e.Fault != "" {
			continue
		}
		isOdd, isRadical := t.Job.OddCharge(rowOf(&e, job.Protons))
		if isOdd {
			odd++
		}
		if isRadical {
			radicals++
		}
	}
	if 2*radicals > odd {
		t.ChargeMeans = job.LikelyOwn
	}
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
	return t.List.Read(e)
}

func rowOf(e *compounds.Entry, means job.ChargeMeaning) job.Row {
	return job.Row{Molecule: e.Prefix + e.Molecule, Adducts: e.Adduct, Charges: e.Charge, ChargeMeans: means}
}
