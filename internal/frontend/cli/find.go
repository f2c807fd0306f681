package cli

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/app/options"
	"github.com/isopeak/isopeak/internal/app/report"
	"github.com/isopeak/isopeak/internal/write/tabular"
)

func (a *app) findCommand() *cobra.Command {
	c := &cobra.Command{
		Use:   "find MZ [SPECTRUM]",
		Short: "The formulas that could give a peak",
		Long: `Lists the formulas that could give a peak at MZ, best first. With a SPECTRUM, as match reads
it, the isotope peaks count too; of a whole run, the one in which the peak is tallest is taken.
With no --adduct or --charge, both polarities are looked at, and the ion is [M+H]+, or [M-H]- for
a negative scan. --charge 0 is a neutral mass. Without a spectrum, --ppm is 5 by default.

Columns:
  formula      of the molecule M
  ion          the adduct
  mz           of the ion's peak that MZ is taken for
  ppm          the measured peak's m/z less that, in parts per million; with no spectrum or
               with --all, MZ less that
  rdbe         the molecule's rings and double bonds
  score        as in match
  probability  among the formulas of these atoms and ions, with a prior on what formulas look like
  shift        that peak's nucleons above the monoisotopic one; usually 0
  measured     the m/z of the spectrum's peak that MZ is taken to mean; the same in every row`,
		Example: `  isopeak find 195.0877 peaks.txt --adduct "[M+H]+,[M+Na]+"
  isopeak find 665.0540 run.mzML --atoms "C0-60 H N0-4 P0-2 Cl0-2 Pd1" --adduct "[M]+"
  isopeak find 1000.4 --charge 0 --all -o all.parquet`,
		Args: needs(1, 2, "an m/z, and perhaps a spectrum's file"),
		RunE: func(_ *cobra.Command, args []string) error { return a.find(args[0], args[1:]) },
	}
	a.optionFlags(c, options.ForFind|options.Plotting|options.PlottingSpectra)
	a.plotFlag(c)
	a.encodingFlag(c)
	a.outputFlags(c)
	return c
}

func (a *app) find(mz string, paths []string) error {
	j, err := a.job()
	if err != nil {
		return err
	}
	search, err := job.NewSearch(mz)
	if err != nil {
		return err
	}
	if a.plot != "" && (len(paths) == 0 || j.All) {
		return options.Usagef("--plot mirrors a spectrum against the best formula, so it needs a spectrum, and no --all")
	}
	for _, path := range paths {
		if err := a.readSpectra(path, func(file io.Reader) error { return j.ReadSpectrumFor(search, file) }); err != nil {
			return err
		}
	}
	if j.All {
		return a.writeCompositions(j, search)
	}
	findings, err := j.Find(search)
	a.remarks(search.Remarks)
	if err != nil {
		return err
	}
	if a.plot != "" && len(findings) > 0 {
		if err := a.writePlot(report.FindPicture(j, search, findings[0])); err != nil {
			return err
		}
	}
	return a.writeBlock(report.Findings(findings))
}

func (a *app) writeCompositions(j *job.Job, search *job.Search) error {
	format, err := a.outputFormat()
	if err != nil {
		return err
	}
	return a.write(a.output, func(out io.Writer) error {
		bar := a.progress("compositions")
		defer bar.end()
		table := newWriter(out, format, report.FindHeader(), j.Query.Threads)
		err := report.EachComposition(j, search, func(b tabular.Block) error {
			a.remarks(search.Remarks)
			bar.set(0, 0)
			return table.Write(b)
		})
		if err != nil {
			return err
		}
		a.remarks(search.Remarks)
		return table.Close()
	})
}
