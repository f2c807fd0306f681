// Package spectrum reads measured spectra from the files that the command's match
// reads, for [isopeak.Match]. docs/spectra.md lists the formats.
package spectrum

import (
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/chem"
	"github.com/isopeak/isopeak/internal/read/mzml"
	reader "github.com/isopeak/isopeak/internal/read/spectrum"
)

// Options pick one spectrum of a file that holds several. The zero Options read a
// file that holds one.
type Options struct {
	Scan string // the spectrum's id, or the scan number in that
	RT   string // a retention time, such as 90s or 1.5min: the nearest spectrum of MS level 1

	MaxPoints int // an mzML spectrum with more is refused; 50 million by default
}

// ErrSeveral is in the error for a file of several spectra, of which none was picked.
var ErrSeveral = mzml.ErrSeveral

// Validate reports options that no file could meet. [Read] checks them too.
func (o Options) Validate() error {
	switch {
	case o.MaxPoints < 0:
		return fmt.Errorf("max points must be at least 1, not %d", o.MaxPoints)
	case o.RT == "":
		return nil
	case o.Scan != "":
		return errors.New("a scan and a retention time do not go together; give one")
	}
	_, _, err := mzml.ParseTime(o.RT)
	return err
}

// Read tells a file's format from its content, which may be gzipped. It also returns
// what a user should be told about how the file was read.
func Read(r io.Reader, o Options) (isopeak.Spectrum, []chem.Remark, error) {
	if r == nil {
		return isopeak.Spectrum{}, nil, errors.New("the reader of the spectrum is nil")
	}
	if err := o.Validate(); err != nil {
		return isopeak.Spectrum{}, nil, err
	}
	return reader.Read(r, mzml.Pick{Scan: o.Scan, Time: o.RT, MaxPoints: o.MaxPoints})
}

// ReadFile is [Read] for the file at a path.
func ReadFile(path string, o Options) (isopeak.Spectrum, []chem.Remark, error) {
	file, err := os.Open(path)
	if err != nil {
		return isopeak.Spectrum{}, nil, err
	}
	defer file.Close()
	s, remarks, err := Read(file, o)
	if err != nil {
		err = fmt.Errorf("%s: %w", path, err)
	}
	return s, remarks, err
}
