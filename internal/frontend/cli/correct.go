package cli

import (
	"cmp"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/isopeak/isopeak/internal/app/correct"
	"github.com/isopeak/isopeak/internal/app/options"
	"github.com/isopeak/isopeak/internal/read/areas"
	"github.com/isopeak/isopeak/internal/read/codepage"
	"github.com/isopeak/isopeak/internal/read/compounds"
	"github.com/isopeak/isopeak/internal/write/figure"
)

// tracerFiles say what correct reads of its table, and beside it.
type tracerFiles struct {
	metabolites, derivatives, sheet string
	keep                            []string
}

func (a *app) correctCommand() *cobra.Command {
	var files tracerFiles
	log := &rowLog{app: a}
	c := &cobra.Command{
		Use:   "correct FILE --tracer ISOTOPE",
		Short: "Remove natural abundance from a tracer experiment's areas",
		Long: `Removes natural abundance from measured isotopologue areas. FILE is a table of IsoCor, El-MAVEN,
AccuCor, AccuCor2, IsoCorrectoR or Skyline, as CSV, TSV or xlsx. An absent row is an area of 0,
and so, with a warning, is an empty cell or NA.
With no resolution and no --nominal, the file's column resolution is used, or else nominal masses.
A bad row is reported and leaves its compound's results empty, and the exit status is then 3.

Columns:
  sample, name, formula
  isotopologue  the number of labels; for two tracers, two numbers
  area          as measured
  corrected     the amount of the species with that many labelled positions
  fraction      its share
  residual      the area less the fitted one, as a share of all the areas
  enrichment    the share of all positions that are labelled
  group         counts the peak groups of one name, from 1; with --wide, only if a name has several
  derivative    if the table names any`,
		Example: `  isopeak correct elmaven.csv --tracer 13C --purity 0.99 --resolution 100k --analyzer orbitrap --wide
  isopeak correct areas.tsv --tracer 13C --metabolites Metabolites.dat --nominal -o fractions.csv`,
		Args: needs(1, 1, "one file, or - for standard input"),
		RunE: func(_ *cobra.Command, args []string) error { return a.correct(args[0], files, log) },
	}
	a.optionFlags(c, options.ForCorrect)
	flags := c.Flags()
	flags.StringVar(&files.metabolites, "metabolites", "", "a `FILE` of formulas and charges by name, where the table has none")
	flags.StringVar(&files.derivatives, "derivatives", "", "a `FILE` of the derivatives' formulas by name")
	flags.StringVar(&files.sheet, "sheet", "", "the `NAME` of a workbook's sheet (default: the first)")
	flags.StringSliceVar(&files.keep, "keep", nil, "copy the columns `a,b` to the output, such as medRt")
	log.addFlags(c)
	a.plotFlag(c)
	a.encodingFlag(c)
	a.outputFlags(c)
	return c
}

func (a *app) readNames(path string) (names correct.Names, err error) {
	if path == "" {
		return nil, nil
	}
	err = a.read(path, func(file *os.File) error {
		names, err = correct.ReadNames(codepage.Recode(file, a.encoding))
		return err
	})
	return names, err
}

func (a *app) correct(path string, files tracerFiles, log *rowLog) (err error) {
	if _, err := a.options.Tracers(); err != nil {
		return err
	}
	var run correct.Run
	if run.Job, err = a.job(); err != nil {
		return err
	}
	if run.Metabolites, err = a.readNames(files.metabolites); err != nil {
		return err
	}
	if run.Derivatives, err = a.readNames(files.derivatives); err != nil {
		return err
	}
	var table *areas.Table
	err = a.read(path, func(file *os.File) error {
		table, err = areas.Read(codepage.Recode(file, a.encoding), files.sheet, files.keep...)
		return err
	})
	if err != nil {
		return err
	}
	if err := run.Correct(table); err != nil {
		return err
	}
	a.remarks(run.Remarks)
	log.bar = a.progress("rows")
	return log.around(func() (int, error) {
		for _, fault := range run.Faults {
			row := fault.Row
			if err := log.Failed(&compounds.Entry{Line: row.Line, Name: row.Name, Molecule: cmp.Or(row.Formula, row.Name)}, fault.Reason); err != nil {
				return 0, err
			}
		}
		if err := a.writePanels(&run); err != nil {
			return 0, err
		}
		return len(table.Rows), a.writeBlock(run.Block())
	})
}

func (a *app) writePanels(run *correct.Run) error {
	if a.plot == "" || run.Clusters == nil {
		return nil
	}
	panels := run.Panels()
	if len(panels) > figure.MaxPanels {
		a.warnf("panels-left-out", "only the first %d of %d compounds are drawn", figure.MaxPanels, len(panels))
		panels = panels[:figure.MaxPanels]
	}
	return a.write(a.plot, func(out io.Writer) error { return figure.WritePanels(out, plotFormat(a.plot), panels) })
}
