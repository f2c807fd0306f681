// Package record has what the formats of tagged records share.
package record

import (
	"bufio"
	"io"

	"github.com/isopeak/isopeak/internal/text/fault"
)

// MaxSize is the most bytes that one record may have. It bounds the memory that a file with no ends of records takes.
const MaxSize = 64 << 20

// A Field is a tag and its value, without spaces around them. A value may have several lines.
type Field struct{ Tag, Value string }

// Lines reads and counts the lines of records.
type Lines struct {
	Number int // of the last line read, from 1

	scanner *bufio.Scanner
	size    int // of the record so far
}

// NewLines starts on a text in UTF-8, with LF or CRLF.
func NewLines(text io.Reader) *Lines {
	scanner := bufio.NewScanner(text)
	scanner.Buffer(nil, MaxSize)
	return &Lines{scanner: scanner}
}

// StartRecord starts the count towards MaxSize anew.
func (l *Lines) StartRecord() { l.size = 0 }

// Next returns a line without its end, or io.EOF.
func (l *Lines) Next() (string, error) {
	found := l.scanner.Scan()
	err := l.scanner.Err()
	l.size += len(l.scanner.Bytes()) + 1
	switch {
	case l.size > MaxSize, err == bufio.ErrTooLong:
		return "", fault.New("file-too-large", "the record at line %d is longer than the limit of %d MB", l.Number+1, MaxSize>>20)
	case err != nil:
		return "", err
	case !found:
		return "", io.EOF
	}
	l.Number++
	return l.scanner.Text(), nil
}
