// Package identify finds the likeliest formulas for a peak, without listing all that fit.
//
// A formula is a core of C, H, N and O, and a rest of other atoms. The rests are taken
// likeliest first (rests.go). Each one fixes most of the isotope pattern, and so which of
// its peaks the given one could be, and whether the spectrum allows it (isotopes.go). A
// table then gives the cores that make up the mass. The search ends when no further rest
// could give a formula among the best (search.go). Only those few are scored in full.
package identify

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/infer/score"
	"github.com/isopeak/isopeak/internal/measured"
	"github.com/isopeak/isopeak/internal/notation/sense"
	"github.com/isopeak/isopeak/internal/text/fault"
)

// A Search is a peak whose formulas are wanted.
type Search struct {
	MZ    float64
	Scan  *measured.Scan // or nil
	Ions  []Ion
	Table *element.Table
	Top   int
	score.Options
}

// A Finding is a formula that could give the peak. The public type documents the fields.
type Finding struct {
	Molecule, Ion *molecule.Molecule
	MZ, PPM       float64
	Shift         int

	RDBE, Probability float64
	IsPlausible       bool

	Fit        *score.Fit
	MeasuredMZ float64

	logOdds float64 // up to a term that all share
}

// contenders is how many formulas share out the probability, however many are asked for. The
// isotope peaks may lift any of them. They are scored in about 5 ms.
const contenders = 100

// AssumedIon is the one that a peak is taken for if the user names none. The scan may be nil.
func AssumedIon(scan *measured.Scan) string {
	if scan != nil && scan.Polarity < 0 {
		return "[M-H]-"
	}
	return "[M+H]+"
}

// BareWindow is the largest error in m/z, where no spectrum shows the instrument.
func (s *Search) BareWindow() float64 { return cmp.Or(s.PPM, measured.UsualPPM) * 1e-6 * s.MZ }

// ErrNoSuchPeak is in the error of Meant.
var ErrNoSuchPeak = fault.New("no-such-peak", "the spectrum has no peak at that m/z")

// Meant returns the place of the spectrum's peak that an m/z means, which may have been rounded by some amount.
func Meant(s *measured.Spectrum, mz, rounding float64, known measured.Known) (int, error) {
	peak, isFound := s.Meant(mz, rounding, known)
	if !isFound {
		return 0, fault.Errorf(ErrNoSuchPeak, "the spectrum has no peak at m/z %v; the nearest is at %.4f", mz, s.Peaks[peak].MZ)
	}
	return peak, nil
}

// lastPlace is half a unit in the last decimal place of a number, as someone would write it.
func lastPlace(x float64) float64 {
	_, decimals, _ := strings.Cut(strconv.FormatFloat(x, 'f', -1, 64), ".")
	return math.Pow(10, -float64(len(decimals))) / 2
}

// A finder is the state of one call of Find.
type finder struct {
	*Search
	request request
	matcher *score.Matcher
}

var searchers = sync.Pool{New: func() any { return new(searcher) }}

// Find returns the likeliest formulas, best first.
func Find(s Search) ([]Finding, error) {
	f := finder{Search: &s, matcher: score.Borrow(s.Options)}
	defer f.matcher.Return()
	if err := f.prepare(); err != nil {
		return nil, err
	}
	candidates, total, err := f.search(contenders)
	if err != nil {
		return nil, err
	}
	findings, err := f.score(candidates)
	if err != nil || len(findings) == 0 {
		return nil, err
	}
	slices.SortStableFunc(findings, func(a, b Finding) int { return cmp.Compare(b.logOdds, a.logOdds) })

	// The contenders together keep the share that they had before they were scored.
	var share, odds float64
	for _, c := range candidates {
		share += c.Weight / total
	}
	best := findings[0].logOdds
	for _, finding := range findings {
		odds += math.Exp(finding.logOdds - best)
	}
	if len(findings) < s.Top && len(candidates) == contenders {
		if findings, err = f.appendOutsiders(findings); err != nil {
			return nil, err
		}
	}
	for i := range findings {
		findings[i].Probability = min(1, share) * math.Exp(findings[i].logOdds-best) / odds
	}
	return findings[:min(len(findings), s.Top)], nil
}

// prepare settles which peak is meant, and how far off it may be.
func (f *finder) prepare() error {
	r := &f.request
	*r = request{MZ: f.MZ, Window: f.BareWindow(), Ions: f.Ions, Context: f.Context}
	if f.Scan == nil {
		r.Likelihood = func(mzError float64) float64 { return measured.NormalWithin(mzError, r.Window) }
		return nil
	}
	s, err := measured.Prepare(f.Context, f.Scan)
	if err != nil {
		return err
	}
	if r.peak, err = Meant(s, f.MZ, lastPlace(f.MZ), f.Known); err != nil {
		return err
	}
	r.MZ, r.probe = s.Peaks[r.peak].MZ, f.matcher.Look(s)
	in := s.InstrumentAt(r.MZ, f.Known)
	r.Window, r.Likelihood = in.Tolerance(), in.ErrorLikelihood
	return nil
}

func (f *finder) search(count int) (best []candidate, total float64, err error) {
	searcher := searchers.Get().(*searcher)
	defer searchers.Put(searcher)
	f.request.Count = count
	return searcher.search(f.request)
}

// appendOutsiders fills a long list from beyond the contenders. So that its start is the same
// as a short one's, they keep their order, and none is likelier than the one before.
func (f *finder) appendOutsiders(findings []Finding) ([]Finding, error) {
	candidates, _, err := f.search(contenders + f.Top - len(findings))
	if err != nil {
		return nil, err
	}
	outsiders, err := f.score(candidates)
	isListed := map[string]bool{}
	name := func(finding Finding) string {
		ion := molecule.Of(finding.Ion)
		return ion.Formula() + ion.Adduct + strconv.Itoa(finding.Shift)
	}
	for _, finding := range findings {
		isListed[name(finding)] = true
	}
	for _, outsider := range outsiders {
		if !isListed[name(outsider)] {
			outsider.logOdds = min(outsider.logOdds, findings[len(findings)-1].logOdds)
			findings = append(findings, outsider)
		}
	}
	return findings, err
}

// score leaves out the candidates that cannot be: those that lack what their adduct takes, or miss the peak.
func (f *finder) score(candidates []candidate) (findings []Finding, err error) {
	r := &f.request
	for _, c := range candidates {
		finding, err := f.findingOf(c)
		if err != nil {
			continue
		}
		if r.probe != nil {
			fit, evidence, err := f.matcher.FitPinned(molecule.Of(finding.Ion), score.Pin{Peak: r.peak, MZ: finding.MZ})
			if err != nil {
				return nil, err
			}
			finding.Fit, finding.MeasuredMZ = &fit, r.MZ
			finding.logOdds = math.Log(c.Prior*c.Pick) + evidence
		}
		if !math.IsInf(finding.logOdds, -1) {
			findings = append(findings, finding)
		}
	}
	return findings, nil
}

func (f *finder) findingOf(c candidate) (finding Finding, err error) {
	finding = Finding{MZ: c.MZ, Shift: c.Shift, RDBE: rings(c.Parts), logOdds: math.Log(c.Weight)}
	draft := molecule.Draft{Table: f.Table, Parts: c.Parts}
	if finding.Molecule, err = draft.Finish(); err != nil {
		return finding, err
	}
	if finding.Ion, err = f.Ions[c.Ion].adduct.Apply(molecule.Of(finding.Molecule)); err != nil {
		return finding, err
	}
	sense.CheckIon(molecule.Of(finding.Molecule), finding.Ion)
	if c.Shift == 0 {
		finding.MZ = molecule.Of(finding.Ion).Monoisotopic
	}
	finding.PPM = (f.request.MZ/finding.MZ - 1) * 1e6
	finding.IsPlausible = isPlausible(c, molecule.Of(finding.Molecule).Monoisotopic)
	return finding, nil
}
