package thin

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
)

// A Label is a few lines of text about a point. Whoever draws it puts it where it covers nothing, or leaves it out.
type Label struct {
	MZ        float64 `json:"mz"`
	Height    float64 `json:"relative"`
	Text      string  `json:"text"`
	IsFormula bool    `json:"isFormula,omitempty"` // its counts are lowered, and its charges raised
}

const (
	// LeastLabelled is a share of the tallest peak. A lower one is not told from the axis.
	LeastLabelled = 1.0 / 200
	// MostLabels keeps a pattern from being buried under its numbers.
	MostLabels = 10
)

// TallestFirst orders points.
func TallestFirst(a, b Point) int { return cmp.Compare(b.Height, a.Height) }

// LabelSticks labels a framed picture of patterns: the tallest peaks of one ion, or each of several ions by its name.
func (p *Picture) LabelSticks() {
	const longestName = 20 // characters
	least := LeastLabelled * p.Tallest()
	for i := range p.Series {
		s := &p.Series[i]
		sticks := slices.SortedStableFunc(slices.Values(s.Sticks), TallestFirst)
		if len(p.Series) > 1 && len(sticks) > 0 {
			sticks, least = sticks[:1], 0
			sticks[0].Label = shortName(s.Name)
		}
		s.Labels = nil
		for _, stick := range sticks[:min(len(sticks), 2*MostLabels)] { // some will find no room
			text := strconv.FormatFloat(stick.MZ, 'f', p.decimals(), 64)
			if stick.Label != "" && len(stick.Label) <= longestName {
				text = stick.Label + "\n" + text
			}
			if stick.Height >= least {
				s.Labels = append(s.Labels, Label{MZ: stick.MZ, Height: stick.Height, Text: text})
			}
		}
	}
}

// decimals is four, falling to two for a wide view or a large mass, and rising for a view too narrow for those.
func (p *Picture) decimals() int {
	width := math.Log10(p.High - p.Low)
	usual := min(4, 5.3-width, 4-math.Log10(p.High/1000))
	return int(max(2, usual, 3-width))
}

// shortName is 12+ for [M+12H]12+, since the ions of a charge series lie close.
func shortName(ion string) string {
	if _, charge, _ := strings.Cut(ion, "]"); len(charge) > 1 && ion == "[M"+charge[len(charge)-1:]+charge[:len(charge)-1]+"H]"+charge {
		return charge
	}
	return ion
}

// HeightAt is the height of what is drawn at an m/z: a curve's top within a distance, or else the nearest stick.
func (s *Series) HeightAt(mz, distance float64) (height float64) {
	if len(s.Curve) == 0 && len(s.Sticks) > 0 {
		return slices.MinFunc(s.Sticks, func(a, b Point) int { return cmp.Compare(math.Abs(a.MZ-mz), math.Abs(b.MZ-mz)) }).Height
	}
	for i, p := range s.Curve {
		if math.Abs(p.MZ-mz) <= distance {
			height = max(height, p.Height)
		}
		if i > 0 && s.Curve[i-1].MZ < mz && mz <= p.MZ {
			height = max(height, between(s.Curve[i-1], p, mz).Height)
		}
	}
	return height
}
