package cli

import (
	"errors"
	"fmt"

	"github.com/isopeak/isopeak/internal/app/batch"
	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/app/options"
	"github.com/isopeak/isopeak/internal/read/codepage"
	"github.com/isopeak/isopeak/internal/read/compounds"
	"github.com/isopeak/isopeak/internal/text/remark"
	"github.com/spf13/cobra"
)

// listFlags say how batch and match read a compound list.
type listFlags struct {
	layout      compounds.Options
	chargeMeans *job.ChargeMeaning // nil leaves it to the list
	timeColumn  string             // only match has a flag for it
	log         *rowLog
}

func (a *app) newListFlags() *listFlags {
	return &listFlags{log: &rowLog{app: a, notes: map[string]bool{}}}
}

func (l *listFlags) addTo(c *cobra.Command) {
	flags := c.Flags()
	flags.StringVar(&l.layout.Formula, "formula-column", "", "the `COLUMN` of the molecules")
	flags.StringVar(&l.layout.Name, "name-column", "", "the `COLUMN` of their names")
	flags.StringVar(&l.layout.Adduct, "adduct-column", "", "the `COLUMN` of their adducts")
	flags.StringVar(&l.layout.Charge, "charge-column", "", "the `COLUMN` of their charges")
	addFlag(c, "charge-means", "", "the `MEANING` of that column: protons to add, or the formula's own charge (default: as the formulas suggest)",
		job.ChargeMeanings, func(text string) error {
			i, err := options.Choose(text, job.ChargeMeanings)
			meaning := job.ChargeMeaning(i)
			l.chargeMeans = &meaning
			return err
		})
	flags.StringSliceVar(&l.layout.Keep, "keep", nil, "copy the columns `a,b` to the output; FASTA has description")
	flags.StringVar(&l.layout.Sheet, "sheet", "", "the `NAME` of a workbook's sheet (default: the first)")
	addFlag(c, "sequence", "", "read texts with no prefix as this `KIND`: peptide (the default for FASTA), dna or rna", compounds.Sequences, func(text string) error {
		i, err := options.Choose(text, compounds.Sequences)
		l.layout.Sequence = compounds.Sequences[i]
		return err
	})
	l.log.addFlags(c)
}

// readList opens a list, says how it is read, and passes it to run. It ends with the count
// of the rows, and with statusBadRows if any failed.
func (a *app) readList(path string, flags *listFlags, j *job.Job, run func(*batch.Table) (rows int, err error)) error {
	file, err := a.open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	layout, log := flags.layout, flags.log
	layout.IsMolecule = j.IsMolecule
	in := &countingReader{file: file}
	list, err := compounds.Open(codepage.Recode(in, a.encoding), layout)
	if err != nil {
		return fmt.Errorf("%s: %w", inputName(path), err)
	}
	a.remarks(list.Remarks)
	if list.HasIons && len(j.Ions) > 0 {
		a.notef("rows-keep-ions", "rows that name an ion keep it; to give every row the flags' ions, add --adduct-column none --charge-column none")
	}
	table := &batch.Table{Job: j, List: list, Log: log}
	a.settleCharges(table, flags.chargeMeans)

	log.bar = a.progress("rows")
	defer log.bar.end()
	log.input, log.size = in, in.size()
	return log.around(func() (int, error) {
		rows, err := run(table)
		if err == nil {
			log.bar.end()
			a.remarks(table.SeriesRemarks())
		}
		return rows, err
	})
}

// listError names the list in a fault of the whole of it, and refuses an empty one.
func listError(path string, rows int, err error) error {
	switch {
	case errors.As(err, new(batch.ReadError)):
		return fmt.Errorf("%s: %w", inputName(path), err)
	case err == nil && rows == 0:
		return fmt.Errorf("%s holds no molecules", inputName(path))
	}
	return err
}

// settleCharges says what a list's charges mean, if the user has not.
func (a *app) settleCharges(table *batch.Table, given *job.ChargeMeaning) {
	if given != nil {
		table.ChargeMeans = *given
		return
	}
	if !table.List.HasIons {
		return
	}
	table.GuessChargeMeaning()
	if table.ChargeMeans == job.LikelyOwn {
		a.remarks([]remark.Remark{job.GuessedOwn})
	}
}
