package webtest

import (
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"

	cdpbrowser "github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

var screenshots = flag.String("screenshots", "", "write screenshots to this folder")

func (p tab) shoot(name string) {
	if *screenshots != "" {
		check(os.WriteFile(filepath.Join(*screenshots, name+".png"), run(p, chromedp.FullScreenshot(100)), 0o666))
	}
}

func TestTypingAndAnError(t *testing.T) {
	p := open(t, "")
	p.enter("molecule", "NH4+")
	p.shows("#masses", "18.033826")
	good := p.picture()
	p.enter("molecule", "C6H12<img src=x>")
	if p.text("#error mark") != "<" || value[bool](p, `!!document.querySelector("#error img")`) || p.picture() != good {
		t.Errorf("the mark is on %q, or markup ran, or the plot changed", p.text("#error mark"))
	}
	p.shoot("error")
	p.enter("molecule", "H2O")
	p.enter("ion", "[M+Na]+")
	p.shows("#peaks", "40.999785")
	p.enter("abundance", "2H=0, 18O=100%")
	p.shows("#peaks", "43.004030")
	if p.text("#error") != "" {
		t.Error("the error stays")
	}
}

func TestExamples(t *testing.T) {
	p := open(t, "")
	for _, n := range "1234567" {
		before := p.text("#title")
		p.click("#examples a:nth-child(" + string(n) + ")")
		if p.text("#error") != "" || p.text("#title") == before {
			t.Errorf("example %c: %s", n, p.text("#error"))
		}
		p.shoot("example" + string(n))
	}
}

func TestZoomPointAndRestore(t *testing.T) {
	p := open(t, "?molecule=C5H11NO2S&adduct=[M+H]+&resolution=500k&plot-range=150..154")
	from, y := p.across(0.508)
	to, _ := p.across(0.522)
	p.do(chromedp.DragAndDropXY(from, y, to, y))
	p.settle()
	if table := p.text("#peaks"); !strings.Contains(table, "152.054122") || strings.Contains(table, "150.058") {
		t.Errorf("the table has %s", table)
	}
	x, y := p.across((152.054122 - 152.032) / 0.056)
	p.do(chromedp.MouseEvent(chromedp.MouseMoved, x, y))
	p.shows("#tip", "152.054122")
	p.shows("#tip", "4.474% · 34S")
	p.shoot("zoom")
	p.do(chromedp.MouseEvent(chromedp.MouseMoved, 1, 1))

	again := open(t, value[string](p, "location.search"))
	if again.text("main") != p.text("main") || again.picture() != p.picture() {
		t.Error("the link gives another view")
	}
}

func TestFineStructureUnderAProfile(t *testing.T) {
	p := open(t, "?molecule=C254H377N65O75S6&charge=5&resolution=100k")
	p.do(chromedp.Focus(chromedp.CSS("#plot")), chromedp.KeyEvent(kb.ArrowRight))
	p.shows("#tip", "1147.328793 [M+5H]5+100.0% · 13C2")
	p.shoot("page")
}

func TestKeyboardOnAProtein(t *testing.T) {
	p := open(t, "?molecule=C2934H4615N781O897S39&charge=50&resolution=200k")
	whole := p.text("#peaks")
	p.do(chromedp.Focus(chromedp.CSS("#plot")), chromedp.KeyEvent(kb.ArrowRight))
	p.shows("#tip", "100.0%")
	p.shoot("protein")
	p.do(chromedp.KeyEvent("+++++"))
	if p.settle(); p.text("#peaks") == whole {
		t.Error("+ does not zoom")
	}
	p.shoot("protein-zoom")
	p.do(chromedp.KeyEvent("0"))
	if p.settle(); p.text("#peaks") != whole {
		t.Error("0 does not show all")
	}
}

func TestDownloads(t *testing.T) {
	p, folder := open(t, "?molecule=NH4+&top=2&resolution=1000"), t.TempDir()
	_, err := chromedp.CallBrowser(p.ctx, cdpbrowser.SetDownloadBehavior,
		cdpbrowser.SetDownloadBehaviorParams{Behavior: cdpbrowser.SetDownloadBehaviorBehaviorAllow, DownloadPath: folder})
	check(err)
	for format, want := range map[string]string{"csv": ",15N\n", "svg": "18.03"} {
		p.click("#" + format)
		p.until("the "+format, func() bool {
			text, _ := os.ReadFile(filepath.Join(folder, "[H4N]+."+format))
			return strings.Contains(string(text), want)
		})
	}
}

func TestMeasuredSpectra(t *testing.T) {
	p := open(t, "?molecule=C8H10N4O2&adduct=[M+H]+&resolution=60k&analyzer=orbitrap")
	plain := p.picture()
	p.drop("../examples/spectrum.txt")
	if p.shows("#fits", "12.47"); p.picture() == plain {
		t.Error("the spectrum is not drawn")
	}
	p.shoot("mirror")
	p.enter("spectrum", "words")
	if p.text("#spectrum-error") == "" || p.text("#fits") != "" {
		t.Error("a text that is no spectrum passes")
	}
	p.enter("spectrum", "195.0877 1000")
	p.shows("#fits", "0.25")
	if p.click("#clear"); p.picture() != plain {
		t.Error("the spectrum stays")
	}
}

func TestADarkPhone(t *testing.T) {
	p := open(t, "?molecule=peptide:EM[Oxidation]EVEESPEK&charge=2,3&resolution=30k")
	background := "getComputedStyle(document.body).backgroundColor"
	light := value[string](p, background)
	_, err := chromedp.Call(p.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{
		Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: "dark"}},
	})
	check(err)
	p.do(chromedp.EmulateViewport(360, 740, chromedp.EmulateScale(2)))
	p.until("a page that fits", func() bool { return value[bool](p, "document.documentElement.scrollWidth <= 360") })
	if value[string](p, background) == light {
		t.Error("the page stays light")
	}
	p.shoot("phone")
}
