package python

import (
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/app/report"
	"github.com/isopeak/isopeak/internal/text/syntax"
	"github.com/isopeak/isopeak/internal/write/tabular"
)

// match takes a spectrum, and the molecules.
func match(c call, r *Reply) error {
	ranking, err := c.job.Candidates(c.args[1:])
	if err != nil {
		return c.withMolecule(err, c.args[1:])
	}
	if path, isFile := strings.CutPrefix(c.args[0], inFile); isFile {
		err = c.readSpectra(path, func(file io.Reader) error { return c.job.MatchFile(ranking, file) })
	} else {
		err = c.job.Match(ranking, c.givenSpectrum(r, ionsOf(ranking.Candidates)))
	}
	if err != nil {
		return err
	}
	r.addRemarks(ranking.Remarks)
	if c.job.EachPeak {
		peaks, err := report.FitPeaks(ranking)
		r.addBlock(peaks)
		return err
	}
	r.addFits(ranking)
	return nil
}

// addFits gives a spectrum and a run the same columns: the command's, and what it says beside them.
func (r *Reply) addFits(ranking *job.Ranking) {
	beside := tabular.Block{{Name: "accuracy"}, {Name: "resolution"}, {Name: "area"}, {Name: "hrms", Kind: tabular.Text}}
	var measured []*isopeak.Spectrum
	for _, fit := range ranking.Fits {
		accuracy, resolution := math.NaN(), math.NaN()
		if fit.Found > 0 {
			accuracy, resolution = fit.Accuracy, fit.Resolution
		}
		line, _ := fit.HRMS() // the verdict says why there is none
		beside.Add(accuracy, resolution, ranking.Candidates[fit.Candidate].Area, line)
		measured = append(measured, fit.Measured)
	}
	ranking.IsRun = false // that leaves rt and scan to addOrigins, which has them for an absent ion too
	r.addBlock(report.Fits(ranking))
	r.addBlock(beside)
	r.addOrigins(measured)
}

// withMolecule names the one of several molecules that has caused an error: the first that gives it alone.
func (c call) withMolecule(err error, texts []string) error {
	if len(texts) < 2 {
		return err
	}
	for i, text := range texts {
		_, own := c.job.Candidates([]string{text})
		if own != nil && own.Error() == err.Error() {
			return fmt.Errorf("molecule %d, %q: %w", i, syntax.Clip(text), err)
		}
	}
	return err
}

func ionsOf(candidates []job.Candidate) (ions []*isopeak.Molecule) {
	for _, candidate := range candidates {
		ions = append(ions, candidate.Ion)
	}
	return ions
}
