package tabular

import (
	"io"

	"github.com/isopeak/isopeak/internal/machine/floatfmt"
	"github.com/isopeak/isopeak/internal/machine/pipeline"
)

// A Format is named as --format names it.
type Format string

// The formats.
const (
	Table Format = "table"
	TSV   Format = "tsv"
	CSV   Format = "csv"
	JSON  Format = "json"
)

// Formats lists them all.
var Formats = []Format{Table, TSV, CSV, JSON}

// A Piece is a block on its way out.
type Piece struct {
	Block   Block
	text    []byte
	numbers []floatfmt.Block
}

// An Encoder writes one format. Its Prepare may run on several pieces at once. The others run in order.
type Encoder interface {
	Prepare(*Piece)
	Commit(*Piece) error
	Close() error
}

// A Writer writes nothing, not even its header, before the first rows or Close.
type Writer struct {
	encoder Encoder
	threads int
	pieces  []Piece
}

// NewWriter starts a table with the columns of header.
func NewWriter(out io.Writer, f Format, header Block, threads int) *Writer {
	switch f {
	case Table:
		return NewWriterOf(&aligned{out: out, header: header}, threads)
	case JSON:
		return NewWriterOf(newJSON(out, header), threads)
	case CSV:
		return NewWriterOf(newDelimited(out, header, ','), threads)
	}
	return NewWriterOf(newDelimited(out, header, '\t'), threads)
}

// NewWriterOf starts a table in an encoder's format.
func NewWriterOf(e Encoder, threads int) *Writer { return &Writer{encoder: e, threads: threads} }

// WriteAll writes a table that is one block.
func WriteAll(out io.Writer, f Format, b Block) error {
	return NewWriter(out, f, b, 0).WriteLast(b)
}

// WriteLast adds rows, and ends the table.
func (w *Writer) WriteLast(b Block) error {
	if err := w.Write(b); err != nil {
		return err
	}
	return w.Close()
}

// Write adds rows, formatting them on the writer's threads.
func (w *Writer) Write(b Block) error {
	const size = 1 << 12 // rows, whose text stays in the cache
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
func (w *Writer) Prepare(p *Piece) { w.encoder.Prepare(p) }

// Commit adds a prepared piece.
func (w *Writer) Commit(p *Piece) error {
	if p.Block.Len() == 0 {
		return nil
	}
	return w.encoder.Commit(p)
}

// Close ends the table. It does not close the writer beneath.
func (w *Writer) Close() error { return w.encoder.Close() }
