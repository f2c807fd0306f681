package scan

import (
	"bytes"
	"encoding/base64"
	"io"
	"strings"
	"sync"

	"github.com/isopeak/isopeak/internal/text/fault"
	"github.com/isopeak/isopeak/internal/text/number"
	"github.com/klauspost/compress/zlib"
	"github.com/klauspost/compress/zstd"
)

// A Compression is a general one, which knows nothing of the numbers that it holds.
type Compression int

// The compressions of the XML formats.
const (
	Uncompressed Compression = iota
	Zlib
	Zstd
)

// An Unpacker keeps its memory from array to array.
type Unpacker struct {
	packed   []byte
	source   bytes.Reader
	zlib     io.ReadCloser // nil until it is needed
	unpacked bytes.Buffer
}

var unpackers = sync.Pool{New: func() any { return new(Unpacker) }}

// BorrowUnpacker returns one that earlier arrays have warmed.
func BorrowUnpacker() *Unpacker { return unpackers.Get().(*Unpacker) }

// Return gives the Unpacker back, and with it what it has unpacked.
func (u *Unpacker) Return() { unpackers.Put(u) }

// Unpack decodes base64 and a compression, as the XML formats hold their arrays. It stops
// one byte past most, so that a caller sees data that is too long without holding it.
func (u *Unpacker) Unpack(text string, compression Compression, most int) (data []byte, err error) {
	if strings.IndexByte(text, ' ') >= 0 || strings.IndexByte(text, '\t') >= 0 {
		text = strings.Join(strings.Fields(text), "")
	}
	u.packed, err = base64.StdEncoding.AppendDecode(u.packed[:0], []byte(text))
	if data = u.packed; err != nil || len(data) == 0 || compression == Uncompressed {
		return data, err
	}
	u.source.Reset(data)
	unpacked, err := u.open(compression)
	if err != nil {
		return nil, err
	}
	defer unpacked.Close()
	u.unpacked.Reset()
	_, err = u.unpacked.ReadFrom(io.LimitReader(unpacked, int64(most)+1))
	return u.unpacked.Bytes(), err
}

func (u *Unpacker) open(c Compression) (_ io.ReadCloser, err error) {
	switch {
	case c == Zlib && u.zlib == nil:
		u.zlib, err = zlib.NewReader(&u.source)
		return u.zlib, err
	case c == Zlib:
		return u.zlib, u.zlib.(zlib.Resetter).Reset(&u.source, nil)
	}
	const widestWindow = 1 << 27 // in bytes: that of zstd's highest level
	decoder, err := zstd.NewReader(&u.source, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(widestWindow))
	if err != nil {
		return nil, err
	}
	return decoder.IOReadCloser(), nil
}

// An Expansion keeps the work on one file in proportion to its size. Compression can make
// millions of points of a few bytes, but only if they hold nothing that was measured.
type Expansion struct {
	excess int // the points so far that their bytes do not account for
}

const (
	pointsPerByte = 4         // a measured point takes some bits at least, in any compression
	mostExcess    = 2_000_000 // points, for a profile that is nearly all baseline
)

// Credit counts the bytes that the next points are made of.
func (e *Expansion) Credit(size int) { e.excess = max(0, e.excess) - pointsPerByte*size }

// Add counts points that are about to be made, and refuses too many.
func (e *Expansion) Add(points int) error {
	if points > mostExcess-e.excess {
		return fault.New("file-too-large", "the compressed data expands far more than measured data does, past the limit of %s points; export centroids, or a narrower range", number.Grouped(mostExcess))
	}
	e.excess += points
	return nil
}

// Damaged is the error for a file of a format that could not be read to its end.
func Damaged(format string, cause error) error {
	if fault.CodeOf(cause) == "file-too-large" {
		return cause
	}
	return fault.New("damaged-file", "the %s is damaged or cut short: %w", format, cause)
}
