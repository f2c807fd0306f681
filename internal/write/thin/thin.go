// Package thin thins peaks and curves down to what a picture can show.
package thin

import (
	"cmp"
	"math"
	"slices"
)

// columns is how many distinct m/z a picture shows.
const columns = 1500

// A Point's height is in percent of its ion's tallest.
type Point struct {
	MZ     float64 `json:"mz"`
	Height float64 `json:"relative"`
	Label  string  `json:"isotopes,omitempty"`

	Probability float64 `json:"probability,omitempty"` // of a stick
	Share       float64 `json:"share,omitempty"`       // of a merged stick, that the isotopologue of its label has
}

// A Series is one ion, or a measured spectrum.
type Series struct {
	Name   string  `json:"name"`
	Sticks []Point `json:"sticks"`
	Curve  []Point `json:"curve"`

	Labels           []Label `json:"labels,omitempty"`           // those that matter most come first
	IsLabelledInFull bool    `json:"isLabelledInFull,omitempty"` // its labels are short, so that more than MostLabels may be written
	InLegend         bool    `json:"inLegend,omitempty"`
	IsPlain          bool    `json:"isPlain,omitempty"` // the name is not a formula, and is written as it is

	// These count the sticks out of range too.
	Peaks   int     `json:"peaks"`
	Covered float64 `json:"covered"`
}

// A Picture is everything that is drawn.
type Picture struct {
	Title    string   `json:"title"`
	Axis     string   `json:"axis"`
	Low      float64  `json:"low"`
	High     float64  `json:"high"`
	Series   []Series `json:"series"`
	Measured *Series  `json:"measured"`
	Missing  []Point  `json:"missing,omitempty"` // expected peaks that were not measured

	Left *Series `json:"left,omitempty"` // what a fit leaves of the spectrum

	Layout     Layout `json:"layout,omitempty"`
	IsPiled    bool   `json:"isPiled,omitempty"`    // the series are bars, which at one m/z stand on one another
	IsPlain    bool   `json:"isPlain,omitempty"`    // the title is not a formula, and is written as it is
	HeightAxis string `json:"heightAxis,omitempty"` // its name, if it is not the relative intensity
	SeriesName string `json:"seriesName,omitempty"` // of their pane beside the measured one, if they are not calculated

	Below *Picture `json:"below,omitempty"` // a smaller one with axes of its own, and no title
}

// A Layout says where the measured spectrum is drawn.
type Layout string

const (
	Mirrored Layout = "mirror"   // hanging under the series, as it also is with no layout
	Stacked  Layout = "stacked"  // above them
	Overlaid Layout = "overlaid" // among them
)

// Palette is how many series have colours of their own.
const Palette = 6

// A Panel is bars, each of which is shared among the same parts.
type Panel struct {
	Title       string
	Bars, Parts []string
	Shares      [][]float64 // by bar, then by part; NaN where a bar is empty
}

// Tallest is the greatest height.
func (s *Series) Tallest() (height float64) {
	for _, p := range slices.Concat(s.Sticks, s.Curve) {
		height = max(height, p.Height)
	}
	return height
}

// Tallest is the greatest expected height, or 100 if nothing is drawn.
func (p *Picture) Tallest() (height float64) {
	for i := range p.Series {
		height = max(height, p.Series[i].Tallest())
	}
	if p.IsPiled {
		for _, pile := range p.Piles() {
			height = max(height, pile)
		}
	}
	return cmp.Or(height, 100)
}

// Piles are the summed heights of the series' sticks, by m/z.
func (p *Picture) Piles() map[float64]float64 {
	piles := map[float64]float64{}
	for _, s := range p.Series {
		for _, stick := range s.Sticks {
			piles[stick.MZ] += stick.Height
		}
	}
	return piles
}

// Ceiling is where a measured peak is cut off, so that a far taller neighbour does not flatten the rest.
func (p *Picture) Ceiling() float64 { return 2 * p.Tallest() }

// AddStick adds a stick, in bounded memory.
func (s *Series) AddStick(p Point) {
	const most = 1 << 19
	if s.Sticks = append(s.Sticks, p); len(s.Sticks) == most {
		s.Sticks = tallestInColumns(s.Sticks, slices.MinFunc(s.Sticks, byMZ).MZ, slices.MaxFunc(s.Sticks, byMZ).MZ, most/8)
	}
}

func byMZ(a, b Point) int { return cmp.Compare(a.MZ, b.MZ) }

func column(mz, low, high float64, n int) int {
	return int((mz - low) / max(high-low, 1e-300) * float64(n-1))
}

// tallestInColumns reuses the points' memory.
func tallestInColumns(points []Point, low, high float64, n int) []Point {
	tallest := make([]Point, n)
	for _, p := range points {
		if p.MZ >= low && p.MZ <= high {
			if old := &tallest[column(p.MZ, low, high, n)]; p.Height > old.Height {
				*old = p
			}
		}
	}
	return append(points[:0], slices.DeleteFunc(tallest, func(p Point) bool { return p.Height == 0 })...)
}

// ThinCurve keeps what a picture of a range can show, or of the whole curve if high is 0.
func (s *Series) ThinCurve(low, high float64) {
	if n := len(s.Curve); n > 1<<16 {
		if high == 0 {
			low, high = s.Curve[0].MZ, s.Curve[n-1].MZ
		}
		s.Curve = extremesInColumns(s.Curve, low, high)
	}
}

func between(a, b Point, mz float64) Point {
	return Point{MZ: mz, Height: a.Height + (b.Height-a.Height)*(mz-a.MZ)/(b.MZ-a.MZ)}
}

// extremesInColumns keeps a curve's lowest and tallest point in each column.
func extremesInColumns(curve []Point, low, high float64) (kept []Point) {
	from, _ := slices.BinarySearchFunc(curve, Point{MZ: low}, byMZ)
	to, _ := slices.BinarySearchFunc(curve, Point{MZ: high}, byMZ)
	if from > 0 && from < len(curve) { // the curve meets both edges, however close the view
		kept = append(kept, between(curve[from-1], curve[from], low))
	}
	if to > 0 && to < len(curve) {
		defer func(last Point) { kept = append(kept, last) }(between(curve[to-1], curve[to], high))
	}
	for curve = curve[from:to]; len(curve) > 0; {
		n, lowest, tallest := 1, 0, 0
		for ; n < len(curve) && column(curve[n].MZ, low, high, columns) == column(curve[0].MZ, low, high, columns); n++ {
			if curve[n].Height < curve[lowest].Height {
				lowest = n
			} else if curve[n].Height > curve[tallest].Height {
				tallest = n
			}
		}
		for _, i := range slices.Compact([]int{min(lowest, tallest), max(lowest, tallest), n - 1}) {
			if i == lowest || i == tallest || curve[i].Height == 0 {
				kept = append(kept, curve[i])
			}
		}
		curve = curve[n:]
	}
	return kept
}

// Frame thins the picture to its range. With none, it takes in every point that is
// tall enough to see, and a margin.
func (p *Picture) Frame() {
	if p.High <= p.Low {
		p.Low, p.High = math.Inf(1), 0
		for _, s := range p.Series {
			visible := s.Tallest() / 1000
			for _, point := range slices.Concat(s.Sticks, s.Curve) {
				if point.Height >= visible {
					p.Low, p.High = min(p.Low, point.MZ), max(p.High, point.MZ)
				}
			}
		}
		p.Low = min(p.Low, p.High)
		margin := cmp.Or(0.07*(p.High-p.Low), 1)
		p.Low, p.High = max(0, p.Low-margin), p.High+margin
	}
	thin := func(s *Series) {
		s.Sticks, s.Curve = tallestInColumns(s.Sticks, p.Low, p.High, columns), extremesInColumns(s.Curve, p.Low, p.High)
	}
	for i := range p.Series {
		thin(&p.Series[i])
	}
	if p.Measured != nil {
		thin(p.Measured)
	}
}
