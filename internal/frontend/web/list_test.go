package web

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"math"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

// askOfList parts a list's answer as the page does.
func askOfList(t *testing.T, isLocal bool, target, body string) (table, bad [][]string, log listLog) {
	t.Helper()
	w := httptest.NewRecorder()
	newHandler(isLocal).ServeHTTP(w, httptest.NewRequest("POST", "http://localhost"+target, strings.NewReader(body)))
	text, tail, _ := strings.Cut(w.Body.String(), "\x00")
	if err := json.Unmarshal([]byte(tail), &log); err != nil || w.Code != http.StatusOK {
		t.Fatalf("got %d %.300q", w.Code, w.Body)
	}
	read := func(text string) [][]string {
		rows, err := csv.NewReader(strings.NewReader(text)).ReadAll()
		if err != nil {
			t.Fatal(err)
		}
		return rows
	}
	end := len(text) - log.BadBytes
	return read(text[:end]), read(text[end:]), log
}

func TestAListsMassesAndAllItsBadRows(t *testing.T) {
	const badRows = 1200
	list := "name,formula,adduct\n=1+1,H2O,\nsalt,H2O,[M+Na]+\n" + strings.Repeat("@x,Xx,\n", badRows)
	for _, isLocal := range []bool{true, false} {
		table, bad, log := askOfList(t, isLocal, "/list/masses?charge=1&charge=-1", list)
		for i, want := range []float64{19.017841, 17.003288, 40.999785} {
			if got, _ := strconv.ParseFloat(table[1+i][5], 64); math.Abs(got-want) > 2e-6 {
				t.Errorf("got %v, want %v", table[1+i], want)
			}
		}
		if len(table) != 4 || log.Ions != 3 || log.Rows != 2+badRows || table[1][1] != "'=1+1" {
			t.Errorf("got %v of %d rows", table, log.Rows)
		}
		if len(bad) != 1+badRows || bad[badRows][0] != strconv.Itoa(3+badRows) || bad[1][1] != "'@x" {
			t.Errorf("got %d bad rows, from %v", len(bad), bad[1])
		}
	}
}

func TestThePageGetsTheStartOfALongList(t *testing.T) {
	table, _, log := askOfList(t, true, "/list/masses", "formula"+strings.Repeat("\nH2O", mostShown+5))
	var shown []struct{ Line int }
	if err := json.Unmarshal(log.Shown, &shown); err != nil || len(shown) != mostShown || log.Ions != mostShown+5 || len(table) != 1+log.Ions {
		t.Errorf("%d of %d are shown, and %d written: %v", len(shown), log.Ions, len(table), err)
	}
}

func TestAListNeedsNoTemporaryFolder(t *testing.T) {
	absent := filepath.Join(t.TempDir(), "absent")
	t.Setenv("TMPDIR", absent)
	t.Setenv("TMP", absent)
	if table, _, _ := askOfList(t, true, "/list/masses", workbook(0, [2]string{"a", "name,formula\nwater,H2O"})); table[1][1] != "water" {
		t.Errorf("got %v", table)
	}
}

func TestAScreeningCountsCompounds(t *testing.T) {
	spectrum, err := os.ReadFile("../../../examples/spectrum.txt")
	if err != nil {
		t.Fatal(err)
	}
	const caffeine, absent = "caffeine,C8H10N4O2\n", "alanine dimer,C6H12N2O3\n"
	for rows, want := range map[string]string{
		caffeine:                                "1 of 1 compound is found",
		caffeine + absent + "bad,Xx\n":          "1 of 2 compounds is found",
		absent + "fragment,C6H7N3O\n":           "0 of 2 compounds are found, but 1 is possible",
		caffeine + "fragment,C6H7N3O\n":         "1 of 2 compounds is found, and 1 more is possible",
		caffeine + absent + "again,C6H12N2O3\n": "1 of 3 compounds is found",
	} {
		for _, isLocal := range []bool{true, false} {
			list := "name,formula\n" + rows
			_, _, log := askOfList(t, isLocal, fmt.Sprint("/list/screen?adduct=[M+H]+&adduct=[M+Na]+&list-bytes=", len(list)), list+string(spectrum))
			if log.Summary != want {
				t.Errorf("%q: got %q", rows, log.Summary)
			}
		}
	}
}

func TestAScreeningsRefusals(t *testing.T) {
	for _, c := range []struct{ query, body, want string }{
		{"", "formula\nH2O\n", "list-bytes"},
		{"list-bytes=1000000000", "formula\nH2O\n", "limit of 50 MB"},
		{"list-bytes=11", "formula\nXx\n19 5\n", "no row to look for"},
		{"list-bytes=12", "formula\nH2O\n", "the spectra cannot be searched"},
		{"list-bytes=99", "formula\nH2O\n", "the spectra cannot be searched"},
	} {
		if w := ask("POST", "/list/screen?"+c.query, c.body); w.Code == http.StatusOK || !strings.Contains(w.Body.String(), c.want) {
			t.Errorf("%s: got %d %s", c.query, w.Code, w.Body)
		}
	}
}
