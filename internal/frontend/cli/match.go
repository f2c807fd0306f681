package cli

import (
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/isopeak/isopeak/internal/app/options"
	"github.com/isopeak/isopeak/internal/app/report"
	"github.com/isopeak/isopeak/internal/read/codepage"
)

func (a *app) matchCommand() *cobra.Command {
	c := &cobra.Command{
		Use:   "match SPECTRUM MOLECULE...",
		Short: "Score candidates against a measured spectrum",
		Long: `Scores each ion of each molecule against a spectrum, best first. SPECTRUM is a list of m/z
and intensity, or mzML, mzXML, JCAMP-DX, MSP, MGF or a MassBank record. With no --ppm and no
resolution, both come from the spectrum. With no --rt or --scan, a run is searched whole, and
each ion is scored where it is strongest. A MOLECULE of - reads one a line from standard input.

Columns:
  molecule     as typed
  ion          the adduct, or M for the molecule as written
  score        log10 of how much likelier the peaks are with this ion than by chance or
               from some other ion; 0 if its tallest peak is not found. A lead of 1 is
               odds of 10 to 1
  ppm          the tallest peak's measured m/z less its expected, in parts per million
  cosine       between the expected and the measured heights; 1 is the same shape
  wasserstein  the mean m/z by which the one must move to become the other
  found        expected peaks that were measured
  missing      those that were not, though expected at over 1.5 times the weakest peak nearby
  rt           for a whole run: the time in seconds at which the ion is strongest
  scan         and that spectrum's id`,
		Example: `  isopeak match peaks.txt C8H10N4O2 C7H14O6 --adduct "[M+H]+"
  isopeak match run.mzML peptide:DLGEEHFK -z 2,3 --rt 30.8min --plot match.svg
  isopeak match run.mzML - --adduct "[M+H]+" < suspects.txt`,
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
	ranking, err := j.Candidates(texts)
	if err != nil {
		return err
	}
	if err := a.readSpectra(path, func(file io.Reader) error { return j.MatchFile(ranking, file) }); err != nil {
		return err
	}
	a.remarks(ranking.Remarks)
	if a.plot != "" {
		if err := a.writePlot(report.MatchPicture(j, ranking)); err != nil {
			return err
		}
	}
	return a.writeBlock(report.Fits(ranking))
}

// readSpectra passes a file of spectra to f, and shows how much of it has been read.
func (a *app) readSpectra(path string, f func(io.Reader) error) error {
	return a.read(path, func(file *os.File) error {
		in := &countingReader{file: file}
		bar, size := a.progressBeforeOutput("reading"), in.size()
		defer bar.end()
		in.onRead = func() { bar.set(in.read.Load(), size) }
		return f(codepage.Recode(in, a.encoding))
	})
}
