package job

import (
	"fmt"
	"strings"
	"testing"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/chem"
	"github.com/isopeak/isopeak/internal/app/options"
	"github.com/isopeak/isopeak/internal/testutil/runtest"
	"github.com/isopeak/isopeak/internal/text/remark"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// jobOf takes names and values in turn.
func jobOf(settings ...string) *Job {
	var o options.Options
	for i := 0; i < len(settings); i += 2 {
		must(0, o.Set(options.ForMatch, settings[i], settings[i+1]))
	}
	return must(New(o))
}

// scanOf has a molecule's nominal peaks as [M+H]+ or [M-H]-, some ppm off.
func scanOf(number int, formula string, charge int, height, ppm float64) runtest.Scan {
	ion := must(must(isopeak.Parse(formula)).WithCharge(charge))
	peaks := must(isopeak.Nominal(ion, isopeak.Query{Top: 3}))
	s := runtest.Scan{ID: fmt.Sprint("scan=", number), Minutes: float64(number), Terms: runtest.Positive}
	if charge < 0 {
		s.Terms = runtest.Negative
	}
	for i, mz := range peaks.MZ {
		s.MZ, s.Intensity = append(s.MZ, mz*(1+ppm*1e-6)), append(s.Intensity, height*peaks.Probability[i])
	}
	return s
}

// textOf words remarks as the command does.
func textOf(remarks []chem.Remark) (text string) {
	for _, r := range remarks {
		text += r.Kind.String() + ": " + remark.MessageOf(r).Write(remark.Flag) + "\n"
	}
	return text
}

func screen(j *Job, scans []runtest.Scan, formulas ...string) *Ranking {
	r := must(j.Candidates(formulas))
	r.IsList = true
	must(0, j.MatchFile(r, strings.NewReader(runtest.MzML(scans...))))
	return r
}

func TestAHitFarFromTheRunsCalibrationGetsAWarning(t *testing.T) {
	formulas := []string{"C15H14O6", "C8H10N4O2", "C11H12N2O2", "C15H12N2O", "C20H25N3O", "C9H11NO2"}
	// What counts is the distance from the others, and not from 0.
	for _, c := range []struct {
		usual, last float64
		warnings    int
	}{{0.8, 0.8, 0}, {0.8, -9, 1}, {-9, -9, 0}, {-9, 0, 1}} {
		var scans []runtest.Scan
		for i, formula := range formulas[:5] {
			scans = append(scans, scanOf(i, formula, 1, 1e6, c.usual+0.2*float64(i-2)))
		}
		scans = append(scans, scanOf(5, formulas[5], 1, 1e6, c.last))
		said := textOf(screen(jobOf("charge", "1"), scans, formulas...).Remarks)
		if strings.Count(said, "false hit") != c.warnings || strings.Count(said, "C9H11NO2 [M+H]+ may be a false hit: it is") != c.warnings {
			t.Errorf("%+v: %s", c, said)
		}
	}
}

func TestAHitOnAnotherIonsPeakGetsAWarning(t *testing.T) {
	hippurate := []runtest.Scan{scanOf(1, "C9H9NO3", -1, 1e6, 0), scanOf(2, "C9H9NO3", -1, 2e6, 0)}
	said := textOf(screen(jobOf("charge", "-1"), hippurate, "C9H9NO3", "C8[13C]H9NO3").Remarks)
	if strings.Count(said, "false hit") != 1 || !strings.Contains(said, "13C peak of the taller one at m/z 178.0510") {
		t.Error(said)
	}
	caffeine := []runtest.Scan{scanOf(1, "C8H10N4O2", 1, 1e6, 0), scanOf(2, "C8H10N4O2", 1, 2e6, 0)}
	said = textOf(screen(jobOf("charge", "1,-1"), caffeine, "C7H14O6", "C8H10N4O2").Remarks)
	if !strings.Contains(said, "C7H14O6 [M+H]+ may be a false hit: C8H10N4O2 [M+H]+ has the same peak") || !strings.Contains(said, "no negative spectrum") {
		t.Error(said)
	}
}

func TestAWholeRunDoubtsItsHitsAsAListDoes(t *testing.T) {
	j := jobOf("charge", "1")
	r := must(j.Candidates([]string{"C8H10N4O2", "C7H14O6", "C10H14N2O2"}))
	run := runtest.MzML(scanOf(1, "C8H10N4O2", 1, 1e6, 0), scanOf(2, "C8H10N4O2", 1, 2e6, 0), scanOf(3, "C10H14N2O2", 1, 1e6, 30))
	must(0, j.MatchFile(r, strings.NewReader(run)))
	for i, want := range []string{"", "may be a false hit: same peak as C8H10N4O2 [M+H]+", "may be a false hit: +30"} {
		got := r.Candidates[i].Note(Second)
		if !strings.HasPrefix(got, want) || want == "" && got != "" {
			t.Errorf("%s has the note %q", r.Candidates[i].Text, got)
		}
	}
	if said := textOf(r.Remarks); strings.Count(said, "false hit") != 2 {
		t.Error(said)
	}
}

func TestNoiseOfTheOtherPolarityGetsNoNote(t *testing.T) {
	for height, isSaid := range map[float64]bool{1e3: false, 1e5: true} {
		other := scanOf(2, "C9H9NO3", 1, height, 0)
		other.Terms = runtest.Negative
		s := must(NewSearch("180.0655"))
		must(0, jobOf().ReadSpectrumFor(s, strings.NewReader(runtest.MzML(scanOf(1, "C9H9NO3", 1, 1e6, 0), other))))
		if said := textOf(s.Remarks); strings.Contains(said, "lower peak there too") != isSaid {
			t.Error(height, said)
		}
	}
}

func TestFindTakesTheSpectrumThatHasThePeak(t *testing.T) {
	// A far taller peak of the same nominal mass is in the positive scans.
	run := runtest.MzML(scanOf(1, "C11H15NO", 1, 1e9, 0), scanOf(2, "C9H9NO3", -1, 1e4, 0), scanOf(3, "C11H15NO", 1, 1e9, 0), scanOf(4, "C9H9NO3", -1, 1e3, 0))
	for _, c := range []struct {
		mz, want string
		settings []string
	}{
		{"178.0510", "tallest in scan=2,", nil},
		{"178.1226", "tallest in scan=1,", nil},
		{"178.0510", "the spectrum is scan=2,", []string{"rt", "1min"}},
		{"178.1226", "the spectrum is scan=1,", []string{"rt", "1.9min"}},
		{"178.0510", "from scan=2 at", []string{"rt", "1..4min"}},
		{"178.0510", "none of the 2 positive spectra has a peak", []string{"charge", "1"}},
		{"118.0865", "none of the 4 spectra has a peak", nil},
	} {
		s := must(NewSearch(c.mz))
		err := jobOf(c.settings...).ReadSpectrumFor(s, strings.NewReader(run))
		if said := fmt.Sprint(s.Remarks, err); !strings.Contains(said, c.want) || len(s.Remarks) > 1 {
			t.Errorf("%+v: %s", c, said)
		}
	}
}

func TestFindAllowsAUnitMassRunItsErrors(t *testing.T) {
	scan := func(number int, mz, height float64) runtest.Scan {
		return runtest.Scan{ID: fmt.Sprint("scan=", number), Minutes: float64(number), MZ: []float64{mz, mz + 1}, Intensity: []float64{height, height / 10}}
	}
	s := must(NewSearch("195.1000"))
	err := jobOf().ReadSpectrumFor(s, strings.NewReader(runtest.MzML(scan(1, 195.1, 10), scan(2, 195.2, 100))))
	if err != nil || s.Spectrum.ID != "scan=2" {
		t.Error(s.Remarks, err)
	}
}
