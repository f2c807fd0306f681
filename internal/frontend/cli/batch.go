package cli

import (
	"cmp"
	"io"
	"os"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/isopeak/isopeak/internal/app/batch"
	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/app/options"
	"github.com/isopeak/isopeak/internal/read/compounds"
)

func (a *app) batchCommand() *cobra.Command {
	list := a.newListFlags()
	c := &cobra.Command{
		Use:   "batch FILE",
		Short: "The peaks of each row of a compound list or FASTA file",
		Long: `Lists the peaks of every row of FILE, in order. It is CSV, TSV, xlsx, one molecule a line,
FASTA, SDF or MSP, and may be gzipped. Columns are found by their usual headings. A COLUMN is a
heading or a tag, a number from 1, or none. A row that names its own adduct or charge keeps it, and
--adduct and --charge apply to the others. FASTA with no view or cut-off gets --nominal.

A bad row is reported and passed over, and the exit status is then 3. A row whose own mass
or m/z is not the computed one gets a warning.

Columns (always up to ion, by default up to relative, and then those of --keep and --series):
  line             where the row starts in FILE
  name             the row's name, or a FASTA record's first word
  formula          the molecule, in Hill order
` + peakColumnsHelp(),
		Example: `  isopeak batch compounds.xlsx --adduct "[M+H]+" --cover 0.999 -o peaks.csv --errors bad.csv
  isopeak batch proteome.fasta.gz -o proteome.parquet`,
		Args: needs(1, 1, "one file, or - for standard input"),
		RunE: func(_ *cobra.Command, args []string) error { return a.batch(args[0], list) },
	}
	list.addTo(c)
	a.optionFlags(c, options.ForPeaks|options.Series)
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

func (a *app) batch(path string, list *listFlags) error {
	j, err := a.job()
	if err != nil {
		return err
	}
	format, err := a.outputFormat()
	if err != nil {
		return err
	}
	return a.readList(path, list, j, func(table *batch.Table) (rows int, err error) {
		if table.Job, err = a.jobFor(table.List, j); err != nil {
			return 0, err
		}
		a.warnOfCaseTwins(format, table.Header())
		if os.Getenv("GOGC") == "" { // the heap is small, and would be collected every few milliseconds
			debug.SetGCPercent(200)
		}
		err = a.write(a.output, func(out io.Writer) error {
			w := newWriter(out, format, table.Header(), 1)
			rows, err = table.Write(w)
			if err := listError(path, rows, err); err != nil {
				return err
			}
			return w.Close()
		})
		return rows, err
	})
}

// jobFor fits a job to a list.
func (a *app) jobFor(list *compounds.Reader, j *job.Job) (*job.Job, error) {
	if !list.IsFASTA || !j.IsFine() || j.HasCutOff() || j.Query.Clusters != nil || j.Shows("isotopes") {
		return j, nil
	}
	a.notef("nominal-for-fasta", "FASTA gets --nominal; for the fine structure, give a cut-off such as --top 1000")
	if err := j.Set(options.Peaks, "nominal", "true"); err != nil {
		return nil, err
	}
	return job.New(j.Options)
}
