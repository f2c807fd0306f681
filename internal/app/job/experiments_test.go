package job

import (
	"math"
	"strings"
	"testing"

	"github.com/isopeak/isopeak/internal/testutil/runtest"
)

// turnsOf is a run that takes turns, each second, between scans of caffeine and others.
func turnsOf(charge int, own string, other func(*runtest.Scan)) string {
	var scans []runtest.Scan
	for i := 1; i <= 4; i++ {
		s := scanOf(i, "C8H10N4O2", charge, 1e6, 0)
		s.Minutes, s.Windows = float64(i)/60, [][2]float64{{50, 1000}}
		if i%2 == 0 {
			other(&s)
		} else {
			s.Terms += own
		}
		scans = append(scans, s)
	}
	return runtest.MzML(scans...)
}

func TestMatchFindAndFitUseOneExperiment(t *testing.T) {
	elsewhere := func(s *runtest.Scan) { s.MZ, s.Intensity = []float64{505}, []float64{1e7} }
	for _, c := range []struct {
		own          string
		other        func(*runtest.Scan)
		want, unsaid string
	}{
		{"", func(s *runtest.Scan) { elsewhere(s); s.Windows = [][2]float64{{500, 510}} }, "m/z 50 to 1000", "510"},
		{runtest.Voltage(-45), func(s *runtest.Scan) { elsewhere(s); s.Terms += runtest.Voltage(-65) }, "FAIMS at -45 V", "-65"},
		{runtest.Filter("FTMS"), func(s *runtest.Scan) {
			s.Terms += runtest.Filter("ITMS")
			s.MZ[0], s.Intensity[0] = s.MZ[0]+0.1, 1e8
		}, "ion trap scans are left out", "scan=2"},
	} {
		for charge, flag := range map[int]string{1: "1", -2: "-2"} {
			run, clean := turnsOf(charge, c.own, c.other), scanOf(1, "C8H10N4O2", charge, 1e6, 0)
			for _, pick := range [][]string{{"rt", "2.1s"}, {"rt", "0..5s"}, nil} {
				j := jobOf(append(pick, "charge", flag)...)
				ranking, fitting := must(j.Candidates([]string{"C8H10N4O2"})), must(j.NewFitting([]string{"C8H10N4O2"}))
				search := &Search{MZ: clean.MZ[0]}
				must(0, j.MatchFile(ranking, strings.NewReader(run)))
				must(0, j.ReadSpectrumToFit(fitting, strings.NewReader(run)))
				must(0, j.ReadSpectrumFor(search, strings.NewReader(run)))
				for _, said := range []string{textOf(ranking.Remarks), textOf(fitting.Remarks), textOf(search.Remarks)} {
					if !strings.Contains(said, c.want) || strings.Contains(said, c.unsaid) {
						t.Errorf("%v, charge %d: %s", pick, charge, said)
					}
				}
				if ranking.Fits[0].Verdict != "found" {
					t.Errorf("%s, %v, charge %d: %+v", c.want, pick, charge, ranking.Fits[0])
				}
				for _, height := range []float64{fitting.Spectrum.Intensity[0], search.Spectrum.Intensity[0]} {
					if math.Abs(height/clean.Intensity[0]-1) > 1e-6 {
						t.Errorf("%s, %v, charge %d: the height is %v", c.want, pick, charge, height)
					}
				}
			}
		}
	}
}

func TestAnIonThatWasNotScannedGetsAWarning(t *testing.T) {
	j := jobOf("charge", "1")
	r := must(j.Candidates([]string{"C8H10N4O2", "C100H202"}))
	must(0, j.MatchFile(r, strings.NewReader(turnsOf(1, "", func(*runtest.Scan) {}))))
	if said := textOf(r.Remarks); strings.Count(said, "outside the scanned m/z 50 to 1000") != 1 || !strings.Contains(said, "C100H202 [M+H]+, at m/z") {
		t.Error(said)
	}
}

func TestARunsScanIsChosenWithinTheUsersTolerance(t *testing.T) {
	off := scanOf(1, "C8H10N4O2", 1, 1e6, 20)
	run, mz := runtest.MzML(off, scanOf(2, "C8H10N4O2", 1, 1e3, 7)), scanOf(0, "C8H10N4O2", 1, 1, 0).MZ[0]
	for ppm, want := range map[string]string{"25": "scan=1", "10": "scan=2", "5": ""} {
		s := &Search{MZ: mz}
		err := jobOf("ppm", ppm).ReadSpectrumFor(s, strings.NewReader(run))
		if (err != nil) != (want == "") || err == nil && s.Spectrum.ID != want {
			t.Errorf("%s ppm: %v, %v", ppm, s.Spectrum, err)
		}
	}
}

func TestTheFootOfAProfilesPeakIsNoPeak(t *testing.T) {
	const centre, spread = 445.111, 0.004
	s := runtest.Scan{ID: "scan=1", Terms: runtest.Profile}
	for step := -30.0; step <= 30; step++ {
		s.MZ, s.Intensity = append(s.MZ, centre+step*spread/5), append(s.Intensity, 1e6*math.Exp(-step*step/50))
	}
	for mz, want := range map[float64]bool{445.112: true, 445.12: false} {
		if err := jobOf("ppm", "5").ReadSpectrumFor(&Search{MZ: mz}, strings.NewReader(runtest.MzML(s, s))); (err == nil) != want {
			t.Error(mz, err)
		}
	}
}
