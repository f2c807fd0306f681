package scan

import (
	"bytes"
	"compress/zlib"
	"encoding/base64"
	"io"
	"strings"

	"github.com/isopeak/isopeak/internal/text/fault"
	"github.com/isopeak/isopeak/internal/text/number"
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

// Unpack decodes base64 and a compression, as the XML formats hold their arrays. It stops
// one byte past most, so that a caller sees data that is too long without holding it.
func Unpack(text string, compression Compression, most int) ([]byte, error) {
	if strings.IndexByte(text, ' ') >= 0 || strings.IndexByte(text, '\t') >= 0 {
		text = strings.Join(strings.Fields(text), "")
	}
	data, err := base64.StdEncoding.DecodeString(text)
	if err != nil || len(data) == 0 || compression == Uncompressed {
		return data, err
	}
	unpacked, err := compression.open(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	defer unpacked.Close()
	return io.ReadAll(io.LimitReader(unpacked, int64(most)+1))
}

func (c Compression) open(data io.Reader) (io.ReadCloser, error) {
	if c == Zlib {
		return zlib.NewReader(data)
	}
	const widestWindow = 1 << 27 // in bytes: that of zstd's highest level
	decoder, err := zstd.NewReader(data, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(widestWindow))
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
