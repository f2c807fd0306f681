package fit

import (
	"math"
	"slices"

	"github.com/isopeak/isopeak/internal/infer/nnls"
)

// Channels are the places that a spectrum resolves, by m/z. Their values are heights.
type Channels struct {
	MZ, Measured []float64
	Columns      [][]float64 // for each component, what an amount of 1 puts in each channel
}

const (
	sigmasPerWidth = 2.3548200450309493 // a Gaussian's FWHM, in standard deviations
	gaussianArea   = 1.0645             // in height × width
	gaussianReach  = 2.0                // in widths; it has fallen to 1e-5 there
	ownsChannel    = 1e-3               // the least peak that does, as a share of its component's tallest
)

// mainOf returns the channel of a component's tallest peak.
func (c Channels) mainOf(j int) int { return slices.Index(c.Columns[j], slices.Max(c.Columns[j])) }

// isAbsent reports whether nothing above a floor was measured at a component's tallest peak.
// Whatever lies on its lesser peaks is then something else.
func (c Channels) isAbsent(j int, floor float64) bool { return c.Measured[c.mainOf(j)] <= floor }

// solve is a plain least-squares fit of the components that are not absent. It also returns the sum of squares that they explain.
func (c Channels) solve(floor float64) (amounts []float64, explained float64) {
	if len(c.MZ) == 0 {
		return make([]float64, len(c.Columns)), 0
	}
	columns := slices.Clone(c.Columns)
	for j := range columns {
		if c.isAbsent(j, floor) {
			columns[j] = make([]float64, len(c.MZ))
		}
	}
	problem := nnls.New(columns)
	amounts = problem.Solve(c.Measured)
	return amounts, sumOfSquares(problem.Fitted(amounts))
}

// wantedPeaks lists the peaks that own a channel, tallest first, with heights as a share of their component's tallest.
func wantedPeaks(components []Peaks, offset float64) (wanted []Peak) {
	for _, component := range components {
		tallest := tallestOf(component).Height
		for _, p := range component {
			if p.Height >= ownsChannel*tallest {
				wanted = append(wanted, Peak{MZ: p.MZ * (1 + offset), Height: p.Height / tallest})
			}
		}
	}
	slices.SortStableFunc(wanted, taller)
	return wanted
}

func (s *Spectrum) channels(components []Peaks, offset float64) Channels {
	var places Peaks // the measured centroids first, so that an expected peak makes a channel only where there is none
	wanted := slices.DeleteFunc(wantedPeaks(components, offset), func(p Peak) bool { return !s.shows(p.MZ) })
	place := func(p Peak, apart float64) {
		if places.DistanceTo(p.MZ) > apart {
			places = slices.Insert(places, places.FirstFrom(p.MZ), p)
		}
	}
	if s.isProfile {
		for _, p := range wanted {
			place(Peak{MZ: p.MZ, Height: s.heightAt(p.MZ, s.weightsWidth(p.MZ))}, s.Width(p.MZ))
		}
		return s.profileChannels(places, components, offset, s.weightsWidth)
	}
	for _, p := range wanted {
		if partner, found := s.partnerOf(p.MZ); found {
			place(partner, 0)
		}
	}
	for _, p := range wanted {
		place(Peak{MZ: p.MZ}, s.gathers(p.MZ))
	}
	return s.centroidChannels(places, components, offset)
}

// partnerOf returns the measured centroid that an expected peak is part of. That is the nearest,
// but at unit mass, where a centroid may be far off and a stray nearer, the tallest.
func (s *Spectrum) partnerOf(mz float64) (partner Peak, found bool) {
	near := s.points.Within(mz, s.gathers(mz))
	switch {
	case len(near) == 0:
		return Peak{}, false
	case s.isUnitMass:
		return tallestOf(near), true
	}
	return near[near.Nearest(mz)], true
}

func newChannels(places Peaks, components int) Channels {
	c := Channels{Columns: make([][]float64, components)}
	for _, p := range places {
		c.MZ = append(c.MZ, p.MZ)
		c.Measured = append(c.Measured, p.Height)
	}
	for j := range c.Columns {
		c.Columns[j] = make([]float64, len(places))
	}
	return c
}

// centroidChannels gives each expected peak to the nearest channel. So peaks merge just where the instrument merged them.
func (s *Spectrum) centroidChannels(places Peaks, components []Peaks, offset float64) Channels {
	c := newChannels(places, len(components))
	for j, component := range components {
		if !s.showsEnough(component, offset) {
			continue
		}
		for _, p := range component {
			if i, isGathered := s.gatheredBy(places, p.MZ*(1+offset)); isGathered {
				c.Columns[j][i] += p.Height
			}
		}
	}
	return c
}

// gatheredBy returns the nearest place, and whether a peak at an m/z belongs to it.
func (s *Spectrum) gatheredBy(places Peaks, mz float64) (int, bool) {
	if len(places) == 0 {
		return 0, false
	}
	i := places.Nearest(mz)
	return i, math.Abs(places[i].MZ-mz) <= s.gathers(mz)
}

func placesAt(mzs []float64) Peaks {
	places := make([]Peak, len(mzs))
	for i, mz := range mzs {
		places[i].MZ = mz
	}
	return places
}

// profileChannels blurs the expected peaks as heightAt sees them: by the instrument, and again by its own
// weights. An amount is an area, in units of a peak of height 1 at the spectrum's centre.
func (s *Spectrum) profileChannels(places Peaks, components []Peaks, offset float64, weightsWidth func(mz float64) float64) Channels {
	if s.shape != (shape{}) {
		return s.shapedChannels(places, components, offset, weightsWidth)
	}
	c := newChannels(places, len(components))
	for j, component := range components {
		if !s.showsEnough(component, offset) {
			continue
		}
		for _, p := range component {
			mz := p.MZ * (1 + offset)
			width := s.Width(mz)
			blur := math.Hypot(width, weightsWidth(mz))
			for i := places.FirstFrom(mz - gaussianReach*blur); i < len(places) && places[i].MZ < mz+gaussianReach*blur; i++ {
				c.Columns[j][i] += p.Height * gaussian(places[i].MZ-mz, blur) * s.Width(s.centre) / width
			}
		}
	}
	return c
}

func gaussian(distance, width float64) float64 {
	z := distance * sigmasPerWidth / width
	return math.Exp(-z * z / 2)
}

// heightAt is that of the Gaussian at an m/z that best fits the profile, under weights of some width. Every peak
// has the same shape, so tails and a wrong width scale all the heights alike.
func (s *Spectrum) heightAt(mz, width float64) float64 {
	own := s.Width(mz)
	sum := 0.0
	for i := s.points.FirstFrom(mz - gaussianReach*width); i < len(s.points) && s.points[i].MZ < mz+gaussianReach*width; i++ {
		sum += s.points[i].Height * gaussian(s.points[i].MZ-mz, width) * s.stretch(i)
	}
	return sum / (gaussianArea * own * width / math.Hypot(own, width))
}

// weightsWidth is the peaks' own, but wider at unit mass, where each peak lies a little off in its own way.
func (s *Spectrum) weightsWidth(mz float64) float64 {
	const wander = 0.4 // of the spacing; any wider takes in the neighbours' tails
	if s.isUnitMass {
		return max(s.Width(mz), wander*s.spacing)
	}
	return s.Width(mz)
}

// stretch is the m/z that a profile's point stands for. Where points were left out, it stands for no more than its peak's width.
func (s *Spectrum) stretch(i int) float64 {
	mz := s.points[i].MZ
	before := mz - s.points[max(0, i-1)].MZ
	after := s.points[min(len(s.points)-1, i+1)].MZ - mz
	return (min(before, s.Width(mz)) + min(after, s.Width(mz))) / 2
}

// strays adds up the signal in a range that belongs to no channel, as heights.
func (s *Spectrum) strays(channels []float64, low, high float64) (sum float64) {
	const ownTails = 1.5 // in widths
	places := placesAt(channels)
	for i := s.points.FirstFrom(low); i < len(s.points) && s.points[i].MZ <= high; i++ {
		p := s.points[i]
		distance, width := places.DistanceTo(p.MZ), s.Width(p.MZ)
		weights := s.weightsWidth(p.MZ)
		switch {
		case !s.isProfile:
			if distance > 0 {
				sum += p.Height
			}
		case !s.covers(p.MZ, (1+ownTails)*weights): // it may be the flank of a peak that the scan's edge cuts
		case distance > ownTails*weights:
			sum += p.Height * s.stretch(i) / (gaussianArea * width)
		}
	}
	return max(0, sum)
}
