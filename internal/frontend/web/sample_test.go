package web

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/isopeak/isopeak/internal/testutil/runtest"
)

func TestAPickedSpectrumScoresAsItDoesInItsRun(t *testing.T) {
	const query = "?molecule=C14H11Cl2NO2&molecule=C8H10N4O2&charge=1"
	var scans []runtest.Scan
	for i := range 3 {
		scans = append(scans, runtest.Scan{
			ID: fmt.Sprint("scan=", i+1), Minutes: float64(i + 1), Terms: runtest.Positive + runtest.Filter("FTMS + c cv=-45.00 SIM ms [100-297.5]"),
			MZ: []float64{150, 195.08771234567, 296.024, 297.0273}, Intensity: []float64{5, 3e-7, 1000.1 * float64(i+1), 156},
		})
	}
	run := runtest.MzML(scans...)
	for _, pick := range []string{"rt=2min", "rt=1..3min", "scan=3"} {
		text := decode[sample](t, ask("POST", "/sample?"+pick, run)).Spectra[0].Text
		want := decode[[]map[string]any](t, ask("POST", "/api/v1/match"+query+"&"+pick, run))
		got := decode[[]map[string]any](t, ask("POST", "/api/v1/match"+query, text))
		for _, row := range want {
			delete(row, "rt")
			delete(row, "scan")
		}
		if !reflect.DeepEqual(got, want) || !strings.Contains(text, "[[100,297.5]]") {
			t.Errorf("%s: %v, not %v, from %s", pick, got, want, text)
		}
	}
}

func TestARunHasATraceAndASpectrumForEachPolarity(t *testing.T) {
	var scans []runtest.Scan
	for i, terms := range []string{runtest.Positive, runtest.Negative, runtest.Fragments, runtest.Positive, runtest.Negative} {
		scans = append(scans, runtest.Scan{ID: fmt.Sprint("scan=", i), Minutes: float64(i), Terms: terms, MZ: []float64{100, 200}, Intensity: []float64{10, float64(i % 4)}})
	}
	whole := decode[sample](t, ask("POST", "/sample", runtest.MzML(scans...)))
	want := []trace{{"positive ions", points{{0, 10}, {3, 13}}}, {"negative ions", points{{1, 11}, {4, 10}}}}
	if !reflect.DeepEqual(whole.Traces, want) || whole.Searched != 4 || whole.Records != nil || whole.Spectra[0].ID != "scan=3" {
		t.Errorf("got %+v", whole)
	}
	at := decode[sample](t, ask("POST", "/sample?rt=3.9min", runtest.MzML(scans...))).Spectra
	if len(at) != 2 || at[0].ID != "scan=4" || at[1].ID != "scan=3" {
		t.Errorf("got %+v", at)
	}
}

func TestALibraryHasRecordsEvenIfTheyHaveTimes(t *testing.T) {
	const record = "BEGIN IONS\nTITLE=%s\nPEPMASS=300\nRTINSECONDS=%d\n%[2]d 5\nEND IONS\n"
	library := fmt.Sprintf(record, "one", 100) + fmt.Sprintf(record, "two", 200)
	whole := decode[sample](t, ask("POST", "/sample", library))
	if len(whole.Records) != 2 || whole.Traces != nil {
		t.Fatalf("got %+v", whole)
	}
	if got := decode[sample](t, ask("POST", "/sample?scan="+whole.Records[1].ID, library)).Spectra[0].Peaks; !reflect.DeepEqual(got, points{{200, 5}}) {
		t.Errorf("got %v", got)
	}
}

func TestAFilesKindIsToldFromItsStart(t *testing.T) {
	for text, want := range map[string]string{
		"195.0877 1000\n": spectrumKind,
		",Index,m/z,Peak Height,Molecular Formula\n0,0,189.98,1430,C6H6\n": spectrumKind,
		"Name,Formula,m/z,RT\ncaffeine,C8H10N4O2,195.0877,2.3\n":           listKind,
		"Name,Parent formula,Salt formula\nammonia,NH3,Xx\n":               listKind,
		"C6H6\nH2O\n":   listKind,
		">a\nPEPTIDE\n": listKind,
		"PK\x03\x04":    listKind,
		runtest.MzML():  spectrumKind,
		"Name: a\nFormula: CH4\nNum Peaks: 1\n16 100\n": eitherKind,
		"some words\n": eitherKind,
	} {
		var packed bytes.Buffer
		w := gzip.NewWriter(&packed)
		fmt.Fprint(w, text, strings.Repeat("\n", 300_000))
		w.Flush() // it has no end, like the start of a large file
		for _, start := range []string{text, packed.String()} {
			if got := decode[string](t, ask("POST", "/kind", start)); got != want {
				t.Errorf("%.60q is %s, not %s", start, got, want)
			}
		}
	}
}
