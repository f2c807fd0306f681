package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/isopeak/isopeak"
	. "github.com/isopeak/isopeak/internal/testutil/iontest"
	"github.com/isopeak/isopeak/internal/testutil/runtest"
)

// A peakOfRun is a compound that elutes in one scan, some ppm off.
type peakOfRun struct {
	formula string
	ppm     float64
}

// falseHits looks for suspects in a run, and returns the warnings of false hits. The adduct
// is that of the run's ions, and of each suspect that names none.
func falseHits(t *testing.T, adduct string, run []peakOfRun, suspects ...string) (warnings []string) {
	t.Helper()
	var scans []runtest.Scan
	for i, peak := range run {
		ion := Must(IonOf(peak.formula, adduct))
		scan := runtest.Scan{ID: fmt.Sprint("scan=", i+1), Minutes: float64(i + 1), Terms: runtest.Positive}
		if ion.Charge() < 0 {
			scan.Terms = runtest.Negative
		}
		pattern := Must(isopeak.Nominal(ion, isopeak.Query{Top: 4, Order: isopeak.ByMZ}))
		for k, mz := range pattern.MZ {
			scan.MZ = append(scan.MZ, mz*(1+peak.ppm*1e-6))
			scan.Intensity = append(scan.Intensity, 1e6*pattern.Probability[k])
		}
		scans = append(scans, scan)
	}
	path := filepath.Join(t.TempDir(), "run.mzML")
	if err := os.WriteFile(path, []byte(runtest.MzML(scans...)), 0o600); err != nil {
		t.Fatal(err)
	}
	list := "formula\n"
	for _, suspect := range suspects {
		if !strings.Contains(suspect, " ") {
			suspect += " " + adduct
		}
		list += suspect + "\n"
	}
	var messages strings.Builder
	command := exec.Command("isopeak", "match", path, "--list", "-") // which TestMain provides
	command.Stdin = strings.NewReader(list)
	command.Stderr = &messages
	if err := command.Run(); err != nil {
		t.Fatalf("%v: %s", err, &messages)
	}
	for line := range strings.Lines(messages.String()) {
		if strings.Contains(line, "false hit") {
			warnings = append(warnings, line)
		}
	}
	return warnings
}

// checkWarning wants one warning, which has all the words.
func checkWarning(t *testing.T, warnings []string, words ...string) {
	t.Helper()
	for _, word := range words {
		if len(warnings) != 1 || !strings.Contains(warnings[0], word) {
			t.Errorf("want one warning with %q, got %q", word, warnings)
		}
	}
}

func TestFalseHitsAreWarnedOfAtAnyChargeAndInDimers(t *testing.T) {
	for _, c := range []struct {
		adduct   string
		oneHeavy string // as that ion, it has the m/z of C15H14O6's first 13C peak
	}{
		{"[M+H]+", "C14[13C]H14O6"},
		{"[M-2H]2-", "C14[13C]H14O6"},
		{"[2M+H]+", "C29[13C]H28O12 [M+H]+"},
	} {
		t.Run(c.adduct, func(t *testing.T) {
			catechin := []peakOfRun{{"C15H14O6", 0}, {"C15H14O6", 0}}
			parent := fmt.Sprintf("taller one at m/z %.4f", Must(IonOf("C15H14O6", c.adduct)).Monoisotopic())
			checkWarning(t, falseHits(t, c.adduct, catechin, "C15H14O6", c.oneHeavy), "[13C]", "13C peak", parent)
			checkWarning(t, falseHits(t, c.adduct, catechin, "C16H10N4O2", "C15H14O6"), "C16H10N4O2", "has the same peak")

			suspects := []string{"C15H14O6", "C8H10N4O2", "C11H12N2O2", "C15H12N2O", "C20H25N3O", "C9H11NO2"}
			var run []peakOfRun
			for i, formula := range suspects {
				run = append(run, peakOfRun{formula, 0.2 * float64(i)})
			}
			if warnings := falseHits(t, c.adduct, run, suspects...); warnings != nil {
				t.Errorf("true hits get %q", warnings)
			}
			run[5].ppm = -9
			checkWarning(t, falseHits(t, c.adduct, run, suspects...), "C9H11NO2", "ppm off")
		})
	}
}
