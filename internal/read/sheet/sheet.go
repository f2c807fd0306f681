// Package sheet reads rows of cells from the tables that people save: delimited
// text in any encoding that package textfile takes, and xlsx workbooks.
package sheet

import (
	"bufio"
	"bytes"
	"io"
	"slices"
	"strings"
	"unicode"

	"github.com/isopeak/isopeak/internal/read/filetype"
	"github.com/isopeak/isopeak/internal/read/textfile"
	"github.com/isopeak/isopeak/internal/text/fault"
	"github.com/isopeak/isopeak/internal/text/remark"
)

// maxLine is the longest line that is read, in bytes.
const maxLine = 64 << 20

// A Row is the cells of one record, without spaces around them.
type Row struct {
	Line  int // where it starts, from 1
	Cells []string
	Text  string // as written
}

// Cell is a cell's text, or "" if the row has no such column.
func (r Row) Cell(column int) string {
	if column < 0 || column >= len(r.Cells) {
		return ""
	}
	return r.Cells[column]
}

// A Reader streams the rows of one file.
type Reader struct {
	// Delimiter separates cells. With 0, a line is one cell.
	Delimiter byte
	// Fixed is set if the file itself says what Delimiter is.
	Fixed bool
	// Remarks are what the user should know about how the file is read.
	Remarks []remark.Remark
	// Workbook is zero for a text.
	Workbook Workbook

	unread string // says which sheets are passed over, if any are

	in    *bufio.Reader
	ahead []string // lines read and not yet taken
	line  int      // lines taken
	err   error    // what ended the input
}

// Delimiters are those that are tried, the least likely to be text first.
var Delimiters = []byte{'\t', ';', ',', '|'}

// Open starts on a table, and refuses any other format. worksheet names the one to read in a workbook, or is "".
func Open(file io.Reader, worksheet string) (*Reader, error) {
	in, err := textfile.Open(file)
	if err != nil {
		return nil, err
	}
	if in.Format != filetype.Plain && in.Format != filetype.Zip {
		return nil, in.Format.Refuse()
	}
	return New(in, worksheet)
}

// ErrNoSheets is the error for naming a worksheet of a text file.
var ErrNoSheets = fault.New("no-sheet", "this is no xlsx workbook, so it has no sheets")

// New is Open for a file whose format the caller has accepted: a workbook, or any text.
func New(file *textfile.File, worksheet string) (*Reader, error) {
	r := &Reader{Remarks: file.Remarks, in: file.Reader}
	if file.Format == filetype.Zip {
		return r, r.openWorkbook(file.Binary(), worksheet)
	}
	if worksheet != "" {
		return nil, ErrNoSheets
	}
	// Excel's way to name the delimiter.
	if first, _ := r.peek(0); strings.HasPrefix(strings.ToLower(strings.Trim(first, `"`)), "sep=") {
		if named := strings.Trim(first, `" `)[4:]; len(named) > 0 && strings.Trim(named, named[:1]) == "" {
			r.Delimiter, r.Fixed = named[0], true
			r.skip(1)
		}
	}
	return r, nil
}

// peek returns the line that lies n past the next.
func (r *Reader) peek(n int) (string, bool) {
	for len(r.ahead) <= n && r.err == nil {
		var line []byte
		line, r.err = r.in.ReadSlice('\n')
		for r.err == bufio.ErrBufferFull {
			var more []byte
			if len(line) <= textfile.BufferSize {
				line = bytes.Clone(line)
			}
			if more, r.err = r.in.ReadSlice('\n'); len(line) > maxLine {
				r.err = fault.New("file-too-large", "line %d is longer than the limit of 64 MB", r.line+len(r.ahead)+1)
			}
			line = append(line, more...)
		}
		if r.err == nil || r.err == io.EOF && len(line) > 0 {
			r.ahead = append(r.ahead, string(bytes.TrimSuffix(line, []byte("\n"))))
		}
	}
	if n < len(r.ahead) {
		return r.ahead[n], true
	}
	return "", false
}

func (r *Reader) skip(lines int) {
	if r.line += lines; lines == len(r.ahead) {
		r.ahead = r.ahead[:0]
	} else {
		r.ahead = r.ahead[lines:]
	}
}

// rowAt splits the record that starts n lines past the next, and counts its lines.
func (r *Reader) rowAt(n int, delimiter byte, cells []string) (Row, int) {
	const mostLines = 100
	first, ok := r.peek(n)
	if !ok {
		return Row{}, 0
	}
	row := Row{Line: r.line + n + 1, Text: first}
	for lines := 1; lines < mostLines; lines++ {
		var state quoting
		if row.Cells, state = split(cells[:0], row.Text, delimiter); state == closed || state == stray && lines == 1 {
			return row, lines
		}
		next, ok := r.peek(n + lines)
		if !ok || state == stray {
			break
		}
		row.Text += "\n" + next
	}
	// A quote that is never closed is text, and swallows no rows.
	row.Text = first
	row.Cells, _ = split(cells[:0], first, delimiter)
	return row, 1
}

func (r Row) isEmpty() bool {
	return !slices.ContainsFunc(r.Cells, func(c string) bool { return c != "" })
}

// Read returns the next row that is not empty, or io.EOF. The row's cells reuse
// the memory of cells.
func (r *Reader) Read(cells []string) (Row, error) {
	for {
		row, lines := r.rowAt(0, r.Delimiter, cells)
		if lines == 0 {
			return row, r.err
		}
		if r.skip(lines); !row.isEmpty() {
			return row, nil
		}
	}
}

// Sample returns the first rows that are not empty, as a delimiter splits them,
// and leaves them to be read.
func (r *Reader) Sample(delimiter byte, most int) (rows []Row) {
	for n := 0; len(rows) < most && n < 100_000; {
		row, lines := r.rowAt(n, delimiter, nil)
		if n += lines; lines == 0 {
			break
		}
		if !row.isEmpty() {
			rows = append(rows, row)
		}
	}
	return rows
}

// Candidates are the delimiters that the file may have.
func (r *Reader) Candidates() []byte {
	if r.Fixed {
		return []byte{r.Delimiter}
	}
	return Delimiters
}

// Header looks through the first rows, under each delimiter, for the earliest
// with the highest score above 0. It takes that delimiter, and skips to the row
// after. score judges row i of those rows.
func (r *Reader) Header(score func(rows []Row, i int) int) (header Row, found bool) {
	best := 0
	for _, delimiter := range r.Candidates() {
		rows := r.Sample(delimiter, 50)
		for i, row := range rows {
			s := score(rows, i)
			if s > best || s == best && s > 0 && (row.Line < header.Line || row.Line == header.Line && len(row.Cells) > len(header.Cells)) {
				best, header, r.Delimiter = s, row, delimiter
			}
		}
	}
	if best > 0 {
		r.skip(header.Line - r.line + strings.Count(header.Text, "\n"))
	}
	return header, best > 0
}

// Word is a heading's letters and digits, in lower case.
func Word(heading string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, heading)
}
