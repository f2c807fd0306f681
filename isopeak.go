// Package isopeak computes exact isotope patterns for mass spectrometry.
//
// [Parse] reads a molecule, and [Fine] selects its isotopologues, as a [Query]
// says:
//
//	m, err := isopeak.Parse("C254H377N65O75S6")
//	p, err := isopeak.Fine(m, isopeak.Query{Top: 1000})
//
// [Tallest] yields them one at a time, with no number given in advance. A
// [Calculator] reuses its memory from call to call, and streams results that
// are too large to hold.
//
// # Ions and views
//
// [chem.Molecule.WithAdduct] and [chem.Molecule.WithCharge] make an ion. A molecule also
// gives its masses, such as [chem.Molecule.Monoisotopic], and in [chem.Molecule.Remarks] any
// doubt about how its text was read. [Nominal], [Centroids], [Profile] and [Binned]
// merge the peaks as an instrument would, and [Match] and [MatchRun] score ions against spectra,
// which package [github.com/isopeak/isopeak/spectrum] reads from a file.
//
// # From peaks to molecules
//
// [Find] ranks the formulas that could give a peak, and [Compose] lists them all.
// [FitMixture], [FitMolecules] and [FitLabel] measure how much of each ion, molecule or label a spectrum
// holds. Their result is a [Mixture]; a [Fit] is one of Match's. A [Corrector] removes
// natural abundance from a tracer experiment's areas.
//
// # Guarantees
//
// The peaks are the true tallest. Probabilities are within 1e-12 and masses
// within 1e-14, relative. The same input gives the same bits on every run and thread
// count. The fine structure and the nominal pattern have the same bits on every
// processor too; profiles, centroids and scores agree between processors within 1e-9.
//
// The order is fixed, so the top k are the first k of the top k+1. Peaks with the same
// LogProbability come lightest first, down to a probability of 1e-27. Those that are
// equally likely only by a coincidence of different factors may be rounded apart, and
// then come in either order.
//
// Molecules and tables are immutable, and the package's functions are safe to
// call concurrently. Bad input returns an error, and each limit has a sentinel such as
// [ErrTooManyPeaks]. [Query.Context] stops long work.
package isopeak

import (
	"errors"

	"github.com/isopeak/isopeak/chem"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
)

// A Molecule is a set of atoms with a charge. Its methods are under [chem.Molecule].
type Molecule = chem.Molecule

// Parse reads a molecule, with NIST's isotope table. docs/notation.md shows the
// notation, and [chem.Table.Parse] takes another table. The error is a
// [*chem.SyntaxError].
func Parse(text string) (*Molecule, error) { return (*chem.Table)(nil).Parse(text) }

// FromComposition makes a molecule from atom counts and a charge, with NIST's isotope
// table. See [chem.Table.FromComposition].
func FromComposition(counts map[string]int, charge int) (*Molecule, error) {
	return chem.NIST().FromComposition(counts, charge)
}

var errNoPattern = errors.New("the pattern is nil")

func contentOf(m *Molecule) (*molecule.Data, error) {
	if m != nil {
		if data := molecule.Of((*molecule.Molecule)(m)); len(data.Parts) > 0 {
			return data, nil
		}
	}
	return nil, molecule.ErrNone
}
