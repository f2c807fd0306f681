package webtest

import (
	"bytes"
	"fmt"
	"os"
	"strings"
	"testing"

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

// limitUpload sets the bytes a second, so that a fast machine has a middle too. -1 lifts the limit.
func (p tab) limitUpload(rate float64) {
	_, err := chromedp.Call(p.ctx, network.EmulateNetworkConditionsByRule, network.EmulateNetworkConditionsByRuleParams{
		MatchedNetworkConditions: []*network.Conditions{{UploadThroughput: rate, DownloadThroughput: -1}},
	})
	check(err)
}
