package score

import (
	"math"
	"sync"

	"github.com/isopeak/isopeak/internal/chemistry/molecule"
)

// A Matcher is a Scorer for ions that are each scored once.
type Matcher struct {
	Scorer
	own Pattern
}

var matchers = sync.Pool{New: func() any { return new(Matcher) }}

// Borrow returns a Matcher whose memory earlier calls have warmed. Return gives it back.
func Borrow(o Options) *Matcher {
	m := matchers.Get().(*Matcher)
	m.Options = o
	return m
}

// Return lets go of the spectrum, and gives the Matcher back.
func (m *Matcher) Return() {
	m.Options, m.probe.Spectrum = Options{}, nil
	matchers.Put(m)
}

// Fit scores and describes an ion.
func (m *Matcher) Fit(ion *molecule.Data) (Fit, error) {
	if err := m.Load(&m.own, ion); err != nil {
		return Fit{}, err
	}
	_, err := m.Evidence(&m.own)
	return m.describeUnless(err)
}

// FitPinned also returns the evidence that the ion is there with the pinned peak, to be multiplied by
// a prior over formulas. That leaves out strain, as the prior itself discounts the odd rivals that
// strain favours. A fit is told from its tallest peak,
// so if that is another, the fit is the one that Fit gives.
func (m *Matcher) FitPinned(ion *molecule.Data, pin Pin) (fit Fit, evidence float64, err error) {
	if err := m.Load(&m.own, ion); err != nil {
		return Fit{}, 0, err
	}
	_, err = m.evidence(&m.own, &pin)
	evidence = m.plain
	if err == nil && !math.IsInf(evidence, -1) && nearestPinned(m.own.at(m.best.width), pin.MZ, m.best.width, ion.Divisor()) > 0 {
		_, err = m.Evidence(&m.own)
	}
	fit, err = m.describeUnless(err)
	return fit, evidence, err
}

// IsCovered reports whether the scan could show the last ion.
func (m *Matcher) IsCovered() bool { return m.own.IsCoveredBy(m.probe.Scan) }

func (m *Matcher) describeUnless(err error) (Fit, error) {
	if err != nil {
		return Fit{}, err
	}
	return m.Describe(), nil
}
