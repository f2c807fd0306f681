package webtest

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	cdpbrowser "github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
)

// askAbout opens a file in the Spectrum view, and chooses a question.
func (p tab) askAbout(path, question string) {
	p.Helper()
	p.click("#spectrum-tab")
	p.drop(path)
	p.shows("#file-name", filepath.Base(path))
	p.until("the questions", func() bool { return p.isShown("questions") })
	p.click("#ask-" + question)
}

func (p tab) hasNoAnswer() {
	p.Helper()
	if p.isShown("answer") || p.text("#answer-sentence")+p.text("#hrms")+p.text("#answer-table") != "" {
		p.Errorf("the answer stays: %s", p.text("#answer"))
	}
}

func (p tab) isNotSearchedYet() {
	p.Helper()
	p.until("Not searched yet", func() bool { return p.isShown("unasked") })
	p.hasNoAnswer()
}

func (p tab) drawsTheAnswer() {
	p.Helper()
	p.until("the picture", func() bool { return value[bool](p, `document.getElementById("answer-picture").naturalWidth > 0`) })
}

func TestCheckingAFormula(t *testing.T) {
	p, folder := open(t, ""), t.TempDir()
	_, err := chromedp.CallBrowser(p.ctx, cdpbrowser.SetDownloadBehavior,
		cdpbrowser.SetDownloadBehaviorParams{Behavior: cdpbrowser.SetDownloadBehaviorBehaviorAllow, DownloadPath: folder})
	check(err)
	p.askAbout("../examples/spectrum.txt", "check")
	p.isNotSearchedYet()
	p.enter("candidates", "C8H10N4O2")
	p.enter("ask-molecule", "C7H14O6\r")
	p.shows("#answer-sentence", "C8H10N4O2 is found, and fits far better than C7H14O6")
	p.shows("#answer-table tbody tr", "C8H10N4O2[M+H]+found")
	p.shows("#hrms", "195.0877")
	p.drawsTheAnswer()
	value[bool](p, `(navigator.clipboard.writeText = async (text) => { window.copied = text; }, true)`)
	p.click("#copy-hrms")
	if p.shows("#copy-hrms", "Copied"); value[string](p, "copied") != p.text("#hrms") {
		t.Error("another text is copied")
	}
	for format, wanted := range map[string][2]string{"csv": {"molecule,ion,score,ppm,", "outscored"}, "svg": {"calculated", "measured"}} {
		p.click("#answer-" + format)
		p.until("the "+format, func() bool {
			text, _ := os.ReadFile(filepath.Join(folder, "spectrum-match."+format))
			return strings.Contains(string(text), wanted[0]) && strings.Contains(string(text), wanted[1])
		})
	}
	p.fitsAPhone("check")
}

func TestAnAnswerGoesWithWhatItWasFor(t *testing.T) {
	p := open(t, "")
	p.askAbout("../examples/spectrum.txt", "check")
	p.enter("ask-molecule", "C8H10N4O2")
	p.click("#instrument summary")
	for _, change := range []func(){
		func() { p.enter("ask-ion", "1") },
		func() { p.enter("candidates", "C7H14O6") },
		func() { p.enter("ask-ppm", "10") },
		func() { p.enter("ask-resolution", "60,000") },
		func() { p.drop("../compat/inputs/run.mzML") },
	} {
		p.click("#ask")
		p.shows("#answer-sentence", "C8H10N4O2 is found")
		change()
		p.isNotSearchedYet()
	}
	p.enter("ask-molecule", "C8Xx\r")
	p.shows("#question-task", "Xx")
	p.hasNoAnswer()
}

func TestALargeRunIsSearchedForEachMolecule(t *testing.T) {
	run, err := os.ReadFile("../compat/inputs/run.mzML")
	check(err)
	padding := strings.Repeat("<!-- "+strings.Repeat("x", 1000)+" -->\n", 10_000)
	large := bytes.Replace(run, []byte("<spectrum "), []byte(padding+"<spectrum "), 1)
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, err = w.Write(large)
	check(err)
	check(w.Close())
	for name, content := range map[string][]byte{"large.mzML": large, "large.mzML.gz": packed.Bytes()} {
		p := open(t, "")
		p.askAbout(p.file(name, content), "check")
		p.enter("ask-ion", "[M+Na]+, [M+H]+, 2")
		p.enter("ask-molecule", "C8H10N4O2\r")
		p.shows("#answer-sentence", "C8H10N4O2 is found as [M+H]+ at 2.00 min")
		p.enter("ask-molecule", "C6H12O6")
		p.isNotSearchedYet()

		value[bool](p, `(document.getElementById("ask").click(), document.querySelector("#question-task button").click(), true)`)
		p.shows("#question-task", "Cancelled")
		p.hasNoAnswer()

		p.click("#ask")
		p.shows("#answer-sentence", "C6H12O6 is found as [M+H]+ at 1.00 min")
		p.click("#ask-masses")
		p.isNotSearchedYet()
		p.click("#ask")
		p.shows("#answer-sentence", "2 masses are found")
		p.shows("#answer-table", "180.063")
	}
}

func TestNamingAPeak(t *testing.T) {
	p := open(t, "")
	p.askAbout("../examples/spectrum.txt", "peak")
	p.enter("mz", "195.0877\r")
	p.shows("#answer-sentence", "most likely C8H10N4O2")
	p.shows("#answer-notes", "“Adduct or charge” names other ions")
	p.shows("#answer-table tbody tr", "C8H10N4O2")
	p.drawsTheAnswer()
	p.fitsAPhone("find")
	p.click("#answer-table button")
	p.shows("#answer-sentence", "C8H10N4O2 is found")
}

func TestListingTheMasses(t *testing.T) {
	p := open(t, "")
	_, err := chromedp.Call(p.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{
		Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: "dark"}},
	})
	check(err)
	p.askAbout("../examples/spectrum.txt", "masses")
	p.shows("#answer-sentence", "194.080")
	p.choose("polarity", "Negative")
	p.shows("#answer-sentence", "196.09")
	p.enter("charges", "x\r")
	p.shows("#question-task", "“Charges”")
	p.enter("charges", "1..30")
	p.choose("polarity", "Positive")
	p.askAbout("../examples/protein.txt", "masses")
	p.isNotSearchedYet()
	p.click("#ask")
	p.drawsTheAnswer()
	p.fitsAPhone("masses")
}

func TestAnExampleCannotChangeALabelFit(t *testing.T) {
	fitted := func(query string) (tab, string) {
		p := open(t, query)
		p.askAbout("../examples/deuterated.txt", "label")
		p.enter("ask-molecule", "C12HD8N")
		p.enter("ask-ion", "[M-H]-")
		p.enter("label", "2H\r")
		p.shows("#answer-sentence", "The 2H enrichment of C12HD8N is 9")
		return p, p.text("#answer")
	}
	_, afterExample := fitted("?molecule=C5H11NO2S&charge=1&resolution=500k&abundance=13C=50%25")
	p, plain := fitted("")
	if afterExample != plain {
		t.Errorf("after an example the answer is\n%s\nand not\n%s", afterExample, plain)
	}
	p.drawsTheAnswer()
	p.fitsAPhone("label")
	p.click("#instrument summary")
	p.enter("ask-resolution", "500k\r")
	p.shows("#answer-notes", "held to the peaks' width under “Instrument”")
	p.enter("label", "Xx\r")
	p.shows("#question-task", "Xx")
	p.hasNoAnswer()
}

func TestCountingEverySpecies(t *testing.T) {
	p := open(t, "")
	p.askAbout(p.file("mixed.txt", []byte("166.0662 1000\n167.0696 135\n173.1102 300\n174.1164 1000\n175.1198 135")), "label")
	p.enter("ask-molecule", "C12HD8N")
	p.enter("ask-ion", "[M-H]-")
	p.enter("label", "2H\r")
	p.shows("#answer-notes", "“Count every species” counts it all")
	p.shows("#answer-sentence", "but see the warnings")
	p.click("#count-all")
	p.until("a share with no label", func() bool {
		return value[bool](p, `(cells => cells[0]?.textContent === "0" && cells[1].textContent > 40)(document.querySelectorAll("#answer-table td"))`)
	})
}

// twoBromides is a profile of CH3Br+ and CH2Br+, three to one, with peaks 0.5 wide that lie 0.1 too high.
func twoBromides() []byte {
	var text []byte
	for mz := 85.0; mz < 105; mz += 0.05 {
		height := 0.0
		for lightest, share := range map[float64]float64{93.9413: 0.75, 92.9334: 0.25} {
			for shift, abundance := range []float64{0.5015, 0.0056, 0.4878, 0.0055} {
				widths := (mz - 0.1 - lightest - float64(shift)) / 0.5
				height += share * abundance * math.Exp2(-4*widths*widths)
			}
		}
		text = fmt.Appendf(text, "%.2f %.0f\n", mz, 1e6*height)
	}
	return text
}

func TestCandidatesShares(t *testing.T) {
	p := open(t, "")
	p.askAbout(p.file("quadrupole.txt", twoBromides()), "check")
	p.enter("ask-ion", " ")
	p.enter("ask-molecule", "CH3Br+")
	p.click("#fit-shares")
	p.shows("#question-task", "list other candidates")
	p.enter("candidates", "CH2Br+\rCH3Br+")
	p.click("#ask")
	p.shows("#answer-sentence", "% CH2Br+")
	shares := value[[]float64](p, `[...document.querySelectorAll("#answer-table td:nth-child(2)")].map((cell) => Number(cell.textContent))`)
	if len(shares) != 2 || math.Abs(shares[0]-75) > 1 {
		t.Errorf("the shares are %v", shares)
	}
	p.fitsAPhone("shares")
}
