package web

import (
	"bytes"
	"compress/gzip"
	"context"
	"encoding/json"
	"io"
	"math"
	"net"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"

	"github.com/isopeak/isopeak"
)

func ask(method, target, body string, edit ...func(*http.Request)) *httptest.ResponseRecorder {
	path, query, _ := strings.Cut(target, "?")
	r, w := httptest.NewRequest(method, "http://localhost:8640"+path, strings.NewReader(body)), httptest.NewRecorder()
	r.URL.RawQuery = query
	for _, f := range edit {
		f(r)
	}
	newHandler(true).ServeHTTP(w, r)
	return w
}

func decode[T any](t *testing.T, w *httptest.ResponseRecorder) (value T) {
	t.Helper()
	if err := json.Unmarshal(w.Body.Bytes(), &value); err != nil || w.Header().Get("Content-Type") != "application/json" {
		t.Fatalf("%v in %.200s", err, w.Body)
	}
	return value
}

func TestPeaksAreTheLibrarys(t *testing.T) {
	m, _ := isopeak.Parse("C2000H3000N500O600S20")
	want, _ := isopeak.Fine(m, isopeak.Query{Top: 50_000}) // enough to be streamed
	got := decode[[]struct{ MZ, Probability float64 }](t, ask("GET", "/api/v1/peaks?molecule=C2000H3000N500O600S20&top=5e4", ""))
	if !slices.EqualFunc(got, want.MZ, func(p struct{ MZ, Probability float64 }, mz float64) bool { return p.MZ == mz }) {
		t.Errorf("got %d peaks, which differ from the library's", len(got))
	}
}

func TestAPlusStaysAPlus(t *testing.T) {
	for _, query := range []string{"molecule=NH4+", "molecule=NH4%2B", "molecule=NH3&adduct=[M+H]+", "molecule=N%20H3&charge=+1&cover=99%"} {
		if got := decode[[]struct{ MZ float64 }](t, ask("GET", "/api/v1/peaks?"+query, ""))[0].MZ; math.Abs(got-18.033825) > 1e-6 {
			t.Errorf("%s: got %v", query, got)
		}
	}
}

func TestRefusals(t *testing.T) {
	var bomb bytes.Buffer
	zipper := gzip.NewWriter(&bomb)
	zipper.Write(bytes.Repeat([]byte("1 1\n"), maxBody/4+1))
	zipper.Close()
	for _, c := range []struct {
		method, target, body string
		status               int
		says                 string
	}{
		{"GET", "/api/v1/peaks", "", 400, "give a molecule"},
		{"GET", "/api/v1/peaks?molecule=H2O&molecule=C", "", 400, "at most 1"},
		{"GET", "/api/v1/peaks?molecule=H2O&top=0", "", 400, "--top"},
		{"GET", "/api/v1/peaks?molecule=H2O&elements=elements.txt", "", 400, "no option"},
		{"GET", "/api/v1/peaks?molecule=H2O&output=x&plot=x.svg", "", 400, "no option"},
		{"GET", "/api/v1/peaks?molecule=Sn1000&cover=0.99&max-peaks=1e12", "", 422, "1,000,000"},
		{"GET", "/api/v1/peaks?molecule=Sn1000&resolution=1e10&profile", "", 400, "million points"},
		{"GET", "/api/v1/peaks?molecule=H2O&charge=1..101", "", 422, "100 ions"},
		{"GET", "/api/v1/peaks?molecule=" + strings.Repeat("C", maxQuery), "", 414, "256 kB"},
		{"GET", "/api/v2/peaks", "", 404, "no such route"},
		{"GET", "/api/v1/match?molecule=H2O", "", 405, "POST"},
		{"POST", "/api/v1/match?molecule=H2O", strings.Repeat(" ", maxBody+1), 413, "8 MB"},
		{"POST", "/api/v1/match?molecule=H2O", bomb.String(), 413, "8 MB"},
	} {
		w := ask(c.method, c.target, c.body)
		if says := decode[struct{ Error string }](t, w).Error; w.Code != c.status || !strings.Contains(says, c.says) {
			t.Errorf("%.60s: got %d %q, want %d %q", c.target, w.Code, says, c.status, c.says)
		}
	}
	if got := decode[map[string]any](t, ask("GET", "/api/v1/mass?molecule=C₆Xx", "")); got["position"] != 2.0 || got["text"] != "C₆Xx" {
		t.Errorf("got %v", got)
	}
}

func TestForeignNamesAndPagesAreRefused(t *testing.T) {
	for host, want := range map[string]int{"localhost": 200, "127.0.0.1:1": 200, "[::1]:80": 200, "example.test": 403, "localhost.example.test:80": 403, "": 403} {
		if w := ask("GET", "/", "", func(r *http.Request) { r.Host = host }); w.Code != want || w.Header().Get("Content-Security-Policy") == "" {
			t.Errorf("%q: got %d, %v", host, w.Code, w.Header())
		}
	}
	if w := ask("GET", "/api/v1/mass?molecule=C", "", func(r *http.Request) { r.Header.Set("Sec-Fetch-Site", "cross-site") }); w.Code != 403 {
		t.Errorf("got %d", w.Code)
	}
}

func TestMatchAndNotes(t *testing.T) {
	w := ask("POST", "/api/v1/match?molecule=C7H14O6&molecule=c8h10n4o2&charge=1", "195.0877 1000\n196.0910 88\n")
	if got := decode[[]struct{ Molecule string }](t, w); got[0].Molecule != "c8h10n4o2" || !strings.Contains(w.Header().Get("Isopeak-Note"), "C8H10N4O2") {
		t.Errorf("got %v, %v", got, w.Header())
	}
}

func TestMatchGivesPeaksLinesAndMolecules(t *testing.T) {
	const route, caffeine = "/api/v1/match?molecule=C8H10N4O2&adduct=[M+H]+,[M+Na]+,[M+K]+", "195.0875 1000\n196.0908 88\n217.0694 500\n218.0727 44\n"
	pooled := decode[[]struct{ Ion, Verdict string }](t, ask("POST", route+"&by-molecule", caffeine))
	if len(pooled) != 1 || pooled[0].Ion != "[M+H]+ [M+Na]+" || pooled[0].Verdict != "found" {
		t.Errorf("by molecule: %v", pooled)
	}
	type peak struct {
		Isotopes string
		Measured float64
	}
	if peaks := decode[[]peak](t, ask("POST", route+"&peaks=true", caffeine)); !slices.Contains(peaks, peak{"13C", 196.0908}) {
		t.Errorf("peaks: %v", peaks)
	}
	w := ask("POST", route+"&hrms", caffeine)
	lines, notes := w.Body.String(), strings.Join(w.Header().Values("Isopeak-Note"), "\n")
	if strings.Count(lines, "\n") != 2 || !strings.Contains(lines, "HRMS m/z: [M+H]+ calcd for C8H11N4O2+ 195.0877; found 195.0875.\n") {
		t.Errorf("lines: %q", lines)
	}
	if !strings.Contains(notes, "no HRMS line") || !strings.HasPrefix(w.Header().Get("Content-Type"), "text/plain") {
		t.Errorf("headers: %v", w.Header())
	}
	w = ask("POST", route+"&hrms", "100 1\n300 1\n")
	if w.Code != http.StatusOK || w.Body.Len() != 0 || w.Header().Get("Isopeak-Note") == "" {
		t.Errorf("with nothing found: %d, %q, %v", w.Code, w.Body, w.Header())
	}
	if w := ask("POST", route+"&hrms&peaks", caffeine); w.Code != http.StatusBadRequest {
		t.Errorf("both give %d", w.Code)
	}
}

func TestTheScenesCSVHoldsItsSticks(t *testing.T) {
	for _, query := range []string{"molecule=C2934H4615N781O897S39&charge=40,41", "molecule=NH4+&resolution=1e5&sticks=centroids", "molecule=SnCl4&resolution=900&sticks=nominal"} {
		s, sticks := decode[scene](t, ask("POST", "/view?"+query, "")), 0
		for _, series := range s.Series {
			sticks += series.Peaks
		}
		if rows := strings.Count(ask("GET", "/"+s.CSV, "").Body.String(), "\n") - 1; rows != sticks || sticks == 0 {
			t.Errorf("%s: %d rows for %d sticks", query, rows, sticks)
		}
	}
}

func TestUnreadDownloadsHoldUpNoSmallRequestNorTheShutdown(t *testing.T) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	ctx, stop := context.WithCancel(t.Context())
	ended := make(chan error)
	go func() { ended <- Serve(ctx, listener) }()
	for range 10 {
		connection, err := net.Dial("tcp", listener.Addr().String())
		if err != nil {
			t.Fatal(err)
		}
		defer connection.Close()
		io.WriteString(connection, "GET /api/v1/peaks?molecule=Sn20Xe20&top=3e5&sort=none HTTP/1.1\r\nHost: localhost\r\n\r\n")
	}
	response, err := http.Get("http://" + listener.Addr().String() + "/api/v1/peaks?molecule=H2O")
	if err != nil || response.StatusCode != 200 {
		t.Fatal(response, err)
	}
	response.Body.Close()
	if stop(); <-ended != nil {
		t.Error("the shutdown failed")
	}
}

func FuzzParams(f *testing.F) {
	f.Add("molecule=[13C:99%]6%2B+&top")
	f.Fuzz(func(t *testing.T, query string) {
		for _, pair := range parseParams(query) {
			if p := (params{{"name", pair[1]}}); !slices.Equal(parseParams(p.String()), p) {
				t.Errorf("%q does not read back", pair[1])
			}
		}
	})
}
