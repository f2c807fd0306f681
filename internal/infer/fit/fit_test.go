package fit

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/isopeak/isopeak/internal/measured"
)

// A scene is two made-up patterns a hydrogen apart, and how they were measured.
type scene struct {
	charge    float64
	width     float64 // of a profile's peaks, as a share of their spacing; 0 for centroids
	offsetPPM float64
	baseline  float64
	windows   [][2]float64
	strays    Peaks
}

var shares = []float64{0.7, 0.3}

func (c scene) String() string { return fmt.Sprintf("charge %v, width %v", c.charge, c.width) }

// mz is that of the first pattern's nth isotope peak.
func (c scene) mz(n float64) float64 { return 400.12345 + n*measured.CarbonStep/c.charge }

func (c scene) components() []Peaks {
	components := make([]Peaks, len(shares))
	for j := range components {
		for n, height := range []float64{0.55, 0.3, 0.11, 0.04} {
			components[j] = append(components[j], Peak{MZ: c.mz(float64(j + n)), Height: height})
		}
	}
	return components
}

func (c scene) scan() *measured.Scan {
	sticks := make(Peaks, 5)
	for j, component := range c.components() {
		for n, p := range component {
			sticks[j+n] = Peak{MZ: p.MZ * (1 + 1e-6*c.offsetPPM), Height: sticks[j+n].Height + shares[j]*p.Height}
		}
	}
	points := append(sticks, c.strays...)
	if c.width > 0 {
		points = c.profileOf(points)
	}
	windows := measured.Scan{Windows: c.windows}
	scan := measured.ScanOf(slices.DeleteFunc(points, func(p Peak) bool { return !windows.Covers(p.MZ) }))
	scan.Windows = c.windows
	return scan
}

func (c scene) profileOf(sticks Peaks) (points Peaks) {
	width := c.width / c.charge
	for mz := c.mz(-4); mz < c.mz(8); mz += width / 8 {
		point := Peak{MZ: mz, Height: c.baseline}
		for _, p := range sticks {
			point.Height += p.Height * math.Exp2(-4*math.Pow((mz-p.MZ)/width, 2))
		}
		points = append(points, point)
	}
	return points
}

func (c scene) solve() (*Result, error) {
	whole, err := measured.Prepare(context.Background(), c.scan())
	if err != nil {
		return nil, err
	}
	expected := slices.Concat(c.components()...)
	slices.SortFunc(expected, measured.ByMZ)
	s, err := NewSpectrum(whole, measured.Known{}, expected, c.charge)
	if err != nil {
		return nil, err
	}
	results, err := Solve(context.Background(), s, c.components(), Carbon{})
	if err != nil {
		return nil, err
	}
	return results[0], nil
}

func (c scene) mustSolve(t *testing.T) *Result {
	t.Helper()
	r, err := c.solve()
	if err != nil {
		t.Fatalf("%v: %v", c, err)
	}
	return r
}

func (c scene) checkShare(t *testing.T, r *Result) {
	t.Helper()
	if share, _ := r.Estimate(0, []float64{1, 0}); !(math.Abs(share-shares[0]) < 0.005) {
		t.Errorf("%v: the share is %v", c, share)
	}
}

// scenes are centroids, an accurate instrument's profile and a quadrupole's, at three charges.
func scenes() (all []scene) {
	for _, charge := range []float64{1, 2, 3} {
		for _, width := range []float64{0, 0.02, 0.4} {
			all = append(all, scene{charge: charge, width: width})
		}
	}
	return all
}

func TestSharesAndTheCalibrationAreRecoveredOnABaseline(t *testing.T) {
	for _, c := range scenes() {
		c.offsetPPM, c.baseline = 12, 0.02
		r := c.mustSolve(t)
		c.checkShare(t, r)
		isUnitMass := c.width == 0.4
		if r.IsUnitMass() != isUnitMass {
			t.Errorf("%v: unit mass is %v", c, r.IsUnitMass())
		}
		if distance, usual := r.FarOff(); !isUnitMass && (math.Abs(1e6*distance-c.offsetPPM) > 0.5 || distance <= usual) {
			t.Errorf("%v: %v off, where %v is usual", c, distance, usual)
		}
	}
}

func TestAPeakOutsideTheWindowsIsNotMissing(t *testing.T) {
	for _, c := range scenes() {
		for _, windows := range [][][2]float64{
			{{300, c.mz(1.6)}},
			{{300, c.mz(2.02)}}, // through a peak
			{{c.mz(0.5), 500}},
			{{c.mz(0.02), 500}},
			{{300, c.mz(0.5)}, {c.mz(1.5), 500}},
		} {
			c.windows = windows
			r := c.mustSolve(t)
			c.checkShare(t, r)
			if r.LacksPeaks(0) || r.LacksPeaks(1) || r.Unexplained(0, 2) > 0.05 {
				t.Errorf("%v, %v: peaks are lacking, or %v is unexplained", c, windows, r.Unexplained(0, 2))
			}
		}
	}
}

func TestAComponentOutsideTheWindowsIsNotFitted(t *testing.T) {
	for _, c := range scenes() {
		c.windows = [][2]float64{{300, c.mz(0.6)}}
		if r := c.mustSolve(t); !r.IsScanned(0) || r.IsScanned(1) || r.Amounts[1] != 0 {
			t.Errorf("%v: the amounts are %v", c, r.Amounts)
		}
		c.windows, c.strays = [][2]float64{{300, c.mz(-0.5)}}, Peaks{{MZ: c.mz(-2), Height: 1}}
		if _, err := c.solve(); !errors.Is(err, errNotScanned) {
			t.Errorf("%v: with none inside, the error is %v", c, err)
		}
	}
}

func TestALighterIonIsSeenOneStepDownAtTheCharge(t *testing.T) {
	for _, c := range scenes() {
		for _, stray := range []struct {
			steps, height float64
			want          bool
		}{{-1, 1.5, true}, {-1, 0.02, false}, {-2, 1.5, false}} {
			c.strays = Peaks{{MZ: c.mz(stray.steps), Height: stray.height}}
			r := c.mustSolve(t)
			if math.Abs(r.RelativeOffset)*c.mz(0) > 0.5/c.charge {
				// At unit mass the calibration may reach the stray of a multiply charged ion, and take it in.
				if distance, usual := r.FarOff(); !r.IsUnitMass() || c.charge == 1 || distance <= usual && stray.steps != -1 {
					t.Errorf("%v, %+v: the offset is %v", c, stray, r.RelativeOffset)
				}
				continue
			}
			mz, found := r.LighterIon()
			if found != stray.want || found && math.Abs(mz-c.mz(-1)) > cmp.Or(c.width/10, 1e-6) {
				t.Errorf("%v, %+v: found is %v, at %v", c, stray, found, mz)
			}
		}
	}
}

func TestOneNormalDistributionsIntervalIsTwoSpreads(t *testing.T) {
	if got := halfInterval([]weighted{{value: 0.03, weight: 1}}); math.Abs(got-0.06) > 1e-9 {
		t.Errorf("got %v", got)
	}
}

func TestEveryShapeIsOneWideAtHalfHeight(t *testing.T) {
	for _, s := range []shape{{}, {skew: 0.3}, {skew: -0.2, wings: 0.3}, {wings: -0.4}} {
		below, above := s.at(-(1-s.skew)/2), s.at((1+s.skew)/2)
		if s.at(0) != 1 || math.Abs(below-0.5) > 1e-12 || math.Abs(above-0.5) > 1e-12 {
			t.Errorf("%+v: %v and %v", s, below, above)
		}
	}
}
