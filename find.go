package isopeak

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/isopeak/isopeak/chem"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/infer/compose"
	"github.com/isopeak/isopeak/internal/infer/identify"
	"github.com/isopeak/isopeak/internal/infer/score"
)

// FindOptions say what a peak may be. Only MatchOptions.PPM applies without a Spectrum,
// and is then 5 by default.
type FindOptions struct {
	// Adducts are the ions that the peak may be of, where M is the neutral molecule. With
	// none it is [M+H]+, or [M-H]- for a spectrum of negative polarity.
	Adducts []string

	// Atoms are symbols, each perhaps with a count or a range, as in
	// "C0-40 H N0-5 O Pd1 [13C]0-6". They are [DefaultAtoms] by default.
	Atoms string
	Table *chem.Table // NIST's by default

	Top      int       // 10 by default, and at most 10,000
	Spectrum *Spectrum // whose isotope peaks count, by the score of [Match]
	MatchOptions
}

// DefaultAtoms are the elements of most organic compounds.
const DefaultAtoms = "CHNOPSFClBrI"

// ErrSearchTooLarge is in the error for a search of formulas that could not finish soon.
var ErrSearchTooLarge = compose.ErrTooLarge

// A Finding is a formula that could give a peak.
type Finding struct {
	Molecule, Ion *Molecule

	// MZ is that of the ion's peak that the given one is taken for, and Shift its nucleons
	// above the monoisotopic. PPM is the given m/z, or with a spectrum the measured peak's,
	// less that, in parts per million.
	MZ, PPM float64
	Shift   int

	RDBE        float64 // the molecule's rings and double bonds
	Probability float64 // among the formulas of these atoms and ions, with a prior on what formulas look like
	IsPlausible bool    // that prior does not find it far-fetched

	Fit *Fit // against the Spectrum, if there is one
}

const (
	defaultFindTop, maxFindTop = 10, 10_000
	defaultFindPPM             = 5

	// scoredBeyondTop more formulas are scored than are asked for, in about 5 ms, since the
	// isotope peaks may lift any of them.
	scoredBeyondTop = 90
)

var searchers = sync.Pool{New: func() any { return new(identify.Searcher) }}

// Find returns the likeliest formulas for a peak at an m/z, best first. It may be any of
// an ion's taller isotope peaks. With a spectrum, the measured peak at that m/z stands for
// it. docs/find.md gives the method, and how often it is right.
func Find(mz float64, o FindOptions) ([]Finding, error) {
	adducts, err := o.settle(mz)
	if err != nil {
		return nil, err
	}
	r := identify.Request{MZ: mz, Least: o.Top, Most: o.Top + scoredBeyondTop, Context: o.Context}
	for _, a := range adducts {
		r.Ions = append(r.Ions, a.Ion)
	}
	if o.Spectrum == nil {
		setWindow(&r, cmp.Or(o.PPM, defaultFindPPM)*1e-6*mz)
	} else if err := o.measure(&r); err != nil {
		return nil, err
	}
	searcher := searchers.Get().(*identify.Searcher)
	defer searchers.Put(searcher)
	formulas, share, err := searcher.Search(r)
	if err != nil {
		return nil, err
	}
	findings, err := o.weigh(formulas, share, adducts, r)
	return findings[:min(len(findings), o.Top)], err
}

// setWindow takes the errors within a window to be normal.
func setWindow(r *identify.Request, window float64) {
	const spreadsPerWindow = 2.5
	r.Window = window
	r.Likelihood = func(mzError float64) float64 { return math.Exp(-math.Pow(spreadsPerWindow*mzError/window, 2) / 2) }
}

// measure gives a request the spectrum, its peak, and a window that suits the instrument.
func (o *FindOptions) measure(r *identify.Request) (err error) {
	const (
		accurateWindow, leastWindow = 25e-6, 0.004 // of the m/z, and in m/z; the score is soft within them
		unitWindow                  = 0.4
		samePeak                    = 2e-6 // of the m/z
	)
	var charges []int
	for _, ion := range r.Ions {
		charges = append(charges, ion.Charge)
	}
	if r.Spectrum, err = o.Spectrum.centroids(o.Context, charges); err != nil {
		return err
	}
	window := max(leastWindow, accurateWindow*r.MZ)
	isUnitMass := r.Spectrum.IsUnitMass(r.MZ) || o.Instrument.IsSet() && o.Instrument.FWHM(r.MZ) > unitWindow
	if isUnitMass {
		window = unitWindow
	}
	peak, near := r.Spectrum.Nearest(r.MZ), r.Spectrum.Within(r.MZ, max(window, lastPlace(r.MZ), o.PPM*1e-6*r.MZ))
	if len(near) == 0 {
		return fmt.Errorf("the spectrum has no peak at m/z %v; the nearest is at %.4f", r.MZ, peak.MZ)
	}
	if math.Abs(peak.MZ-r.MZ) > samePeak*r.MZ {
		peak = slices.MaxFunc(near, func(a, b score.Peak) int { return cmp.Compare(a.Height, b.Height) })
	}
	r.MZ = peak.MZ
	if o.PPM > 0 {
		window = o.PPM * 1e-6 * r.MZ
	}
	if setWindow(r, window); window <= 2*max(leastWindow, accurateWindow*r.MZ) {
		r.Likelihood = func(mzError float64) float64 { return score.MassLikelihood(mzError, peak.MZ) }
	}
	return nil
}

// lastPlace is half a unit in the last decimal place of a number, as someone would write it.
func lastPlace(x float64) float64 {
	_, decimals, _ := strings.Cut(strconv.FormatFloat(x, 'f', -1, 64), ".")
	return math.Pow(10, -float64(len(decimals))) / 2
}

// weigh scores formulas, which hold a share of the probability, and ranks them.
func (o *FindOptions) weigh(formulas []identify.Formula, share float64, adducts []searchedAdduct, r identify.Request) ([]Finding, error) {
	m := matchers.Get().(*matcher)
	defer matchers.Put(m)
	defer m.Release()
	var findings []Finding
	var logs []float64
	for _, formula := range formulas {
		f, err := o.findingOf(formula, adducts[formula.Ion].text, r.MZ)
		if err != nil { // the formula lacks what the adduct takes
			continue
		}
		log := math.Log(formula.Weight)
		if r.Spectrum != nil {
			fit, evidence, err := m.fit(r.Spectrum, f.Ion, o.MatchOptions)
			if err != nil {
				return nil, err
			}
			f.Fit, log = &fit, math.Log(formula.Prior*formula.Pick)+evidence
		}
		if !math.IsInf(log, -1) {
			findings, logs = append(findings, f), append(logs, log)
		}
	}
	if len(findings) == 0 {
		return nil, nil
	}
	best, total := slices.Max(logs), 0.0
	for i, log := range logs {
		findings[i].Probability = math.Exp(log - best)
		total += findings[i].Probability
	}
	for i := range findings {
		findings[i].Probability *= min(1, share) / total
	}
	slices.SortStableFunc(findings, func(a, b Finding) int { return cmp.Compare(b.Probability, a.Probability) })
	return findings, nil
}

func (o *FindOptions) findingOf(formula identify.Formula, adduct string, mz float64) (Finding, error) {
	draft := molecule.Draft{Table: innerTable(o.Table), Parts: formula.Parts}
	f := Finding{MZ: formula.MZ, Shift: formula.Shift, RDBE: identify.Rings(formula.Parts)}
	m, err := draft.Finish()
	if err != nil {
		return f, err
	}
	f.Molecule = (*Molecule)(m)
	if f.Ion, err = f.Molecule.WithAdduct(adduct); err != nil {
		return f, err
	}
	if f.Shift == 0 {
		f.MZ = f.Ion.Monoisotopic()
	}
	f.PPM = (mz/f.MZ - 1) * 1e6
	f.IsPlausible = identify.IsPlausible(formula, f.Molecule.Monoisotopic())
	return f, nil
}

// settle checks the options, fills in their defaults, and reads the adducts.
func (o *FindOptions) settle(mz float64) ([]searchedAdduct, error) {
	if !(mz > 0 && mz <= maxMZ) {
		return nil, fmt.Errorf("the m/z must lie above 0 and at most at 1e9, not %v", mz)
	}
	if o.Top < 0 || o.Top > maxFindTop {
		return nil, errors.New("top must lie between 1 and 10,000")
	}
	if _, err := o.check(nil); err != nil {
		return nil, err
	}
	o.Top = cmp.Or(o.Top, defaultFindTop)
	if len(o.Adducts) == 0 {
		o.Adducts = []string{"[M+H]+"}
		if o.Spectrum != nil && o.Spectrum.Polarity < 0 {
			o.Adducts = []string{"[M-H]-"}
		}
	}
	return searchedAdducts(o.Adducts, cmp.Or(o.Atoms, DefaultAtoms), o.Table)
}
