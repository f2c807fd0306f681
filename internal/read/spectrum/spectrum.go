// Package spectrum reads a measured spectrum: a peak list, or one of an mzML file.
package spectrum

import (
	"errors"
	"io"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/read/filetype"
	"github.com/isopeak/isopeak/internal/read/mzml"
	"github.com/isopeak/isopeak/internal/read/textfile"
	"github.com/isopeak/isopeak/internal/text/remark"
)

// Read tells the format from the content. It also returns remarks for the user.
func Read(file io.Reader, pick mzml.Pick) (isopeak.Spectrum, []remark.Remark, error) {
	in, err := textfile.Open(file)
	if err != nil {
		return isopeak.Spectrum{}, nil, err
	}
	switch in.Format {
	case filetype.MzML, filetype.XML: // the root may lie beyond the start
	case filetype.Plain, filetype.Zip, filetype.MSP, filetype.MGF, filetype.JCAMP, filetype.MassBank:
		// With one pair a line, each of these is a peak list under a title.
		if pick.Scan != "" || pick.Time != "" {
			return isopeak.Spectrum{}, nil, errors.New("a scan or a time picks from an mzML file, but this is a peak list")
		}
		return readList(in)
	default:
		return isopeak.Spectrum{}, nil, in.Format.Refuse()
	}
	s, err := mzml.Read(in, pick)
	if err != nil {
		return isopeak.Spectrum{}, nil, err
	}
	return isopeak.Spectrum{MZ: s.MZ, Intensity: s.Intensity, IsProfile: s.IsProfile, IsCentroided: s.IsCentroided}, s.Remarks, nil
}
