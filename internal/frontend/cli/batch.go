package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/isopeak/isopeak/internal/app/batch"
	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/app/options"
	"github.com/isopeak/isopeak/internal/read/codepage"
	"github.com/isopeak/isopeak/internal/read/compounds"
)

func (a *app) batchCommand() *cobra.Command {
	var list compounds.Options
	log := &rowLog{app: a, notes: map[string]bool{}}
	var chargeMeans *job.ChargeMeaning // nil leaves it to the list
	c := &cobra.Command{
		Use:   "batch FILE",
		Short: "The peaks of each row of a compound list or FASTA file",
		Long: `Lists the peaks of every row of FILE, in order. It is CSV, TSV, xlsx, one molecule a line,
FASTA, SDF or MSP, and may be gzipped. Columns are found by their usual headings. A COLUMN is a
heading or a tag, a number from 1, or none. A row that names its own adduct or charge keeps it, and
--adduct and --charge apply to the others. FASTA with no view or cut-off gets --nominal.

A bad row is reported and passed over, and the exit status is then 3. A row whose own mass
or m/z is not the computed one gets a warning.

Columns (always up to ion, by default up to relative, and then those of --keep):
  line             where the row starts in FILE
  name             the row's name, or a FASTA record's first word
  formula          the molecule, in Hill order
` + peakColumnsHelp(),
		Example: `  isopeak batch compounds.xlsx --adduct "[M+H]+" --cover 0.999 -o peaks.csv --errors bad.csv
  isopeak batch proteome.fasta.gz -o proteome.parquet`,
		Args: needs(1, 1, "one file, or - for standard input"),
		RunE: func(_ *cobra.Command, args []string) error { return a.batch(args[0], list, chargeMeans, log) },
	}
	flags := c.Flags()
	flags.StringVar(&list.Formula, "formula-column", "", "the `COLUMN` of the molecules")
	flags.StringVar(&list.Name, "name-column", "", "the `COLUMN` of their names")
	flags.StringVar(&list.Adduct, "adduct-column", "", "the `COLUMN` of their adducts")
	flags.StringVar(&list.Charge, "charge-column", "", "the `COLUMN` of their charges")
	addFlag(c, "charge-means", "", "the `MEANING` of that column: protons to add, or the formula's own charge (default: as the formulas suggest)",
		job.ChargeMeanings, func(text string) error {
			i, err := options.Choose(text, job.ChargeMeanings)
			meaning := job.ChargeMeaning(i)
			chargeMeans = &meaning
			return err
		})
	flags.StringSliceVar(&list.Keep, "keep", nil, "copy the columns `a,b` to the output; FASTA has description")
	flags.StringVar(&list.Sheet, "sheet", "", "the `NAME` of a workbook's sheet (default: the first)")
	addFlag(c, "sequence", "", "read texts with no prefix as this `KIND`: peptide (the default for FASTA), dna or rna", compounds.Sequences, func(text string) error {
		i, err := options.Choose(text, compounds.Sequences)
		list.Sequence = compounds.Sequences[i]
		return err
	})
	log.addFlags(c)
	a.optionFlags(c, options.ForPeaks)
	columns := c.Flags().Lookup("columns")
	set := columns.Value.Set
	columns.Value = setter{func(value string) error { // these three are always written
		names := slices.DeleteFunc(strings.Split(value, ","), func(name string) bool {
			return batch.EntryColumns.Has(strings.TrimSpace(name))
		})
		return set(cmp.Or(strings.Join(names, ","), "ion"))
	}, "string"}
	a.encodingFlag(c)
	a.outputFlags(c)
	return c
}

func (a *app) batch(path string, layout compounds.Options, chargeMeans *job.ChargeMeaning, log *rowLog) error {
	j, err := a.job()
	if err != nil {
		return err
	}
	format, err := a.outputFormat()
	if err != nil {
		return err
	}
	file, err := a.open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	layout.IsMolecule = func(text string) bool {
		_, err := j.Table.Parse(text)
		return err == nil
	}
	in := &countingReader{file: file}
	list, err := compounds.Open(codepage.Recode(in, a.encoding), layout)
	if err != nil {
		return fmt.Errorf("%s: %w", inputName(path), err)
	}
	if j, err = a.jobFor(list, j); err != nil {
		return err
	}
	if os.Getenv("GOGC") == "" { // the heap is small, and would be collected every few milliseconds
		debug.SetGCPercent(200)
	}

	table := &batch.Table{Job: j, List: list, Log: log}
	a.settleCharges(table, chargeMeans)

	log.bar = a.progress("rows")
	defer log.bar.end()
	log.input, log.size = in, in.size()
	return log.around(func() (rows int, err error) {
		err = a.write(a.output, func(out io.Writer) error {
			w := newWriter(out, format, table.Header(), 1)
			rows, err = table.Write(w)
			switch {
			case errors.As(err, new(batch.ReadError)):
				return fmt.Errorf("%s: %w", inputName(path), err)
			case err != nil:
				return err
			case rows == 0:
				return fmt.Errorf("%s holds no molecules", inputName(path))
			}
			return w.Close()
		})
		return rows, err
	})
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
		a.warnf("each charge is read as its formula's own, since most formulas of odd charge would be radicals when neutral; " +
			"--charge-means own confirms that, and --charge-means protons adds or removes protons instead")
	}
}

// jobFor fits a job to a list, and says how the list is read.
func (a *app) jobFor(list *compounds.Reader, j *job.Job) (*job.Job, error) {
	a.remarks(list.Remarks)
	if list.HasIons && len(j.Ions) > 0 {
		a.notef("rows that name an ion keep it; to give every row the flags' ions, add --adduct-column none --charge-column none")
	}
	if !list.IsFASTA || !j.IsFine() || j.HasCutOff() || j.Query.Clusters != nil || j.Shows("isotopes") {
		return j, nil
	}
	a.notef("FASTA gets --nominal; for the fine structure, give a cut-off such as --top 1000")
	if err := j.Set(options.Peaks, "nominal", "true"); err != nil {
		return nil, err
	}
	return job.New(j.Options)
}
