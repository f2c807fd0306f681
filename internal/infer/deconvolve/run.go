package deconvolve

import (
	"cmp"
	"fmt"
	"iter"
	"math"
	"slices"
	"sync"

	"github.com/isopeak/isopeak/internal/machine/pipeline"
	"github.com/isopeak/isopeak/internal/measured"
)

// Run returns a row for each mass and elution peak, most intense first. Scans are deconvolved on
// several threads, and followed in their order.
func Run(scans iter.Seq2[*measured.Scan, error], o Options) (masses []Mass, err error) {
	// Go ends the process if scans are pulled by other threads than one that the caller has locked.
	var unlocked sync.WaitGroup
	unlocked.Go(func() { masses, err = follow(scans, o) })
	unlocked.Wait()
	return masses, err
}

func follow(scans iter.Seq2[*measured.Scan, error], o Options) ([]Mass, error) {
	type item struct {
		scan   *measured.Scan
		masses []Mass
		err    error
	}
	p := newPlan(o)
	next, stopReading := iter.Pull2(scans)
	defer stopReading()
	followers := map[measured.Experiment]*follower{}
	var inOrder []*follower
	err := pipeline.Run(pipeline.Items[item](o.Threads), pipeline.Stages[item]{
		Next: func(it *item) (more bool) {
			it.scan, it.err, more = next()
			return more
		},
		Work: func(it *item, _ func() error) {
			if it.masses = nil; it.err != nil || it.scan.Polarity*o.Polarity < 0 {
				return
			}
			masses, err := p.massesIn(it.scan)
			if it.masses = masses; err != nil && err != measured.ErrNoPeaks {
				it.err = fmt.Errorf("spectrum %q: %w", it.scan.ID, err)
			}
		},
		Deliver: func(it *item) error {
			if it.err != nil {
				return it.err
			}
			experiment := it.scan.Experiment()
			experiment.Low, experiment.High = 0, 0 // a mass may be seen in several windows
			if followers[experiment] == nil {
				followers[experiment] = &follower{minScore: o.MinScore}
				inOrder = append(inOrder, followers[experiment])
			}
			followers[experiment].see(it.scan, it.masses)
			return nil
		},
	})
	var rows []Mass
	for _, f := range inOrder {
		rows = append(rows, f.finish()...)
	}
	return p.chosen(rows), err
}

// A follower joins the masses of one experiment's scans into elution peaks.
type follower struct {
	minScore float64
	eluting  []*feature // by mass
	rows     []Mass
}

// A feature is one mass while it elutes.
type feature struct {
	mass float64 // by which it is looked up: that of its first scan

	current  elution
	rise     elution // the scans since the lowest point after the apex, which may begin the next peak
	valley   float64 // the intensity there
	last     float64 // and in the latest scan that had it
	missed   int     // scans that covered it, since then
	isInScan bool
}

// An elution is some scans of one mass.
type elution struct {
	apex       Mass
	start, end float64
	scans      int
	score      float64 // summed
	charges    []int

	bySlip [2*mostSlip + 1]vote // from the feature's mass
}

// A vote is what the scans say for one choice of the monoisotopic peak.
type vote struct{ mass, weight, leads float64 } // the first is times the weight

const (
	// mostMissed scans in a row do not end an elution, as a weak cluster is often lost from one.
	mostMissed = 2

	// valleyDepth is how far the intensity must fall and rise again to part two elutions.
	valleyDepth = 3
)

func (m *Mass) key() float64 {
	if math.IsNaN(m.Monoisotopic) {
		return m.Average
	}
	return m.Monoisotopic
}

// see takes a scan's masses.
func (f *follower) see(scan *measured.Scan, masses []Mass) {
	slices.SortStableFunc(masses, func(a, b Mass) int { return cmp.Compare(b.Intensity, a.Intensity) })
	known := len(f.eluting)
	for i := range masses {
		m := &masses[i]
		m.RT, m.Scan = scan.RT, scan.ID
		one, slip := featureOf(f.eluting[:known], m)
		if one == nil {
			one = &feature{mass: m.key()}
			f.eluting = append(f.eluting, one)
		}
		if ended, isSplit := one.add(m, slip); isSplit {
			f.keep(&ended)
		}
	}
	f.eluting = slices.DeleteFunc(f.eluting, func(one *feature) bool {
		if !one.isInScan && scan.Covers(one.current.apex.MZ) {
			one.missed++
		}
		if one.isInScan = false; one.missed > mostMissed {
			f.end(one)
		}
		return one.missed > mostMissed
	})
	slices.SortStableFunc(f.eluting, func(a, b *feature) int { return cmp.Compare(a.mass, b.mass) })
}

// featureOf finds the feature that a mass continues, and its slip from that feature's mass.
func featureOf(byMass []*feature, m *Mass) (best *feature, bestSlip int) {
	mass, reach := m.key(), max(m.tolerance, mostSlip+0.5)
	from, _ := slices.BinarySearchFunc(byMass, mass-reach, func(f *feature, mass float64) int { return cmp.Compare(f.mass, mass) })
	nearest := math.Inf(1)
	for _, f := range byMass[from:] {
		if f.mass > mass+reach {
			break
		}
		if distance := m.distanceTo(&f.current.apex); distance < nearest && !f.isInScan {
			best, nearest = f, distance
		}
	}
	if best == nil || math.IsNaN(m.Monoisotopic) {
		return best, 0
	}
	return best, max(-mostSlip, min(mostSlip, int(math.Round((mass-best.mass)/nucleon))))
}

// distanceTo is in tolerances, and +Inf from another mass. A slip of an isotope or two counts one
// for each, and is allowed where either is unsure of its monoisotopic peak.
func (m *Mass) distanceTo(other *Mass) float64 {
	const unsure = 2 // a lead
	isResolved := !math.IsNaN(m.Monoisotopic)
	off, slips := math.Abs(m.key()-other.key()), 0.0
	if isResolved && min(m.Lead, other.Lead) < unsure {
		slips = min(2, math.Round(off/nucleon))
	}
	if off = math.Abs(off - slips*nucleon); off > m.tolerance || isResolved == math.IsNaN(other.Monoisotopic) {
		return math.Inf(1)
	}
	return slips + off/m.tolerance
}

// add takes a scan's mass, and returns the elution that it has ended by rising from a valley.
func (f *feature) add(m *Mass, slip int) (ended elution, isSplit bool) {
	level := max(f.last, m.Intensity) // so that one poor scan is no valley
	switch {
	case f.current.scans > 0 && min(f.current.apex.Intensity, min(f.last, m.Intensity)) > valleyDepth*f.valley:
		ended, isSplit = f.current, true
		f.current, f.rise = f.rise, elution{}
		f.current.add(m, slip)
		f.valley = f.current.apex.Intensity
	case f.current.scans == 0 || level <= f.valley || f.valley*valleyDepth > f.current.apex.Intensity:
		f.current.join(&f.rise)
		f.rise = elution{}
		f.current.add(m, slip)
		if f.valley = min(f.valley, level); f.current.apex.Scan == m.Scan && f.current.apex.Intensity == m.Intensity {
			f.valley = m.Intensity
		}
	default:
		f.rise.add(m, slip)
	}
	f.last, f.missed, f.isInScan = m.Intensity, 0, true
	return ended, isSplit
}

func (e *elution) add(m *Mass, slip int) {
	const mostLead = 3 // of one scan, as all the scans share the error of the average pattern
	one := elution{apex: *m, start: m.RT, end: m.RT, scans: 1, score: m.Score, charges: m.Charges}
	one.bySlip[mostSlip+slip] = vote{m.Intensity * m.key(), m.Intensity, min(mostLead, m.Lead)}
	e.join(&one)
}

// join appends some later scans.
func (e *elution) join(later *elution) {
	if later.scans == 0 {
		return
	}
	if e.scans == 0 {
		e.start = later.start
	}
	if later.apex.Intensity > e.apex.Intensity {
		e.apex = later.apex
	}
	e.end, e.scans, e.score = later.end, e.scans+later.scans, e.score+later.score
	for _, charge := range later.charges {
		if !slices.Contains(e.charges, charge) {
			e.charges = append(e.charges, charge)
		}
	}
	for i, v := range later.bySlip {
		e.bySlip[i] = vote{e.bySlip[i].mass + v.mass, e.bySlip[i].weight + v.weight, e.bySlip[i].leads + v.leads}
	}
}

func (f *follower) end(one *feature) {
	one.current.join(&one.rise)
	f.keep(&one.current)
}

// keep makes a row of an elution, if it scores enough.
func (f *follower) keep(e *elution) {
	// A real ion is seen again in the next scan. One that is not needs so much more, for the many scans of a run.
	const aloneCosts = 2
	m := e.apex
	if m.Score = e.score; e.scans == 1 {
		m.Score -= aloneCosts
	}
	if m.Score < f.minScore {
		return
	}
	m.RTStart, m.RTEnd, m.Charges = e.start, e.end, slices.Sorted(slices.Values(e.charges))
	votes := slices.DeleteFunc(e.bySlip[:], func(v vote) bool { return v.weight == 0 })
	slices.SortStableFunc(votes, func(a, b vote) int { return cmp.Or(cmp.Compare(b.leads, a.leads), cmp.Compare(b.weight, a.weight)) })
	moved := votes[0].mass/votes[0].weight - m.key()
	if len(votes) > 1 {
		m.Alternative = votes[1].mass / votes[1].weight
		if m.Lead = min(m.Lead, math.Log10((votes[0].leads+0.1)/(votes[1].leads+0.1))); math.Abs(moved) > 0.5 {
			m.Lead = min(m.Lead, 0.5) // the apex says otherwise
		}
	}
	m.Monoisotopic, m.Average = m.Monoisotopic+moved, m.Average+moved
	f.rows = append(f.rows, m)
}

func (f *follower) finish() []Mass {
	for _, one := range f.eluting {
		f.end(one)
	}
	return f.rows
}
