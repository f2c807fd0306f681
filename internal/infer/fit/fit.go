// Package fit finds how much of each of some overlapping patterns a spectrum holds.
//
//  1. The peaks' width comes from the spectrum, unless it is known (spectrum.go).
//  2. The spectrum is reduced to channels: places that it resolves, each with what was
//     measured there, and what each component would put there (channels.go).
//  3. The calibration is the one under which those fit best.
//  4. The amounts are a least-squares fit, and their errors come from its residuals,
//     summed over the kinds of noise that could have left them (noise.go).
package fit

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/isopeak/isopeak/internal/infer/nnls"
	"github.com/isopeak/isopeak/internal/infer/score"
	"github.com/isopeak/isopeak/internal/machine/stop"
)

// A Peak is measured or expected.
type Peak = score.Peak

// ErrNoSignal is the error for a spectrum with nothing where the components would be.
var ErrNoSignal = errors.New("the spectrum has no signal where these ions would be")

// A Result has the components in their order.
type Result struct {
	Channels
	Offset  float64   // the measured m/z less the expected, as a share of it
	Amounts []float64 // in the units of Channels.Measured

	spectrum   *Spectrum
	components [][]Peak
	noises     []noise
	unseen     []float64 // of a component whose tallest peak is not listed: half the amount at which it would be
}

// Solve fits components, which are peaks by m/z whose heights add up to 1.
func Solve(ctx context.Context, s *Spectrum, components [][]Peak) (*Result, error) {
	r := &Result{spectrum: s, components: components}
	best := 0.0
	for _, offset := range s.offsets(components) {
		if err := stop.Err(ctx); err != nil {
			return nil, err
		}
		channels := s.channels(components, offset)
		problem := nnls.New(channels.Columns)
		amounts := problem.Solve(channels.Measured)
		// Of two calibrations that fit alike, the nearer is the likelier, as when two isobars are offered for one peak.
		const farthestPenalty = 0.02
		merit := sumOfSquares(problem.Fitted(amounts)) * (1 - farthestPenalty*math.Abs(offset)/s.reach)
		if merit > best {
			best, r.Channels, r.Offset, r.Amounts = merit, channels, offset, amounts
		}
	}
	if best == 0 {
		return nil, ErrNoSignal
	}
	return r, r.weigh(ctx)
}

func sumOfSquares(values []float64) (sum float64) {
	for _, x := range values {
		sum += x * x
	}
	return sum
}

// offsets lists the calibrations worth trying: those that put a component's main peak on one of the tallest measured ones.
func (s *Spectrum) offsets(components [][]Peak) []float64 {
	const (
		witnesses = 3   // of the measured peaks
		mainPeak  = 0.2 // of its component's tallest
		most      = 12
		alike     = 0.05 // of a width
	)
	var offsets []float64
	used := 0
	for _, measured := range s.tallestFirst {
		before := len(offsets)
		for _, component := range components {
			floor := mainPeak * tallestOf(component).Height
			for _, expected := range within(component, measured.MZ*(1-s.reach), measured.MZ*(1+s.reach)) {
				if expected.Height >= floor {
					offsets = append(offsets, measured.MZ/expected.MZ-1)
				}
			}
		}
		if len(offsets) > before {
			used++
		}
		if used == witnesses {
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

// Unexplained is the part of the signal that nothing fits, across the peaks of some components.
func (r *Result) Unexplained(from, to int) float64 {
	const visible = 0.01 // of a component's tallest peak
	low, high := math.Inf(1), 0.0
	for _, component := range r.components[from:to] {
		floor := visible * tallestOf(component).Height
		for _, p := range component {
			if p.Height >= floor {
				low, high = min(low, p.MZ), max(high, p.MZ)
			}
		}
	}
	margin := r.spectrum.Width(high)
	low, high = low*(1+r.Offset)-margin, high*(1+r.Offset)+margin

	total := r.spectrum.strays(r.MZ, low, high)
	left := total
	for i, fitted := range r.fitted() {
		if r.MZ[i] >= low && r.MZ[i] <= high {
			total += max(0, r.Measured[i])
			left += max(0, r.Measured[i]-fitted)
		}
	}
	if total == 0 {
		return 0
	}
	return left / total
}

func (r *Result) fitted() []float64 {
	sums := make([]float64, len(r.MZ))
	for j, column := range r.Columns {
		for i, x := range column {
			sums[i] += r.Amounts[j] * x
		}
	}
	return sums
}

// FirstLabelled returns where a series of labelled species starts; what lies below is background.
//
// As in the program DGet, it goes down from the top, and stops at two weak species
// in a row once it has passed some signal. It then takes in the tail for as long as that falls steeply.
func (r *Result) FirstLabelled() int {
	const (
		passed        = 0.1  // of all the species
		weak          = 0.01 // the same
		weakOfTallest = 0.03 // lowers that for a broad distribution, all of whose species are weak
		steep         = 0.5
	)
	total := 0.0
	for _, amount := range r.Amounts {
		total += amount
	}
	floor := min(weak*total, weakOfTallest*slices.Max(r.Amounts))
	first, sum := len(r.Amounts), 0.0
	for ; first > 0; first-- {
		if sum >= passed*total && r.Amounts[first-1] < floor && (first == 1 || r.Amounts[first-2] < floor) {
			break
		}
		sum += r.Amounts[first-1]
	}
	for first > 0 && r.Amounts[first-1] > 0 && r.Amounts[first-1] < steep*r.Amounts[first] {
		first--
	}
	return first
}
