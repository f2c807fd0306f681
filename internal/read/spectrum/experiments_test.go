package spectrum

import (
	"encoding/binary"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/isopeak/isopeak/internal/measured"
	"github.com/isopeak/isopeak/internal/testutil/runtest"
)

// within is a scan with a peak of one height at each of 100, 200 and 300 that its window holds.
func within(low, high, seconds float64, terms string, height float64) runtest.Scan {
	s := runtest.Scan{ID: fmt.Sprint("scan=", seconds), Minutes: seconds / 60, Terms: terms, Windows: [][2]float64{{low, high}}}
	for _, mz := range []float64{100, 200, 300} {
		if low <= mz && mz <= high {
			s.MZ, s.Intensity = append(s.MZ, mz), append(s.Intensity, height)
		}
	}
	return s
}

func ions(places ...float64) func() []float64 { return func() []float64 { return places } }

func spectraOf(t *testing.T, text string, pick Pick) (all []measured.Scan, remarks string) {
	t.Helper()
	f, err := Open(strings.NewReader(text), pick)
	if err != nil {
		t.Fatal(err)
	}
	for s, err := range f.Spectra() {
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, s)
	}
	return all, fmt.Sprint(f.Remarks)
}

func TestExperimentsAreKeptApart(t *testing.T) {
	ft, trap := runtest.Filter("FTMS + p ESI Full ms"), runtest.Filter("ITMS + c ESI Full ms")
	low, high := runtest.Voltage(-45), runtest.Voltage(-65)
	function := func(n int, seconds, height float64) runtest.Scan {
		return at(fmt.Sprintf("function=%d scan=%v", n, seconds), seconds/60, "", height)
	}
	var (
		sim      = runtest.MzML(within(50, 350, 1, "", 1), within(295, 305, 2, "", 20), within(50, 350, 3, "", 3), within(295, 305, 4, "", 40))
		stitch   = runtest.MzML(within(50, 250, 1, "", 6), within(50, 250, 2, "", 6), within(150, 350, 3, "", 6))
		faims    = runtest.MzML(within(50, 350, 1, low, 1), within(50, 350, 2, high, 20), within(50, 350, 3, low, 3), within(50, 350, 4, high, 40))
		hybrid   = runtest.MzML(within(50, 350, 1, trap, 10), within(150, 350, 2, ft, 2), within(50, 350, 3, trap, 30), within(150, 350, 4, ft, 4))
		segments = runtest.MzML(within(50, 150, 1, "", 1), within(50, 150, 2, "", 2), within(250, 350, 100, "", 3), within(250, 350, 101, "", 4))
		// Function 3 is the lock mass, which runs through both segments.
		waters     = runtest.MzML(function(3, 0, 9), function(1, 1, 1), function(1, 2, 2), function(2, 3, 3), function(3, 4, 9), function(2, 5, 4), function(3, 6, 9))
		byFunction = runtest.MzML(function(1, 1, 1), function(1, 3, 2), function(2, 2, 9), function(2, 4, 9))
	)
	for _, c := range []struct {
		text            string
		pick            Pick
		heights, remark string
	}{
		{sim, Pick{Time: "2.1s", Ions: ions(100)}, "[[3 3 3]]", "scan=3 (m/z 50 to 350)"},
		{sim, Pick{Time: "2.1s", Ions: ions(300)}, "[[20]]", "scan=2 (m/z 295 to 305)"},
		{sim, Pick{Time: "2.1s", Ions: ions(304)}, "[[3 3 3]]", ""}, // the narrow window cuts its pattern
		{sim, Pick{Time: "2.1s", Ions: ions(300), LabelReach: 30}, "[[3 3 3]]", ""},
		{sim, Pick{Time: "2.1s"}, "[[20]]", "(m/z 295 to 305)"},
		{sim, Pick{Time: "0..5s"}, "[[2 2 2]]", "mean of 2 (m/z 50 to 350)"},
		{stitch, Pick{Time: "0..5s"}, "[[6 6 6]]", "2 different windows"},
		{stitch, Pick{Time: "0..5s", Ions: ions(100, 300)}, "[[6 6 6]]", "mean of 3"},
		{stitch, Pick{Time: "1s", Ions: ions(100, 300)}, "[[6 6 6]]", "mean of 2"},
		{stitch, Pick{Time: "0..5s", Ions: ions(100, 200)}, "[[6 6]]", "mean of 2 (m/z 50 to 250)"},
		{stitch, Pick{Time: "0..5s", Ions: ions(100, 300), AreIonsApart: true}, "[[6 6] [6 6]]", "scan=3 (m/z 150 to 350)"},
		{faims, Pick{Time: "0..5s"}, "[[2 2 2] [30 30 30]]", "mean of 2 (FAIMS at -65 V)"},
		{faims, Pick{Time: "2.1s", Ions: ions(200)}, "[[20 20 20] [3 3 3]]", "scan=3 (FAIMS at -45 V)"},
		{hybrid, Pick{Time: "0..5s"}, "[[3 3]]", "ion trap scans are left out"},
		{hybrid, Pick{Time: "1s", Ions: ions(200)}, "[[2 2]]", "ion trap scans are left out"},
		{hybrid, Pick{Time: "0..5s", Ions: ions(100)}, "[[20 20 20]]", "(ion trap, m/z 50 to 350)"},
		{hybrid, Pick{Time: "0..5s", Ions: ions(100, 200), AreIonsApart: true}, "[[20 20 20] [3 3]]", "(orbitrap, "},
		{hybrid, Pick{Ions: ions(200)}, "[[2 2] [4 4]]", "ion trap scans are left out"},
		{hybrid, Pick{}, "[[10 10 10] [2 2] [30 30 30] [4 4]]", ""},
		{segments, Pick{Time: "2s", Ions: ions(300)}, "[[2]]", ""}, // no scan of that time covers it
		{waters, Pick{}, "[[1] [2] [3] [4]]", ""},
		{waters, Pick{Time: "4.1s"}, "[[4]]", ""},
		{byFunction, Pick{}, "[[1] [2]]", ""},
	} {
		all, remarks := spectraOf(t, c.text, c.pick)
		var heights [][]float64
		for _, s := range all {
			heights = append(heights, s.Intensity)
		}
		if fmt.Sprint(heights) != c.heights || !strings.Contains(remarks, c.remark) {
			t.Errorf("%+v: %v, %s; want %s", c.pick, heights, remarks, c.heights)
		}
	}
	if _, remarks, _ := read(faims, Pick{Time: "0..5s"}); !strings.Contains(remarks, "warning: the spectrum is that of FAIMS at -45 V") || strings.Contains(remarks, "-65") {
		t.Error(remarks)
	}
}

func TestAWindowNeverHidesAPoint(t *testing.T) {
	for _, c := range []struct{ declared, want [][2]float64 }{
		{[][2]float64{{50, 400}}, [][2]float64{{50, 400}}},
		{[][2]float64{{250, 400}, {50, 150}}, [][2]float64{{50, 150}, {250, 400}}},
		{[][2]float64{{100, 300}}, [][2]float64{{99, 302}}},
		{[][2]float64{{50, 200}}, nil},
		{[][2]float64{{99.53, 301.27}}, nil}, // only the outermost points
		{[][2]float64{{0, 0}}, nil},
	} {
		overshooting := runtest.Scan{ID: "a", MZ: []float64{99.53, 301.27}, Intensity: []float64{1, 1}, Windows: c.declared}
		if all, _ := spectraOf(t, runtest.MzML(overshooting), Pick{}); !slices.Equal(all[0].Windows, c.want) {
			t.Errorf("%v gives %v", c.declared, all[0].Windows)
		}
	}
	wide := within(100, 300, 2, "", 3)
	wide.MZ[2] = 300.4
	s, _, err := read(runtest.MzML(within(100, 300, 1, "", 1), wide, within(100, 300, 3, "", 5)), Pick{Time: "0..5s"})
	if err != nil || s.Intensity[0] != 3 || !s.Covers(300.4) {
		t.Error("one scan's overshoot has parted it from the others:", s, err)
	}
}

func TestTheAnalyzerOfAnMzML(t *testing.T) {
	analyzer := func(order int, accession string) string {
		return fmt.Sprintf(`<analyzer order="%d">%s</analyzer>`, order, runtest.Term(accession, ""))
	}
	const quadrupole, orbitrap, tof, trap, fticr = "1000081", "1000484", "1000084", "1000083", "1000079"
	for _, c := range []struct{ model, components, reference, terms, want string }{
		{"", analyzer(2, quadrupole) + analyzer(3, tof), "", "", "tof"},
		{"", analyzer(3, orbitrap) + analyzer(2, quadrupole), "", "", "orbitrap"},
		{"", `<analyzer order="2"><referenceableParamGroupRef ref="tof"/></analyzer>`, "", "", "tof"},
		{"", analyzer(2, quadrupole), "", "", "quadrupole"},
		{"LTQ Orbitrap", analyzer(2, orbitrap), "second", "", "ion trap"},
		{"LTQ Orbitrap", analyzer(2, orbitrap), "", runtest.Filter("ITMS + c"), "ion trap"},
		{"", analyzer(2, orbitrap), "", `<userParam name="filter string" value="ITMS + c"/>`, "ion trap"},
		{"", `<analyzer><cvParam name="TOF Total Path Length" value="0"/><cvParam name="orbitrap"/></analyzer>`, "", "", "orbitrap"},
		{"LTQ FT", analyzer(2, fticr), "", runtest.Filter("FTMS + c"), "fticr"},
		{"Q Exactive", analyzer(2, fticr), "", "", "orbitrap"},
		{"TripleTOF 5600", analyzer(1, quadrupole), "", "", ""},
		{"", analyzer(1, quadrupole) + `<detector>` + runtest.Term("1000624", "") + `</detector>`, "", "", ""},
	} {
		head := fmt.Sprintf(`<referenceableParamGroup id="tof">%s</referenceableParamGroup></referenceableParamGroupList>
			<instrumentConfiguration id="first"><cvParam name=%q/><componentList>%s</componentList></instrumentConfiguration>
			<instrumentConfiguration id="second"><cvParam name=%[2]q/><componentList>%[4]s</componentList></instrumentConfiguration>
			<run defaultInstrumentConfigurationRef="first">`, runtest.Term(tof, ""), c.model, c.components, analyzer(2, trap))
		text := strings.Replace(runtest.MzML(at("a", 1, c.terms, 1)), "</referenceableParamGroupList><run>", head, 1)
		if c.reference != "" {
			text = strings.Replace(text, "<scan>", `<scan instrumentConfigurationRef="`+c.reference+`">`, 1)
		}
		if s, _, err := read(text, Pick{}); err != nil || s.MassAnalyzer != c.want {
			t.Errorf("%+v: %q, %v", c, s.MassAnalyzer, err)
		}
	}
}

func TestTheExperimentOfAnMzXML(t *testing.T) {
	const instruments = `<msInstrument msInstrumentID="1"><msModel value="LTQ Orbitrap"/><msMassAnalyzer value="orbitrap"/></msInstrument>
		<msInstrument msInstrumentID="2"><msModel value="LTQ Orbitrap"/><msMassAnalyzer value="radial ejection linear ion trap"/></msInstrument>`
	for attributes, want := range map[string]measured.Experiment{
		`lowMz="150" highMz="250"`:                            {MassAnalyzer: "orbitrap"},
		`startMz="100" endMz="900" compensationVoltage="-50"`: {Low: 100, High: 900, MassAnalyzer: "orbitrap", CompensationVoltage: -50},
		`msInstrumentID="2"`:                                  {MassAnalyzer: "ion trap"},
		`filterLine="ITMS + c ESI Full ms [110.00-500.00]"`:   {Low: 110, High: 500, MassAnalyzer: "ion trap"},
	} {
		text := fmt.Sprintf(`<?xml version="1.0"?><mzXML><msRun>%s<scan num="1" peaksCount="1" %s><peaks precision="32">%s</peaks></scan></msRun></mzXML>`,
			instruments, attributes, runtest.Encoded(binary.BigEndian, []float32{200, 1}, false))
		if s, _, err := read(text, Pick{}); err != nil || s.Experiment() != want {
			t.Errorf("%s: %+v, %v", attributes, s.Experiment(), err)
		}
	}
}

func TestAPeakListMaySayHowItWasScanned(t *testing.T) {
	want := measured.Scan{
		MZ: []float64{100.5, 101}, Intensity: []float64{7, 1}, IsCentroided: true, Polarity: -1,
		Windows: [][2]float64{{50, 101.5}, {200, 300}}, MassAnalyzer: measured.IonTrap, CompensationVoltage: -45,
	}
	line, _ := ScannedLine(&want)
	if s, remarks, err := read(line+"100.5 7\n101 1\n", Pick{}); err != nil || remarks != "[]" || !reflect.DeepEqual(s, want) {
		t.Errorf("%+v, %s, %v", s, remarks, err)
	}
	for _, bad := range []string{`{`, `{"windows":[[2,1]]}`, `{"mass_analyzer":"sieve"}`} {
		if _, _, err := read(scannedMark+bad+"\n100.5 7\n", Pick{}); err == nil || !strings.Contains(err.Error(), "line 1") {
			t.Error(bad, err)
		}
	}
}
