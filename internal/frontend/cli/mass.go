package cli

import (
	"errors"
	"strings"

	"github.com/spf13/cobra"

	"github.com/isopeak/isopeak/internal/app/options"
	"github.com/isopeak/isopeak/internal/app/report"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

func (a *app) massCommand() *cobra.Command {
	c := &cobra.Command{
		Use:   "mass MOLECULE...",
		Short: "The monoisotopic, average, most abundant and lightest masses",
		Long: `Lists each molecule's masses in Da, or for an ion its m/z. A MOLECULE of - reads one a
line from standard input.

Columns:
  formula        in Hill order, with an ion's carriers and charge; it parses back
  charge         in elementary charges
  monoisotopic   with each element's commonest isotope
  average        the mean over all isotopologues
  most_abundant  the mean of the tallest nominal peak
  lightest       with each element's lightest isotope
  ion            the adduct, if there are several`,
		Example:           "  isopeak mass C8H10N4O2 SnCl4\n  isopeak mass peptide:PEPTIDE --charge 1..3",
		Args:              needs(1, -1, "a molecule, such as C6H12O6"),
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE:              func(_ *cobra.Command, args []string) error { return a.mass(args) },
	}
	a.optionFlags(c, options.ForMass)
	a.outputFlags(c)
	return c
}

// moleculeTexts are the arguments, with the lines of standard input for "-".
func (a *app) moleculeTexts(args []string) (texts []string, err error) {
	for _, arg := range args {
		if arg != "-" {
			texts = append(texts, arg)
			continue
		}
		all, err := a.readText(arg, 256<<20)
		if err != nil {
			return nil, err
		}
		for line := range strings.Lines(all) {
			if line, _ = syntax.Trim(line); line != "" {
				texts = append(texts, line)
			}
		}
	}
	if len(texts) == 0 {
		return nil, errors.New("there is no molecule on standard input")
	}
	return texts, nil
}

func (a *app) mass(args []string) error {
	j, err := a.job()
	if err != nil {
		return err
	}
	texts, err := a.moleculeTexts(args)
	if err != nil {
		return err
	}
	block, remarks, err := report.Masses(j, texts)
	if err != nil {
		return pointToList(err, args, "isopeak batch")
	}
	a.remarks(remarks)
	return a.writeBlock(block)
}
