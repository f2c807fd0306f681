package score

import (
	"math"
	"slices"
)

// clearOfNoise is how many times the weakest measured peak an expected one must be
// for its absence to be reported.
const clearOfNoise = 2

// describe compares the peaks that are found, or that should have stood clear of
// the noise, with their partners. Heights are taken relative to the anchor's.
func (s *Spectrum) describe(expected []Peak, partners []int) Fit {
	anchor := s.peaks[partners[0]]
	f := Fit{PPM: ppmError(anchor, expected[0])}
	var wanted, seen []Peak
	var product, wantedSquare, seenSquare float64
	for i, p := range expected {
		height := p.Height / expected[0].Height
		switch {
		case partners[i] != none:
			partner := s.peaks[partners[i]]
			partner.Height /= anchor.Height
			f.Found++
			seen = append(seen, partner)
			product += height * partner.Height
			seenSquare += partner.Height * partner.Height
		case height*anchor.Height > clearOfNoise*s.noise:
			f.Missing++
		default:
			continue
		}
		wanted = append(wanted, p)
		wantedSquare += height * height
	}
	f.Cosine = min(1, product/math.Sqrt(wantedSquare*seenSquare))
	f.Wasserstein = wasserstein(wanted, seen)
	return f
}

// wasserstein is the area between two normalised cumulative distributions.
func wasserstein(a, b []Peak) (area float64) {
	steps := appendNormalised(nil, a, 1)
	steps = appendNormalised(steps, b, -1)
	slices.SortStableFunc(steps, byMZ)
	gap := 0.0
	for i, step := range steps[:len(steps)-1] {
		gap += step.Height
		area += math.Abs(gap) * (steps[i+1].MZ - step.MZ)
	}
	return area
}

// appendNormalised appends the peaks, scaled so that their heights add up to sum.
func appendNormalised(dst, peaks []Peak, sum float64) []Peak {
	total := 0.0
	for _, p := range peaks {
		total += p.Height
	}
	for _, p := range peaks {
		dst = append(dst, Peak{p.MZ, sum * p.Height / total})
	}
	return dst
}
