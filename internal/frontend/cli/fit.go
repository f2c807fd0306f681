package cli

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/app/options"
	"github.com/isopeak/isopeak/internal/app/report"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

func (a *app) fitCommand() *cobra.Command {
	var listPath string
	list := a.newListFlags()
	c := &cobra.Command{
		Use:   "fit SPECTRUM {MOLECULE... | --list FILE}",
		Short: "How much of each ion, or of a label, a spectrum holds",
		Long: `Fits the patterns of each molecule's ions to a spectrum, as match reads it. With --label and one
molecule, the components are that molecule with 0 to n labels. n is --sites, or else the number
written in its formula, or with none written, all its atoms of that element.
The calibration is fitted too, and --ppm limits it. A warning gives both readings where two
calibrations fit about as well.

--list takes the molecules from a file, as in match, and with the same flags, such as --keep.

Columns:
  molecule     as typed, with the counts of --series written out
  ion          the adduct, or M for the molecule as written; with --by-molecule, all that were fitted
  share        of all the components' ions; empty for those that the spectrum cannot tell apart
  error        its standard error, which allows for the calibration, and for nature's range of 13C
               unless --abundance or --elements sets that
  unexplained  the part of the signal there that nothing fits
  labels       with --label: how many this species has
  enrichment   the uptake ÷ n
  uptake       the mean number of labels, Σ labels × share
  name         with --list: the row's name. The columns of --keep follow`,
		Example: `  isopeak fit peaks.txt C14H10 --adduct "[M]+,[M+H]+"
  isopeak fit profile.txt C12HD8N --adduct "[M-H]-" --label 2H --plot fit.svg
  isopeak fit exchange.txt peptide:YGGFLRRI -z 2 --label 2H --sites amides
  isopeak fit antibody.txt --list glycoforms.csv -z 44..58 --by-molecule`,
		RunE: func(_ *cobra.Command, args []string) error {
			if listPath != "" {
				return a.fitList(args[0], listPath, list)
			}
			return a.fit(args[0], args[1:])
		},
	}
	list.addInPlaceOfMolecules(c, &listPath, "components")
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
		return pointToList(err, args, "isopeak fit "+syntax.Printable(path)+" --list")
	}
	return a.writeFit(j, fitting, path)
}

func (a *app) fitList(path, listPath string, list *listFlags) error {
	j, err := a.job()
	if err != nil {
		return err
	}
	ranking, listErr := a.readSuspects(j, listPath, list, path)
	if ranking == nil {
		return listErr
	}
	fitting, err := j.FittingOf(ranking)
	if err != nil {
		return err
	}
	if listErr != nil {
		a.warnf("candidate-left-out", "the shares are of the rows that were read; the others' peaks may pass for theirs")
	}
	if err := a.writeFit(j, fitting, path); err != nil {
		return err
	}
	return listErr
}

// writeFit fits the components to a file, and writes the result.
func (a *app) writeFit(j *job.Job, fitting *job.Fitting, path string) error {
	if err := a.readSpectra(path, func(file io.Reader) error { return j.ReadSpectrumToFit(fitting, file) }); err != nil {
		return err
	}
	err := j.Fit(fitting)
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
