package web

import (
	"archive/zip"
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"
)

// workbook has a sheet for each name and text, whose cells commas part, and a picture of some bytes.
func workbook(picture int, sheets ...[2]string) string {
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	add := func(name, content string) {
		part, _ := archive.CreateHeader(&zip.FileHeader{Name: name}) // a buffer takes everything
		io.WriteString(part, content)
	}
	const startCell, endCell = `<c t="inlineStr"><is><t>`, `</t></is></c>`
	var listed, links string
	for i, s := range sheets {
		listed += fmt.Sprintf(`<sheet name="%s" id="%d"/>`, s[0], i)
		links += fmt.Sprintf(`<Relationship Id="%d" Type="worksheet" Target="%[1]d.xml"/>`, i)
		cells := strings.NewReplacer(",", endCell+startCell, "\n", endCell+"</row><row>"+startCell).Replace(s[1])
		add(fmt.Sprint(i, ".xml"), "<worksheet><sheetData><row>"+startCell+cells+endCell+"</row></sheetData></worksheet>")
	}
	add("_rels/.rels", `<Relationships><Relationship Type="officeDocument" Target="book.xml"/></Relationships>`)
	add("_rels/book.xml.rels", "<Relationships>"+links+"</Relationships>")
	add("book.xml", "<workbook><sheets>"+listed+"</sheets></workbook>")
	add("picture.png", string(make([]byte, picture)))
	archive.Close()
	return file.String()
}

// watchSpools gives the server a temporary folder of its own. The function counts the files
// in it, and where the system lists them, those that are open and have lost their name.
func watchSpools(t *testing.T) func() int {
	folder := t.TempDir()
	t.Setenv("TMPDIR", folder)
	t.Setenv("TMP", folder)
	return func() int {
		named, _ := os.ReadDir(folder)
		count := len(named)
		open, _ := filepath.Glob("/proc/self/fd/*")
		for _, link := range open {
			if path, _ := os.Readlink(link); strings.HasPrefix(path, folder) && strings.HasSuffix(path, "(deleted)") {
				count++
			}
		}
		return count
	}
}

func TestAWorkbookIsSpooledAndRemoved(t *testing.T) {
	const picture = 40 << 20
	spools := watchSpools(t)
	book := workbook(picture, [2]string{"a", "name,formula\nwater,H2O"})
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	w := ask("POST", "/list?top=1", book)
	runtime.ReadMemStats(&after)
	if taken := after.TotalAlloc - before.TotalAlloc; !strings.Contains(w.Body.String(), "water,H2O,M,18.0105") || taken > picture/4 || spools() > 0 {
		t.Errorf("%d bytes are allocated, and %d files left, for %.200s", taken, spools(), w.Body)
	}
	for name, body := range map[string]string{"cut short": book[:1000], "unheaded": "a,b\nc,d\n", "empty": "", "too large": book + book} {
		unknownLength := func(r *http.Request) { r.ContentLength = -1 }
		if w := ask("POST", "/list", body, unknownLength); w.Code == http.StatusOK || spools() > 0 {
			t.Errorf("%s: got %d, and %d files are left", name, w.Code, spools())
		}
	}
}

// eventually waits for what another goroutine does. Its limit only keeps a failure from hanging.
func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for end := time.Now().Add(time.Minute); !holds(); time.Sleep(time.Millisecond) {
		if time.Now().After(end) {
			t.Fatalf("%s never came", what)
		}
	}
}

// start sends a file to a real server, and reads its answer until cancel is called.
func start(t *testing.T, target string, body io.Reader) (g *gate, address string, cancel func()) {
	g = newGate()
	server := httptest.NewServer(g.handler(true))
	t.Cleanup(server.Close)
	ctx, cancel := context.WithCancel(t.Context())
	r, err := http.NewRequestWithContext(ctx, http.MethodPost, server.URL+target, body)
	if err != nil {
		t.Fatal(err)
	}
	go func() {
		if answer, err := server.Client().Do(r); err == nil {
			io.Copy(io.Discard, answer.Body)
			answer.Body.Close()
		}
	}()
	return g, server.URL, cancel
}

func TestCancellingAnUploadFreesItsPlace(t *testing.T) {
	run, err := os.ReadFile("../../../compat/inputs/run.mzML")
	if err != nil {
		t.Fatal(err)
	}
	spools := watchSpools(t)
	for target, first := range map[string]string{
		"/sample": string(run[:bytes.LastIndex(run, []byte("<spectrum "))]),
		"/list":   "formula\n",
	} {
		body, sender := io.Pipe()
		defer sender.Close()
		g, _, cancel := start(t, target, body)
		io.WriteString(sender, first+strings.Repeat("\n", 20<<20)) // more than sockets hold, so the server is reading
		eventually(t, "the upload", func() bool { return len(g.files) == 1 })
		if target == "/list" && runtime.GOOS == "linux" && spools() != 1 {
			t.Error("the list is not in a file")
		}
		cancel()
		eventually(t, "a free place", func() bool { return len(g.files) == 0 })
		if spools() > 0 {
			t.Error("the file is left")
		}
	}
}

func progressAt(t *testing.T, address string) (p *progress) {
	answer, err := http.Get(address + "/progress?ticket=mine")
	if err != nil {
		t.Fatal(err)
	}
	defer answer.Body.Close()
	if err := json.NewDecoder(answer.Body).Decode(&p); err != nil {
		t.Fatal(err)
	}
	return p
}

func TestALongListShowsItsShareAndStops(t *testing.T) {
	const rows = 100_000 // of 100,000 peaks each, which would take an hour
	list := "formula" + strings.Repeat("\nC2934H4615N781O897S39", rows)
	spools := watchSpools(t)
	for _, body := range []string{list, workbook(0, [2]string{"a", list})} {
		g, address, cancel := start(t, "/list?top=1e5&ticket=mine", strings.NewReader(body))
		var p *progress
		eventually(t, "progress", func() bool {
			p = progressAt(t, address)
			return p != nil && p.Rows > 1
		})
		if math.Abs(p.Share*rows-float64(p.Rows)) > 1.5 { // the header is a row too
			t.Errorf("got %+v", p)
		}
		cancel()
		eventually(t, "a free place", func() bool { return len(g.files) == 0 })
		stacks := make([]byte, 1<<20)
		eventually(t, "the end of the work", func() bool { return !bytes.Contains(stacks[:runtime.Stack(stacks, true)], []byte("app/batch")) })
		if spools() > 0 || progressAt(t, address) != nil {
			t.Error("the file or the ticket is left")
		}
	}
}

func TestAListIsReadAsChosen(t *testing.T) {
	book := workbook(0, [2]string{"About", "made by,me\non,Monday"}, [2]string{"Data", "2,Parent formula,Salt formula,Charge\nx,NH4,NH4Cl,1"})
	refusal := func(query string) choices {
		return decode[struct{ Choices choices }](t, ask("POST", "/list?"+query, book)).Choices
	}
	if got := refusal(""); !slices.Equal(got.Sheets, []string{"About", "Data"}) || got.Sheet != "About" || got.Columns[1] != (column{"2", "me (2)"}) {
		t.Errorf("got %v", got)
	}
	if got := refusal("sheet=Data"); got.Columns[1] != (column{"Parent formula", "Parent formula (2)"}) {
		t.Errorf("got %v", got)
	}
	for query, want := range map[string]string{
		"charge-means=own":     ",18.0338",
		"charge-means=protons": ",19.0416",
		"charge-column=none":   ",18.0343",
		"charge-means=x":       "“Charges are”: ",
		"sequence=x":           "“Sequences are”: ",
	} {
		if w := ask("POST", "/list?top=1&sheet=Data&formula-column=Parent%20formula&"+query, book); !strings.Contains(w.Body.String(), want) {
			t.Errorf("%s: got %q", query, w.Body)
		}
	}
}
