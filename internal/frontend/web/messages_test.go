package web

import (
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"

	"github.com/isopeak/isopeak/internal/app/options"
	"github.com/isopeak/isopeak/internal/app/report"
)

func posted(target, body string) *httptest.ResponseRecorder {
	w := httptest.NewRecorder()
	newHandler(false).ServeHTTP(w, httptest.NewRequest(http.MethodPost, target, strings.NewReader(body)))
	return w
}

func TestEachLabelIsOnThePage(t *testing.T) {
	markup, _ := page.ReadFile("page/index.html")
	script, _ := page.ReadFile("page/settings.js")
	for _, labels := range []map[string]string{controls, listControls, questionControls} {
		for option, label := range labels {
			if !strings.Contains(string(markup)+string(script), label) {
				t.Errorf("the page has no %q for %s", label, option)
			}
		}
	}
	for option := range controls {
		if !options.Has(option) {
			t.Errorf("there is no option %s", option)
		}
	}
}

func TestAWarningHasItsCodeAndAdvice(t *testing.T) {
	const query, peaks = "fit?molecule=C12HD8N&charge=-1&label=2H", "166.0662 1000\n167.0696 135\n173.1102 300\n174.1164 1000\n175.1198 135"
	for start, want := range map[string]string{"/api/v1/": "; --min-labels 0 counts it all", questionsPath: "; “Count every species” counts it all"} {
		w := posted(start+query, peaks)
		header := w.Header()
		var all []said
		if start == questionsPath {
			all = decode[answer](t, w).Notes
		} else if err := json.Unmarshal([]byte("["+strings.Join(header.Values("Isopeak-Remark"), ", ")+"]"), &all); err != nil {
			t.Fatal(err)
		}
		i := slices.IndexFunc(all, func(s said) bool { return s.Code == "signal-left-out" })
		if i < 0 || all[i].Kind != "warning" || !slices.Equal(all[i].Advice, []report.Setting{{Option: "min-labels", Value: "0"}}) {
			t.Fatalf("%s gives %v", start, all)
		}
		if notes := header.Values("Isopeak-Note"); notes != nil {
			all[i].Text = notes[i]
		}
		if !strings.HasSuffix(all[i].Text, want) {
			t.Errorf("%s says %q", start, all[i].Text)
		}
	}
}

func TestAnErrorHasItsCodeAndOnlyAdviceThatCanBeFollowed(t *testing.T) {
	const empty = "BEGIN IONS\nEND IONS\nBEGIN IONS\nEND IONS\n"
	for _, c := range []struct{ target, body, code, option, ending string }{
		{"/api/v1/fit?molecule=Xyz2", "", "unknown-word", "", "; or name it with --define Xyz=FORMULA"},
		{"/view?molecule=Xyz2", "", "unknown-word", "", "write its formula"},
		{"/view?molecule=CC(=O)O", "", "maybe-smiles", "", "smiles:CC(=O)O"},
		{"/view?molecule=H2O&top=x", "", "usage", "top", `“Top”: "x" is not a whole number`},
		{"/view?molecule=H2O&resolution=0.5", "", "out-of-range", "resolution", "not 0.5"},
		{"/api/v1/fit?molecule=H2O&charge=1", empty, "none-to-pick", "", "; pick one with --scan"},
		{"/ask/check?molecule=H2O&charge=1", empty, "none-to-pick", "", "peaks; export the spectrum that you want as a peak list"},
	} {
		got := decode[report.Fault](t, posted(c.target, c.body))
		if got.Code != c.code || got.Option != c.option || !strings.HasSuffix(got.Message, c.ending) {
			t.Errorf("%s gives %+v", c.target, got)
		}
	}
}
