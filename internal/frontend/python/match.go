package python

import (
	"errors"
	"fmt"
	"io"
	"math"
	"os"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/app/report"
	"github.com/isopeak/isopeak/internal/text/syntax"
	"github.com/isopeak/isopeak/internal/write/tabular"
)

// spectrumOf reads the words as two lists.
func spectrumOf(c call) isopeak.Spectrum {
	points, _ := lists[float64](c.words)
	return isopeak.Spectrum{MZ: points[0], Intensity: points[1]}
}

// match takes a spectrum, and the molecules.
func match(c call, r *Reply) error {
	ranking, err := c.job.Candidates(c.args)
	if err != nil {
		return err
	}
	if err := c.job.Match(ranking, spectrumOf(c)); err != nil {
		return err
	}
	r.addRanking(ranking)
	return nil
}

// matchFile takes a path, and the molecules.
func matchFile(c call, r *Reply) error {
	ranking, err := c.job.Candidates(c.args[1:])
	if err != nil {
		return err
	}
	if err := readFile(c.args[0], func(file io.Reader) error { return c.job.MatchFile(ranking, file) }); err != nil {
		return err
	}
	ranking.IsRun = true // so that every fit names its spectrum
	r.addRanking(ranking)
	return nil
}

func (r *Reply) addRanking(ranking *job.Ranking) {
	assumed := tabular.Block{{Name: "accuracy"}, {Name: "resolution"}}
	for _, fit := range ranking.Fits {
		assumed.Add(fit.Accuracy, fit.Resolution)
	}
	r.addRemarks(ranking.Remarks)
	r.addBlock(report.Fits(ranking))
	r.addBlock(assumed)
}

// readSpectrum takes a path, and a polarity as its only word.
func readSpectrum(c call, r *Reply) error {
	return readFile(c.args[0], func(file io.Reader) error {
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
		if s.IsProfile {
			about["points"] = "profile"
		} else if s.IsCentroided {
			about["points"] = "centroid"
		}
		r.head.Value = about
		return nil
	})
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
