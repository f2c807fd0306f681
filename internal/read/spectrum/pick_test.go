package spectrum

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/isopeak/isopeak/internal/testutil/proptest"
	"github.com/isopeak/isopeak/internal/testutil/runtest"
)

// at is a scan whose one peak has a height that tells it from the others.
func at(id string, minutes float64, terms string, height float64) runtest.Scan {
	return runtest.Scan{ID: id, Minutes: minutes, Terms: terms, MZ: []float64{200}, Intensity: []float64{height}}
}

const thermoID = "controllerType=0 controllerNumber=1 scan="

var (
	thermo = runtest.MzML(
		at(thermoID+"1", 1, runtest.Positive, 1), at(thermoID+"2", 2, runtest.Negative, 2), at(thermoID+"3", 3, runtest.Fragments, 3),
		at(thermoID+"4", 4, runtest.Positive, 4), runtest.Scan{ID: thermoID + "5", Minutes: 5}, at(thermoID+"6", 6.5, runtest.Negative, 6))
	long   = runtest.MzML(at("a", 0, "", 1), at("b", 2, "", 2), at("c", 4, "", 3))
	waters = runtest.MzML(
		at("function=3 process=0 scan=1", 1, "", 31), at("function=1 process=0 scan=1", 1.1, "", 11), at("function=2 process=0 scan=1", 1.2, "", 21),
		at("function=1 process=0 scan=2", 2.1, "", 12), at("function=2 process=0 scan=2", 2.2, runtest.Fragments, 22))
	sciex = runtest.MzML(
		at("sample=1 period=1 cycle=657 experiment=2", 1, runtest.Fragments, 2), at("sample=1 period=1 cycle=657 experiment=1", 1, "", 1))
	mobility = runtest.MzML(
		at("frame=1 scan=1", 1, "", 1), at("frame=1 scan=2", 1, "", 2), runtest.Scan{ID: "frame=2 scan=1", Minutes: 2},
		at("frame=2 scan=2", 2, "", 10), at("frame=2 scan=3", 2, "", 20))
	drift   = runtest.MzML(at("scanId=1", 1, runtest.Drift, 1), at("scanId=2", 1, runtest.Drift, 2), at("scanId=3", 2, runtest.Drift, 4))
	library = "Name: first\nNum Peaks: 1\n200 1\n\nName: second one\nNum Peaks: 1\n200 2\n"
	blocks  = jcampHead + "##PEAK TABLE=(XY..XY)\n200,1\n##END=\n" + jcampHead + "##PEAK TABLE=(XY..XY)\n200,2\n##END=\n"
)

func TestPicks(t *testing.T) {
	for _, c := range []struct {
		text   string
		pick   Pick
		height float64
		remark string
	}{
		{thermo, Pick{Scan: "1"}, 1, "the spectrum is " + thermoID + "1, at 60.0 s"},
		{thermo, Pick{Scan: "scan=2"}, 2, ""},
		{thermo, Pick{Scan: "2", Polarity: 1}, 2, "holds negative ions"},
		{thermo, Pick{Scan: thermoID + "3"}, 3, "not of MS level 1"},
		{thermo, Pick{Time: "130s"}, 2, ""},
		{thermo, Pick{Time: "130s", Polarity: 1}, 1, ""},
		{thermo, Pick{Time: "3.1min"}, 4, ""},
		{thermo, Pick{Time: "5.1min"}, 4, ""},
		{thermo, Pick{Time: "1.2"}, 1, ""},
		{thermo, Pick{Time: "230"}, 4, ""},
		{thermo, Pick{Time: "1..4min", Polarity: 1}, 2.5, "the mean of 2"},
		{thermo, Pick{Time: "100s..7min", Polarity: -1}, 4, "the mean of 2"},
		{thermo, Pick{Time: "3..5"}, 4, ""},
		{long, Pick{Time: "2"}, 2, "warning: the time 2 is read in minutes, the file's unit; for seconds, write 2s"},
		{long, Pick{Time: "1..2"}, 2, "write 1..2s"},
		{waters, Pick{Time: "1min"}, 11, ""},
		{waters, Pick{Scan: "2"}, 12, ""},
		{waters, Pick{Scan: "function=3 scan=1"}, 31, ""},
		{sciex, Pick{Scan: "657"}, 1, ""},
		{mobility, Pick{Time: "2min"}, 30, "frame=2, at 120.0 s (2.00 min), summed over mobility"},
		{mobility, Pick{Scan: "frame=1"}, 3, ""},
		{drift, Pick{Time: "1min"}, 3, "summed over mobility"},
		{library, Pick{Scan: "2"}, 2, "second one"},
		{library, Pick{Scan: "first"}, 1, ""},
		{blocks, Pick{Scan: "2"}, 2, "record=2"},
	} {
		s, remarks, err := read(c.text, c.pick)
		if err != nil || !slices.Equal(s.Intensity, []float64{c.height}) || !strings.Contains(remarks, c.remark) || !strings.Contains(remarks, "the spectrum is") {
			t.Errorf("%+v: %v, %s, %v; want %v", c.pick, s, remarks, err, c.height)
		}
	}
}

func TestPicksThatCannotBeMet(t *testing.T) {
	for _, c := range []struct {
		text string
		pick Pick
		want string
	}{
		{thermo, Pick{Scan: "0"}, "no scan"},
		{thermo, Pick{Time: "9min"}, "outside the run"},
		{thermo, Pick{Time: "2.5..3.5min"}, "widen it"},
		{thermo, Pick{Time: "2..1"}, "not a time"},
		{thermo, Pick{Time: "1..9min", MaxPoints: 2}, "limit of 2 points"},
		{waters, Pick{Scan: "1"}, `"function=3 process=0 scan=1", "function=1 process=0 scan=1"`},
		{library, Pick{Time: "3"}, "has a time"},
		{runtest.MzML(at("a", 1, runtest.Negative, 1), at("b", 2, runtest.Negative, 1)), Pick{Polarity: 1}, "no positive one"},
	} {
		if _, _, err := read(c.text, c.pick); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v: %v", c.pick, err)
		}
	}
	if _, _, err := read(blocks, Pick{}); !errors.Is(err, ErrSeveral) {
		t.Errorf("two blocks give %v", err)
	}
}

func TestAWholeRunIsItsSurveys(t *testing.T) {
	for _, c := range []struct {
		text     string
		polarity int
		want     []float64
	}{
		{thermo, 0, []float64{1, 2, 4, 6}}, {thermo, -1, []float64{2, 6}}, {waters, 0, []float64{11, 12}}, {mobility, 0, []float64{3, 30}},
	} {
		f, _ := Open(strings.NewReader(c.text), Pick{Polarity: c.polarity})
		var heights []float64
		for s, err := range f.Spectra() {
			if err != nil {
				t.Fatal(err)
			}
			heights = append(heights, s.Intensity...)
		}
		if !slices.Equal(heights, c.want) || !f.IsRun() {
			t.Errorf("%v, not %v", heights, c.want)
		}
	}
}

func TestTheMeanJoinsAnIonsCentroidsAndKeepsResolvedOnesApart(t *testing.T) {
	proptest.Check(t, func(t *rapid.T) {
		// An instrument's stray, and the gap of the closest peaks that it resolves.
		kind := rapid.SampledFrom([][2]float64{{1e-4, 1e-3}, {1e-3, 0.02}, {0.05, 1}}).Draw(t, "instrument")
		mz, heights := []float64{300, 302, 302 + kind[1]}, []float64{100, 5, 3}
		var scans []runtest.Scan
		for i := range 9 {
			stray := kind[0] * float64(i%3-1)
			scans = append(scans, runtest.Scan{ID: "s", Minutes: float64(i), MZ: []float64{mz[0] + stray, mz[1] - stray, mz[2] + stray}, Intensity: heights})
		}
		s, _, err := read(runtest.MzML(scans...), Pick{Time: "0..9min"})
		isNear := func(a, b float64) bool { return math.Abs(a-b) < 1e-9 }
		if err != nil || !slices.EqualFunc(s.MZ, mz, isNear) || !slices.EqualFunc(s.Intensity, heights, isNear) {
			t.Fatal(s, err)
		}
	})
}

func TestOnlyATimeThatFitsInBothUnitsGetsAWarning(t *testing.T) {
	for _, time := range []string{"2min", "2s", "100", "0"} {
		if _, remarks, err := read(long, Pick{Time: time}); err != nil || strings.Contains(remarks, "warning") {
			t.Error(time, remarks, err)
		}
	}
}

func TestATableOfManyScansGetsAWarning(t *testing.T) {
	for text, wanted := range map[string]bool{
		"rt,mz,intensity\n1.0,200.1,5\n1.5,200.1,7\n":          true,
		"m/z\tIntensity\tRT (min)\n200.1\t5\t1\n200.1\t7\t2\n": true,
		"scan mz intensity\n1 200.1 5\n2 200.1 7\n":            true,
		"rt,mz,intensity\n1.5,200.1,5\n1.5,201.1,7\n":          false,
		"index,mz,intensity\n1,200.1,5\n2,201.1,7\n":           false,
	} {
		if _, remarks, err := read(text, Pick{}); err != nil || strings.Contains(remarks, "2 different values") != wanted {
			t.Errorf("%q: %s, %v", text, remarks, err)
		}
	}
}

func TestTheMeanOfProfilesOnDifferentGrids(t *testing.T) {
	curve := func(mz float64) float64 { return math.Exp(-math.Pow(math.Remainder(mz, 1)/0.02, 2)) }
	profile := func(offset float64, centres ...float64) runtest.Scan {
		s := runtest.Scan{ID: "s", Minutes: 1, Terms: runtest.Profile}
		for _, centre := range centres {
			for i := -30.0; i <= 30; i++ {
				mz := centre + offset + i*0.003
				s.MZ, s.Intensity = append(s.MZ, mz), append(s.Intensity, curve(mz))
			}
		}
		return s
	}
	s, _, err := read(runtest.MzML(profile(0, 300), profile(0.001, 300, 301)), Pick{Time: "0..2min"})
	if err != nil || !s.IsProfile || len(s.MZ) > 130 {
		t.Fatal(len(s.MZ), err)
	}
	for i, mz := range s.MZ {
		want := curve(mz)
		if mz > 300.5 { // only one of the two has it
			want /= 2
		}
		if math.Abs(s.Intensity[i]-want) > 0.01 {
			t.Errorf("%v at %v, not %v", s.Intensity[i], mz, want)
		}
	}
}
