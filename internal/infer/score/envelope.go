package score

import (
	"math"
	"slices"

	"github.com/isopeak/isopeak/internal/machine/scratch"
	"github.com/isopeak/isopeak/internal/measured"
)

// The isotope peaks of a doubly charged ion lie half a unit apart, so a quadrupole shows
// one hump. Its centroid says little, and where noise cuts it in several, they are not
// those of the pattern. A single charge's peaks merge too, where they tail. The shape says
// more, so the curve itself is compared:
//
//  1. The profile around the pattern is averaged in equal channels.
//  2. The pattern, blurred to each of some widths and skews, and moved by each of some offsets, is
//     fitted to that with a scale and a baseline. What is left is its misfit.
//  3. So is one plain peak, which stands for a hump of any other origin.
//  4. Each stretch of one peak's width counts as a peak does. Its likelihood ratio is the
//     plain peak's misfit over the pattern's.
//
// The hump's place counts as an anchor's does.

// These are judgements, tried on simulated spectra only.
const (
	// unresolved is the least width, as a share of the isotope peaks' spacing, at which a tail may fill the valley between two.
	unresolved = 0.55

	channels = 200

	// visible is the least share of the tallest nominal peak that shapes the hump.
	visible = 0.02

	// A misfit is the root mean square of the residuals, as a share of the curve's range.
	// No model of a peak's shape is better than leastMisfit. A curve that is nothing like
	// one peak is not therefore like the ion, so the plain peak's counts as mostMisfit at worst.
	leastMisfit, mostMisfit = 0.01, 0.06

	// widthStep is the ratio of the widths that are tried; half of it costs less than leastMisfit.
	widthStep = 1.1
)

// skews are the shares of a peak's width that may lie above its top. A quadrupole's peaks tail or front.
var skews = [...]float64{symmetric, 0.38, 0.62}

const (
	symmetric = 0.5

	// skewOdds are those of each other skew against none. In a hump, a skew passes for an offset.
	skewOdds = 0.5
)

// An envelope compares a pattern with a hump, and keeps its memory from ion to ion.
type envelope struct {
	low, step float64   // the first channel's middle, and the channels' width
	measured  []float64 // by channel, from 0 to 1
	model     []float64 // the same, with a margin on each side for the offsets

	nominal  []Peak // those that are visible
	anchor   int
	best     blur
	evidence float64 // -Inf if the ion's peaks are resolved, or not there
}

// A blur is one way to lay peaks over the curve.
type blur struct {
	width, skew, offset float64
	misfit              float64
}

// calibration is the spread of the offset.
func (b blur) calibration() float64 {
	return max(b.width, measured.UnitWidth) / measured.ErrorsPerWidth
}

// weigh sets the evidence, and reports whether the spectrum has a hump at the pattern.
func (e *envelope) weigh(p *Pattern, s *look, model *Model) (isHump bool) {
	e.evidence = math.Inf(-1)
	if s.probe.Profile == nil {
		return false
	}
	spacing, mz := 1/p.ion.Divisor(), p.tallestMZ()
	e.anchor = s.probe.Peaks.TallestNear(mz, 1)
	given, hump := s.probe.Known.WidthAt(mz), s.probe.Widths[e.anchor]
	if max(hump, given) < unresolved*spacing || math.Abs(s.probe.Peaks[e.anchor].MZ-mz) > 1+hump {
		return false
	}
	first, last := e.listNominal(p, spacing)
	margin := 1 + min(hump, last-first) // which shows the baseline
	if !s.probe.Scan.Covers(first) || !s.probe.Scan.Covers(last) || !e.sample(s.probe.Profile, first-margin, last+margin) {
		return false
	}

	plain := e.plainMisfit()
	for _, width := range e.widths(spacing, hump, given) {
		reach := max(width, 1) / 2 // half-way to the next nominal mass
		if s.probe.Known.PPM > 0 {
			reach = s.probe.Known.PPM * 1e-6 * mz
		}
		support := model.weightOfStretches((last - first + spacing) / max(width, spacing))
		e.slide(e.nominal, width, reach, func(b blur) {
			density, _ := measured.Student(b.offset, b.calibration()*b.calibration())
			if b.skew != symmetric {
				density *= skewOdds
			}
			if evidence := math.Log(density) + support*math.Log(plain/b.misfit); evidence > e.evidence {
				e.best, e.evidence = b, evidence
			}
		})
	}
	e.evidence -= math.Log(measured.LogHeightRange * s.probe.Around(e.anchor).Chance)
	return true
}

// listNominal returns the m/z of the first and the last.
func (e *envelope) listNominal(p *Pattern, spacing float64) (first, last float64) {
	e.nominal = e.nominal[:0]
	first, last = math.Inf(1), math.Inf(-1)
	for _, peak := range p.at(resolvedWidth * spacing) {
		if peak.share >= visible {
			e.nominal = append(e.nominal, peak.Peak)
			first, last = min(first, peak.MZ), max(last, peak.MZ)
		}
	}
	return first, last
}

// weightOfStretches adds up supportWeight over a number that need not be whole.
func (m *Model) weightOfStretches(n float64) (weight float64) {
	for i := 0; float64(i) < n; i++ {
		weight += m.supportWeight(i) * min(1, n-float64(i))
	}
	return weight
}

// widths lists those that the peaks may have.
func (e *envelope) widths(spacing, hump, given float64) (widths []float64) {
	const leeway = 1.25 // of a width that is given: real peaks are not Gaussian
	narrowest := unresolved * spacing / leeway
	widest := max(hump, widestUnit) // noise may have cut the hump, and left a part narrower than a peak
	if given > 0 {
		narrowest, widest = given/leeway, given*leeway
	}
	for width := max(narrowest, 2*e.step); width <= widest; width *= widthStep {
		widths = append(widths, width)
	}
	return widths
}

// sample averages the straight lines between a profile's points over each channel. It
// reports whether there is a curve.
func (e *envelope) sample(points []Peak, low, high float64) bool {
	e.step = (high - low) / channels
	e.low = low + e.step/2
	e.measured = scratch.Resize(e.measured, channels)
	clear(e.measured)
	start, _ := slices.BinarySearchFunc(points, Peak{MZ: low}, measured.ByMZ)
	for i := max(start, 1); i < len(points) && points[i-1].MZ < high; i++ {
		a, b := points[i-1], points[i]
		for k := int(max(0, (a.MZ-low)/e.step)); k < channels; k++ {
			edge := low + float64(k)*e.step
			from, to := max(a.MZ, edge), min(b.MZ, edge+e.step)
			if from >= b.MZ {
				break
			}
			along := ((from+to)/2 - a.MZ) / (b.MZ - a.MZ)
			e.measured[k] += (to - from) * (a.Height + along*(b.Height-a.Height))
		}
	}
	bottom, top := slices.Min(e.measured), slices.Max(e.measured)
	for k := range e.measured {
		e.measured[k] = (e.measured[k] - bottom) / (top - bottom)
	}
	return top > bottom
}

// plainMisfit is that of the best single peak.
func (e *envelope) plainMisfit() float64 {
	top := Peak{MZ: e.low + e.step*float64(slices.Index(e.measured, 1)), Height: 1}
	span := channels * e.step
	least := mostMisfit
	for width := span; width > 4*e.step; width /= widthStep {
		e.slide([]Peak{top}, width, width/2, func(b blur) { least = min(least, b.misfit) })
	}
	return least
}

// slide tries some peaks at one width and each skew, moved by each whole number of channels within a reach.
func (e *envelope) slide(peaks []Peak, width, reach float64, try func(blur)) {
	most := int(min(reach/e.step, channels))
	for _, skew := range skews {
		e.draw(peaks, width, skew, most)
		for moved := -most; moved <= most; moved++ {
			if misfit, isPeak := misfitOf(e.model[most-moved:][:channels], e.measured); isPeak {
				try(blur{width, skew, float64(moved) * e.step, misfit})
			}
		}
	}
}

// draw sets the model, with a margin of some channels.
func (e *envelope) draw(peaks []Peak, width, skew float64, margin int) {
	const tail = 2 // widths, where a peak has fallen below 1e-3
	e.model = scratch.Resize(e.model, channels+2*margin)
	clear(e.model)
	width /= e.step
	for _, peak := range peaks {
		middle := float64(margin) + (peak.MZ-e.low)/e.step
		for k := int(max(0, middle-tail*width)); k < len(e.model) && float64(k) < middle+tail*width; k++ {
			halfWidth := width * skew
			if float64(k) < middle {
				halfWidth = width - halfWidth
			}
			distance := (float64(k) - middle) / halfWidth
			e.model[k] += peak.Height * math.Exp(-math.Ln2*distance*distance)
		}
	}
}

// misfitOf regresses the measured heights on the model's. A dip is no peak.
func misfitOf(model, heights []float64) (misfit float64, isPeak bool) {
	var x, y, xx, xy, yy float64
	for k, m := range model {
		x += m
		y += heights[k]
		xx += m * m
		xy += m * heights[k]
		yy += heights[k] * heights[k]
	}
	xx -= x * x / channels
	xy -= x * y / channels
	yy -= y * y / channels
	meanSquare := max(0, yy-xy*xy/xx) / channels
	return math.Sqrt(meanSquare + leastMisfit*leastMisfit), xy > 0 && xx > 0
}

// describe compares the curves. The nominal peaks count as found if those are alike.
func (e *envelope) describe(p *Pattern, s *look) Fit {
	const alike = 0.06 // a misfit, from which the eye sees two shapes
	f := expectedAt(p, resolvedWidth/p.ion.Divisor())
	mz := f.Expected[0].MZ
	f.PPM = e.best.offset / mz * 1e6
	f.Accuracy, f.Resolution = e.best.calibration()/mz*1e6, mz/e.best.width
	f.Anchor, f.Intensity = s.probe.Peaks[e.anchor], s.probe.TopOf(e.anchor)
	f.Partners = make([]Peak, len(f.Expected))
	f.Partners[0], f.Found, f.IsHump = f.Anchor, 1, true
	if e.best.misfit < alike {
		f.Found = len(e.nominal)
	}

	moved := int(math.Round(e.best.offset / e.step))
	margin := max(moved, -moved)
	e.draw(e.nominal, e.best.width, e.best.skew, margin)
	var wanted, seen []Peak
	var product, wantedSquare, seenSquare float64
	for k, height := range e.model[margin-moved:][:channels] {
		at := e.low + float64(k)*e.step
		wanted = append(wanted, Peak{MZ: at - e.best.offset, Height: height})
		seen = append(seen, Peak{MZ: at, Height: e.measured[k]})
		product += height * e.measured[k]
		wantedSquare += height * height
		seenSquare += e.measured[k] * e.measured[k]
	}
	f.Cosine = min(1, product/math.Sqrt(wantedSquare*seenSquare))
	f.Wasserstein = wasserstein(wanted, seen)
	return f
}
