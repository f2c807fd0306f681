package webtest

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	cdpbrowser "github.com/chromedp/cdproto/browser"
	"github.com/chromedp/chromedp"
)

// savedPattern presses a download's button, and returns the file, which must have a name.
func (p tab) savedPattern(format, name string) string {
	p.Helper()
	folder := p.TempDir()
	_, err := chromedp.CallBrowser(p.ctx, cdpbrowser.SetDownloadBehavior,
		cdpbrowser.SetDownloadBehaviorParams{Behavior: cdpbrowser.SetDownloadBehaviorBehaviorAllow, DownloadPath: folder})
	check(err)
	p.click("#" + format)
	var text []byte
	p.until(name+"."+format, func() bool {
		text, _ = os.ReadFile(filepath.Join(folder, name+"."+format))
		return len(text) > 0
	})
	return string(text)
}

// patternGoesBack presses Back, and waits for the pattern of the query before.
func (p tab) patternGoesBack() {
	p.Helper()
	value[bool](p, `(window.wentBack = false, addEventListener("popstate", () => (wentBack = true)), history.back(), true)`)
	p.until("the entry before", func() bool { return value[bool](p, "wentBack") })
	p.settle()
}

func TestPatternIsDrawnWhenItsViewIsFirstShown(t *testing.T) {
	want := open(t, "").picture()
	for _, view := range []string{"#spectrum", "#list"} {
		p := open(t, view)
		if p.isShown("plot") || value[string](p, "location.search + location.hash") != view {
			t.Errorf("%s shows the pattern, or is rewritten", view)
		}
		p.click("#pattern-tab")
		p.until("the usual plot", func() bool { return value[string](p, `document.querySelector("#plot canvas").toDataURL()`) == want })
	}
}

func TestPatternErrorsStandByTheirControlsAndLeaveNoResult(t *testing.T) {
	for id, text := range map[string]string{"molecule": "C6H12(", "ion": "[M+Qq]+", "resolution": "sharp", "amount": "x", "abundance": "13C=200%"} {
		p := open(t, "")
		p.do(chromedp.EmulateViewport(390, 420))
		p.enter(id, text)
		if !value[bool](p, fmt.Sprintf(`((control, error) => error.height > 0 && error.top >= control.bottom - 1 && error.top < control.bottom + 20 && error.bottom <= innerHeight + 1)
			(...[%q, "error"].map((id) => document.getElementById(id).getBoundingClientRect()))`, id)) {
			t.Errorf("%q is not in view under %s", p.text("#error"), id)
		}
		if p.isShown("plot") || p.isShown("csv") || p.isShown("svg") || p.text("#peaks")+p.text("#masses") != "" {
			t.Errorf("a result outlives an error in %s", id)
		}
		p.shoot("error-" + id)
	}
}

func TestPatternNamesItsEnrichment(t *testing.T) {
	p := open(t, "?molecule=C8H10N4O2&adduct=[M+H]+&resolution=60,000&abundance=13C=99%25")
	p.shows("#title", "13C=99%")
	if cited := p.text("#cite b"); !strings.HasPrefix(cited, "203.1144") || !strings.Contains(p.text("#peaks"), cited) {
		t.Errorf("it cites %s", cited)
	}
	p.savedPattern("csv", "C8H10N4O2_[M+H]+_with_13C=99pct")
	if svg := p.savedPattern("svg", "C8H10N4O2_[M+H]+_with_13C=99pct"); !strings.Contains(svg, ">203.1145<") || !strings.Contains(svg, "13C=99%") {
		t.Error("the picture lacks that mass, or the enrichment")
	}
	p.shoot("enriched")
}

// patternsOverlap draws an SVG, and finds the share of its coloured pixels and of the plot's that the other has too.
const patternsOverlap = `(async (text) => {
	const plot = document.querySelector("#plot canvas"), image = new Image();
	image.src = URL.createObjectURL(new Blob([text], { type: "image/svg+xml" }));
	await image.decode();
	const coloured = (source, top) => {
		const ctx = new OffscreenCanvas(plot.width, plot.height).getContext("2d");
		ctx.fillStyle = "#fff";
		ctx.fillRect(0, 0, plot.width, plot.height);
		ctx.drawImage(source, 0, -top);
		const { data } = ctx.getImageData(0, 0, plot.width, plot.height);
		return Array.from({ length: data.length / 4 }, (_, i) => Math.abs(data[4 * i] - data[4 * i + 2]) > 60);
	};
	const shown = coloured(plot, 0), saved = coloured(image, image.height - plot.height - 10);
	window.overlap = shown.filter((is, i) => is && saved[i]).length / shown.filter((is, i) => is || saved[i]).length;
})(%q), true`

func TestPatternIsSavedAsItIsShown(t *testing.T) {
	for i, c := range []struct {
		query, name string
		labels      []string
	}{
		{"C28H29ClPRu+&fwhm=0.7", "[C28H29ClPRu]+", []string{">533.07", ">535.07", ">532.07"}},
		{"C28H29ClPRu+&fwhm=0.7&sticks=nominal", "[C28H29ClPRu]+", []string{">533.07", ">535.07", ">532.07"}},
		{"C254H377N65O75S6&charge=5&resolution=100k", "C254H377N65O75S6_[M+5H]5+", []string{">1147.52", ">1147.72"}},
		{"C2934H4615N781O897S39&charge=50&resolution=200k", "C2934H4615N781O897S39_[M+50H]50+", []string{">1329.6"}},
		{"C5H11NO2S&charge=1&resolution=500k&plot-range=152..152.1", "C5H11NO2S_[M+H]+", []string{">152.054"}},
		{"C60&adduct=[M+H]+,[M+Na]+&resolution=2000", "C60_[M+H]+_and_[M+Na]+", []string{">[M+Na]<", ">742.98"}},
	} {
		p := open(t, "?molecule="+c.query)
		svg := p.savedPattern("svg", c.name)
		for _, label := range c.labels {
			if !strings.Contains(svg, label) {
				t.Errorf("%s lacks the label %s", c.query, label)
			}
		}
		value[bool](p, fmt.Sprintf(patternsOverlap, svg))
		p.until("the picture", func() bool { return value[bool](p, `"overlap" in window`) })
		if overlap := value[float64](p, "overlap"); overlap < 0.85 { // edges are smoothed differently
			t.Errorf("%s: only %.2f of the marks agree", c.query, overlap)
		}
		if *screenshots != "" {
			check(os.WriteFile(filepath.Join(*screenshots, fmt.Sprintf("saved%d.svg", i)), []byte(svg), 0o666))
		}
	}
}

func TestPatternGoesBack(t *testing.T) {
	p := open(t, "")
	first := p.text("#peaks")
	p.enter("molecule", "C6H4Cl2")
	whole := p.text("#peaks")
	p.click("#zoom-in")
	zoomed := value[string](p, "location.search")
	value[bool](p, `(over => {
		const { x, y } = over.getBoundingClientRect();
		for (let i = 0; i < 5; i++) over.dispatchEvent(new WheelEvent("wheel", { deltaY: -50, ctrlKey: true, clientX: x + 300, clientY: y + 50, bubbles: true }));
		return true;
	})(document.querySelector("#plot .u-over"))`)
	if p.settle(); value[string](p, "location.search") == zoomed {
		t.Error("the wheel does not zoom")
	}
	if p.patternGoesBack(); value[string](p, "location.search") != zoomed {
		t.Error("one Back does not undo the wheel")
	}
	if p.patternGoesBack(); p.text("#peaks") != whole {
		t.Error("Back does not undo the zoom")
	}
	if p.patternGoesBack(); p.text("#peaks") != first {
		t.Error("one Back does not undo the typing")
	}
}

func TestPatternHasAKeyForSeveralIons(t *testing.T) {
	p := open(t, "?molecule=peptide:PEPTIDE&charge=1..3&resolution=30k")
	p.shows("#ion-key", "[M+H]+[M+2H]2+[M+3H]3+")
	if value[int](p, `new Set([...document.querySelectorAll("#ion-key i")].map((i) => getComputedStyle(i).backgroundColor)).size`) != 3 {
		t.Error("the colours are not distinct")
	}
	if p.enter("ion", "2"); p.isShown("ion-key") || p.text("#mends") != "" {
		t.Error("one ion has a key, or a peptide is taken for a complex")
	}
}

func TestPatternMendsASequence(t *testing.T) {
	p := open(t, "")
	for pasted, want := range map[string]string{
		"PEPTIDE": "peptide:PEPTIDE", "EM[Oxidation]EVEESPEK": "peptide:EM[Oxidation]EVEESPEK", "CHIPS": "peptide:CHIPS",
		"Ac-PEPTIDE-NH2": "peptide:Ac-PEPTIDE-NH2", "Tyr-Gly-Gly": "peptide:Tyr-Gly-Gly", "ACGTACGT": "dna:ACGTACGT",
		">sp|P1|A_HUMAN Chain OS=Homo sapiens SV=1\nGIVEQCCTSI\nCSLYQLENYC\nN*\n": "peptide:GIVEQCCTSICSLYQLENYCN",
		">1 HUMAN ENKEPHALIN\r\nyggfl\r\n>2\r\nYGGFM":                             "peptide:YGGFL",
	} {
		value[bool](p, fmt.Sprintf(`((box, text, clipboardData) => {
			clipboardData.setData("text/plain", text);
			box.dispatchEvent(new ClipboardEvent("paste", { clipboardData }));
			box.value = text.replace(/\s+/g, " ");
			return box.dispatchEvent(new Event("input", { bubbles: true }));
		})(document.getElementById("molecule"), %q, new DataTransfer())`, pasted))
		p.shows("#mends", "Read")
		p.click("#mends button")
		if got := value[string](p, `document.getElementById("molecule").value`); got != want || p.text("#error") != "" {
			t.Errorf("%q becomes %q: %s", pasted, got, p.text("#error"))
		}
	}
	p.enter("molecule", ">chain A GIVEQ CC")
	p.shows("#mends", "a peptide of 7 residues")
}

func TestPatternMendsAComplexsCharge(t *testing.T) {
	for query, want := range map[string]string{"[Ru(bpy)3]&charge=2": "285.05", "C30H24N6Ru&charge=2+": "285.05", "AuCl4&charge=-1": "336.84"} {
		p := open(t, "?molecule="+query)
		p.shoot("complex")
		p.click("#mends button")
		p.shows("#masses", want)
	}
}

func TestPatternCanBeCancelled(t *testing.T) {
	p := open(t, "")
	value[bool](p, `(new MutationObserver((_, observer) => {
		observer.disconnect();
		document.querySelector("#pattern-task button").click();
	}).observe(document.getElementById("pattern-task"), { childList: true }), true)`)
	value[bool](p, `(box => (box.value = "C2934H4615N781O897S39", box.dispatchEvent(new Event("input", { bubbles: true }))))(document.getElementById("molecule"))`)
	p.shows("#pattern-task", "Cancelled.")
	if p.settle(); p.isShown("plot") || p.text("#peaks") != "" {
		t.Error("the last pattern stays")
	}
	p.enter("molecule", "H2O")
	p.shows("#peaks", "18.010565")
}
