package report

import (
	"io"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/write/figure"
	"github.com/isopeak/isopeak/internal/write/thin"
)

func labelsOf(picture *thin.Picture) (texts []string) {
	for _, s := range picture.Series {
		for _, label := range s.Labels {
			texts = append(texts, label.Text)
		}
	}
	return texts
}

// madeUp has a peak for each mass at charges 10 to 12, or for a run a minute between the masses.
func madeUp(polarity int, isRun bool, masses ...[2]float64) *job.Deconvolution {
	d := &job.Deconvolution{Polarity: polarity, Spectrum: new(isopeak.Spectrum)}
	for i, pair := range masses {
		m := isopeak.NeutralMass{Monoisotopic: pair[0], Average: pair[1], Intensity: 300 / float64(i+1), RT: 60 * float64(i+1)}
		for charge := 12; charge >= 10; charge-- {
			peak := isopeak.MassPeak{MZ: pair[1]/float64(charge) + float64(polarity), Intensity: m.Intensity / 3, Charge: charge}
			m.Peaks = append(m.Peaks, peak)
			d.Spectrum.MZ, d.Spectrum.Intensity = append(d.Spectrum.MZ, peak.MZ), append(d.Spectrum.Intensity, peak.Intensity)
		}
		d.Masses = append(d.Masses, m)
	}
	if isRun {
		d.Spectrum = nil
	}
	return d
}

func TestADeconvolutionIsLabelled(t *testing.T) {
	nan := math.NaN()
	for _, c := range []struct {
		d                  *job.Deconvolution
		low, high          float64
		above, below, axis string
	}{
		{madeUp(1, false, [2]float64{8000, 8005}, [2]float64{8015.995, 8021.1}), 0, 0, "12+|11+|10+", "8000.000|8015.995\n+15.995", "Monoisotopic mass (Da)"},
		{madeUp(-1, false, [2]float64{nan, 66430}, [2]float64{nan, 66268}), 0, 0, "12−|11−|10−", "66430.0|66268.0\n−162.0", "Average mass (Da)"},
		{madeUp(1, false, [2]float64{8000, 8005}, [2]float64{nan, 8085}), 0, 0, "12+|11+|10+", "8000.000|8085.0\n+80.0", "Mass (Da)"},
		{madeUp(1, false, [2]float64{8000, 8005}, [2]float64{9000, 9006}), 890, 910, "10+", "9000.000", "Monoisotopic mass (Da)"},
		{madeUp(1, true, [2]float64{8000, 8005}, [2]float64{9000, 9006}), 0, 0, "8000.000|9000.000", "8000.000|9000.000\n+1000.000", "Monoisotopic mass (Da)"},
	} {
		j := new(job.Job)
		j.PlotLow, j.PlotHigh, j.PlotTitle = c.low, c.high, "mine"
		picture := DeconvolutionPicture(j, c.d)
		above, below := strings.Join(labelsOf(picture), "|"), strings.Join(labelsOf(picture.Below), "|")
		if above != c.above || below != c.below || picture.Below.Axis != c.axis || picture.Title != "mine" {
			t.Errorf("%q above %q on %s, titled %s; want %q above %q", above, below, picture.Below.Axis, picture.Title, c.above, c.below)
		}
	}
}

func TestNoMassIsDrawnToo(t *testing.T) {
	outOfView := new(job.Job)
	outOfView.PlotLow, outOfView.PlotHigh = 10, 20
	for _, isRun := range []bool{false, true} {
		for j, d := range map[*job.Job]*job.Deconvolution{new(job.Job): madeUp(1, isRun), outOfView: madeUp(1, isRun, [2]float64{8000, 8005})} {
			picture := DeconvolutionPicture(j, d)
			if err := figure.Write(io.Discard, "svg", picture); err != nil || picture.Below != nil || !strings.HasPrefix(picture.Title, "No mass") {
				t.Error(picture.Title, err)
			}
		}
	}
}

func TestTheExampleShowsAPhosphateAndAnOxygen(t *testing.T) {
	file, err := os.Open("../../../examples/protein.txt")
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	j := new(job.Job)
	d, err := j.DeconvolveFile(file)
	if err != nil {
		t.Fatal(err)
	}
	picture := DeconvolutionPicture(j, d)
	for i, want := range []float64{8559.617, 79.966, 15.995} {
		text := picture.Below.Series[i].Labels[0].Text
		if got, _ := strconv.ParseFloat(text[strings.Index(text, "\n")+1:], 64); math.Abs(got-want) > 0.02 {
			t.Errorf("%q, not %v", text, want)
		}
	}
	for charge := 7; charge <= 13; charge++ {
		if !slices.Contains(labelsOf(picture), chargeText(charge, 1)) {
			t.Errorf("charge %d is not named", charge)
		}
	}
}

func TestOnlyThinCrowdedBarsAreHidden(t *testing.T) {
	for _, c := range []struct {
		step, peakWidth float64
		want            bool
	}{{0.1, 0.1, true}, {0.1, 5, false}, {5, 0.1, false}} {
		picture := &thin.Picture{High: 100, Series: make([]thin.Series, 2)}
		for i := range 10 {
			picture.Series[i%2].AddStick(thin.Point{MZ: 20 + c.step*float64(i), Height: 50})
		}
		if areBarsHidden(picture, c.peakWidth) != c.want {
			t.Errorf("%+v", c)
		}
	}
}
