package run_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/infer/run"
	"github.com/isopeak/isopeak/internal/infer/score"
	"github.com/isopeak/isopeak/internal/measured"
	. "github.com/isopeak/isopeak/internal/testutil/iontest"
)

// mixedRun has many ions, and scans of several kinds that show a few of them each.
func mixedRun() (scans []*measured.Scan, ions []*molecule.Data) {
	random := rand.New(rand.NewPCG(5, 6))
	var pure []*measured.Scan
	for i := range 40 {
		ion := ionOf(fmt.Sprintf("C%dH30N2O%dCl%d", 15+random.IntN(20), 1+i, 1+i%2), forms[i%len(forms)])
		ions, pure = append(ions, molecule.Of((*molecule.Molecule)(ion))), append(pure, scanOf(ion, 1e5, 0))
	}
	for i := range 150 {
		scan := &measured.Scan{RT: float64(i), IsCentroided: true, Polarity: random.IntN(3) - 1}
		scan.Windows = [][][2]float64{nil, {{100, 700}}, {{100, 500}, {600, 3000}}}[random.IntN(3)]
		scan.MassAnalyzer = []string{"", measured.Orbitrap}[random.IntN(2)]
		isRounded := random.IntN(4) == 0
		for range 1 + random.IntN(6) {
			one, drift := pure[random.IntN(len(pure))], 1+20e-6*random.NormFloat64()
			for k, mz := range one.MZ {
				if mz *= drift; isRounded {
					mz = math.Round(10*mz) / 10
				}
				scan.MZ, scan.Intensity = append(scan.MZ, mz), append(scan.Intensity, one.Intensity[k]*(1+random.Float64()/5))
			}
		}
		scans = append(scans, scan)
	}
	return scans, ions
}

func TestARunScoresAsItsScansDoOneByOneOnAnyThreads(t *testing.T) {
	scans, ions := mixedRun()
	want := make([]score.Tally, len(ions))
	matcher := new(score.Matcher)
	for _, scan := range scans {
		matcher.Look(Must(measured.Prepare(t.Context(), scan)))
		for i, ion := range ions {
			if fit := Must(matcher.Fit(ion)); matcher.IsCovered() && scan.Polarity*ion.Charge >= 0 {
				want[i].Add(fit.Evidence)
			}
		}
	}
	overwriting := func(yield func(*measured.Scan, error) bool) {
		var own measured.Scan
		for _, scan := range scans {
			mz := append(own.MZ[:0], scan.MZ...)
			own = *scan
			own.MZ = mz
			yield(&own, nil)
		}
	}
	for _, threads := range []int{1, 3} {
		for _, hit := range Must(run.Search(overwriting, ions, nil, score.Options{}, threads)) {
			if mean := want[hit.Candidate].Mean(); hit.Evidence != mean {
				t.Errorf("ion %d on %d threads has the evidence %v, not %v", hit.Candidate, threads, hit.Evidence, mean)
			}
		}
	}
}

func TestTheFirstErrorIsReported(t *testing.T) {
	scans := func(yield func(*measured.Scan, error) bool) {
		_ = yield(&measured.Scan{ID: "bad", MZ: []float64{1}}, nil) && yield(nil, errors.New("cut short"))
	}
	if _, err := run.Search(scans, nil, nil, score.Options{}, 2); err == nil || !strings.Contains(err.Error(), `"bad"`) {
		t.Error(err)
	}
}
