package correct

import (
	"slices"

	"github.com/isopeak/isopeak/internal/read/areas"
	"github.com/isopeak/isopeak/internal/write/tabular"
)

// agreed has the cells on which all the rows agree, and "" for the others. A nil row has no say.
func agreed(rows [][]string) (cells []string) {
	for _, row := range rows {
		if cells == nil {
			cells = slices.Clone(row)
		}
		for k, cell := range row {
			if cell != cells[k] {
				cells[k] = ""
			}
		}
	}
	return cells
}

// keptCells gives each isotopologue the cells of its row. One with no row gets those that hold for the whole group.
func keptCells(rows []*areas.Row) [][]string {
	kept := make([][]string, len(rows))
	for i, row := range rows {
		if row != nil {
			kept[i] = row.Kept
		}
	}
	shared := agreed(kept)
	for i, row := range rows {
		if row == nil {
			kept[i] = shared
		}
	}
	return kept
}

// keptCells are those of an isotopologue that hold for every sample.
func (s *series) keptCells(isotopologue int) []string {
	var rows [][]string
	for _, c := range s.bySample {
		if c != nil {
			rows = append(rows, c.kept[isotopologue])
		}
	}
	return agreed(rows)
}

// withKept adds the columns that are copied. rows has the cells for each row of the block, or nil.
func (r *Run) withKept(b tabular.Block, rows [][]string) tabular.Block {
	for k, heading := range r.kept {
		column := tabular.Column{Name: freeName(b, heading), Kind: tabular.Text, Texts: make([]string, len(rows))}
		for i, cells := range rows {
			if cells != nil {
				column.Texts[i] = cells[k]
			}
		}
		b = append(b, column)
	}
	return b
}
