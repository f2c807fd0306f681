package deconvolve

import (
	"cmp"
	"math"
	"slices"

	"github.com/isopeak/isopeak/internal/machine/scratch"
	"github.com/isopeak/isopeak/internal/measured"
)

const none = -1

// A worker deconvolves one spectrum at a time, and keeps its memory for the next.
type worker struct {
	measured.Probe
	*plan
	sign     float64
	accuracy accuracy

	free      []float64 // by peak: the height that no mass has taken
	takenAt   []int16   // by peak: the charge of the last cluster that has it for a partner, or 0
	logLimits []float64 // by peak: the log of the detection limit there, or 0 until it is needed
	queue     queue
	cells     []int32 // the first peak in each of some equal stretches of m/z
	perMZ     float64 // cells

	related  float64   // while slips are weighed: see relatedPeaks
	charges  []float64 // that are worth trying for the current anchor
	partners []partner // of the last reading
	logScale float64   // the log height that they give its tallest peak
	rungs    []rung
	shares   []share
	clusters []cluster
}

func (w *worker) reset(s *measured.Spectrum, p *plan, sign int) {
	w.Probe.Reset(s, p.Known)
	w.plan, w.sign = p, float64(sign)
	w.accuracy = newAccuracy(s.InstrumentAt(s.Peaks[s.Peaks.Tallest()].MZ, p.Known))
	w.shares, w.clusters = w.shares[:0], w.clusters[:0]
	w.free = scratch.Resize(w.free, len(s.Peaks))
	w.logLimits = scratch.Resize(w.logLimits, len(s.Peaks))
	clear(w.logLimits)
	w.takenAt = scratch.Resize(w.takenAt, len(s.Peaks))
	clear(w.takenAt)
	for i, peak := range s.Peaks {
		w.free[i] = peak.Height
	}
	w.queue.reset(w.free)
	w.index()
}

// index lets firstFrom find a peak in a step or two, where a binary search would take most of the time.
func (w *worker) index() {
	const cellsPerPeak = 2
	w.cells = scratch.Resize(w.cells, cellsPerPeak*len(w.Peaks)+1)
	w.perMZ = float64(len(w.cells)-1) / max(1, w.Peaks[len(w.Peaks)-1].MZ-w.Peaks[0].MZ)
	next := 0
	for i, peak := range w.Peaks {
		for cell := w.cellOf(peak.MZ); next <= cell; next++ {
			w.cells[next] = int32(i)
		}
	}
	for ; next < len(w.cells); next++ {
		w.cells[next] = int32(len(w.Peaks))
	}
}

func (w *worker) cellOf(mz float64) int {
	return int(max(0, min(float64(len(w.cells)-1), (mz-w.Peaks[0].MZ)*w.perMZ)))
}

// firstFrom returns the place of the first peak at or above an m/z.
func (w *worker) firstFrom(mz float64) int {
	cell := w.cellOf(mz)
	from, to := int(w.cells[cell]), len(w.Peaks)
	if cell+1 < len(w.cells) {
		to = int(w.cells[cell+1])
	}
	const few = 4 // peaks, which are quicker to step through than to search
	if to-from > few {
		return from + w.Peaks[from:to].FirstFrom(mz)
	}
	for from < to && w.Peaks[from].MZ < mz {
		from++
	}
	return from
}

func (w *worker) logFree(peak int) float64 {
	if w.free[peak] == w.Peaks[peak].Height {
		return w.Around(peak).LogHeight
	}
	return math.Log(w.free[peak])
}

func (w *worker) logLimit(peak int) float64 {
	if w.logLimits[peak] == 0 {
		w.logLimits[peak] = math.Log(w.Around(peak).Limits[0])
	}
	return w.logLimits[peak]
}

// chanceOf is the density of unrelated peaks like one, in one m/z and one unit of log height. No peak lies
// below the detection limit, so those just above it are packed into a narrower range.
func (w *worker) chanceOf(peak int) float64 {
	around := w.Around(peak)
	return around.Crowd * 2 / min(2, 1+around.LogHeight-w.logLimit(peak))
}

// takeFrom gives some of a peak's height to the cluster that is being made. What is left waits for its turn.
func (w *worker) takeFrom(peak int, height, charge float64) {
	w.takenAt[peak] = int16(charge)
	w.shares = append(w.shares, share{peak, height})
	if w.free[peak] -= height; w.free[peak] > 0 {
		w.queue.push(peak, w.free[peak])
	}
}

// isOfMonomer reports whether a peak has gone to a cluster whose multimer would have it too, at some charge.
func (w *worker) isOfMonomer(peak int, charge float64) bool {
	other := int(w.takenAt[peak])
	return other > 0 && (int(charge) == 2*other || int(charge) == 3*other)
}

// protonMass is in Da (CODATA 2018).
const protonMass = 1.007276466621

func (w *worker) massAt(mz, charge float64) float64 { return (mz - w.sign*protonMass) * charge }
func (w *worker) mzOf(mass, charge float64) float64 { return mass/charge + w.sign*protonMass }

// topOf is a peak's place and height as the spectrum shows them.
func (w *worker) topOf(peak int) measured.Peak {
	if w.Profile == nil {
		return w.Peaks[peak]
	}
	return w.Tops[peak]
}

// byTop lists the peaks, tallest first. In a profile, the tallest need not have the greatest area.
func (w *worker) byTop() []int32 {
	if w.Profile != nil {
		slices.SortStableFunc(w.queue.first, func(a, b int32) int { return cmp.Compare(w.Tops[b].Height, w.Tops[a].Height) })
	}
	return w.queue.first
}

// addShares gives a mass the peaks of one charge.
func (w *worker) addShares(m *Mass, charge int, shares []share) {
	if !slices.Contains(m.Charges, charge) {
		m.Charges = append(m.Charges, charge)
	}
	for _, s := range shares {
		peak := MassPeak{w.Peaks[s.peak].MZ, s.height, charge}
		if w.Profile != nil {
			peak.Intensity *= w.Tops[s.peak].Height / w.Peaks[s.peak].Height
		}
		if math.IsNaN(m.Monoisotopic) {
			peak.MZ = w.topOf(s.peak).MZ
		}
		m.Peaks = append(m.Peaks, peak)
	}
}
