// Package deconvolve says which neutral masses a spectrum holds, with no formula to go by.
//
// Where the isotopes are resolved:
//
//  1. The tallest peak that is left is taken for the tallest of a cluster, at each charge at which it has
//     a neighbour (clusters.go, charges.go). The pattern is that of an average molecule of the mass (pattern.go).
//  2. Each such reading is weighed against chance, as in package score (reading.go).
//  3. The best is subtracted (subtract.go). That is what keeps a mass from coming again at half or twice its value,
//     or one isotope away.
//  4. The charges of one mass are joined (join.go), and only then is its monoisotopic peak chosen (slips.go).
//
// The peaks that remain are searched for ladders of charges (ladder.go). In a run, a mass is followed
// from scan to scan (run.go). Evidence is a natural logarithm here, and only a Mass has it in powers of ten.
package deconvolve

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"

	"github.com/isopeak/isopeak/internal/measured"
)

// Options have been checked.
type Options struct {
	measured.Known
	Polarity int   // 1, -1, or 0 for each scan's own, which is positive if it has none
	Charges  []int // without signs; nil for all
	Unit     int   // its place in averagine.Units
	MinScore float64
	Top      int // 0 for all
	Threads  int
	Context  context.Context
}

// DefaultMinScore keeps the rows that chance gives to a few in a hundred.
const DefaultMinScore = 1.4

// highestCharge is tried unless the user names higher ones, up to MaxCharge.
const highestCharge, MaxCharge = 120, 1000

// A Mass has the fields of the public one.
type Mass struct {
	Monoisotopic, Average float64
	Intensity, MZ         float64
	Charges               []int
	Score                 float64
	Lead, Alternative     float64
	Halogens              string
	Peaks                 []MassPeak

	RT, RTStart, RTEnd float64
	Scan               string

	tolerance float64 // within which another scan gives the same mass
}

// A MassPeak is the part of a measured peak that a mass takes.
type MassPeak struct {
	MZ, Intensity float64
	Charge        int
}

// finish derives the rest from the peaks.
func (m *Mass) finish() {
	slices.Sort(m.Charges)
	slices.SortFunc(m.Peaks, func(a, b MassPeak) int { return cmp.Compare(a.MZ, b.MZ) })
	tallest := 0.0
	for _, p := range m.Peaks {
		if m.Intensity += p.Intensity; p.Intensity > tallest {
			m.MZ, tallest = p.MZ, p.Intensity
		}
	}
	m.RT, m.RTStart, m.RTEnd = math.NaN(), math.NaN(), math.NaN()
}

// A plan is the options, ready for any number of scans.
type plan struct {
	Options
	table     *table
	isAllowed [MaxCharge + 1]bool
	highest   float64
}

func newPlan(o Options) *plan {
	p := &plan{Options: o, table: tables[o.Unit], highest: highestCharge}
	if o.Charges != nil {
		p.highest = float64(slices.Max(o.Charges))
	}
	for charge := 1; charge <= int(p.highest); charge++ {
		p.isAllowed[charge] = o.Charges == nil || slices.Contains(o.Charges, charge)
	}
	return p
}

var workers = sync.Pool{New: func() any { return new(worker) }}

// massesIn returns all that are worth taking, in no order.
func (p *plan) massesIn(scan *measured.Scan) ([]Mass, error) {
	s, err := measured.Prepare(p.Context, scan)
	if err != nil {
		return nil, err
	}
	w := workers.Get().(*worker)
	defer workers.Put(w)
	defer func() { w.Spectrum, w.plan = nil, nil }()
	w.reset(s, p, cmp.Or(p.Polarity, scan.Polarity, 1))
	if err := w.findClusters(); err != nil {
		return nil, err
	}
	masses, err := w.findLadders()
	groups := w.join()
	masses = slices.Grow(masses, len(groups))
	for _, g := range groups {
		masses = append(masses, w.massOf(g))
	}
	return masses, err
}

// chosen returns the rows that the options ask for, most intense first.
func (p *plan) chosen(masses []Mass) []Mass {
	masses = slices.DeleteFunc(masses, func(m Mass) bool { return m.Score < p.MinScore })
	rows := make([]Mass, min(len(masses), cmp.Or(p.Top, len(masses))))
	for i, place := range orderBy(masses, func(m *Mass) float64 { return -m.Intensity })[:len(rows)] {
		rows[i] = masses[place.index]
	}
	return rows
}

// Scan returns the masses in one scan, most intense first.
func Scan(scan *measured.Scan, o Options) ([]Mass, error) {
	p := newPlan(o)
	masses, err := p.massesIn(scan)
	return p.chosen(masses), err
}
