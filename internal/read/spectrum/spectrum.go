// Package spectrum reads a measured spectrum: a peak list, or one of an mzML file.
package spectrum

import (
	"bufio"
	"bytes"
	"errors"
	"io"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/read/mzml"
	"github.com/isopeak/isopeak/internal/read/textfile"
	"github.com/isopeak/isopeak/internal/text/remark"
)

// Read tells the format from the content. It also returns remarks for the user.
func Read(file io.Reader, pick mzml.Pick) (isopeak.Spectrum, []remark.Remark, error) {
	in, err := textfile.Unpack(file)
	if err != nil {
		return isopeak.Spectrum{}, nil, err
	}
	if !isXML(in) {
		if pick.Scan != "" || pick.Time != "" {
			return isopeak.Spectrum{}, nil, errors.New("a scan or a time picks from an mzML file, but this is a peak list")
		}
		return readList(in)
	}
	if in, err = textfile.Decode(in); err != nil {
		return isopeak.Spectrum{}, nil, err
	}
	s, err := mzml.Read(in, pick)
	if err != nil {
		return isopeak.Spectrum{}, nil, err
	}
	return isopeak.Spectrum{MZ: s.MZ, Intensity: s.Intensity, IsProfile: s.IsProfile, IsCentroided: s.IsCentroided}, s.Remarks, nil
}

func isXML(in *bufio.Reader) bool {
	start, _ := in.Peek(256) // an error comes again when the text is read
	start = bytes.ReplaceAll(start, []byte{0}, nil)
	for len(start) > 0 && (start[0] <= ' ' || start[0] >= 0x80) {
		start = start[1:]
	}
	return len(start) > 1 && start[0] == '<'
}
