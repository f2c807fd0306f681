package spectrum

import (
	"io"
	"strings"

	"github.com/isopeak/isopeak/internal/read/filetype"
	"github.com/isopeak/isopeak/internal/read/textfile"
)

var resolutionColumn = quantity{
	name:     "resolving power",
	headings: strings.Fields("r resolution resolvingpower res rp"),
	parts:    []string{"resol"},
}

// ReadResolutions reads a table of m/z and resolving power, in any form of a peak list.
func ReadResolutions(file io.Reader) (mz, resolution []float64, err error) {
	in, err := textfile.Open(file)
	if err != nil {
		return nil, nil, err
	}
	if in.Format != filetype.Plain && in.Format != filetype.Zip {
		return nil, nil, in.Format.Refuse()
	}
	columns, _, err := readList(in, resolutionColumn)
	return columns.MZ, columns.Intensity, err
}
