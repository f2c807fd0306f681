package webtest

import (
	"archive/zip"
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	cdpbrowser "github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/chromedp"
)

func (p tab) isShown(id string) bool {
	return value[bool](p, fmt.Sprintf("document.getElementById(%q).checkVisibility()", id))
}

// choose picks from a menu by the start of a label.
func (p tab) choose(id, label string) {
	p.Helper()
	p.until("the menu "+id, func() bool { return p.isShown(id) })
	value[bool](p, fmt.Sprintf(`(menu => (menu.value = [...menu.options].find((o) => o.text.startsWith(%q)).value,
		menu.dispatchEvent(new Event("change", { bubbles: true }))))(document.getElementById(%q))`, label, id))
}

// cancelMidway presses Cancel, once, when the bar is neither empty nor full and the status has a word.
func (p tab) cancelMidway(kind, word string, start func()) {
	p.Helper()
	value[bool](p, fmt.Sprintf(`((kind, word) => {
		const [bar, status, cancel] = ["progress", "status", "cancel"].map((part) => document.getElementById(kind + "-" + part));
		window.cancelled = false;
		new MutationObserver((_, observer) => {
			if (bar.position <= 0 || bar.position >= 1 || !status.textContent.includes(word)) return;
			observer.disconnect();
			cancel.click();
			window.cancelled = true;
		}).observe(status, { childList: true });
		return true;
	})(%q, %q)`, kind, word))
	start()
	p.until("a bar that is part full", func() bool { return value[bool](p, "cancelled") })
	if p.settle(); p.isShown(kind+"-busy") || p.isShown(kind+"-result") || p.text("#file-error")+p.text("#list-error") != "" {
		p.Error("Cancel does not end the work quietly")
	}
}

// places is how many large files the server takes at once. After so many are cancelled, the
// next would be refused if their work went on.
const places = 2

func TestRuns(t *testing.T) {
	p := open(t, caffeine)
	p.drop("../compat/inputs/run.mzML")
	p.shows("#fits", "Time (s)")
	small := p.text("#fits")

	run, err := os.ReadFile("../compat/inputs/run.mzML")
	check(err)
	padding := strings.Repeat("<!-- "+strings.Repeat("x", 1000)+" -->\n", 60_000)
	large := p.file("large.mzML", bytes.Replace(run, []byte("<spectrum "), []byte(padding+"<spectrum "), 1))
	p.limitUpload(1 << 20)
	for range places {
		p.cancelMidway("run", "% of 58 MB", func() { p.drop(large) })
	}
	p.limitUpload(-1)
	p.click("#run-again")
	p.shows("#run-fits", small)
	p.shows("#fits", "Score")
	p.fitsAPhone("run")
}

func TestCancellingALongList(t *testing.T) {
	p := open(t, "?molecule=H2O&top=1000")
	long := p.file("long.csv", []byte("formula"+strings.Repeat("\nC2934H4615N781O897S39", 1_000_000)))
	for range places {
		p.cancelMidway("list", "rows", func() { p.drop(long) })
	}
	p.drop(p.file("short.csv", []byte("formula\nH2O\n")))
	p.shows("#list-count", "short.csv: 1 row")
}

func TestMenusComeWhenAListNeedsThem(t *testing.T) {
	p := open(t, "")
	p.drop(p.file("two.csv", []byte("Name,Parent formula,Salt formula,Form\nammonia,NH3,Xx,[M+H]+\n")))
	p.shows("#list-error", "with “Formula column”")
	p.choose("formula-column", "Salt")
	p.shows("#list-count", "1 left out")
	p.choose("formula-column", "Parent")
	p.shows("#list-count", "0 left out")
	p.shows("#list-notes", "“Adduct column”")
	p.choose("adduct-column", "Form ")
	p.shows("#list-notes", `the adduct in "Form"`)
	if p.isShown("sheet") || p.isShown("sequence") || p.isShown("charge-column") {
		t.Error("a menu is shown for nothing")
	}
	p.fitsAPhone("menus")

	p.drop(p.file("genes.fasta", []byte(">a\nACGTACGTACGTACGT\n")))
	p.choose("sequence", "DNA")
	p.shows("#list-count", "genes.fasta: 1 row, 0 left out")

	p.drop(p.file("sheets.xlsx", twoSheets()))
	p.shows("#list-count", "sheets.xlsx: 1 row")
	p.choose("sheet", "Second")
	p.shows("#list-count", "sheets.xlsx: 2 rows")

	p.drop(p.file("plain.csv", []byte("formula\nH2O\n")))
	if p.shows("#list-count", "plain.csv"); p.isShown("list-choices") {
		t.Error("the menus stay")
	}
}

func twoSheets() []byte {
	sheet := func(cells ...string) string {
		const start, end = `<row><c t="inlineStr"><is><t>`, `</t></is></c></row>`
		return "<worksheet><sheetData>" + start + strings.Join(cells, end+start) + end + "</sheetData></worksheet>"
	}
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	for name, content := range map[string]string{
		"_rels/.rels":         `<Relationships><Relationship Type="officeDocument" Target="book.xml"/></Relationships>`,
		"_rels/book.xml.rels": `<Relationships><Relationship Id="a" Target="a.xml"/><Relationship Id="b" Target="b.xml"/></Relationships>`,
		"book.xml":            `<workbook><sheets><sheet name="First" id="a"/><sheet name="Second" id="b"/></sheets></workbook>`,
		"a.xml":               sheet("Formula", "H2O"),
		"b.xml":               sheet("Formula", "NH3", "CH4"),
	} {
		part, err := archive.Create(name)
		check(err)
		_, err = part.Write([]byte(content))
		check(err)
	}
	check(archive.Close())
	return file.Bytes()
}

// limitUpload sets the bytes a second, so that a fast machine has a middle too. -1 lifts the limit.
func (p tab) limitUpload(rate float64) {
	_, err := chromedp.Call(p.ctx, network.EmulateNetworkConditionsByRule, network.EmulateNetworkConditionsByRuleParams{
		MatchedNetworkConditions: []*network.Conditions{{UploadThroughput: rate, DownloadThroughput: -1}},
	})
	check(err)
}

func TestLists(t *testing.T) {
	p, folder := open(t, caffeine), t.TempDir()
	_, err := chromedp.CallBrowser(p.ctx, cdpbrowser.SetDownloadBehavior,
		cdpbrowser.SetDownloadBehaviorParams{Behavior: cdpbrowser.SetDownloadBehaviorBehaviorAllow, DownloadPath: folder})
	check(err)
	p.drop("../compat/inputs/compounds.xlsx")
	p.shows("#list-count", "compounds.xlsx: ")
	p.drop(p.file("mine.csv", []byte("Name,Formula,Monoisotopic mass\n=1+1,NH3,17.02655\n<img src=x>,C6Xx,\ncaffeine,C8H10N4O2,180.0647\n")))
	p.shows("#list-count", "3 rows, 1 left out, 1 warning.")
	p.shows("#list-issues", "Line 3<img src=x>C6XxLeft out")
	p.click("#list-csv")
	p.until("the table", func() bool {
		text, _ := os.ReadFile(filepath.Join(folder, "mine-peaks.csv"))
		return bytes.Contains(text, []byte("'=1+1,H3N,[M+H]+,18.0338")) && bytes.HasSuffix(text, []byte("\n")) && !bytes.Contains(text, []byte{0})
	})
	p.fitsAPhone("list")
}
