package webtest

import (
	"strings"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

func TestTypingAndAnError(t *testing.T) {
	p := open(t, "")
	p.enter("molecule", "NH4+")
	p.shows("#masses", "18.033826")
	p.enter("molecule", "C6H12<img src=x>")
	if p.text("#error mark") != "<" || value[bool](p, `!!document.querySelector("#error img")`) || p.isShown("plot") {
		t.Errorf("the mark is on %q, or markup ran, or the plot stays", p.text("#error mark"))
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
	p.shows("#legend", "resolving power is 60k")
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
	if again.text("#pattern-view") != p.text("#pattern-view") || again.picture() != p.picture() {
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
	p := open(t, "?molecule=NH4+&top=2&resolution=1000")
	for format, want := range map[string]string{"csv": ",15N\n", "svg": "18.03"} {
		if text := p.savedPattern(format, "[H4N]+"); !strings.Contains(text, want) {
			t.Errorf("the %s is %.300s", format, text)
		}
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
	if !strings.Contains(link, "fwhm=auto") || strings.Contains(link, "resolution") || open(t, link).text("#pattern-view") != p.text("#pattern-view") {
		t.Errorf("the link is %s", link)
	}
}

func TestAClustersOwnFineStructure(t *testing.T) {
	p := open(t, "?molecule=C2934H4615N781O897S39&charge=50&resolution=200k&plot-range=1330.025..1330.04")
	p.shows("#legend", "fine structure of M+6")
	p.shows("#peaks", "13C")
	p.fitsAPhone("cluster")
}

func TestAQuadrupoleStartsWithNominalPeaks(t *testing.T) {
	p := open(t, "")
	p.do(chromedp.Focus(chromedp.CSS("#analyzer")))
	for _, step := range [][2]string{{"Q", "nominal"}, {kb.Home, ""}} {
		p.do(chromedp.KeyEvent(step[0]))
		p.settle()
		if got := value[string](p, `document.getElementById("sticks").value`); got != step[1] {
			t.Errorf("the sticks are %q, want %q", got, step[1])
		}
	}
}

func TestABareChargeIsExplained(t *testing.T) {
	p := open(t, "?molecule=C30H24N6Ru")
	p.enter("ion", "2+")
	p.shows("#ion-notes", "this is [M+2H]2+; if it is the ion's own, write [M]2+")
	p.enter("ion", "[M]2+")
	if p.shows("#masses", "285.054"); strings.Contains(p.text("#ion-notes"), "protons") {
		t.Error("the note stays")
	}
}
