package cli

import (
	"os"

	"github.com/spf13/cobra"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/chem"
	"github.com/isopeak/isopeak/internal/app/options"
	"github.com/isopeak/isopeak/internal/app/report"
	"github.com/isopeak/isopeak/internal/read/codepage"
	"github.com/isopeak/isopeak/spectrum"
)

func (a *app) matchCommand() *cobra.Command {
	c := &cobra.Command{
		Use:   "match SPECTRUM MOLECULE...",
		Short: "Score candidates against a measured spectrum",
		Long: `Scores each ion of each molecule against a spectrum, best first. SPECTRUM is a list of
m/z and intensity, or an mzML file. A profile is centroided. Without --resolution, each
candidate gets the resolving power that suits it best. A MOLECULE of - reads one a line
from standard input.

Columns:
  molecule     as typed
  ion          the adduct, or M for the molecule as written
  score        log10 of how much likelier the peaks are with this ion than by chance;
               0 if its tallest peak is not found. A lead of 1 is odds of 10 to 1
  ppm          the tallest peak's measured m/z less its expected, in parts per million
  cosine       between the expected and the measured heights; 1 is the same shape
  wasserstein  the mean m/z by which the one must move to become the other
  found        expected peaks that were measured
  missing      those that were not, though expected at over twice the weakest measured peak`,
		Example: `  isopeak match peaks.txt C8H10N4O2 C7H14O6 --adduct '[M+H]+' --resolution 60k --analyzer orbitrap
  isopeak match run.mzML peptide:DLGEEHFK -z 2,3 --rt 30.8min --plot match.svg`,
		Args: needs(2, -1, "a spectrum's file, and a molecule or more"),
		RunE: func(_ *cobra.Command, args []string) error { return a.match(args[0], args[1:]) },
	}
	a.optionFlags(c, options.ForMatch|options.Plotting)
	a.plotFlag(c)
	a.encodingFlag(c)
	a.outputFlags(c)
	return c
}

func (a *app) match(path string, args []string) error {
	j, err := a.job()
	if err != nil {
		return err
	}
	texts, err := a.moleculeTexts(args)
	if err != nil {
		return err
	}
	var s isopeak.Spectrum
	err = a.read(path, func(file *os.File) (err error) {
		var remarks []chem.Remark
		s, remarks, err = spectrum.Read(codepage.Recode(file, a.encoding), j.Pick)
		a.remarks(remarks)
		return err
	})
	if err != nil {
		return err
	}
	ranking, err := j.Match(s, texts)
	if err != nil {
		return err
	}
	a.remarks(ranking.Remarks)
	if a.plot != "" {
		if err := a.writePlot(report.MatchPicture(j, s, ranking)); err != nil {
			return err
		}
	}
	return a.writeBlock(report.Fits(ranking))
}
