// Package compounds streams the entries of a compound list: a table, one molecule
// a line, FASTA, SDF or MSP. It finds the texts, and leaves them to be parsed.
package compounds

import (
	"io"
	"slices"
	"strings"

	"github.com/isopeak/isopeak/internal/read/filetype"
	"github.com/isopeak/isopeak/internal/read/sheet"
	"github.com/isopeak/isopeak/internal/read/textfile"
	"github.com/isopeak/isopeak/internal/text/remark"
)

// An Entry is one row, or one record.
type Entry struct {
	Line                 int
	Name, Adduct, Charge string
	Prefix, Molecule     string   // to be parsed together
	Mass, MZ             string   // the molecule's mass and the ion's m/z as the list writes them, if it does
	Drawn                string   // the formula of a molfile, where the record has another one too
	Structures           []string // the entry's other SMILES and InChI, each with its prefix
	IsChosen             bool     // the user named the molecule's column, so no structure may replace it
	Kept                 []string
	Values               []float64 // of a series' letters, for a caller that expands the entry
	Note, Warning        string    // on how the entry was read
	Fault                error     // why the entry cannot be used; Molecule may then be the whole row
}

// Options say how to read a list. A column is a heading, a number from 1, or None.
type Options struct {
	Formula, Name, Adduct, Charge string
	Keep                          []string
	Sheet                         string
	Sequence                      string // one of Sequences, for texts with no prefix

	// IsMolecule tells a table's data from its headings.
	IsMolecule func(text string) bool
}

// None is the column for "use no column".
const None = "none"

// Sequences are what a list's sequences may be.
var Sequences = []string{"peptide", "dna", "rna"}

// An Outline is what there is to choose from in a table, for a front end with menus.
type Outline struct {
	sheet.Workbook
	Columns  []string // the header's cells, or else those of a full row
	IsHeaded bool
}

// A LayoutError is Open's refusal of a table, which other Options may avoid.
type LayoutError struct {
	error
	Outline Outline
}

func (e LayoutError) Unwrap() error { return e.error }

// A Reader streams one list.
type Reader struct {
	Outline Outline
	IsFASTA bool
	HasIons bool            // there is an adduct or a charge column
	Kept    []string        // the headings of Entry.Kept
	Remarks []remark.Remark // for the user

	rows *sheet.Reader
	read func(*Entry) error
}

// Open tells the kind of list from its start.
func Open(file io.Reader, o Options) (*Reader, error) {
	in, err := textfile.Open(file)
	if err != nil {
		return nil, err
	}
	switch in.Format {
	case filetype.SDF, filetype.MSP:
		return openRecords(in, o)
	case filetype.Plain, filetype.Zip, filetype.FASTA:
		return openRows(in, o)
	}
	return nil, in.Format.Refuse()
}

// openRows starts on a table or FASTA. Any text whose first line is a FASTA header is
// taken for that, even if its first sequence is empty or odd.
func openRows(file *textfile.File, o Options) (*Reader, error) {
	rows, err := sheet.New(file, o.Sheet)
	if err != nil {
		return nil, err
	}
	r, start := &Reader{rows: rows, Remarks: rows.Remarks}, rows.Sample(0, 50)
	r.Outline.Workbook = rows.Workbook
	first := slices.IndexFunc(start, func(row sheet.Row) bool { return !isRemark(row.Cell(0)) })
	if r.IsFASTA = first >= 0 && !rows.Fixed && strings.HasPrefix(start[first].Cell(0), ">"); r.IsFASTA {
		err = r.openFASTA(o, start[first:])
	} else {
		err = r.openTable(o)
	}
	if err != nil {
		return nil, LayoutError{rows.WithOtherSheets(err), r.Outline}
	}
	return r, nil
}

// Read fills e, reusing its memory, or returns io.EOF.
func (r *Reader) Read(e *Entry) error {
	*e = Entry{Kept: e.Kept[:0], Structures: e.Structures[:0]}
	return r.read(e)
}
