package cli

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/app/options"
	"github.com/isopeak/isopeak/internal/app/report"
	"github.com/isopeak/isopeak/internal/text/number"
	"github.com/isopeak/isopeak/internal/write/tabular"
)

// shownMasses is how many rows a terminal gets unasked.
const shownMasses = 50

func (a *app) deconvolveCommand() *cobra.Command {
	c := &cobra.Command{
		Use:   "deconvolve SPECTRUM",
		Short: "The neutral masses in a spectrum or a run",
		Long: `Lists the neutral masses in a spectrum, most intense first. It needs no formula and no
settings, and the isotopes may be resolved or not. SPECTRUM is any file that match reads. With no
--rt or --scan, a run gives one row for each mass and elution peak.

Columns (a terminal shows the first 50 rows, the main columns, and times in minutes):
  mass         neutral and monoisotopic, with protons as the charge carriers; empty where
               the isotopes are not resolved
  average      the neutral average mass; where they are not, the mass at the peaks' tops
  intensity    the summed height of its peaks; in a run, at the apex
  charges      those that were seen, without signs
  mz           of its tallest peak
  score        log10 of how much likelier its peaks are with this mass than by chance
  lead         log10 of the odds on this mass over the next best reading of its peaks
  alternative  that reading's mass, which is usually one isotope away
  halogens     such as Cl2 or Br, where a small molecule's pattern shows them
  rt           for a whole run: the time of the apex, in seconds
  rt_start     where its elution starts
  rt_end       and ends
  scan         the id of the apex's spectrum`,
		Example: `  isopeak deconvolve protein.txt --plot protein.svg
  isopeak deconvolve oligo.mzML --rt 4.1..4.4min --polarity negative --averagine rna
  isopeak deconvolve run.mzML --charge 1..8 -o masses.csv`,
		Args: needs(1, 1, "a spectrum's file"),
		RunE: func(_ *cobra.Command, args []string) error { return a.deconvolve(args[0]) },
	}
	a.optionFlags(c, options.ForDeconvolve|options.Plotting|options.PlottingSpectra)
	a.plotFlag(c)
	a.encodingFlag(c)
	a.outputFlags(c)
	return c
}

func (a *app) deconvolve(path string) error {
	j, err := a.job()
	if err != nil {
		return err
	}
	// A run may take a while, so what can be checked comes first.
	format, err := a.outputFormat()
	if err != nil {
		return err
	}
	if err := j.CheckDeconvolution(); err != nil {
		return err
	}
	var d *job.Deconvolution
	err = a.readSpectra(path, func(file io.Reader) (err error) {
		d, err = j.DeconvolveFile(file)
		return err
	})
	if err != nil {
		return err
	}
	a.remarks(d.Remarks)
	if a.plot != "" {
		if err := a.writePlot(report.DeconvolutionPicture(j, d)); err != nil {
			return err
		}
	}
	switch {
	case format != tabular.Table || !isStandard(a.output):
		return a.writeBlock(report.Deconvolved(d))
	case j.Query.Top > 0 || len(d.Masses) <= shownMasses:
		return a.writeBlock(report.DeconvolvedForReading(d, len(d.Masses)))
	}
	defer a.notef("rows-left-out", "these are the first %d of %s masses; {top=%d} shows them all, and {output=masses.csv} saves them",
		shownMasses, number.Grouped(len(d.Masses)), len(d.Masses))
	return a.writeBlock(report.DeconvolvedForReading(d, shownMasses))
}
