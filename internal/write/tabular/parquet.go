package tabular

import (
	"io"
	"slices"
	"unsafe"

	"github.com/parquet-go/parquet-go"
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

func newParquet(out io.Writer, header Block) *columnar {
	root, floats := ordered{Group: parquet.Group{}}, []parquet.WriterOption{}
	for _, c := range header {
		node := parquet.Leaf(parquet.DoubleType)
		switch c.Kind {
		case Int:
			node = parquet.Compressed(parquet.Int(64), &parquet.Snappy)
		case Text:
			node = parquet.Compressed(parquet.Encoded(parquet.String(), &parquet.RLEDictionary), &parquet.Snappy)
		default:
			floats = append(floats, parquet.SkipPageStatistics(c.Name))
		}
		root.Group[c.Name] = node
		root.fields = append(root.fields, parquet.Group{c.Name: node}.Fields()...)
	}
	return &columnar{w: parquet.NewGenericWriter[any](out, append(floats, parquet.NewSchema("isopeak", root))...)}
}

func (*columnar) prepare(p *Piece) {
	n := p.Block.Len()
	p.values = slices.Grow(p.values[:0], len(p.Block)*n)[:len(p.Block)*n]
	for i, c := range p.Block {
		values := p.values[i*n:][:n]
		for k, x := range c.Floats {
			values[k] = parquet.DoubleValue(x)
		}
		for k, whole := range c.Ints {
			values[k] = parquet.Int64Value(int64(whole))
		}
		for k, text := range c.Texts { // the writer copies the bytes, and does not change them
			values[k] = parquet.ByteArrayValue(unsafe.Slice(unsafe.StringData(text), len(text)))
		}
	}
}

func (c *columnar) commit(p *Piece) error {
	n := p.Block.Len()
	for i, column := range c.w.ColumnWriters() {
		if _, err := column.WriteRowValues(p.values[i*n:][:n]); err != nil {
			return err
		}
	}
	if c.held += n; c.held < groupRows {
		return nil
	}
	c.held = 0
	return c.w.Flush()
}

func (c *columnar) close() error { return c.w.Close() }
