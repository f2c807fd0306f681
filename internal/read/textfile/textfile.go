// Package textfile turns a text file, however it was saved, into UTF-8 with
// newlines. Every reader of users' files starts here.
package textfile

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"io"
	"unicode/utf8"

	"github.com/isopeak/isopeak/internal/read/filetype"
	"github.com/isopeak/isopeak/internal/text/fault"
	"github.com/klauspost/compress/gzip"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

// BufferSize is how far the readers of this package can peek.
const BufferSize = 1 << 16

// ErrBinary is the error for a file that is no text.
var ErrBinary = fault.New("wrong-file-type", "this is not a text file; export it as CSV or TSV")

const gzipStart = "\x1f\x8b"

// Unpack returns the bytes of r, decompressed if they are gzipped.
func Unpack(r io.Reader) (*bufio.Reader, error) {
	in := bufio.NewReaderSize(r, BufferSize)
	start, err := in.Peek(2)
	if err != nil && err != io.EOF {
		return nil, err
	}
	if !bytes.HasPrefix(start, []byte(gzipStart)) {
		return in, nil
	}
	unzipped, err := gzip.NewReader(in)
	if err != nil {
		return nil, damaged(err)
	}
	return bufio.NewReaderSize(&sticky{Reader: gzipReader{unzipped}}, BufferSize), nil
}

// A sticky reader repeats its first error, which a Peek would otherwise use up.
type sticky struct {
	io.Reader
	err error
}

func (s *sticky) Read(p []byte) (n int, err error) {
	if s.err == nil {
		n, s.err = s.Reader.Read(p)
	}
	return n, s.err
}

type gzipReader struct{ io.Reader }

func (g gzipReader) Read(p []byte) (int, error) {
	n, err := g.Reader.Read(p)
	if err != nil && err != io.EOF {
		err = damaged(err)
	}
	return n, err
}

func damaged(err error) error {
	return fault.New("damaged-file", "the gzip data is damaged or cut short: %v", err)
}

// Decode returns the text of r. It takes gzip, byte-order marks, UTF-16 and
// UTF-32, and any line end. Bytes that are not UTF-8 are read as Windows-1252.
func Decode(r io.Reader) (*bufio.Reader, error) {
	in, err := Unpack(r)
	if err != nil {
		return nil, err
	}
	return bufio.NewReaderSize(transform.NewReader(Narrow(in), cleaner{}), BufferSize), nil
}

// Narrow turns UTF-16 and UTF-32 into UTF-8, and leaves any other text as it is.
func Narrow(in *bufio.Reader) io.Reader {
	start, _ := in.Peek(wideSample) // an error comes again when the text is read
	if wide := wideDecoder(start); wide != nil {
		return transform.NewReader(in, wide)
	}
	return in
}

// IsUnicode reports whether a text starts with a byte-order mark, or is plainly UTF-16.
func IsUnicode(start []byte) bool {
	return bytes.HasPrefix(start, []byte("\ufeff")) || wideDecoder(start) != nil
}

// ReadAll returns a plain text of at most most bytes, and refuses any other format.
func ReadAll(r io.Reader, most int) (string, error) {
	in, err := Open(r)
	if err != nil {
		return "", err
	}
	if in.Format != filetype.Plain {
		return "", in.Format.Refuse()
	}
	text, err := io.ReadAll(io.LimitReader(in, int64(most)+1))
	if err == nil && len(text) > most {
		err = fault.New("file-too-large", "the text is longer than the limit of %d MB", most>>20)
	}
	return string(text), err
}

// wideSample is how many bytes are looked at to tell UTF-16 with no mark.
const wideSample = 256

func wideDecoder(start []byte) transform.Transformer {
	start = start[:min(wideSample, len(start))]
	has := func(mark string) bool { return bytes.HasPrefix(start, []byte(mark)) }
	var zeros [2]int // unmarked UTF-16 shows by the empty halves of its ASCII
	for i, b := range start {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case has("\xff\xfe\x00\x00") || has("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM).NewDecoder()
	case has("\xff\xfe") || has("\xfe\xff") || zeros[1] > len(start)/4 && zeros[0] <= zeros[1]/16:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder()
	case zeros[0] > len(start)/4 && zeros[1] <= zeros[0]/16:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewDecoder()
	}
	return nil
}

// A cleaner makes line ends newlines and stray bytes UTF-8, and drops byte-order
// marks, which joined files have in the middle too.
type cleaner struct{ transform.NopResetter }

func (cleaner) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	for read < len(src) {
		if written+utf8.UTFMax > len(dst) {
			return written, read, transform.ErrShortDst
		}
		rest := src[read:min(len(src), read+len(dst)-written)]
		plain := plainLength(rest)
		if plain > 0 {
			copy(dst[written:], rest[:plain])
			written, read = written+plain, read+plain
			continue
		}
		if rest = src[read:]; !atEOF && len(rest) < utf8.UTFMax {
			return written, read, transform.ErrShortSrc
		}
		r, size := utf8.DecodeRune(rest)
		switch {
		case r == 0:
			return written, read, ErrBinary
		case r == utf8.RuneError && size == 1:
			r = charmap.Windows1252.DecodeByte(rest[0])
		case r == '\r':
			r = '\n'
			for _, end := range []string{"\r\n", "\r\r\n"} {
				if bytes.HasPrefix(rest, []byte(end)) {
					size = len(end)
				}
			}
		}
		const endOfFile = 0x1a // as DOS marks it
		if read += size; r != '\ufeff' && r != endOfFile {
			written += utf8.EncodeRune(dst[written:], r)
		}
	}
	return written, read, nil
}

// plainLength counts the bytes at the start that need no cleaning.
func plainLength(text []byte) (n int) {
	const eachByte = 0x0101010101010101
	for n < len(text) {
		// Eight at once: a byte below a space borrows, which sets its high bit.
		for ; n+8 <= len(text); n += 8 {
			if word := binary.LittleEndian.Uint64(text[n:]); (word|(word-' '*eachByte))&(utf8.RuneSelf*eachByte) != 0 {
				break
			}
		}
		for end := min(n+8, len(text)); n < end; n++ {
			if c := text[n]; c >= utf8.RuneSelf || c < ' ' && c != '\n' && c != '\t' {
				return n
			}
		}
	}
	return n
}

// MayBeGarbled reports whether the start of an unpacked file has bytes that Decode
// reads as Windows-1252, but in runs, as other scripts' encodings have them.
func MayBeGarbled(in *bufio.Reader) bool {
	start, _ := in.Peek(BufferSize) // an error comes again when the text is read
	if wideDecoder(start) != nil {
		return false
	}
	for i := 0; i+utf8.UTFMax < len(start); {
		r, size := utf8.DecodeRune(start[i:])
		if r == utf8.RuneError && size == 1 && start[i+1] >= utf8.RuneSelf {
			return true
		}
		i += size
	}
	return false
}
