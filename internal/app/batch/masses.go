package batch

import (
	"slices"

	"github.com/isopeak/isopeak/internal/write/tabular"
)

// MassColumns are those of Masses. The molecule is the entry's text, with any prefix that the list implies.
var MassColumns = slices.Concat(EntryColumns, tabular.Block{
	{Name: "ion", Kind: tabular.Text},
	{Name: "charge", Kind: tabular.Int},
	{Name: "monoisotopic"},
	{Name: "average"},
	{Name: "most_abundant"},
	{Name: "molecule", Kind: tabular.Text},
})

// Masses reads the list as Write does, and returns its number of entries. It hands over each good
// entry's rows, one for each ion, in a block that is not valid afterwards.
func (t *Table) Masses(deliver func(tabular.Block) error) (entries int, err error) {
	rows := slices.Clone(MassColumns)
	read := func(o *Outcome) error {
		if err := o.read(t.Job, t.ChargeMeans); err != nil {
			return err
		}
		rows.Clear()
		for _, ion := range o.Ions {
			tallest, err := t.Job.MostAbundant(ion)
			if err != nil {
				return err
			}
			e := o.Entry
			rows.Add(e.Line, e.Name, o.Formula, ion.Ion(), ion.Charge(), ion.Monoisotopic(), ion.Average(), tallest, e.Prefix+e.Molecule)
		}
		return nil
	}
	err = t.eachGood(read, func(*Outcome) error { return deliver(rows) })
	return t.entries, err
}
