package report

import (
	"math"

	"github.com/isopeak/isopeak/internal/write/tabular"
)

// WithLetters appends a column for each letter of a series. It must follow a list's own columns,
// which keep their names.
func WithLetters(b tabular.Block, letters []string) tabular.Block {
	for _, name := range letters {
		for b.Has(name) {
			name = "match_" + name
		}
		b = append(b, tabular.Column{Name: name, Style: "%.0f", Optional: true})
	}
	return b
}

// AppendValues adds rows of one member's values to the letters' columns. With no values, the cells are empty.
func AppendValues(letters tabular.Block, values []float64, rows int) {
	for i := range letters {
		value := math.NaN()
		if values != nil {
			value = values[i]
		}
		letters[i].Floats = tabular.Repeat(letters[i].Floats, value, rows)
	}
}

// withValues is WithLetters for a block that has its rows.
func withValues(b tabular.Block, letters []string, valuesOf func(row int) []float64) tabular.Block {
	first := len(b)
	b = WithLetters(b, letters)
	for row := range b.Len() {
		AppendValues(b[first:], valuesOf(row), 1)
	}
	return b
}
