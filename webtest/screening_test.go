package webtest

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
)

// loadToScreen opens a sample in its own view, and comes back to the list.
func (p tab) loadToScreen(path string) {
	p.Helper()
	path, err := filepath.Abs(path)
	check(err)
	p.click("#spectrum-tab")
	p.drop(path)
	p.shows("#file-name", filepath.Base(path))
	p.click("#list-tab")
	p.shows("#screen-summary", "Not searched yet: "+filepath.Base(path))
}

func (p tab) hasNoScreening() {
	p.Helper()
	p.shows("#screen-summary", "Not searched yet")
	if p.isShown("screen-csv") || p.text("#screen-rows") != "" {
		p.Error("a result outlives what it was computed from")
	}
}

// sameCells compares two tables, whose numbers may differ in their last digits between processors.
func sameCells(a, b string) bool {
	cells := func(text string) (all []string) {
		for _, cell := range strings.Split(strings.ReplaceAll(text, "\n", ",\n,"), ",") {
			var x float64
			if _, err := fmt.Sscanf(cell+"\n", "%g\n", &x); err == nil {
				cell = fmt.Sprintf("%.7g", x)
			}
			all = append(all, cell)
		}
		return all
	}
	return strings.Join(cells(a), ",") == strings.Join(cells(b), ",")
}

func TestScreeningARunGivesWhatTheCommandDoes(t *testing.T) {
	const list, run = "../compat/inputs/suspects.csv", "../compat/inputs/elution.mzXML"
	want, err := exec.Command("go", "-C", "..", "run", "./cmd/isopeak", "match", run[3:], "--list", list[3:], "--adduct", "[M+H]+", "--format", "csv").Output()
	check(err)
	p := open(t, "#list")
	p.enter("list-ion", "[M+H]+")
	p.drop(list)
	p.shows("#list-count", "3 rows")
	if p.isShown("screen") || !p.isShown("screen-no-sample") {
		t.Error("a search of nothing is offered")
	}
	if p.click("#screen-load"); !p.isShown("spectrum-view") {
		t.Error("the link leads nowhere")
	}
	text, err := os.ReadFile(run)
	check(err)
	padding := strings.Repeat("<!-- "+strings.Repeat("x", 1000)+" -->\n", 10_000) // more than a small request holds
	p.loadToScreen(p.file("large.mzXML", bytes.Replace(text, []byte("<scan "), []byte(padding+"<scan "), 1)))
	p.click("#screen")
	p.shows("#screen-summary", fmt.Sprintf("In large.mzXML, %d of 3 compounds", bytes.Count(want, []byte(",found,"))-1)) // one is a heading
	if got := p.listDownload("#screen-csv", "suspects-in-large.csv"); !sameCells(got, string(want)) {
		t.Errorf("got\n%swant\n%s", got, want)
	}
	p.fitsAPhone("screening")
}

func TestAScreeningNeverGoesStale(t *testing.T) {
	p := open(t, "#list")
	p.enter("list-ion", "[M+H]+")
	p.drop(p.file("mine.csv", []byte("name,formula\n=caffeine,C8H10N4O2\nfragment,C6H7N3O\ndimer,C6H12N2O3\nbad,Xx\n")))
	p.shows("#list-count", "4 rows")
	p.loadToScreen("../examples/spectrum.txt")
	screen := func(want string) {
		p.Helper()
		p.click("#screen")
		p.shows("#screen-summary", want)
	}
	screen("1 of 3 compounds is found, and 1 more is possible. 1 bad row could not be searched for.")
	p.listHolds(p.listDownload("#screen-csv", "mine-in-spectrum.csv"), ",'=caffeine,")
	p.click("#screen-rows button")
	p.shows("#questions", "is found")

	p.click("#list-tab")
	p.enter("list-ion", "[M+K]+")
	p.hasNoScreening()
	screen("0 of 3 compounds are found")
	p.loadToScreen("../examples/deuterated.txt")
	p.hasNoScreening()
	screen("In deuterated.txt")
	p.drop(p.file("other.csv", []byte("formula\nH2O\n")))
	p.hasNoScreening()
}

func TestAScreenedRowKeepsItsEnrichmentAndPrefix(t *testing.T) {
	p := open(t, "#list")
	p.enter("list-ion", "1")
	p.enter("list-abundance", "15N=99%")
	p.drop(p.file("heavy.fasta", []byte(">heavy\nPEPTIDEK\n")))
	p.shows("#list-count", "1 row")
	p.loadToScreen(p.file("heavy.txt", []byte("936.43840 88\n937.43552 1000\n938.43885 452\n939.44150 130\n940.44400 28\n")))
	p.click("#screen")
	p.shows("#screen-summary", "1 of 1 compound is found")
	p.do(chromedp.Focus(chromedp.CSS("#screen-rows button")), chromedp.KeyEvent("\r"))
	p.shows("#questions", "is found")
}
