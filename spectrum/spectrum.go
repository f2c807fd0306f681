// Package spectrum reads measured spectra from the files that the command's match
// reads, for [isopeak.Match] and [isopeak.MatchRun]. docs/match.md lists the formats.
package spectrum

import (
	"errors"
	"fmt"
	"io"
	"iter"
	"os"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/chem"
	reader "github.com/isopeak/isopeak/internal/read/spectrum"
)

// Options pick among the spectra of a file. The zero Options take all those of MS level 1.
//
// A retention time prefers an accurate analyzer's scans to an ion trap's, and never averages
// different analyzers or FAIMS voltages. A range joins windows that lie side by side, each m/z
// by the scans that cover it, and leaves out a window that lies within another.
type Options struct {
	Scan string // the spectrum's id, the scan number in that, or a record's title
	RT   string // a retention time such as 90s, for the nearest spectrum, or a range such as 1.5..2min, for their mean

	// Polarity is the sign of the wanted ions, or 0 for either. Spectra of the other sign
	// are passed over, or get a warning if the pick leaves no choice.
	Polarity int

	MaxPoints int // a spectrum or a range with more is refused; 50 million by default
}

// ErrSeveral is in the error for a file of several spectra, of which none was picked.
var ErrSeveral = reader.ErrSeveral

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
	return reader.CheckTime(o.RT)
}

func open(r io.Reader, o Options) (*reader.File, error) {
	if r == nil {
		return nil, errors.New("the reader of the spectrum is nil")
	}
	if err := o.Validate(); err != nil {
		return nil, err
	}
	return reader.Open(r, reader.Pick{Scan: o.Scan, Time: o.RT, Polarity: min(1, max(-1, o.Polarity)), MaxPoints: o.MaxPoints})
}

// Read returns one spectrum. It tells a file's format from its content, which may be
// gzipped. It also returns what a user should be told about how the file was read.
func Read(r io.Reader, o Options) (isopeak.Spectrum, []chem.Remark, error) {
	file, err := open(r, o)
	if err != nil {
		return isopeak.Spectrum{}, nil, err
	}
	s, err := file.One()
	return isopeak.Spectrum(s), file.Remarks, err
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

// Run streams every spectrum that the options pick, and can be ranged over once. An
// error is its last element. A retention time gives one for each polarity and FAIMS voltage.
func Run(r io.Reader, o Options) iter.Seq2[isopeak.Spectrum, error] {
	return func(yield func(isopeak.Spectrum, error) bool) {
		file, err := open(r, o)
		if err != nil {
			yield(isopeak.Spectrum{}, err)
			return
		}
		for s, err := range file.Spectra() {
			if !yield(isopeak.Spectrum(s), err) {
				return
			}
		}
	}
}
