// Package parquetfile writes tables as Parquet.
//
// A file is a run of row groups and then a footer, which holds the schema and says where
// each group's columns lie. In a group, each column is one chunk of pages: see chunk.go.
//
// The headers, the run-length code and the compression are those of parquet-go. Its own
// writer is not used, as it links every codec, protobuf and geometry: 6 MB of the command.
// The tests read the files back with its reader, and Python's with pyarrow.
package parquetfile

import (
	"encoding/binary"
	"io"
	"slices"

	"github.com/parquet-go/parquet-go/deprecated"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"

	"github.com/isopeak/isopeak/internal/write/tabular"
)

// magic starts and ends a file.
const magic = "PAR1"

// A row group is held in memory until it is whole, so it ends at either of these.
const (
	groupRows      = 1 << 17 // a page of numbers is then the customary megabyte
	groupTextBytes = 1 << 26 // of a column's distinct texts; a page's size must fit 31 bits
)

// A file is the [tabular.Encoder] of Parquet.
type file struct {
	out     io.Writer
	written int64
	chunks  []chunk
	held    int // rows in the chunks
	footer  format.FileMetaData

	compressed []byte // reused from one page to the next
}

// NewWriter starts a table with the columns of header.
func NewWriter(out io.Writer, header tabular.Block, threads int) *tabular.Writer {
	f := &file{out: out, footer: format.FileMetaData{Version: 2, CreatedBy: "isopeak"}}
	f.footer.Schema = append(f.footer.Schema, format.SchemaElement{Name: "isopeak", NumChildren: thrift.New(int32(len(header)))})
	for _, column := range header {
		f.chunks = append(f.chunks, newChunk(column))
		f.footer.Schema = append(f.footer.Schema, schemaOf(column))
		// Readers trust a chunk's least and greatest values only where the order is declared.
		f.footer.ColumnOrders = append(f.footer.ColumnOrders, format.ColumnOrder{Value: &format.TypeDefinedOrder{}})
	}
	return tabular.NewWriterOf(f, threads)
}

var typeOf = [...]format.Type{tabular.Float: format.Double, tabular.Int: format.Int64, tabular.Text: format.ByteArray}

func schemaOf(column tabular.Column) format.SchemaElement {
	schema := format.SchemaElement{Name: column.Name, Type: thrift.New(typeOf[column.Kind]), RepetitionType: thrift.New(format.Required)}
	if column.Optional {
		schema.RepetitionType = thrift.New(format.Optional)
	}
	if column.Kind == tabular.Text {
		schema.LogicalType.Value = &format.StringType{}
		schema.ConvertedType = thrift.New(deprecated.UTF8) // for older readers
	}
	return schema
}

// Prepare has nothing to do: adding to a chunk is little more than a copy.
func (*file) Prepare(*tabular.Piece) {}

func (f *file) Commit(p *tabular.Piece) error {
	for i, column := range p.Block {
		f.chunks[i].add(column)
	}
	f.held += p.Block.Len()
	hasLongTexts := slices.ContainsFunc(f.chunks, func(c chunk) bool { return len(c.dictionary) >= groupTextBytes })
	if f.held < groupRows && !hasLongTexts {
		return nil
	}
	return f.writeGroup()
}

func (f *file) write(data []byte) error {
	n, err := f.out.Write(data)
	f.written += int64(n)
	return err
}

// begin writes the start of the file, unless that is done.
func (f *file) begin() error {
	if f.written > 0 {
		return nil
	}
	return f.write([]byte(magic))
}

func (f *file) writeGroup() error {
	if err := f.begin(); err != nil {
		return err
	}
	group := format.RowGroup{NumRows: int64(f.held), FileOffset: f.written}
	for i := range f.chunks {
		meta, err := f.writeChunk(&f.chunks[i])
		if err != nil {
			return err
		}
		group.Columns = append(group.Columns, format.ColumnChunk{MetaData: meta})
		group.TotalByteSize += meta.TotalUncompressedSize
		group.TotalCompressedSize += meta.TotalCompressedSize
		f.chunks[i].clear()
	}
	group.Ordinal = int16(len(f.footer.RowGroups)) // it may wrap, as only encryption reads it
	f.footer.RowGroups = append(f.footer.RowGroups, group)
	f.footer.NumRows += group.NumRows
	f.held = 0
	return nil
}

func (f *file) Close() error {
	if err := f.begin(); err != nil {
		return err
	}
	if f.held > 0 {
		if err := f.writeGroup(); err != nil {
			return err
		}
	}
	end, err := thrift.Marshal(new(thrift.CompactProtocol), &f.footer)
	if err != nil {
		return err
	}
	end = binary.LittleEndian.AppendUint32(end, uint32(len(end)))
	return f.write(append(end, magic...))
}
