// Package fit finds how much of each of some overlapping patterns a spectrum holds.
//
//  1. The peaks' width comes from the spectrum, unless it is known (spectrum.go).
//  2. The spectrum is reduced to channels: places that it resolves, each with what was
//     measured there, and what each component would put there (channels.go).
//     What was not scanned has none (window.go).
//  3. The calibration is the one under which the components fit best, and others that fit about
//     as well are kept as rivals (calibrate.go, with centroids.go, profile.go and shape.go).
//  4. The amounts are a least-squares fit, and their errors come from its residuals,
//     summed over the kinds of noise that could have left them (noise.go), and over
//     the sample's share of 13C (carbon.go). Some components can stand in for others (alike.go).
//  5. Some signs show that the peaks may be another ion's (doubt.go).
package fit

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/isopeak/isopeak/internal/measured"
)

// A Peak is measured or expected.
type Peak = measured.Peak

// Peaks are in the order of m/z.
type Peaks = measured.Peaks

// ErrNoSignal is the error for a spectrum with nothing where the components would be.
var ErrNoSignal = errors.New("the spectrum has no signal where these ions would be")

var errNoMainPeaks = fmt.Errorf("%w: their main peaks are absent", ErrNoSignal)

// A Result has the components in their order.
type Result struct {
	Channels
	*Spectrum                // with the width and shape that were found
	RelativeOffset float64   // the measured m/z less the expected, as a share of it
	Amounts        []float64 // in the units of Channels.Measured

	components []Peaks
	rough      calibration
	noises     []noise
	excess     float64   // of 13C in the sample, at which the columns are
	unseen     []float64 // of a component whose tallest peak is absent: half the amount at which it would show
}

// Solve fits components, which are peaks by m/z whose heights add up to 1. It returns the fit under
// the likeliest calibration, and then those under any others that are about as likely.
func Solve(ctx context.Context, s *Spectrum, components []Peaks, carbon Carbon) (results []*Result, err error) {
	calibrations, err := s.calibrations(ctx, components)
	if err != nil {
		return nil, err
	}
	for _, c := range calibrations {
		r := &Result{Spectrum: s.withShape(c), RelativeOffset: c.offset, components: components, rough: c}
		r.Channels = r.channels(components, c.offset)
		r.Amounts, _ = r.solve(s.floor)
		if slices.Max(r.Amounts) == 0 {
			continue
		}
		if err := r.weighWithCarbon(ctx, carbon); err != nil {
			return nil, err
		}
		results = append(results, r)
	}
	if results == nil {
		return nil, errNoMainPeaks
	}
	return results, nil
}

func sumOfSquares(values []float64) (sum float64) {
	for _, x := range values {
		sum += x * x
	}
	return sum
}

// Unexplained is the part of the signal that nothing fits, across the peaks of some components.
func (r *Result) Unexplained(from, to int) float64 {
	left, total := r.signalAcross(r.components[from:to])
	return partOf(left, total)
}

// UnexplainedAt is Unexplained for components that may lie far apart. The signal between them does not count.
func (r *Result) UnexplainedAt(components []int) float64 {
	var left, total float64
	for _, j := range components {
		ownLeft, ownTotal := r.signalAcross(r.components[j : j+1])
		left, total = left+ownLeft, total+ownTotal
	}
	return partOf(left, total)
}

func partOf(part, total float64) float64 {
	if total == 0 {
		return 0
	}
	return part / total
}

// signalAcross returns the signal that nothing fits, and all of it, from the components' first peak to their last.
func (r *Result) signalAcross(components []Peaks) (left, total float64) {
	const visible = 0.01 // of a component's tallest peak
	low, high := math.Inf(1), 0.0
	for _, component := range components {
		floor := visible * tallestOf(component).Height
		for _, p := range component {
			if p.Height >= floor {
				low, high = min(low, p.MZ), max(high, p.MZ)
			}
		}
	}
	margin := r.Width(high)
	low, high = low*(1+r.RelativeOffset)-margin, high*(1+r.RelativeOffset)+margin

	total = r.strays(r.MZ, low, high)
	left = total
	for i, fitted := range r.fitted() {
		if r.MZ[i] >= low && r.MZ[i] <= high {
			total += max(0, r.Measured[i])
			left += max(0, r.Measured[i]-fitted)
		}
	}
	return left, total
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
	isWeak := func(j int) bool {
		// In an envelope, a few species stand in for those between them, so the curve itself must be low.
		isUnderCurve := r.IsEnvelope() && r.Measured[r.mainOf(j)] > weakOfTallest*slices.Max(r.Measured)
		return r.Amounts[j] < floor && !isUnderCurve
	}
	first, sum := len(r.Amounts), 0.0
	for ; first > 0; first-- {
		if sum >= passed*total && isWeak(first-1) && (first == 1 || isWeak(first-2)) {
			break
		}
		sum += r.Amounts[first-1]
	}
	for first > 0 && r.Amounts[first-1] > 0 && r.Amounts[first-1] < steep*r.Amounts[first] {
		first--
	}
	return first
}
