package webtest

import (
	"flag"
	"os"
	"path/filepath"
	"testing"

	"github.com/chromedp/chromedp"
)

var screenshots = flag.String("screenshots", "", "write screenshots to this folder")

func (p tab) shoot(name string) {
	if *screenshots != "" {
		check(os.WriteFile(filepath.Join(*screenshots, name+".png"), run(p, chromedp.FullScreenshot(100)), 0o666))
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
