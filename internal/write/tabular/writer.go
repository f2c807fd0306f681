package tabular

import (
	"io"

	"github.com/parquet-go/parquet-go"

	"github.com/isopeak/isopeak/internal/machine/floatfmt"
	"github.com/isopeak/isopeak/internal/machine/pipeline"
)

// A Format is named as --format names it.
type Format string

// The formats.
const (
	Table   Format = "table"
	TSV     Format = "tsv"
	CSV     Format = "csv"
	JSON    Format = "json"
	Parquet Format = "parquet"
)

// Formats lists them all.
var Formats = []Format{Table, TSV, CSV, JSON, Parquet}

// A Piece is a block on its way out.
type Piece struct {
	Block   Block
	text    []byte
	numbers []floatfmt.Block
	values  []parquet.Value
}

// A format's prepare may run on several pieces at once. The others run in order.
type format interface {
	prepare(*Piece)
	commit(*Piece) error
	close() error
}

// A Writer writes nothing, not even its header, before the first rows or Close.
type Writer struct {
	format  format
	threads int
	pieces  []Piece
}

// NewWriter starts a table with the columns of header.
func NewWriter(out io.Writer, f Format, header Block, threads int) *Writer {
	w := &Writer{threads: threads}
	switch f {
	case Table:
		w.format = &aligned{out: out, header: header}
	case JSON:
		w.format = newJSON(out, header)
	case Parquet:
		w.format = newParquet(out, header)
	case CSV:
		w.format = newDelimited(out, header, ',')
	default:
		w.format = newDelimited(out, header, '\t')
	}
	return w
}

// WriteAll writes a table that is one block.
func WriteAll(out io.Writer, f Format, b Block) error {
	w := NewWriter(out, f, b, 0)
	if err := w.Write(b); err != nil {
		return err
	}
	return w.Close()
}

// Write adds rows, formatting them on the writer's threads.
func (w *Writer) Write(b Block) error {
	const size = 1 << 12
	if w.pieces == nil {
		w.pieces = pipeline.Items[Piece](w.threads)
	}
	done := 0
	return pipeline.Run(w.pieces[:min(len(w.pieces), 1+b.Len()/size)], pipeline.Stages[Piece]{
		Next: func(p *Piece) bool {
			from := done
			done = min(done+size, b.Len())
			p.Block = b.rows(p.Block[:0], from, done)
			return from < done
		},
		Work:    func(p *Piece, _ func() error) { w.Prepare(p) },
		Deliver: w.Commit,
	})
}

// Prepare does the part of Write that several goroutines may do at once.
func (w *Writer) Prepare(p *Piece) { w.format.prepare(p) }

// Commit adds a prepared piece.
func (w *Writer) Commit(p *Piece) error {
	if p.Block.Len() == 0 {
		return nil
	}
	return w.format.commit(p)
}

// Close ends the table. It does not close the writer beneath.
func (w *Writer) Close() error { return w.format.close() }
