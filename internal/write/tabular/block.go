// Package tabular writes rows as TSV, CSV, JSON or an aligned table, or through
// another format's [Encoder].
package tabular

import (
	"slices"

	"github.com/isopeak/isopeak/internal/machine/scratch"
)

// A Kind is the type of a column's values.
type Kind int

// The kinds.
const (
	Float Kind = iota
	Int
	Text
)

// A Column holds its values in the slice of its kind.
type Column struct {
	Name  string
	Kind  Kind
	Style string // how a table for people rounds a Float, as in "%.6f"

	Optional bool // a Float may have no value, which is held as NaN

	Floats []float64
	Ints   []int
	Texts  []string
}

// A Block is some rows, as columns of one length.
type Block []Column

// Len is the number of rows.
func (b Block) Len() int {
	if len(b) == 0 {
		return 0
	}
	return len(b[0].Floats) + len(b[0].Ints) + len(b[0].Texts)
}

// Has reports whether a column has a name.
func (b Block) Has(name string) bool {
	return slices.ContainsFunc(b, func(c Column) bool { return c.Name == name })
}

// Add appends a row: a float64, an int or a string for each column.
func (b Block) Add(values ...any) {
	for i, value := range values {
		switch c := &b[i]; c.Kind {
		case Float:
			c.Floats = append(c.Floats, value.(float64))
		case Int:
			c.Ints = append(c.Ints, value.(int))
		default:
			c.Texts = append(c.Texts, value.(string))
		}
	}
}

// Append adds the rows of a block with the same columns. If b must grow, it doubles,
// or takes room for the rows that are expected in the end.
func (b Block) Append(other Block, expected int) {
	for i, more := range other {
		c := &b[i]
		c.Floats, c.Ints, c.Texts = extended(c.Floats, more.Floats, expected), extended(c.Ints, more.Ints, expected), extended(c.Texts, more.Texts, expected)
	}
}

func extended[T any](values, more []T, expected int) []T {
	if n := len(values) + len(more); n > cap(values) {
		values = scratch.Extend(values, max(n, expected))[:len(values)]
	}
	return append(values, more...)
}

// Clear removes the rows, and keeps their memory.
func (b Block) Clear() {
	for i := range b {
		c := &b[i]
		c.Floats, c.Ints, c.Texts = c.Floats[:0], c.Ints[:0], c.Texts[:0]
	}
}

// rows appends to dst a view of some rows.
func (b Block) rows(dst Block, from, to int) Block {
	for _, c := range b {
		switch c.Kind {
		case Float:
			c.Floats = c.Floats[from:to]
		case Int:
			c.Ints = c.Ints[from:to]
		default:
			c.Texts = c.Texts[from:to]
		}
		dst = append(dst, c)
	}
	return dst
}

// Repeat appends a value n times.
func Repeat[T any](values []T, value T, n int) []T {
	values = scratch.Extend(values, len(values)+n)
	for i := len(values) - n; i < len(values); i++ {
		values[i] = value
	}
	return values
}
