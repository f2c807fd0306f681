package cli

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/isopeak/isopeak/internal/app/options"
	"github.com/isopeak/isopeak/internal/app/report"
)

func (a *app) fitCommand() *cobra.Command {
	c := &cobra.Command{
		Use:   "fit SPECTRUM MOLECULE...",
		Short: "How much of each ion, or of a label, a spectrum holds",
		Long: `Fits the patterns of each molecule's ions to a spectrum, as match reads it. With --label and one
molecule, the components are that molecule with 0 to n labels. n is --sites, or else the number
written in its formula, or with none written, all its atoms of that element.
The calibration is fitted too, and --ppm limits it. A warning gives both readings where two
calibrations fit about as well.

Columns:
  molecule     as typed, with the counts of --series written out
  ion          the adduct, or M for the molecule as written
  share        of all the components' ions; empty for those that the spectrum cannot tell apart
  error        its standard error, which includes that of the calibration
  unexplained  the part of the signal there that nothing fits
  labels       with --label: how many this species has
  enrichment   the uptake ÷ n
  uptake       the mean number of labels, Σ labels × share`,
		Example: `  isopeak fit peaks.txt C14H10 --adduct "[M]+,[M+H]+"
  isopeak fit profile.txt C12HD8N --adduct "[M-H]-" --label 2H --plot fit.svg
  isopeak fit exchange.txt peptide:YGGFLRRI -z 2 --label 2H --sites amides`,
		Args: needs(2, -1, "a spectrum's file, and a molecule or more"),
		RunE: func(_ *cobra.Command, args []string) error { return a.fit(args[0], args[1:]) },
	}
	a.optionFlags(c, options.ForFit|options.Plotting|options.PlottingSpectra)
	a.plotFlag(c)
	a.encodingFlag(c)
	a.outputFlags(c)
	return c
}

func (a *app) fit(path string, args []string) error {
	j, err := a.job()
	if err != nil {
		return err
	}
	texts, err := a.moleculeTexts(args)
	if err != nil {
		return err
	}
	fitting, err := j.NewFitting(texts)
	if err != nil {
		return err
	}
	if err := a.readSpectra(path, func(file io.Reader) error { return j.ReadSpectrumToFit(fitting, file) }); err != nil {
		return err
	}
	err = j.Fit(fitting)
	a.remarks(fitting.Remarks)
	if err != nil {
		return err
	}
	if a.plot != "" {
		if err := a.writePlot(report.FitPicture(j, fitting)); err != nil {
			return err
		}
	}
	return a.writeBlock(report.Shares(j, fitting))
}
