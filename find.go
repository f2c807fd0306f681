package isopeak

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/isopeak/isopeak/chem"
	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/infer/compose"
	"github.com/isopeak/isopeak/internal/infer/identify"
	"github.com/isopeak/isopeak/internal/infer/verdict"
	"github.com/isopeak/isopeak/internal/measured"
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

	// These are set with a Spectrum.
	Fit        *Fit    // it has no Verdict
	MeasuredMZ float64 // of its peak that the given m/z was taken to mean; the same for every finding
}

const defaultFindTop, maxFindTop = 10, 10_000

// Find returns the likeliest formulas for a peak at an m/z, best first. It may be any of
// an ion's taller isotope peaks. With a spectrum, the measured peak at that m/z stands for
// it. The first findings and their probabilities do not depend on Top.
// docs/find.md gives the method, and how often it is right.
func Find(mz float64, o FindOptions) ([]Finding, error) {
	search, err := o.search(mz)
	if err != nil {
		return nil, err
	}
	found, err := identify.Find(search)
	var findings []Finding
	for _, f := range found {
		finding := Finding{
			Molecule: (*Molecule)(f.Molecule), Ion: (*Molecule)(f.Ion), MZ: f.MZ, PPM: f.PPM, Shift: f.Shift,
			RDBE: f.RDBE, Probability: f.Probability, IsPlausible: f.IsPlausible, MeasuredMZ: f.MeasuredMZ,
		}
		if f.Fit != nil {
			finding.Fit = new(fitOf(&verdict.Hit{Fit: *f.Fit, Ion: molecule.Of(f.Ion)}))
		}
		findings = append(findings, finding)
	}
	return findings, err
}

// Compositions are some formulas of one ion, as arrays.
type Compositions struct {
	Ion    string
	Atoms  []string  // the kinds of atom, by symbol, named as in a formula
	Counts []int32   // of the molecules: a row of len(Atoms) for each
	MZ     []float64 // of their ions' monoisotopic peaks

	Estimate int // about how many this ion has in all its parts

	speller identify.Speller
}

// Formula writes molecule i in Hill order.
func (c *Compositions) Formula(i int) string { return c.speller.Formula(c.row(i)) }

// RDBE is molecule i's rings and double bonds.
func (c *Compositions) RDBE(i int) float64 { return c.speller.RDBE(c.row(i)) }

func (c *Compositions) row(i int) []int32 { return c.Counts[i*len(c.Atoms):][:len(c.Atoms)] }

// Compose passes yield every formula whose ion's monoisotopic peak lies within o.PPM of an
// m/z, with no chemical rule. They come in parts, in no useful order, and a part is valid
// only during the call. o's Top and Instrument do not apply, and its Spectrum gives only
// a polarity. Compose stops at yield's first error and returns it.
func Compose(mz float64, o FindOptions, yield func(part *Compositions) error) error {
	if yield == nil {
		return errNoYield
	}
	search, err := o.search(mz)
	if err != nil {
		return err
	}
	for _, ion := range search.Ions {
		if err := ion.CheckListing(mz, search.BareWindow()); err != nil {
			return err
		}
	}
	for _, ion := range search.Ions {
		speller := ion.Speller()
		part := &Compositions{Ion: ion.Name, Atoms: speller.Atoms, speller: speller}
		err := ion.EachComposition(o.Context, mz, search.BareWindow(), func(b *compose.Block) error {
			part.Counts, part.MZ, part.Estimate = b.Counts, b.Masses, b.Estimate
			return yield(part)
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// search checks the options, and fills in their defaults.
func (o *FindOptions) search(mz float64) (s identify.Search, err error) {
	if !(mz > 0 && mz <= maxMZ) {
		return s, fmt.Errorf("the m/z must lie above 0 and at most at 1e9, not %v", mz)
	}
	if o.Top < 0 || o.Top > maxFindTop {
		return s, errors.New("top must lie between 1 and 10,000")
	}
	s = identify.Search{MZ: mz, Top: cmp.Or(o.Top, defaultFindTop), Scan: (*measured.Scan)(o.Spectrum), Table: innerTable(o.Table)}
	if _, s.Options, err = o.check(nil); err != nil {
		return s, err
	}
	adducts := o.Adducts
	if len(adducts) == 0 {
		adducts = []string{identify.AssumedIon(s.Scan)}
	}
	s.Ions, err = identify.NewIons(adducts, cmp.Or(o.Atoms, DefaultAtoms), s.Table)
	return s, err
}

// innerTable returns a public table's content, which only a molecule made with it shows.
func innerTable(t *chem.Table) *element.Table {
	m, _ := t.FromComposition(map[string]int{"H": 1}, 0) // every table has hydrogen
	return molecule.Of((*molecule.Molecule)(m)).Table
}
