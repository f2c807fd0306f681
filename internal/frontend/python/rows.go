package python

import (
	"slices"

	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/app/options"
	"github.com/isopeak/isopeak/internal/read/compounds"
	"github.com/isopeak/isopeak/internal/text/remark"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// runBatchOfRows takes what the charges mean, or "" for a guess, and then the molecules,
// an adduct for each and a charge for each. Those may be empty.
func runBatchOfRows(c call, r *Reply) error {
	cells := c.args[1:]
	rows := make([]job.Row, len(cells)/3)
	for i := range rows {
		rows[i] = job.Row{Molecule: cells[i], Adducts: cells[len(rows)+i], Charges: cells[2*len(rows)+i]}
	}
	means, err := chargeMeaning(c.job, c.args[0], rows)
	if err != nil {
		return err
	}
	if means == job.LikelyOwn {
		r.addRemarks([]remark.Remark{job.GuessedOwn})
	}
	return runEntries(c, r, rows, means, func(e *compounds.Entry, row job.Row) {
		e.Molecule, e.Adduct, e.Charge = row.Molecule, row.Adducts, row.Charges
	})
}

// chargeMeaning guesses if none is given.
func chargeMeaning(j *job.Job, given string, rows []job.Row) (job.ChargeMeaning, error) {
	if i := slices.Index(job.ChargeMeanings, given); i >= 0 {
		return job.ChargeMeaning(i), nil
	}
	if given != "" {
		return 0, options.Usagef("{charge-means}: %q is not protons or own", syntax.Clip(given))
	}
	return j.GuessChargeMeaning(rows), nil
}

// subject reads the molecule of a call for peaks. One from a batch, whose further
// columns are wanted, comes with its row's adduct and charge, and the batch's ChargeMeans.
func (c call) subject() (job.Subject, error) {
	if len(c.args) == 1 {
		return c.job.Read(c.args[0])
	}
	means := job.ChargeMeaning(c.words[0])
	return c.job.ReadRow(job.Row{Molecule: c.args[0], Adducts: c.args[1], Charges: c.args[2], ChargeMeans: means})
}
