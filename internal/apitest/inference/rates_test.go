package inference

import (
	"testing"

	"github.com/isopeak/isopeak/internal/testutil/simulate"
)

// These run a small share of bench/simulations, which holds each kind of spectrum to its own rate.

func TestSharesLieWithinTwoErrors(t *testing.T) {
	skipSimulationIfShort(t)
	t.Run("noise", func(t *testing.T) { checkCoverage(t, simulate.NoisyMixtures(6), 0.02, 0) })
	t.Run("calibration", func(t *testing.T) { checkCoverage(t, simulate.MiscalibratedMixtures(5), 0.06, 0.2) })
	t.Run("shapes", func(t *testing.T) { checkCoverage(t, simulate.SkewedMixtures(3), 0.05, 0.1) })
}

// checkCoverage takes the largest median error, and the largest part of the fits that may give no share.
func checkCoverage(t *testing.T, kinds []simulate.Coverage, mostError, mostAlike float64) {
	all := simulate.Pooled(kinds)
	alike := float64(all.Alike) / float64(all.Alike+all.WithShare())
	if 100*all.Inside < 85*all.WithShare() || !(all.MedianError() <= mostError) || alike > mostAlike {
		t.Error(all, kinds)
	}
}

func TestTheShapeOfWidePeaksTellsIonsApart(t *testing.T) {
	skipSimulationIfShort(t)
	var trials, first, seen, leads, rightLeads int
	all := simulate.WidePeaks(8, "+", "2+", "2-")
	for _, r := range all {
		trials += r.Trials
		first += r.First
		seen += r.Seen
		leads += r.Leads
		rightLeads += r.RightLeads
	}
	if first < trials*8/10 || seen < trials*8/10 || leads < trials/3 || rightLeads < leads*95/100 {
		t.Error(all)
	}
}

// skipSimulationIfShort spares the emulator and the race detector, under which a simulation takes a minute.
func skipSimulationIfShort(t *testing.T) {
	if testing.Short() {
		t.Skip("it simulates dozens of spectra")
	}
}
