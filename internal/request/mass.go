package request

import (
	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/tabular"
)

// MassHeader returns the columns of the masses, with no rows.
func (j *Job) MassHeader() tabular.Block {
	b := tabular.Block{
		{Name: "formula", Kind: tabular.Text}, {Name: "charge", Kind: tabular.Int}, {Name: "monoisotopic", Style: "%.6f"},
		{Name: "average", Style: "%.6f"}, {Name: "most_abundant", Style: "%.6f"}, {Name: "lightest", Style: "%.6f"},
	}
	if len(j.ions) > 1 {
		b = append(b, tabular.Column{Name: "ion", Kind: tabular.Text})
	}
	return b
}

// AddMasses adds a row for each ion to a MassHeader.
func AddMasses(b tabular.Block, ions ...*isopeak.Molecule) error {
	for _, ion := range ions {
		tallest, err := isopeak.MostAbundant(ion)
		if err != nil {
			return err
		}
		b.Add([]any{ion.String(), ion.Charge(), ion.Monoisotopic(), ion.Average(), tallest, ion.Lightest(), ion.Ion()}[:len(b)]...)
	}
	return nil
}
