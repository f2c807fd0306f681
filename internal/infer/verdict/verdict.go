// Package verdict says whether an ion is there.
//
// A high score says only that the peaks are no accident. Found must mean that a careful
// chemist would agree, so a hit is also set against what else could have made its peaks:
// the same ion with one H more or less, a lighter ion's isotopes, and the other candidates
// (doubts.go). pool.go joins the ions of one molecule.
package verdict

import (
	"cmp"
	"math"
	"slices"

	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/infer/score"
	"github.com/isopeak/isopeak/internal/measured"
)

// The verdicts.
const (
	Found       = "found"
	Possible    = "possible"
	NotFound    = "not found"
	Outscored   = "outscored"
	NotMeasured = "not measured"
)

// What a score says of an ion. docs/match.md gives how often absent ones reach each.
const (
	FoundScore    = 3
	PossibleScore = 1
	ClearLead     = 1 // odds of ten to one
)

// A Hit is what a spectrum or a run shows of one candidate.
type Hit struct {
	score.Fit
	Candidate int
	Ion       *molecule.Data

	IsMeasured bool           // some scan covers its m/z and polarity
	Scan       *measured.Scan // that the fit is of; in a run, nil if it is not found
	Elution    Elution

	Verdict string
	Doubts  []Doubt
}

// An Elution is a peak of a chromatogram. It is zero outside a run.
type Elution struct {
	Start, End float64 // in seconds
	Area       float64 // intensity × seconds
	OtherTimes []float64
}

// Score is log10(1 + L).
func (h *Hit) Score() float64 { return score.Score(h.Evidence) }

// isStrong asks for a second peak too, as one alone scores high where a spectrum is nearly empty.
func (h *Hit) isStrong() bool { return h.Score() >= FoundScore && h.Found > 1 }

// Match scores and judges some ions in one scan, and returns the best first.
func Match(scan *measured.Scan, ions []*molecule.Data, o score.Options) ([]Hit, error) {
	s, err := measured.Prepare(o.Context, scan)
	if err != nil {
		return nil, err
	}
	m := score.Borrow(o)
	defer m.Return()
	probe := m.Look(s)
	hits := make([]Hit, len(ions))
	for i, ion := range ions {
		h := &hits[i]
		*h = Hit{Candidate: i, Ion: ion, Scan: scan}
		if h.Fit, err = m.Fit(ion); err != nil {
			return nil, err
		}
		h.IsMeasured = m.IsCovered() && scan.Polarity*ion.Charge >= 0
	}
	return hits, judge(hits, func(h *Hit) error { return h.doubtAlone(m, probe, h.Evidence) })
}

// JudgeRun sorts a run's hits, best first, and gives them their verdicts.
func JudgeRun(hits []Hit, o score.Options) error {
	m := score.Borrow(o)
	defer m.Return()
	return judge(hits, func(h *Hit) error {
		s, err := measured.Prepare(o.Context, h.Scan)
		if err != nil {
			return err
		}
		probe := m.Look(s)
		own, err := m.Fit(h.Ion) // the scan has been cut, so rivals are set against what the ion scores in that
		if err != nil {
			return err
		}
		return h.doubtAlone(m, probe, own.Evidence)
	})
}

func judge(hits []Hit, doubtAlone func(*Hit) error) error {
	slices.SortStableFunc(hits, func(a, b Hit) int { return cmp.Compare(b.Score(), a.Score()) })
	notable := hits
	if i := slices.IndexFunc(hits, func(h Hit) bool { return h.Score() < PossibleScore }); i >= 0 {
		notable = hits[:i]
	}
	for i := range notable {
		if err := doubtAlone(&notable[i]); err != nil {
			return err
		}
	}
	doubtCalibration(notable)
	doubtSharedPeaks(notable)
	for i := range hits {
		hits[i].Verdict = hits[i].verdict()
	}
	return nil
}

func (h *Hit) verdict() string {
	switch {
	case !h.IsMeasured:
		return NotMeasured
	case h.Score() < PossibleScore:
		return NotFound
	}
	for _, decisive := range []string{Outscored, NotFound, Possible} {
		if slices.ContainsFunc(h.Doubts, func(d Doubt) bool { return d.AtBest == decisive }) {
			return decisive
		}
	}
	if h.isStrong() {
		return Found
	}
	return Possible
}

// elutesWith reports whether another hit's scan lies within this one's elution.
func (h *Hit) elutesWith(other *Hit) bool {
	if h.Scan.Polarity*other.Scan.Polarity < 0 && h.Elution.End == 0 {
		return false
	}
	isSameScan := h.Scan.ID == other.Scan.ID && (h.Scan.RT == other.Scan.RT || math.IsNaN(h.Scan.RT))
	return isSameScan || other.Scan.RT >= h.Elution.Start && other.Scan.RT <= h.Elution.End
}
