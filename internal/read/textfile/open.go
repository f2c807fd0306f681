package textfile

import (
	"bufio"
	"io"

	"github.com/isopeak/isopeak/internal/read/filetype"
	"github.com/isopeak/isopeak/internal/text/remark"
)

// A File is a user's file whose format is known. It reads as Decode's text, or as
// unpacked bytes if the format is a binary one.
type File struct {
	*bufio.Reader
	Format  filetype.Format
	Remarks []remark.Remark

	source io.Reader
}

// Binary gives the bytes of a binary format. A file that was opened as an [io.SectionReader],
// and is not gzipped, is given as one again.
func (f *File) Binary() io.Reader {
	stored, ok := f.source.(*io.SectionReader)
	if !ok {
		return f
	}
	start := make([]byte, len(gzipStart))
	if _, err := stored.ReadAt(start, 0); err != nil || string(start) == gzipStart {
		return f
	}
	return io.NewSectionReader(stored, 0, stored.Size())
}

// Open recognises a file by its start. The caller refuses the formats that it does not read.
func Open(r io.Reader) (*File, error) {
	in, err := Unpack(r)
	if err != nil {
		return nil, err
	}
	start, _ := in.Peek(BufferSize) // an error comes again when the text is read
	file := &File{Reader: in, Format: filetype.OfBytes(start), source: r}
	if file.Format != filetype.Plain {
		return file, nil
	}
	if MayBeGarbled(in) {
		warning := remark.Warnf("code-page", "the file is not UTF-8, and is read as Windows-1252; if names come out wrong, save it as UTF-8; "+
			"or name its code page with {encoding}, as in cp1251 or shift_jis")
		file.Remarks = append(file.Remarks, warning)
	}
	file.Reader, err = Decode(in)
	if err != nil {
		return nil, err
	}
	start, _ = file.Peek(BufferSize)
	file.Format = filetype.OfText(string(start))
	return file, nil
}
