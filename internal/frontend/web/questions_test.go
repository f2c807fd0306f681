package web

import (
	"bytes"
	"compress/gzip"
	"os"
	"strings"
	"testing"
)

func fileOfRepository(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile("../../../" + path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestAnswersAreSentences(t *testing.T) {
	caffeine, run := fileOfRepository(t, "examples/spectrum.txt"), fileOfRepository(t, "compat/inputs/run.mzML")
	for _, c := range []struct{ target, body, want string }{
		{"check?molecule=C7H14O6&molecule=C8H10N4O2&charge=1", caffeine, "C8H10N4O2 is found, and fits far better than C7H14O6."},
		{"check?molecule=C8H10N4O2&molecule=C8H10O2N4&charge=1", caffeine, "C8H10N4O2 is found, but the spectrum cannot tell it from C8H10O2N4."},
		{"check?molecule=C8H10N4O2&adduct=[M+H]+&adduct=[M+K]+", caffeine, "C8H10N4O2 is found as [M+H]+."},
		{"check?molecule=C8H10N4O2&charge=1", "195.0877 1000", "C8H10N4O2 is only possible."},
		{"check?molecule=C9H8O4&molecule=C8H9NO2&charge=1", caffeine, "C9H8O4 and C8H9NO2 are not found."},
		{"check?molecule=C8H10N4O2&molecule=C6H12O6&molecule=C8H9NO2&charge=1", run, "C8H10N4O2 is found at 2.00 min. C6H12O6 is found at 1.00 min. C8H9NO2 is not found."},
		{"check?molecule=C8H9NO2&charge=1", run, "C8H9NO2 is not found."},
		{"peak?mz=195.0877", caffeine, "is most likely C8H10N4O2 [M+H]+."},
		{"peak?mz=195.0877&atoms=C%20H", caffeine, "No plausible formula"},
		{"masses?", run, "2 masses are found. The most intense is 194.080"},
		{"masses?", "195.0877 1000", "No mass is found."},
		{"fit?molecule=C12HD8N&charge=-1&label=2H", fileOfRepository(t, "examples/deuterated.txt"), "The 2H enrichment of C12HD8N is 9"},
		{"fit?molecule=P4&molecule=As4&adduct=[M]+", "123.8945 100\n299.6858 300", "The shares are 75.0% As4 [M]+ and 25.0% P4 [M]+."},
	} {
		w := ask("POST", questionsPath+c.target, c.body)
		if got := decode[answer](t, w); !strings.Contains(got.Sentence, c.want) {
			t.Errorf("%s gives %.300s", c.target, w.Body)
		}
	}
}

func TestAnAnswersTableIsTheAPIs(t *testing.T) {
	caffeine := fileOfRepository(t, "examples/spectrum.txt")
	for _, c := range []struct{ question, route, query string }{
		{"check", "match", "?molecule=C8H10N4O2&molecule=C7H14O6&charge=1"},
		{"peak", "find", "?mz=195.0877"},
		{"masses", "deconvolve", "?charge=1..2"},
		{"fit", "fit", "?molecule=C8H10N4O2&charge=1&label=15N"},
	} {
		got := decode[answer](t, ask("POST", questionsPath+c.question+c.query, caffeine))
		if want := ask("POST", "/api/v1/"+c.route+c.query+"&format=csv", caffeine).Body.String(); got.CSV != want || !strings.Contains(got.SVG, "<svg") {
			t.Errorf("%s gives\n%s and not\n%s", c.question, got.CSV, want)
		}
	}
}

func TestEveryQuestionTakesALargePackedRun(t *testing.T) {
	run := fileOfRepository(t, "compat/inputs/run.mzML")
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	padding := strings.Repeat("<!-- "+strings.Repeat("x", 1000)+" -->\n", maxBody/1000)
	if _, err := w.Write([]byte(strings.Replace(run, "<spectrum ", padding+"<spectrum ", 1))); err != nil || w.Close() != nil {
		t.Fatal(err)
	}
	for _, target := range []string{"check?molecule=C6H12O6&charge=1", "peak?mz=195.0877", "masses?", "fit?molecule=C8H10N4O2&charge=1&label=15N"} {
		want := ask("POST", questionsPath+target, run)
		if got := ask("POST", questionsPath+target, packed.String()); got.Code != 200 || got.Body.String() != want.Body.String() {
			t.Errorf("%s gives %.300s", target, got.Body)
		}
	}
}
