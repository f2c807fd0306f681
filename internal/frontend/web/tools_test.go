package web

import (
	"bytes"
	"encoding/json"
	"io"
	"math"
	"net/http"
	"net/http/httptest"
	"os"
	"strings"
	"testing"

	"github.com/isopeak/isopeak/internal/write/thin"
)

func TestFind(t *testing.T) {
	type finding struct {
		Formula string
		Score   *float64
	}
	for method, body := range map[string]string{"GET": "", "POST": "195.0877 1000\n196.0910 88\n"} {
		got := decode[[]finding](t, ask(method, "/api/v1/find?mz=195.0877&adduct=[M+H]+&atoms=C%20H%20N%20O", body))
		if got[0].Formula != "C8H10N4O2" || body != "" && got[0].Score == nil {
			t.Errorf("%s: got %v", method, got)
		}
	}
	if w := ask("GET", "/api/v1/find?mz=abc", ""); w.Code != 400 {
		t.Errorf("got %d", w.Code)
	}
}

func TestFit(t *testing.T) {
	// Phosphorus has one isotope, so the heights are the shares of PH3+ to PD3+.
	const target, body = "/api/v1/fit?molecule=PD3+&label=2H&min-labels=0", "33.9967 100\n35.0029 200\n36.0092 300\n37.0155 400\n"
	got := decode[[]struct{ Labels, Share float64 }](t, ask("POST", target, body))
	for _, row := range got {
		if math.Abs(row.Share-(row.Labels+1)/10) > 0.005 || len(got) != 4 {
			t.Errorf("got %v", got)
		}
	}
	if w := ask("POST", target+"&format=svg", body); !strings.Contains(w.Body.String(), "<svg") {
		t.Errorf("got %.200s", w.Body)
	}
	if w := ask("POST", target, ""); w.Code != 400 {
		t.Errorf("no spectrum gives %d", w.Code)
	}
}

func TestFitTakesSites(t *testing.T) {
	// Of PH3+, half has no label and half has two.
	const target, body = "/api/v1/fit?molecule=PH3+&label=2H&sites=", "33.9967 100\n36.0092 100\n"
	got := decode[[]struct{ Uptake, Enrichment float64 }](t, ask("POST", target+"2", body))
	if len(got) != 3 || math.Abs(got[0].Uptake-1) > 0.005 || math.Abs(got[0].Enrichment-0.5) > 0.005 {
		t.Errorf("got %v", got)
	}
	for _, sites := range []string{"0", "-1", "4", "1.5", "amides", "all"} {
		if w := ask("POST", target+sites, body); w.Code != 400 {
			t.Errorf("sites=%s gives %d", sites, w.Code)
		}
	}
}

func TestFitByMolecule(t *testing.T) {
	// Each of these has one isotope, so the heights are the shares.
	const target = "/api/v1/fit?molecule=P4&molecule=As4&adduct=[M]%2B,[M]2%2B&by-molecule=true"
	got := decode[[]struct{ Share float64 }](t, ask("POST", target, "61.9470 100\n123.8945 200\n149.8426 300\n299.6858 400\n"))
	if len(got) != 2 || math.Abs(got[0].Share-0.3) > 0.005 {
		t.Errorf("got %v", got)
	}
}

func TestLoneSticksReachTheirCurve(t *testing.T) {
	for _, width := range []string{"resolution=5000", "fwhm=0.3", "resolution=9000&analyzer=orbitrap", "fwhm=0.05&shape=lorentzian&sticks=centroids"} {
		series := decode[scene](t, ask("POST", "/view?molecule=[Cl2]+&"+width, "")).Series[0]
		for _, stick := range series.Sticks {
			top := 0.0
			for _, p := range series.Curve {
				if math.Abs(p.MZ-stick.MZ) < 0.5 {
					top = max(top, p.Height)
				}
			}
			if math.Abs(stick.Height/top-1) > 0.01 {
				t.Errorf("%s: the stick at %v is %v, and the curve %v", width, stick.MZ, stick.Height, top)
			}
		}
	}
}

func TestACloseViewHoldsItsClustersFineStructure(t *testing.T) {
	// Albumin's monoisotopic peak is at 66389.86, and M+10 is far below any threshold.
	s := decode[scene](t, ask("POST", "/view?molecule=C2934H4615N781O897S39&plot-range=66399.7..66400.1", ""))
	if s.Clusters != "M+10" || len(s.Series[0].Sticks) < 20 || (&thin.Series{Sticks: s.Series[0].Sticks}).Tallest() != 100 {
		t.Errorf("%q has %d sticks", s.Clusters, len(s.Series[0].Sticks))
	}
}

func TestOnlyLoopbackTakesLargeFiles(t *testing.T) {
	run, err := os.ReadFile("../../../compat/inputs/run.mzML")
	if err != nil {
		t.Fatal(err)
	}
	blanks := strings.Repeat(strings.Repeat(" ", 999)+"\n", 9000)
	for target, body := range map[string]string{
		"/sample": strings.Replace(string(run), "<spectrum ", blanks+"<spectrum ", 1),
		"/list":   "name,formula\nwater,H2O\n" + blanks,
	} {
		for isLocal, want := range map[bool]int{true: 200, false: 413} {
			w := httptest.NewRecorder()
			newHandler(isLocal).ServeHTTP(w, httptest.NewRequest("POST", "http://localhost"+target, strings.NewReader(body)))
			if w.Code != want {
				t.Errorf("%s, local %v: got %d %.200s", target, isLocal, w.Code, w.Body)
			}
		}
		if w := ask("POST", target, "", func(r *http.Request) { r.ContentLength = maxRun + 1 }); w.Code != 413 {
			t.Errorf("%s: got %d", target, w.Code)
		}
	}
	endless := func(r *http.Request) {
		r.ContentLength, r.Body = -1, io.NopCloser(bytes.NewReader(make([]byte, maxList+1)))
	}
	if w := ask("POST", "/list", "", endless); w.Code != 413 {
		t.Errorf("a body of unknown length gives %d", w.Code)
	}
}

func TestAListGivesItsTableAndItsLog(t *testing.T) {
	for _, isLocal := range []bool{true, false} {
		w := httptest.NewRecorder()
		newHandler(isLocal).ServeHTTP(w, httptest.NewRequest("POST", "http://localhost/list?charge=1&top=1", strings.NewReader("name,formula\na,NH3\nb,Xx\n")))
		table, tail, _ := strings.Cut(w.Body.String(), "\x00")
		var log listLog
		if err := json.Unmarshal([]byte(tail), &log); err != nil || log.Rows != 2 || log.BadRows[0].Line != 3 || !strings.Contains(table, "2,a,H3N,[M+H]+,18.0338") {
			t.Errorf("local %v: got %q", isLocal, w.Body)
		}
	}
}

func TestSeries(t *testing.T) {
	type member struct {
		Formula string
		N       int
	}
	got := decode[[]member](t, ask("GET", "/api/v1/mass?molecule=C{n}H{2n+2}&series=n=1..2", ""))
	if len(got) != 2 || got[1] != (member{"C2H6", 2}) {
		t.Errorf("got %v", got)
	}
	for _, route := range []string{"match", "fit"} {
		got := decode[[]member](t, ask("POST", "/api/v1/"+route+"?molecule=[C2H4O]nH2O&series=n=2&charge=1", "107.0703 1000\n108.0737 45\n"))
		if len(got) != 1 || got[0].N != 2 {
			t.Errorf("%s: got %v", route, got)
		}
	}
	if w := ask("GET", "/api/v1/mass?molecule=(CH2)n&series=n=1..101", ""); w.Code != http.StatusUnprocessableEntity {
		t.Errorf("got %d", w.Code)
	}
}
