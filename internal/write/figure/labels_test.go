package figure

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/isopeak/isopeak/internal/write/thin"
)

// An inkCanvas keeps the boxes of the level texts, and points along the lines.
type inkCanvas struct {
	*vgsvg.Canvas
	labels, others []vg.Rectangle
	ink            []vg.Point
}

func (c *inkCanvas) FillString(face font.Face, at vg.Point, text string) {
	const digitHeight = 0.72 // of the font's size
	box := vg.Rectangle{Min: at, Max: at.Add(vg.Point{X: face.Width(text), Y: digitHeight * face.Font.Size})}
	if strings.HasPrefix(text, "#") {
		c.labels = append(c.labels, box)
	} else if !strings.HasPrefix(text, "Relative") {
		c.others = append(c.others, box)
	}
}

func (c *inkCanvas) Stroke(path vg.Path) {
	const samples = 100
	for i := 1; i < len(path); i++ {
		for k := 0; path[i].Type == vg.LineComp && k <= samples; k++ {
			c.ink = append(c.ink, path[i-1].Pos.Add(path[i].Pos.Sub(path[i-1].Pos).Scale(vg.Length(k)/samples)))
		}
	}
}

func randomSeries(random *rand.Rand, isCurve bool) (s thin.Series) {
	n := 2 + random.IntN(40)
	for i := range n {
		p := thin.Point{MZ: 100 + 10*(float64(i)+random.Float64())/float64(n), Height: 100 * random.ExpFloat64() * random.Float64()}
		if isCurve {
			s.Curve = append(s.Curve, p)
		} else {
			s.Sticks = append(s.Sticks, p)
		}
		s.Labels = append(s.Labels, thin.Label{MZ: p.MZ, Height: p.Height, Text: fmt.Sprintf("#%.4f", p.MZ) + strings.Repeat("\n#2", i%2)})
	}
	return s
}

func TestLabelsTouchNothing(t *testing.T) {
	random, labels := rand.New(rand.NewPCG(1, 2)), 0
	for trial := range 90 {
		measured := randomSeries(random, trial%2 == 0)
		measured.Name = "measured"
		picture := &thin.Picture{
			Low: 100, High: 110, Layout: []thin.Layout{thin.Mirrored, thin.Stacked, thin.Overlaid}[trial%3], IsPiled: trial%5 == 0,
			Series: []thin.Series{randomSeries(random, false)}, Measured: &measured, Missing: []thin.Point{{MZ: 105, Height: 60}},
		}
		c := &inkCanvas{Canvas: vgsvg.New(width, height)}
		drawPicture(draw.New(c), picture, false)
		labels += len(c.labels)
		for i, box := range c.labels {
			if overlaps(c.labels[:i], box) || overlaps(c.others, box) || box.Min.X < leftMargin || box.Max.X > width || box.Max.Y > height {
				t.Errorf("trial %d: the label at %v is on other text, or outside", trial, box)
			}
			for _, p := range c.ink {
				if p.X > box.Min.X && p.X < box.Max.X && p.Y > box.Min.Y && p.Y < box.Max.Y {
					t.Fatalf("trial %d: the label at %v is on a line", trial, box)
				}
			}
		}
	}
	if labels < 500 {
		t.Errorf("only %d labels were written", labels)
	}
}

func TestAPictureBelowHasItsOwnAxisAndLabels(t *testing.T) {
	masses := thin.Series{Sticks: []thin.Point{{MZ: 25000, Height: 100}}, Labels: []thin.Label{{MZ: 25000, Height: 100, Text: "heavy"}}}
	picture := &thin.Picture{Axis: "m/z", Low: 500, High: 900, Below: &thin.Picture{Axis: "Mass", Low: 24000, High: 26000, Series: []thin.Series{masses}}}
	var file bytes.Buffer
	if err := Write(&file, "svg", picture); err != nil {
		t.Fatal(err)
	}
	for _, text := range []string{">m/z<", ">700<", ">Mass<", ">25500<", ">heavy<"} {
		if !strings.Contains(file.String(), text) {
			t.Errorf("%s is missing", text)
		}
	}
}
