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
	"github.com/chromedp/chromedp"
)

// listDownload presses a button, and returns the file of that name that it saves.
func (p tab) listDownload(button, name string) string {
	p.Helper()
	folder := p.TempDir()
	_, err := chromedp.CallBrowser(p.ctx, cdpbrowser.SetDownloadBehavior,
		cdpbrowser.SetDownloadBehaviorParams{Behavior: cdpbrowser.SetDownloadBehaviorBehaviorAllow, DownloadPath: folder})
	check(err)
	p.click(button)
	var text []byte
	p.until(name, func() bool {
		text, _ = os.ReadFile(filepath.Join(folder, name))
		return len(text) > 0
	})
	return string(text)
}

// listHolds checks that a download has some texts, and nothing of the log that follows it.
func (p tab) listHolds(download string, texts ...string) {
	p.Helper()
	for _, text := range texts {
		if !strings.Contains(download, text) || !strings.HasSuffix(download, "\n") || strings.Contains(download, "\x00") {
			p.Errorf("%q is not in %.500q", text, download)
		}
	}
}

func TestLists(t *testing.T) {
	p := open(t, "?molecule=H2O&adduct=[M+K]+&abundance=15N=99%25#list") // which must not bind the list
	p.shoot("list-empty")
	p.drop("../compat/inputs/compounds.xlsx")
	p.shows("#list-count", "compounds.xlsx: ")
	p.drop(p.file("mine.csv", []byte("Name,Formula,Monoisotopic mass\n=1+1,NH3,17.02655\n<img src=x>,C6Xx,\ncaffeine,C8H10N4O2,180.0647\n")))
	p.shows("#list-count", "3 rows, 1 left out, 1 warning.")
	p.shows("#list-issues", "Line 3<img src=x>C6XxLeft out")
	p.shows("#list-rows", "=1+1H3NM17.026549")
	p.enter("list-ion", "[M+H]+")
	p.shows("#list-rows", "195.087652")
	peaks := p.listDownload("#list-csv", "mine-peaks.csv")
	if p.listHolds(peaks, "'=1+1,H3N,[M+H]+,18.0338"); strings.Contains(peaks, "Xx") {
		t.Error("a bad row is among the peaks")
	}
	p.listHolds(p.listDownload("#list-bad-csv", "mine-bad-rows.csv"), "line,name,text,reason\n3,<img src=x>,C6Xx,")

	p.enter("list-ion", "[M+Na]+")
	p.shows("#list-rows", "217.0695")
	p.listHolds(p.listDownload("#list-masses-csv", "mine-masses.csv"), "'=1+1,H3N,[M+Na]+,1,40.0157")
	p.enter("list-amount", "50%")
	if peaks := p.listDownload("#list-csv", "mine-peaks.csv"); strings.Count(peaks, "[M+Na]+") != 2 || strings.Count(peaks, "\n") != 3 {
		t.Errorf("got %s", peaks)
	}
	p.fitsAPhone("list")

	p.enter("list-ion", "[M+Xx]+")
	p.shows("#list-task", "Xx")
	if p.isShown("list-result") || p.isShown("list-bad-csv") || p.text("#list-count") != "" {
		t.Error("a result outlives an error")
	}
}

func TestAListsCentroids(t *testing.T) {
	p := open(t, "#list")
	p.drop(p.file("met.csv", []byte("formula\nC5H11NO2S\n")))
	p.shows("#list-count", "1 row")
	peaks := func() int { return strings.Count(p.listDownload("#list-csv", "met-peaks.csv"), "\n") }
	fine := peaks()
	p.do(chromedp.Focus(chromedp.CSS("#list-sticks")), chromedp.KeyEvent("C"))
	p.enter("list-width", "1000")
	if merged := peaks(); merged > 7 || fine < 12 {
		t.Errorf("%d peaks merge into %d", fine, merged)
	}
}

func TestALongListHasPagesAndAllItsBadRows(t *testing.T) {
	p := open(t, "#list")
	list := "name,formula\n"
	for n := 1; n <= 700; n++ {
		list += fmt.Sprintf("alkane %d,C%dH%d\nbad %[1]d,Xx\n", n, n, 2*n+2)
	}
	p.drop(p.file("long.csv", []byte(list)))
	p.shows("#list-rows-range", "1 to 100 of 700")
	p.shows("#list-issue-count", "Only the first are listed")
	if bad := p.listDownload("#list-bad-csv", "long-bad-rows.csv"); strings.Count(bad, ",Xx,") != 700 {
		t.Errorf("got %.200s", bad)
	}
	p.click("#list-rows-next")
	p.shows("#list-rows tbody tr", "alkane 101")
	p.fitsAPhone("list-long")
	p.enter("list-rows-filter", "ALKANE 654")
	p.shows("#list-rows-range", "1 to 1 of 1")
	p.click("#list-rows tbody td")
	p.shows("#title", "C654H1310")
}

func TestAClickedRowIsDrawnAsListed(t *testing.T) {
	p := open(t, "#list")
	for _, c := range []struct{ name, list, ion, enrichment, tallest string }{
		{"cation.csv", "formula\nC5H14NO+\n", "", "", "104.10"},
		{"own.csv", "formula,adduct\nC5H14NO,[M]+\n", "", "", "104.10"},
		{"peptide.fasta", ">a\nPEPTIDEK\n", "2", "", "464.73"},
		{"glucose.csv", "formula\nC6H12O6\n", "[M-H]-", "13C=99%", "185.07"},
	} {
		p.click("#list-tab")
		p.enter("list-ion", c.ion)
		p.enter("list-abundance", c.enrichment)
		p.drop(p.file(c.name, []byte(c.list)))
		p.shows("#list-count", c.name)
		p.shows("#list-rows td:last-child", c.tallest)
		listed := p.text("#list-rows td:last-child")
		p.click("#list-rows button")
		p.shows("#masses", listed)
		if !p.isShown("plot") {
			t.Error("the pattern is not shown")
		}
	}
	p.click("#list-tab")
	if strings.Contains(p.text("#list-rows"), "179.05") {
		t.Error("the unlabelled mass is shown")
	}
	p.listHolds(p.listDownload("#list-csv", "glucose-13C_99-peaks.csv"), "185.07")
}

func TestCancellingALongList(t *testing.T) {
	p := open(t, "#list")
	cancelMidway := func(task string) {
		p.until("a bar that is part full", func() bool {
			return value[bool](p, fmt.Sprintf(`(task => task.querySelector("progress")?.position > 0 && task.textContent.includes("row") &&
				(task.querySelector("button").click(), true))(document.querySelector(%q))`, task))
		})
		p.shows(task, "Cancelled.")
	}
	long := p.file("long.csv", []byte("formula"+strings.Repeat("\nC2934H4615N781O897S39", 1_000_000)))
	for range 2 { // the server takes so many at once, so the next would be refused if their work went on
		p.drop(long)
		if cancelMidway("#list-task"); p.isShown("list-result") || !p.isShown("list-again") {
			t.Error("Cancel leaves a result, or no way to go on")
		}
	}
	p.drop(p.file("short.csv", []byte("formula"+strings.Repeat("\nC2934H4615N781O897S39", 2000))))
	p.shows("#list-count", "short.csv: 2,000 rows")
	p.click("#list-csv")
	cancelMidway("#list-peaks-task")
}

func TestMenusComeWhenAListNeedsThem(t *testing.T) {
	p := open(t, "#list")
	p.drop(p.file("two.csv", []byte("Name,Parent formula,Salt formula,Form\nammonia,NH3,Xx,[M+H]+\n")))
	p.shows("#list-task", "with “Formula column”")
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
