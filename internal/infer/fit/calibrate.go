package fit

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
)

// A calibration is one way to lay the components on the spectrum, and a rough fit under it.
type calibration struct {
	offset  float64 // the measured m/z less the expected, as a share of it
	width   float64 // of the peaks at the spectrum's centre, if it was fitted; else 0
	shape   shape
	amounts []float64
	misfit  float64 // the residuals' share of the signal's sum of squares, on data that all calibrations share
	cost    float64 // less the logarithm of its probability, but for a constant

	// Each drift is the fits along one direction in which the calibration is uncertain.
	drifts [][]calibration
}

// rivalCost is the most by which a calibration that fits about as well is behind: odds of 20 to 1.
const rivalCost = 3

// negligibleCost is how far behind a calibration no longer counts: odds of 150 to 1.
const negligibleCost = 5

// calibrations returns the likeliest, and then those that fit about as well.
func (s *Spectrum) calibrations(ctx context.Context, components []Peaks) ([]calibration, error) {
	const most = 3
	search := s.calibrateCentroids
	if s.isProfile {
		search = s.calibrateProfile
	}
	found, err := search(ctx, components)
	if err != nil {
		return nil, err
	}
	if len(found) == 0 {
		return nil, errNoMainPeaks
	}
	slices.SortStableFunc(found, byCost)
	nearest := found[0].offset
	found = slices.DeleteFunc(found, func(c calibration) bool { return math.Abs(c.offset) > s.reach })
	if len(found) == 0 {
		return nil, fmt.Errorf("%w; the nearest peaks lie %+.1f ppm off, beyond the limit of %.1f", ErrNoSignal, 1e6*nearest, 1e6*s.reach)
	}
	limit := found[0].cost + rivalCost
	found = slices.DeleteFunc(found, func(c calibration) bool { return c.cost > limit })
	return found[:min(most, len(found))], nil
}

func byCost(a, b calibration) int { return cmp.Compare(a.cost, b.cost) }

// costOf weighs a misfit that has so many degrees of freedom, with noise of unknown size, against
// the offset and the shape. Offsets follow Student's distribution with four degrees of freedom, and the usual limit is two spreads.
func (s *Spectrum) costOf(c calibration, freedom float64) float64 {
	const modelError = 0.01 // natural abundances and peak shapes vary so much, so a closer fit proves no more
	unusual := c.offset / s.usual
	return freedom/2*math.Log(c.misfit+modelError*modelError) + 2.5*math.Log1p(unusual*unusual) + c.shape.cost()
}

// degreesOfFreedom counts the heights that a fit has to spare: its nominal peaks, or fewer if they run together.
func (s *Spectrum) degreesOfFreedom(components []Peaks, c calibration) float64 {
	const (
		visible = 0.02 // of the tallest
		spent   = 2    // on the scale and a share
		fewest  = 4    // the places where nothing is expected and nothing is found count too
	)
	step := max(s.spacing, cmp.Or(c.width, s.Width(s.centre)))
	heights, tallest := map[float64]float64{}, 0.0
	for j, component := range components {
		for _, p := range component {
			if !s.shows(p.MZ * (1 + c.offset)) {
				continue
			}
			place := math.Round((p.MZ*(1+c.offset) - s.centre) / step)
			heights[place] += c.amounts[j] * p.Height
			tallest = max(tallest, heights[place])
		}
	}
	count := 0.0
	for _, height := range heights {
		if height > visible*tallest {
			count++
		}
	}
	return max(fewest, count-spent)
}

// setCosts returns the degrees of freedom, which the closest fit decides for all.
func (s *Spectrum) setCosts(components []Peaks, found []calibration) (freedom float64) {
	closest := slices.MinFunc(found, func(a, b calibration) int { return cmp.Compare(a.misfit, b.misfit) })
	freedom = s.degreesOfFreedom(components, closest)
	for i := range found {
		found[i].cost = s.costOf(found[i], freedom)
	}
	return freedom
}

// offsets lists the calibrations worth trying: those that put a component's main peak on one of the tallest measured ones.
func (s *Spectrum) offsets(components []Peaks) []float64 {
	const (
		anchors  = 3   // of the measured peaks
		mainPeak = 0.2 // of its component's tallest
		most     = 12
		alike    = 0.05 // of a width
	)
	var offsets []float64
	used := 0
	for _, anchor := range s.tallestFirst {
		before := len(offsets)
		for _, component := range components {
			floor := mainPeak * tallestOf(component).Height
			for _, expected := range component.Within(anchor.MZ, anchor.MZ*s.reach) {
				if expected.Height >= floor {
					offsets = append(offsets, anchor.MZ/expected.MZ-1)
				}
			}
		}
		if len(offsets) > before {
			used++
		}
		if used == anchors {
			break
		}
	}
	slices.SortFunc(offsets, func(a, b float64) int { return cmp.Compare(math.Abs(a), math.Abs(b)) })
	distinct := []float64{0}
	for _, offset := range offsets {
		isAlike := func(other float64) bool { return math.Abs(offset-other)*s.centre < alike*s.Width(s.centre) }
		if len(distinct) < most && !slices.ContainsFunc(distinct, isAlike) {
			distinct = append(distinct, offset)
		}
	}
	return distinct
}
