package spectrum

import (
	"slices"
	"strings"
	"testing"

	"github.com/isopeak/isopeak/internal/testutil/runtest"
)

const (
	peakTable    = "##PEAK TABLE=(XY..XY)\n195.125,1500.5\n196.25,130\n##END=\n"
	chromatogram = jcampHead + "##XUNITS=MINUTES\n##XYDATA=(XY..XY)\n1.5,20\n1.6,30\n##END=\n"
	series       = jcampHead + "##NTUPLES=MASS SPECTRUM\n##SYMBOL=T,X,Y\n##UNITS=MINUTES,M/Z,COUNTS\n##FACTOR=60,,0.5\n" +
		"##PAGE=T=2\n##DATA TABLE=(XY..XY), PEAKS\n195.125,3001;196.25,260\n##END=\n"
)

func TestDialectsGiveTheSamePeaks(t *testing.T) {
	for name, text := range map[string]string{
		"DataAnalysis":           "# m/z S/N I I %\n1 195.125 9 1500.5 100\n2 196.25 3 130 8.7\n",
		"NumPy":                  "# charge mz intensity\n1 195.125 1500.5\n1 196.25 130\n",
		"units after spaces":     "Width (Da) Mass (Da) Height (cps)\n0.1 195.125 1500.5\n0.1 196.25 130\n",
		"a time in a remark":     "Time: 12:30\n195.125 1500.5\n196.25 130\n",
		"mMass":                  "m/z\tz\ta.i.\n195.125\t1\t1500.5\n196.25\t1\t130\n",
		"MassHunter":             "#\"+ESI Scan\"\n#Point,X(Thomsons),Y(Counts)\n0,195.125,1500.5\n1,196.25,130\n",
		"Xcalibur's formulas":    "m/z\tIntensity\tComposition\n195.125\t1500.5\tC8 H11\n\t\tC7 H15\n196.25\t130\t\n",
		"MGF in small letters":   "begin ions\n195.125 1500.5\n196.25 130\nend ions\n",
		"JCAMP after a comment":  "$$ exported\n" + jcampHead + peakTable,
		"JCAMP with a TIC":       chromatogram + jcampHead + peakTable,
		"JCAMP of LC/MS":         strings.Replace(jcampHead, "MASS SPECTRUM", "LC/MS", 1) + peakTable,
		"JCAMP of MassFinder":    jcampHead + "##XYDATA=(X,Y)\n195.125,1500.5\n196.25,130\n",
		"JCAMP in another order": series,
	} {
		s, _, err := read(text, Pick{})
		if err != nil || !slices.Equal(s.MZ, wantMZ) || !slices.Equal(s.Intensity, wantIntensity) {
			t.Errorf("%s: %v, %v", name, s, err)
		}
	}
}

func TestWhatWouldBeMisreadIsRefused(t *testing.T) {
	for text, want := range map[string]string{
		"CHROMATOGRAM\nTime\tIntensity\n1.5\t20\n1.6\t30\n":          "chromatogram",
		"#Point,X(Minutes),Y(Counts)\n0,1.5,20\n1,1.6,30\n":          "chromatogram",
		"Time (min) Intensity\n1.5 20\n1.6 30\n":                     "chromatogram",
		"BEGIN IONS\n195.125 1,500\nEND IONS\n":                      "not an intensity",
		"BEGIN IONS\n195,125,1500\nEND IONS\n":                       "mark decimals",
		"Name: x\nNum Peaks: 5\n12 1; 13 5; 14 2;\n15 9; 16\n":       "not pairs",
		strings.Replace(mzXMLs[0], `peaksCount="2"`, `count="2"`, 1): "no count",

		chromatogram: "not m/z",
	} {
		if _, _, err := read(text, Pick{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v", text, err)
		}
	}
}

func TestTimesInEachSpelling(t *testing.T) {
	inMzXML := func(time string) string { return strings.Replace(mzXMLs[0], "PT1M5.5S", time, 1) }
	for _, text := range []string{
		inMzXML("PT120S"), inMzXML("PT2M"), inMzXML("PT1.2e+02S"), inMzXML("P0DT0H1M60S"),
		series,
		jcampHead + "##SCAN_TIME_UNITS=Minutes\n##RETENTION_TIME=2\n" + peakTable,
		jcampHead + "##RETENTION_TIME=120 - 125\n" + peakTable,
		"BEGIN IONS\nRTINMINUTES=2\n200 1\nEND IONS\n",
		strings.NewReplacer("UO:0000031", "UO:0000028", `"minute"`, `"millisecond"`).Replace(runtest.MzML(at("scan=1", 120_000, "", 1))),
	} {
		if s, _, err := read(text, Pick{}); err != nil || s.RT != 120 {
			t.Errorf("%q: %v, %v", text, s.RT, err)
		}
	}
}

// In each file the spectrum that is meant has the height 2.
func TestRecordsSayWhichIsMeant(t *testing.T) {
	mgf := func(first, second string) string {
		return "BEGIN IONS\n" + first + "\n200 1\nEND IONS\nBEGIN IONS\n" + second + "\n200 2\nEND IONS\n"
	}
	jcamp := func(first, second string) string {
		return jcampHead + first + "\n##XYDATA=(XY..XY)\n200,1\n" + second + "\n##XYDATA=(XY..XY)\n200,2\n##END=\n"
	}
	for _, c := range []struct {
		text string
		pick Pick
	}{
		{mgf("MSLEVEL=2", "MSLEVEL=1"), Pick{}},
		{mgf("CHARGE=1-", "CHARGE=1+"), Pick{Polarity: 1}},
		{mgf("IONMODE=positive", "CHARGE=1+"), Pick{Polarity: -1}},
		{"Name: a\nSpectrum_type: MS2\nNum Peaks: 1\n200 1\n\nName: a\nSpectrum_type: Centroid\nNum Peaks: 1\n200 2\n", Pick{}},
		{jcamp("##SCAN_NUMBER=0", "##SCAN_NUMBER=1"), Pick{Scan: "1"}},
		{jcamp("", "##TITLE=2\n##CAS NAME=ribitol"), Pick{Scan: "Ribitol"}},
		{runtest.MzML(at("scan=1", 1, runtest.Term("1000928", ""), 1), at("scan=2", 2, "", 2)), Pick{}},
	} {
		if s, _, err := read(c.text, c.pick); err != nil || s.Intensity[0] != 2 {
			t.Errorf("%q: %v, %v", c.text, s, err)
		}
	}
}

func TestPeaksUnderThousandsOfComments(t *testing.T) {
	comments := strings.Repeat("# a setting of the instrument\n", 5000)
	for _, peaks := range []string{"195.125 1500.5\n196.25 130\n", "# intensity mz\n1500.5 195.125\n130 196.25\n"} {
		s, _, err := read(comments+peaks, Pick{})
		if err != nil || !slices.Equal(s.MZ, []float64{195.125, 196.25}) {
			t.Errorf("%q: got %v, %v", peaks, s.MZ, err)
		}
	}
}
