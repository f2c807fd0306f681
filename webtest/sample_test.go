package webtest

import (
	"bytes"
	"compress/gzip"
	"encoding/base64"
	"encoding/binary"
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
)

// countingRun has a scan at each of ten minutes, with as many centroids as its minute.
// So many lines of padding come before the last.
func countingRun(padding int) []byte {
	term := func(accession, rest string) string {
		return fmt.Sprintf(`<cvParam accession="MS:%s" %s/>`, accession, rest)
	}
	array := func(kind string, values []float64) string {
		packed, err := binary.Append(nil, binary.LittleEndian, values)
		check(err)
		return "<binaryDataArray>" + term(kind, "") + term("1000523", "") + term("1000576", "") +
			"<binary>" + base64.StdEncoding.EncodeToString(packed) + "</binary></binaryDataArray>"
	}
	var run bytes.Buffer
	run.WriteString(`<?xml version="1.0"?><mzML version="1.1.0"><run><spectrumList>`)
	var mz, heights []float64
	for minute := 1; minute <= 10; minute++ {
		mz, heights = append(mz, 100*float64(minute)+0.1234), append(heights, 1000)
		if minute == 10 {
			run.WriteString(strings.Repeat("<!-- "+strings.Repeat("x", 1000)+" -->\n", padding))
		}
		fmt.Fprintf(&run, `<spectrum id="scan=%d" defaultArrayLength="%[1]d">%s<scanList><scan>%s</scan></scanList>`,
			minute, term("1000130", "")+term("1000127", ""), term("1000016", fmt.Sprintf(`value="%d" unitAccession="UO:0000031"`, minute)))
		fmt.Fprintf(&run, "<binaryDataArrayList>%s%s</binaryDataArrayList></spectrum>\n", array("1000514", mz), array("1000515", heights))
	}
	return append(run.Bytes(), "</spectrumList></run></mzML>"...)
}

// sweep drags between two shares of a plot's width, half way up. With one share twice it clicks.
func (p tab) sweep(plot string, from, to float64) {
	p.Helper()
	box := value[struct{ X, Y, Width float64 }](p, fmt.Sprintf(`(over => (over.scrollIntoView({block: "center"}),
		(b => ({X: b.x, Y: b.y + b.height / 2, Width: b.width}))(over.getBoundingClientRect())))(document.querySelector("#%s .u-over"))`, plot))
	p.do(chromedp.MouseEvent("mousePressed", box.X+from*box.Width, box.Y, chromedp.ButtonLeft, chromedp.ClickCount(1)),
		chromedp.MouseEvent("mouseReleased", box.X+to*box.Width, box.Y, chromedp.ButtonLeft, chromedp.ClickCount(1)))
}

func (p tab) dropTogether(paths ...string) {
	for _, kind := range []input.DispatchDragEventType{"dragEnter", "dragOver", "drop"} {
		_, err := chromedp.Call(p.ctx, input.DispatchDragEvent, input.DispatchDragEventParams{
			Type: kind, X: 300, Y: 300, Data: &input.DragData{Items: []*input.DragDataItem{}, Files: paths, DragOperationsMask: 1},
		})
		check(err)
	}
}

func (p tab) measuredPicture() string {
	return value[string](p, `document.querySelector("#measured-plot canvas").toDataURL()`)
}

func (p tab) holdsNoSample(when string) {
	p.Helper()
	if p.isShown("measured") || p.isShown("questions") {
		p.Errorf("a spectrum stays after %s", when)
	}
}

func TestSamplePastedAndCleared(t *testing.T) {
	p := open(t, "#spectrum")
	p.fitsAPhone("sample-empty")
	p.enter("spectrum", "195.0877 1000")
	p.shows("#measured-caption", "1 centroid")
	p.enter("spectrum", "words")
	p.shows("#sample-task", "Pasted peaks: There are no peaks")
	p.holdsNoSample("an error")
	p.click("#sample-example")
	p.shows("#file-name", "example")
	p.shoot("sample-example")
	p.click("#clear")
	p.holdsNoSample("Clear")
}

func TestSampleZoomsAndBackUndoesIt(t *testing.T) {
	p := open(t, "")
	p.drop(p.file("three.txt", []byte("100.1 50\n200.1234 100\n300.1 20\n")))
	p.shows("#file-name", "three.txt")
	p.until("a plot as wide as its box", func() bool {
		return value[bool](p, `document.querySelector("#measured-plot .u-over").clientWidth > 900`)
	})
	whole := p.measuredPicture()
	p.sweep("measured-plot", 0.4, 0.6)
	p.until("a zoom", func() bool { return p.measuredPicture() != whole })
	value[bool](p, "(history.back(), true)")
	p.until("the whole spectrum", func() bool {
		value[bool](p, "(document.activeElement.blur(), true)") // which takes the mark off a peak
		return p.measuredPicture() == whole
	})
	p.sweep("measured-plot", 0.5, 0.5)
	p.until("a question about the peak", func() bool {
		return value[bool](p, `[...document.querySelectorAll("#questions input")].some((box) => box.value.startsWith("200.1234"))`)
	})
}

func TestSamplePicksFromARun(t *testing.T) {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, err := w.Write(countingRun(9000))
	check(err)
	check(w.Close())
	p := open(t, "")
	p.drop(p.file("a name that says nothing.csv", packed.Bytes()))
	p.shows("#sample-scope", "the whole run: 10 spectra")
	p.sweep("chromatogram", 0.33, 0.33)
	p.shows("#sample-scope", "only the spectrum at 4.00 min (scan=4)")
	p.shows("#measured-caption", "4 centroids")
	p.sweep("chromatogram", 0.05, 0.6)
	p.shows("#sample-scope", "(scan=2 to scan=6)")
	p.shows("#measured-caption", "6 centroids")
	p.enter("pick", "7-8\r")
	p.shows("#sample-scope", "averaged from 7 to 8 min (scan=7 to scan=8)")
	p.enter("pick", "50\r")
	p.shows("#sample-task", "outside the run")
	p.holdsNoSample("a time outside the run")
	p.click("#whole-run")
	p.shows("#sample-scope", "the whole run")
	p.sweep("measured-plot", 0.03, 0.03)
	p.shows("#sample-scope", "only the spectrum at 10.00 min")
	p.click("#whole-run")
	p.fitsAPhone("sample-run")

	p.drop(p.file("cut.mzML", countingRun(0)[:2000]))
	p.shows("#sample-task", "cut.mzML: ")
	if p.holdsNoSample("a damaged file"); p.isShown("run") || p.text("#file-name") != "" {
		t.Error("the old run stays")
	}
}

func TestSampleLoadingIsCancelled(t *testing.T) {
	p := open(t, "")
	large := p.file("large.mzML", countingRun(60_000))
	for range 2 { // as many large files as the handler takes at once: the next would be refused if their work went on
		value[bool](p, `(box => (window.cancelled = false, new MutationObserver((_, observer) => {
			if (!box.textContent.includes("% of 58 MB")) return;
			observer.disconnect();
			box.querySelector("button").click();
			window.cancelled = true;
		}).observe(box, { childList: true, subtree: true }), true))(document.getElementById("sample-task"))`)
		p.limitUpload(1 << 20)
		p.drop(large)
		p.until("a bar that is part full", func() bool { return value[bool](p, "cancelled") })
		p.shows("#sample-task", "Cancelled.")
		p.holdsNoSample("Cancel")
	}
	p.limitUpload(-1)
	p.drop(large)
	p.shows("#sample-scope", "the whole run: 10 spectra")
}

func TestSamplePicksARecord(t *testing.T) {
	p := open(t, "")
	p.drop(p.file("two.msp", []byte("Name: first\nNum Peaks: 1\n16 100\n\nName: <b>second\nNum Peaks: 2\n17 100\n18 5\n")))
	p.shows("#sample-scope", "the whole file: 2 spectra")
	p.choose("record", "record=2")
	p.shows("#sample-scope", "(<b>second)")
	p.enter("pick", "first\r")
	p.shows("#measured-caption", "1 centroid")
	p.fitsAPhone("sample-records")
}

func TestSampleAndListAreDroppedTogether(t *testing.T) {
	p := open(t, "")
	peaks := p.file("export.csv", []byte(",Index,m/z,Peak Height,Molecular Formula\n0,0,195.0877,1430,C8H10N4O2\n"))
	p.dropTogether(peaks, p.file("mine.txt", []byte("Name,Formula,m/z,RT\ntheobromine,C7H8N4O2,181.072,2.3\n")))
	p.shows("#file-name", "export.csv")
	if p.shows("#list-view", "theobromine"); !p.isShown("list-view") {
		t.Error("the list is not in view")
	}
	other, err := filepath.Abs("../examples/spectrum.txt")
	check(err)
	p.dropTogether(peaks, other)
	p.shows("#dropped", "Open spectrum.txt")
	p.click("#dropped button:last-child")
	if p.shows("#file-name", "spectrum.txt"); !p.isShown("sample") {
		t.Error("the spectrum is not in view")
	}
}
