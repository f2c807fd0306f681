package python

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/read/spectrum"
	"github.com/isopeak/isopeak/internal/text/remark"
	"github.com/isopeak/isopeak/internal/text/syntax"
	"github.com/isopeak/isopeak/internal/write/tabular"
)

// The first argument of match, find and fit says where their spectrum is.
const (
	inFile  = "file:"  // and its path
	inWords = "words:" // its analyzer, ":" and its id; the words list its m/z, its intensities, its time, polarity and voltage, and its windows' ends
)

// givenSpectrum reads a spectrum that is in the words. Like a file's reader, it warns if
// all the ions that are looked for have the other sign.
func (c call) givenSpectrum(r *Reply, ions []*isopeak.Molecule) isopeak.Spectrum {
	given, _ := lists[float64](c.words)
	s := isopeak.Spectrum{MZ: given[0], Intensity: given[1], RT: given[2][0], Polarity: int(given[2][1])}
	s.MassAnalyzer, s.ID, _ = strings.Cut(strings.TrimPrefix(c.args[0], inWords), ":")
	s.CompensationVoltage = given[2][2]
	for ends := range slices.Chunk(given[3], 2) {
		s.Windows = append(s.Windows, [2]float64(ends))
	}
	if s.Polarity*job.PolarityOf(ions) < 0 {
		r.addRemarks([]remark.Remark{spectrum.OtherSign(cmp.Or(syntax.Clip(s.ID), "the spectrum"), s.Polarity)})
	}
	return s
}

// addOrigins adds the columns rt and scan, with a row for each spectrum, which may be nil.
func (r *Reply) addOrigins(spectra []*isopeak.Spectrum) {
	b := tabular.Block{{Name: "rt"}, {Name: "scan", Kind: tabular.Text}}
	for _, s := range spectra {
		if s == nil || s.ID == "" && s.RT == 0 { // a peak list has no time
			b.Add(math.NaN(), "")
		} else {
			b.Add(s.RT, s.ID)
		}
	}
	r.addBlock(b)
}

// readSpectrum takes a path, and a polarity as its only word.
func readSpectrum(c call, r *Reply) error {
	return c.readSpectra(c.args[0], func(file io.Reader) error {
		s, remarks, err := c.job.ReadSpectrum(file, c.words[0])
		if err != nil {
			return err
		}
		r.addRemarks(remarks)
		addArray(r, "mz", s.MZ)
		addArray(r, "intensity", s.Intensity)
		about := map[string]any{"polarity": s.Polarity}
		if s.ID != "" {
			about["scan"] = s.ID
		}
		if s.ID != "" && !math.IsNaN(s.RT) {
			about["rt"] = s.RT
		}
		if len(s.Windows) > 0 {
			about["windows"] = s.Windows
		}
		if s.MassAnalyzer != "" {
			about["mass_analyzer"] = s.MassAnalyzer
		}
		about["compensation_voltage"] = s.CompensationVoltage
		if s.IsProfile {
			about["points"] = "profile"
		} else if s.IsCentroided {
			about["points"] = "centroid"
		}
		r.head.Value = about
		return nil
	})
}

// inSeconds matches how Python spells an rt that is a number, or a pair of them.
var inSeconds = regexp.MustCompile(`^[0-9.]+s(\.\.[0-9.]+s)?$`)

// readSpectra is readFile, with advice for a number of minutes that was taken for seconds.
func (c call) readSpectra(path string, f func(io.Reader) error) error {
	err := readFile(path, f)
	if rt := c.job.Pick.RT; errors.Is(err, spectrum.ErrOutsideRun) && inSeconds.MatchString(rt) {
		return fmt.Errorf("%w; a number is in seconds, so for minutes give rt=%q", err, strings.ReplaceAll(rt, "s", "")+"min")
	}
	return err
}

// readFile passes an open file to f, and names the file in any error.
func readFile(path string, f func(io.Reader) error) error {
	file, err := os.Open(path)
	if err != nil {
		return fmt.Errorf("cannot read %s: %w", syntax.Printable(path), errors.Unwrap(err))
	}
	defer file.Close()
	if err := f(file); err != nil {
		return fmt.Errorf("%s: %w", syntax.Printable(path), err)
	}
	return nil
}
