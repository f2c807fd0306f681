package verdict

import (
	"fmt"
	"math"
	"slices"

	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/infer/score"
	"github.com/isopeak/isopeak/internal/measured"
)

// A Doubt is a sign that a hit is false.
type Doubt struct {
	Code, Text string
	MZ         float64 // of the taller peak, for IsotopePeak
	Rival      int     // the candidate, for SharedPeak

	AtBest string // the verdict that it leaves
}

// The codes of doubts.
const (
	MassError   = "mass-error"
	OneHydrogen = "one-hydrogen-off"
	IsotopePeak = "isotope-peak"
	SharedPeak  = "shared-peak"
)

func (h *Hit) doubt(d Doubt, format string, args ...any) {
	d.Text = fmt.Sprintf(format, args...)
	h.Doubts = append(h.Doubts, d)
}

// doubtAlone needs only the hit's own spectrum, in which it has some evidence.
func (h *Hit) doubtAlone(m *score.Matcher, probe *measured.Probe, evidence float64) error {
	// Journals accept 5 ppm or 0.003. An error must pass twice the first, and the second too.
	const poorPPM, poorMZ = 10, 0.003
	isPoor := math.Abs(h.Anchor.MZ-h.MZ) > max(poorPPM*1e-6*h.MZ, poorMZ)+probe.InstrumentAt(h.MZ, probe.Known).Step/2
	if isPoor && h.isAccurate() {
		h.doubt(Doubt{Code: MassError, AtBest: Possible}, "it is %+.1f ppm off, which is too much to confirm a formula", h.PPM)
	}
	if parent := parentOf(&h.Fit, probe, h.Ion.Divisor()); parent > 0 && h.isAccurate() {
		h.doubt(Doubt{Code: IsotopePeak, MZ: parent, AtBest: Possible}, "its peak fits the 13C peak of the taller one at m/z %.4f", parent)
	}
	return h.doubtHydrogens(m, evidence)
}

// isResolved reports whether the fit is of single isotope peaks, and not of a hump.
func (h *Hit) isResolved() bool { return !h.IsHump && h.MZ/h.Resolution < 1/h.Ion.Divisor() }

func (h *Hit) isAccurate() bool { return h.isResolved() && !h.IsUnitMass() }

// doubtHydrogens tries the ion with one H more and one less. A broad pattern fits its own
// neighbours well, and H is the atom that a formula most often has wrong.
func (h *Hit) doubtHydrogens(m *score.Matcher, evidence float64) error {
	for _, change := range []struct {
		atoms int
		word  string
	}{{-1, "less"}, {1, "more"}} {
		draft := molecule.Draft{Table: h.Ion.Table, Charge: h.Ion.Charge, Extra: h.Ion.Extra}
		draft.Parts = append(slices.Clone(h.Ion.Parts), molecule.Part{Element: h.Ion.Table.Element("H"), Count: change.atoms})
		neighbour, err := draft.Finish()
		if err != nil { // it has no H to lose
			continue
		}
		rival, err := m.Fit(molecule.Of(neighbour))
		if err != nil {
			return err
		}
		name := molecule.Of(neighbour).Formula()
		switch lead := score.Score(rival.Evidence) - score.Score(evidence); {
		case !explains(&rival, &h.Fit):
		case lead >= ClearLead:
			h.doubt(Doubt{Code: OneHydrogen, AtBest: NotFound}, "the ion with one H %s, %s, fits far better", change.word, name)
		case lead > 0 && h.isResolved():
			h.doubt(Doubt{Code: OneHydrogen, AtBest: Possible}, "the ion with one H %s, %s, fits a little better", change.word, name)
		}
	}
	return nil
}

// explains reports whether a rival takes a fit's tallest peak for one of its own, and accounts for
// most of its height. If it does not, both may be there, as M and M−H are after electron impact.
func explains(rival, f *score.Fit) bool {
	const (
		most   = 0.5
		leeway = 3e-6 // of the m/z, between two scans
	)
	for i, partner := range rival.Partners {
		if math.Abs(partner.MZ-f.Anchor.MZ) <= leeway*partner.MZ {
			return rival.Expected[i].Height/rival.Expected[0].Height >= most*partner.Height/rival.Anchor.Height
		}
	}
	return false
}

// doubtSharedPeaks sets each hit against the better ones. Isomers are no rivals.
func doubtSharedPeaks(bestFirst []Hit) {
	const widestPattern = 50 // in m/z
	for i := range bestFirst {
		h := &bestFirst[i]
		for k := range bestFirst[:i] {
			rival := &bestFirst[k]
			if math.Abs(rival.MZ-h.MZ) > widestPattern || !rival.elutesWith(h) || !explains(&rival.Fit, &h.Fit) ||
				rival.Ion.Charge*h.Ion.Charge < 0 || rival.Ion.Formula() == h.Ion.Formula() {
				continue
			}
			d := Doubt{Code: SharedPeak, Rival: rival.Candidate, AtBest: Found}
			if rival.Score()-h.Score() >= ClearLead {
				d.AtBest = Outscored
			}
			h.doubt(d, "%s has the same peak, and a higher score", rival.Ion.Formula())
			break
		}
	}
}

// doubtCalibration looks at what the score cannot see, as that allows each ion a calibration of its own.
func doubtCalibration(bestFirst []Hit) {
	byIsNegative := map[bool]calibration{true: calibrationOf(bestFirst, true), false: calibrationOf(bestFirst, false)}
	for i := range bestFirst {
		h := &bestFirst[i]
		if c := byIsNegative[h.Ion.Charge < 0]; c.excludes(h.PPM) && h.isAccurate() {
			h.Doubts = slices.DeleteFunc(h.Doubts, func(d Doubt) bool { return d.Code == MassError })
			h.doubt(Doubt{Code: MassError, AtBest: Possible}, "it is %+.1f ppm off, and the surest ions lie at %+.1f ± %.1f", h.PPM, c.centre, c.spread)
		}
	}
}

// A calibration is where the errors of a run's surest ions lie, in ppm. The zero one is unknown.
type calibration struct {
	centre, spread float64
	isKnown        bool
}

// calibrationOf is that of the ions of one sign, or of all if those are too few.
func calibrationOf(hits []Hit, isNegative bool) calibration {
	const (
		leastIons   = 5
		madToSpread = 1.4826 // for normal errors
	)
	var all, ofSign []float64
	isCounted := map[float64]bool{} // by m/z, as the candidates for one peak count once
	for _, h := range hits {
		if !h.isStrong() || isCounted[h.Anchor.MZ] {
			continue
		}
		isCounted[h.Anchor.MZ] = true
		all = append(all, h.PPM)
		if h.Ion.Charge < 0 == isNegative {
			ofSign = append(ofSign, h.PPM)
		}
	}
	errors := ofSign
	if len(errors) < leastIons {
		errors = all
	}
	if len(errors) < leastIons {
		return calibration{}
	}
	errors = errors[:max(leastIons, len(errors)/2)] // false hits gather among the lower scores
	centre := median(errors)
	for i := range errors {
		errors[i] = math.Abs(errors[i] - centre)
	}
	return calibration{centre, madToSpread * median(errors), true}
}

func (c calibration) excludes(ppm float64) bool {
	const (
		spreads  = 5
		leastPPM = 4 // a few ions may agree by chance, and weak ones stray farther
	)
	return c.isKnown && math.Abs(ppm-c.centre) > max(leastPPM, spreads*c.spread)
}

func median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}

// parentOf returns the m/z of a taller peak whose first 13C peak would be a fit's anchor, and
// which the fit's own pattern does not explain. It is 0 if there is none.
func parentOf(f *score.Fit, probe *measured.Probe, charge float64) float64 {
	const leastExcess = 3 // over what the pattern itself expects there
	place, isFound := probe.Parent(probe.Peaks.Nearest(f.Anchor.MZ), charge)
	if !isFound {
		return 0
	}
	parent, expected := probe.Peaks[place], 0.0
	for _, p := range f.Expected {
		if math.Abs(p.MZ-parent.MZ) < 0.5/charge {
			expected += p.Height / f.Expected[0].Height
		}
	}
	if parent.Height < max(1, leastExcess*expected)*f.Anchor.Height {
		return 0
	}
	return parent.MZ
}
