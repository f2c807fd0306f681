package cli

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/isopeak/isopeak/chem"
	"github.com/isopeak/isopeak/internal/app/options"
	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/text/syntax"
	"github.com/isopeak/isopeak/internal/write/tabular"
)

func (a *app) elementsCommand() *cobra.Command {
	c := &cobra.Command{
		Use:   "elements [SYMBOL...]",
		Short: "The isotope table in use",
		Long: `Lists the isotopes that occur in each element. For an element that is named and has
no natural composition, it lists the radionuclides that a label can name.

Columns:
  element      the symbol
  mass_number  protons and neutrons
  mass         in Da
  abundance    the isotope's share of the element, from 0 to 1`,
		Example:           "  isopeak elements C Cl\n  isopeak elements --elements mine.txt -o table.csv",
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE:              func(_ *cobra.Command, symbols []string) error { return a.listElements(symbols) },
	}
	a.optionFlags(c, options.Abundances)
	a.outputFlags(c)
	return c
}

func (a *app) listElements(symbols []string) error {
	j, err := a.job()
	if err != nil {
		return err
	}
	named := len(symbols) > 0
	if !named {
		symbols = j.Table.Symbols()
	}
	b := tabular.Block{{Name: "element", Kind: tabular.Text}, {Name: "mass_number", Kind: tabular.Int}, {Name: "mass", Style: "%.9f"}, {Name: "abundance", Style: "%.8f"}}
	for _, symbol := range symbols {
		symbol = element.Capitalise(symbol)
		isotopes := j.Table.Isotopes(symbol)
		if len(isotopes) == 0 {
			return fmt.Errorf("%q is not an element", syntax.Clip(symbol))
		}
		occurs := func(i chem.Isotope) bool { return i.Abundance > 0 }
		for _, isotope := range isotopes {
			if occurs(isotope) || named && !slices.ContainsFunc(isotopes, occurs) {
				b.Add(symbol, isotope.MassNumber, isotope.Mass, isotope.Abundance)
			}
		}
	}
	return a.writeBlock(b)
}
