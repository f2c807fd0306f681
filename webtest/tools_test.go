package webtest

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
)

const caffeine = "?molecule=C8H10N4O2&adduct=[M+H]+&resolution=60k&analyzer=orbitrap"

func (p tab) drop(path string) {
	path, err := filepath.Abs(path)
	check(err)
	for _, kind := range []input.DispatchDragEventType{"dragEnter", "dragOver", "drop"} {
		_, err := chromedp.Call(p.ctx, input.DispatchDragEvent, input.DispatchDragEventParams{
			Type: kind, X: 300, Y: 300, Data: &input.DragData{Items: []*input.DragDataItem{}, Files: []string{path}, DragOperationsMask: 1},
		})
		check(err)
	}
}

func (p tab) file(name string, content []byte) string {
	path := filepath.Join(p.TempDir(), name)
	check(os.WriteFile(path, content, 0o666))
	return path
}

// fitsAPhone takes a screenshot at both widths.
func (p tab) fitsAPhone(name string) {
	p.shoot(name)
	p.do(chromedp.EmulateViewport(360, 740))
	p.until("a page that fits", func() bool { return value[bool](p, "document.documentElement.scrollWidth <= 360") })
	p.until("tables that fit", func() bool {
		return value[bool](p, `[...document.querySelectorAll(".scroll")].every((box) => box.scrollWidth <= box.clientWidth)`)
	})
	p.shoot(name + "-phone")
}

func TestSMILESAndAnAdductTakeAClick(t *testing.T) {
	p := open(t, "")
	p.enter("molecule", "CCO") // which is a formula too
	p.shows("#masses", "39.994915")
	p.click("#mends button")
	p.shows("#masses", "46.041865")
	p.enter("molecule", "CC(=O)O [M+H]+")
	p.click("#mends button")
	p.shows("#mends", "SMILES")
	p.click("#mends button")
	p.shows("#masses", "61.028406")
	if p.text("#mends") != "" {
		t.Error("the offer stays")
	}
}

func TestAQuadrupole(t *testing.T) {
	p := open(t, "?molecule=CH2Cl2&adduct=[M]+&resolution=60k&sticks=centroids")
	p.do(chromedp.Focus(chromedp.CSS("#analyzer")), chromedp.KeyEvent("Q"))
	p.shows("#width-name", "Peak width")
	p.settle()
	p.shows("#peaks", "37Cl (")
	link := value[string](p, "location.search")
	if !strings.Contains(link, "fwhm=auto") || strings.Contains(link, "resolution") || open(t, link).text("main") != p.text("main") {
		t.Errorf("the link is %s", link)
	}
}

func TestAClustersOwnFineStructure(t *testing.T) {
	p := open(t, "?molecule=C2934H4615N781O897S39&charge=50&resolution=200k&plot-range=1330.025..1330.04")
	p.shows("#legend", "fine structure of M+6")
	p.shows("#peaks", "13C")
	p.fitsAPhone("cluster")
}

func TestMissingPeaks(t *testing.T) {
	p := open(t, "?molecule=C6H4Cl2&adduct=[M]+&resolution=30k")
	p.enter("spectrum", "145.9685 1000\r146.9718 65\r150.5 5")
	p.shows("#legend", "red ring")
	p.shoot("missing")
}
