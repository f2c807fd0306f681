package fit

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/isopeak/isopeak/internal/machine/stop"
)

// Where isotope peaks run together, moving the envelope is much like changing the shares, and so is
// widening it. So the offset and the width are fitted along with the amounts, on samples of the whole curve.
// The fits on either side of the best show how far the shares could drift with them.

// A profileSearch tries calibrations on one set of samples.
type profileSearch struct {
	*Spectrum
	ctx        context.Context
	components []Peaks
	samples    Peaks
	squares    float64 // of their heights
	smoothing  func(mz float64) float64
	freedom    float64 // the degrees of it

	isShapeFitted bool

	narrowest, widest float64 // the peaks' width at the centre; the same unless it is fitted
}

func (s *Spectrum) calibrateProfile(ctx context.Context, components []Peaks) (found []calibration, err error) {
	const (
		most = 4 // that are refined
		// So long a series can take the shape of any envelope. Fitting the peaks' shape, or their width anew at each offset, would only be slow.
		manyComponents = 20
	)
	p := newProfileSearch(ctx, s, components)
	offsets, step := p.starts()
	p.sample(offsets, step)
	if p.squares == 0 {
		return nil, nil
	}
	p.isShapeFitted = s.Width(s.centre) > overlapping*s.spacing
	if s.isWidthRough && len(components) > manyComponents {
		p.isShapeFitted = false
		p.narrowest = p.at(0, shape{}).width
		p.widest = p.narrowest
	}
	var starts []calibration
	for _, offset := range offsets {
		starts = append(starts, p.at(offset, shape{}))
	}
	p.freedom = s.setCosts(components, starts)
	if s.IsEnvelope() {
		starts = dips(starts)
	}
	slices.SortStableFunc(starts, byCost)
	for _, start := range starts {
		isCovered := func(c calibration) bool { return c.includes(start.offset, step) }
		if len(found) < most && start.misfit < 1 && !slices.ContainsFunc(found, isCovered) {
			found = append(found, p.refine(start, step))
		}
	}
	return found, stop.Err(ctx)
}

func newProfileSearch(ctx context.Context, s *Spectrum, components []Peaks) *profileSearch {
	const (
		resolved     = 0.5 // of the spacing: narrower peaks would have been measured one by one
		mostMerged   = 8   // an envelope is no wider than so many peaks, or their width no longer matters
		measureError = 1.2
		pointsSpan   = 1.5 // the fewest that the smoothing must span
	)
	width := s.Width(s.centre)
	p := &profileSearch{Spectrum: s, ctx: ctx, components: components, narrowest: width, widest: width}
	if s.isWidthRough {
		p.narrowest, p.widest = max(resolved*s.spacing, width/mostMerged), measureError*width
	}
	smoothing := max(p.narrowest/2, pointsSpan*s.stretch(s.points.Nearest(s.centre)))
	p.smoothing = func(mz float64) float64 { return smoothing * s.Width(mz) / width }
	return p
}

// starts lists the offsets to begin from, and how far from one the best may lie. An envelope has no peaks to go by.
func (p *profileSearch) starts() (offsets []float64, step float64) {
	const (
		perSpacing = 5
		most       = 40 // on each side
	)
	if !p.IsEnvelope() {
		return p.offsets(p.components), p.narrowest / 2 / p.centre
	}
	steps := min(most, math.Ceil(perSpacing*p.reach*p.centre/max(p.spacing, p.narrowest)))
	for i := -steps; i <= steps; i++ {
		offsets = append(offsets, p.reach*(i/steps))
	}
	return offsets, p.reach / steps
}

// sample measures the smoothed profile wherever any of the offsets would put a peak.
func (p *profileSearch) sample(offsets []float64, step float64) {
	var centres []float64
	for _, wanted := range wantedPeaks(p.components, 0) {
		for _, offset := range offsets {
			centres = append(centres, wanted.MZ*(1+offset))
		}
	}
	slices.Sort(centres)
	mz := 0.0
	for _, centre := range centres {
		radius := away*p.Width(centre) + min(step*centre, p.Width(centre))
		for mz = max(mz, centre-radius, centre/2); mz <= centre+radius; mz = math.Nextafter(mz+p.smoothing(mz)/2, math.Inf(1)) {
			if !p.covers(mz, gaussianReach*p.smoothing(mz)) {
				continue
			}
			height := p.heightAt(mz, p.smoothing(mz))
			p.samples = append(p.samples, Peak{MZ: mz, Height: height})
			p.squares += height * height
		}
	}
}

// try fits the amounts. A width of 0 is the spectrum's own. Once the context has ended, nothing fits.
func (p *profileSearch) try(offset, width float64, form shape) calibration {
	c := calibration{offset: offset, width: width, shape: form, misfit: 1, amounts: make([]float64, len(p.components))}
	if stop.Err(p.ctx) == nil {
		var explained float64
		c.amounts, explained = p.withShape(c).profileChannels(p.samples, p.components, offset, p.smoothing).solve(p.floor)
		c.misfit = max(0, 1-explained/p.squares)
	}
	c.cost = p.costOf(c, p.freedom)
	return c
}

// at fits the width too, if it is not known.
func (p *profileSearch) at(offset float64, form shape) calibration {
	if !p.isWidthRough {
		return p.try(offset, 0, form)
	}
	if p.narrowest == p.widest {
		return p.try(offset, p.narrowest, form)
	}
	return least(math.Log(p.narrowest), math.Log(p.widest), misfitOf, func(logWidth float64) calibration { return p.try(offset, math.Exp(logWidth), form) })
}

func misfitOf(c calibration) float64 { return c.misfit }

// refine finds the best calibration within a step of one. Resolved peaks say where they
// lie, be that beyond the limit, and the shares hardly change with so small an error.
func (p *profileSearch) refine(start calibration, step float64) calibration {
	const (
		stridesPerStep = 4
		widthStride    = 0.04 // of its logarithm
	)
	symmetric := func(offset float64) calibration { return p.at(offset, shape{}) }
	var best calibration
	if p.IsEnvelope() {
		costOf := func(c calibration) float64 { return c.cost }
		best = least(p.allowed(start.offset-step), p.allowed(start.offset+step), costOf, symmetric)
	} else {
		best = least(start.offset-step, start.offset+step, misfitOf, symmetric)
	}
	var drifts [][]calibration
	if p.isShapeFitted {
		drifts = append(drifts, p.skews(best))
		best = slices.MinFunc(drifts[0], byCost)
	}
	if p.IsEnvelope() {
		atOffset := func(offset float64) calibration { return p.at(offset, best.shape) }
		drifts = append(drifts, drift(best, best.offset, step/stridesPerStep, -p.reach, p.reach, atOffset))
	}
	if p.isWidthRough {
		atWidth := func(logWidth float64) calibration { return p.try(best.offset, math.Exp(logWidth), best.shape) }
		drifts = append(drifts, drift(best, math.Log(best.width), widthStride, math.Log(p.narrowest), math.Log(p.widest), atWidth))
	}
	best.drifts = drifts
	return best
}

// dips keeps the calibrations that cost no more than their neighbours.
func dips(row []calibration) (kept []calibration) {
	for i, c := range row {
		if c.cost <= row[max(0, i-1)].cost && c.cost <= row[min(len(row)-1, i+1)].cost {
			kept = append(kept, c)
		}
	}
	return kept
}

// least is a golden-section search.
func least(low, high float64, measure func(calibration) float64, at func(float64) calibration) calibration {
	const steps = 8 // they leave a fiftieth of the range
	left, right := high-(high-low)/math.Phi, low+(high-low)/math.Phi
	a, b := at(left), at(right)
	for range steps {
		if measure(a) < measure(b) {
			high, right, b = right, left, a
			left = high - (high-low)/math.Phi
			a = at(left)
		} else {
			low, left, a = left, right, b
			right = low + (high-low)/math.Phi
			b = at(right)
		}
	}
	return slices.MinFunc([]calibration{a, b}, func(a, b calibration) int { return cmp.Compare(measure(a), measure(b)) })
}

// drift strides away from the best fit on both sides, until the fits are too poor to count.
func drift(best calibration, from, stride, low, high float64, at func(float64) calibration) []calibration {
	fits := []calibration{best}
	for _, stride := range []float64{-stride, stride} {
		for x := from + stride; x >= low && x <= high; x += stride {
			c := at(x)
			if !(c.cost < best.cost+negligibleCost) {
				break
			}
			fits = append(fits, c)
		}
	}
	return fits
}

// includes reports whether an offset lies within a step of a calibration, or of where that may drift.
func (c calibration) includes(offset, step float64) bool {
	isNear := func(other calibration) bool { return math.Abs(other.offset-offset) <= step }
	return isNear(c) || slices.ContainsFunc(slices.Concat(c.drifts...), isNear)
}

// spreadOf is the standard error that the calibration's uncertainty gives to some function of the amounts.
func (c calibration) spreadOf(value func(amounts []float64) float64) float64 {
	variance, own := 0.0, value(c.amounts)
	for _, fits := range c.drifts {
		var sum, weights float64
		for _, other := range fits {
			if change := value(other.amounts) - own; !math.IsNaN(change) {
				weight := math.Exp(c.cost - other.cost)
				sum += weight * change * change
				weights += weight
			}
		}
		if weights > 0 {
			variance += sum / weights
		}
	}
	return math.Sqrt(variance)
}
