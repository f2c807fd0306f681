// Package fine selects and writes out the likeliest isotopologues of a molecule.
// docs/method.md has the idea, and a glossary.
//
// An [Engine] is used in three steps:
//
//  1. [Engine.Load] shapes a tree with one leaf for each element (shape.go).
//  2. [Engine.Select] fills the tree's lists to some depth (tree.go), and tries
//     greater depths until the root holds what was asked for (search.go, with
//     guess.go). The selection is then a cut through the root's staircase. No peak
//     has been computed yet.
//  3. [Engine.Unordered], [Engine.ByProbability] or [Engine.ByMZ] writes the peaks
//     before that cut, and a [Describer] tells what they are made of.
//
// [Engine.LoadClusters] keeps to some nucleon counts (clusters.go).
//
// The results have the same bits on every processor, so all arithmetic here
// follows the rules of package portable.
package fine

import (
	"context"
	"errors"

	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/machine/kernel"
	"github.com/isopeak/isopeak/internal/machine/portable"
	"github.com/isopeak/isopeak/internal/sums/selection"
)

// Errors for requests that cannot be met.
var (
	ErrTooMany = errors.New("too many peaks")
	ErrTies    = errors.New("one element has too many equally likely isotope mixes to put in order; make its abundances differ")
)

// A Request says which isotopologues to select. Zero cut-offs are unset.
type Request struct {
	Top                              int
	Cover, Threshold, MinProbability float64

	MaxPeaks    int  // a larger selection is refused
	KeepOrigins bool // remember what each peak is made of
	Method      selection.Method

	// Context, if it is not nil, stops the selection, and the writing of its peaks.
	// After a stop, the Engine needs a new Load.
	Context context.Context
}

// An Engine holds one selection, and keeps its memory for the next.
type Engine struct {
	tree
	m        *molecule.Data
	logScale float64 // of what the root's weights are shares of: 0, unless clusters are chosen
	baseMZ   float64 // m/z at a mass offset of 0
	growth   float64 // the number of peaks grows about as this power of depth
	probe    cut     // for the search's measurements

	written cut // after the peaks written so far
	workers []*worker

	// For probability order.
	ceiling          float64           // the last probability written
	shareStarts      []int             // where each share starts in the output
	entries, anchors []kernel.Operands // mass and probability, by entry and by run

	byMZ mzSorter
}

// Count is the number of peaks selected.
func (e *Engine) Count() int { return e.root.End.Count }

// Covered is their total probability.
func (e *Engine) Covered() float64 { return min(1, e.root.End.Weight*e.scale()) }

func (e *Engine) scale() float64 {
	if e.logScale == 0 {
		return 1
	}
	return portable.Exp(e.logScale)
}

// Tallest is the greatest probability and its logarithm, selected or not.
func (e *Engine) Tallest() (probability, log float64) {
	return e.tallest * e.scale(), e.logTallest + e.logScale
}

// Total is the number of isotopologues, in all clusters.
func (e *Engine) Total() float64 { return e.total }

// Load sets the molecule.
func (e *Engine) Load(m *molecule.Data) {
	e.m, e.logScale, e.clusters.isChosen = m, 0, false
	e.shape.set(&e.walker, m)
	e.baseMZ = m.Monoisotopic
	for _, part := range m.Parts {
		// An element with one isotope has no leaf. Enrichment may have left it with
		// another isotope than the monoisotopic one.
		if isotopes := part.Element.Isotopes; len(isotopes) == 1 {
			e.baseMZ += float64(part.Count) * (isotopes[0].Mass - part.Element.Mono.Mass) / m.Divisor()
		}
	}
}

// Select finds the peaks for a request, without writing them out.
func (e *Engine) Select(r Request) error {
	e.setContext(r.Context)
	s := e.newSearch(&r)
	if err := s.find(); err != nil {
		return err
	}
	if r.Method != selection.Auto && e.Count() > 0 && len(e.leaves) > 0 {
		if err := e.reselect(r.Method, r.KeepOrigins); err != nil {
			return err
		}
	}
	if e.logScale != 0 {
		e.restoreScale()
	}
	e.startWriting()
	return nil
}
