package spectrum

import (
	"io"
	"strings"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/read/filetype"
	"github.com/isopeak/isopeak/internal/read/textfile"
)

var resolutionColumn = quantity{
	name:     "resolving power",
	headings: strings.Fields("r resolution resolvingpower res rp"),
	parts:    []string{"resol"},
}

// ReadResolutions reads a table of m/z and resolving power, in any form of a peak list.
func ReadResolutions(file io.Reader) (*isopeak.ResolutionTable, error) {
	in, err := textfile.Open(file)
	if err != nil {
		return nil, err
	}
	if in.Format != filetype.Plain && in.Format != filetype.Zip {
		return nil, in.Format.Refuse()
	}
	columns, _, err := readList(in, resolutionColumn)
	if err != nil {
		return nil, err
	}
	return isopeak.NewResolutionTable(columns.MZ, columns.Intensity)
}
