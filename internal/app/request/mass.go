package request

import (
	"cmp"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/write/tabular"
)

// Masses returns a row for each ion of each molecule, and the notes on them.
func (j *Job) Masses(w *Worker, texts []string) (b tabular.Block, notes []string, err error) {
	b = tabular.Block{
		{Name: "formula", Kind: tabular.Text}, {Name: "charge", Kind: tabular.Int}, {Name: "monoisotopic", Style: "%.6f"},
		{Name: "average", Style: "%.6f"}, {Name: "most_abundant", Style: "%.6f"}, {Name: "lightest", Style: "%.6f"},
	}
	if len(j.ions) > 1 {
		b = append(b, tabular.Column{Name: "ion", Kind: tabular.Text})
	}
	for _, text := range texts {
		_, ions, err := j.Ions(text)
		if err != nil {
			return nil, nil, err
		}
		for _, ion := range ions {
			tallest, err := isopeak.MostAbundant(ion)
			if err = cmp.Or(err, w.stopped()); err != nil {
				return nil, nil, err
			}
			notes = append(notes, ion.Notes()...)
			b.Add([]any{ion.String(), ion.Charge(), ion.Monoisotopic(), ion.Average(), tallest, ion.Lightest(), ion.Ion()}[:len(b)]...)
		}
	}
	return b, notes, nil
}
