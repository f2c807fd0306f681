// Package parquetfile writes tables as Parquet. It is apart from package tabular so
// that only the command links the Parquet library.
package parquetfile

import (
	"io"
	"math"
	"slices"
	"unsafe"

	"github.com/parquet-go/parquet-go"

	"github.com/isopeak/isopeak/internal/write/tabular"
)

// groupRows bounds a row group, which is held in memory until it is whole.
const groupRows = 1 << 18

// columnar is Parquet. Text is dictionary-encoded. Floats hardly compress, and are
// left plain.
type columnar struct {
	w    *parquet.GenericWriter[any]
	held int
}

// ordered keeps the columns in order, which a Group would sort by name.
type ordered struct {
	parquet.Group
	fields []parquet.Field
}

func (o ordered) Fields() []parquet.Field { return o.fields }

// NewWriter starts a table with the columns of header.
func NewWriter(out io.Writer, header tabular.Block, threads int) *tabular.Writer {
	root, floats := ordered{Group: parquet.Group{}}, []parquet.WriterOption{}
	for _, c := range header {
		node := parquet.Leaf(parquet.DoubleType)
		switch c.Kind {
		case tabular.Int:
			node = parquet.Compressed(parquet.Int(64), &parquet.Snappy)
		case tabular.Text:
			node = parquet.Compressed(parquet.Encoded(parquet.String(), &parquet.RLEDictionary), &parquet.Snappy)
		default:
			floats = append(floats, parquet.SkipPageStatistics(c.Name))
		}
		if c.Optional {
			node = parquet.Optional(node)
		}
		root.Group[c.Name] = node
		root.fields = append(root.fields, parquet.Group{c.Name: node}.Fields()...)
	}
	w := parquet.NewGenericWriter[any](out, append(floats, parquet.NewSchema("isopeak", root))...)
	return tabular.NewWriterOf(&columnar{w: w}, threads)
}

func (*columnar) Prepare(p *tabular.Piece) {
	n := p.Block.Len()
	all, _ := p.Encoded.([]parquet.Value)
	all = slices.Grow(all[:0], len(p.Block)*n)[:len(p.Block)*n]
	p.Encoded = all
	for i, c := range p.Block {
		values := all[i*n:][:n]
		for k, x := range c.Floats {
			values[k] = parquet.DoubleValue(x)
		}
		if c.Optional {
			markNulls(values, i)
		}
		for k, whole := range c.Ints {
			values[k] = parquet.Int64Value(int64(whole))
		}
		for k, text := range c.Texts { // the writer copies the bytes, and does not change them
			values[k] = parquet.ByteArrayValue(unsafe.Slice(unsafe.StringData(text), len(text)))
		}
	}
}

// markNulls turns a column's NaNs into nulls. The other values of an optional column
// have a definition level of 1.
func markNulls(values []parquet.Value, column int) {
	for k, value := range values {
		if math.IsNaN(value.Double()) {
			values[k] = parquet.NullValue().Level(0, 0, column)
		} else {
			values[k] = value.Level(0, 1, column)
		}
	}
}

func (c *columnar) Commit(p *tabular.Piece) error {
	n := p.Block.Len()
	all := p.Encoded.([]parquet.Value)
	for i, column := range c.w.ColumnWriters() {
		if _, err := column.WriteRowValues(all[i*n:][:n]); err != nil {
			return err
		}
	}
	c.held += n
	if c.held < groupRows {
		return nil
	}
	c.held = 0
	return c.w.Flush()
}

func (c *columnar) Close() error { return c.w.Close() }
