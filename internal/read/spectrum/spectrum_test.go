package spectrum

import (
	"slices"
	"strings"
	"testing"

	"github.com/isopeak/isopeak/internal/read/mzml"
)

var exports = []string{
	"195.0877\t1500.5\n196.091\t130\n",
	"195.0877   1500.5\r\n  196.091 130",
	"195,0877;1500,5\n196,091;130\n",
	"195,0877 1500,5\n196,091 130\n",
	"m/z, Intensity\n195.0877, 1500.5\n196.091, 130\n",
	"\"m/z\",\"Intensity\"\n\"195,0877\",\"1.500,5\"\n\"196,091\",\"130\"\n",
	"SPECTRUM - MS\nsample 1.raw\nScan #: 12\nRT: 0.31\nData points: 2\nMass\tIntensity\n195.0877\t1500.5\n196.091\t130\n",
	"#\tm/z\tRes.\tS/N\tI\n1\t195.0877\t60000\t12\t1500.5\n2\t196.091\t60000\t3\t130\n",
	"1 195.0877 1500.5\n2 196.091 130\n",
	"Intensity;m/z\n1500.5;195.0877\n\n130;196.091\nTotal;\n",
	"BEGIN IONS\nPEPMASS=195.0877\n195.0877 1500.5\n196.091 130\nEND IONS\n",
	"\xff\xfe" + strings.Join(strings.Split("195.0877\t1500.5\r\n196.091\t130", ""), "\x00") + "\x00",
}

func TestExportsGiveTheSamePeaks(t *testing.T) {
	for _, text := range exports {
		s, _, err := Read(strings.NewReader(text), mzml.Pick{})
		if err != nil || !slices.Equal(s.MZ, []float64{195.0877, 196.091}) || !slices.Equal(s.Intensity, []float64{1500.5, 130}) {
			t.Errorf("%q: %v, %v", text, s, err)
		}
	}
}

func TestFaultsAreNamed(t *testing.T) {
	for text, want := range map[string]string{
		"":                                   "no peaks",
		"195,0877,1500\n196,091,130\n":       "may separate columns or mark decimals",
		"195.1 10\n196.1 n/a\n":              "line 2, column 2",
		"195.1 10\nNext scan\n195.1 20\n":    "give one spectrum",
		"195.1\t1,5\n196.1\t2\n":             "both a point",
		"<?xml version=\"1.0\"?><mzXML/>":    "convert it to mzML",
		"m/z,intensity\n-195.1,10\n196.1,20": "not an m/z",
	} {
		if _, _, err := Read(strings.NewReader(text), mzml.Pick{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v", text, err)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, text := range exports {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if s, _, err := Read(strings.NewReader(text), mzml.Pick{}); err == nil && len(s.MZ) != len(s.Intensity) {
			t.Error(s)
		}
	})
}
