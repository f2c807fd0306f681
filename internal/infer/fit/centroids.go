package fit

import (
	"context"
	"math"
	"slices"

	"github.com/isopeak/isopeak/internal/machine/stop"
)

// calibrateCentroids tries each offset, and moves it to where the peaks that it gathers really lie.
func (s *Spectrum) calibrateCentroids(ctx context.Context, components []Peaks) (found []calibration, err error) {
	const alike = 0.25 // of the distance that a centroid gathers from
	var explained []float64
	var used Peaks // by any calibration
	for _, offset := range s.offsets(components) {
		if err := stop.Err(ctx); err != nil {
			return nil, err
		}
		channels := s.channels(components, offset)
		amounts, squares := channels.solve(0)
		if squares == 0 {
			continue
		}
		for i, mz := range channels.MZ {
			if used.DistanceTo(mz) > 0 {
				used = slices.Insert(used, used.FirstFrom(mz), Peak{MZ: mz, Height: channels.Measured[i]})
			}
		}
		offset, _ = s.massErrors(channels, components, amounts, offset)
		i := slices.IndexFunc(found, func(c calibration) bool { return math.Abs(c.offset-offset)*s.centre < alike*s.gathers(s.centre) })
		switch {
		case i < 0:
			found, explained = append(found, calibration{offset: offset, amounts: amounts}), append(explained, squares)
		case squares > explained[i]:
			found[i], explained[i] = calibration{offset: offset, amounts: amounts}, squares
		}
	}
	if found == nil {
		return nil, nil
	}
	total := 0.0
	for _, p := range used {
		total += p.Height * p.Height
	}
	for i := range found {
		found[i].misfit = max(0, 1-explained[i]/total)
	}
	s.setCosts(components, found)
	return found, nil
}

// massErrors compares each measured centroid with the mean m/z of what was fitted to it. It returns the
// mean error and the mean of their sizes, as shares of the m/z. A peak counts by the height that is explained.
func (s *Spectrum) massErrors(c Channels, components []Peaks, amounts []float64, offset float64) (mean, size float64) {
	places := placesAt(c.MZ)
	heights, moments := make([]float64, len(places)), make([]float64, len(places))
	for j, component := range components {
		for _, p := range component {
			if i, isGathered := s.gatheredBy(places, p.MZ*(1+offset)); isGathered {
				heights[i] += amounts[j] * p.Height
				moments[i] += amounts[j] * p.Height * (c.MZ[i]/p.MZ - 1)
			}
		}
	}
	var weights, squares float64
	for i, height := range heights {
		if weight := min(height, c.Measured[i]); weight > 0 {
			massError := moments[i] / height
			// The tallest peaks give the calibration best, but a weak one far off is still a sign.
			mean += weight * weight * massError
			squares += weight * weight
			size += weight * math.Abs(massError)
			weights += weight
		}
	}
	if squares == 0 {
		return offset, math.Abs(offset)
	}
	return mean / squares, size / weights
}
