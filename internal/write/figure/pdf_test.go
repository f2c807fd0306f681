package figure

import (
	"bytes"
	"compress/zlib"
	"io"
	"math"
	"testing"

	"gonum.org/v1/plot/vg"

	"github.com/isopeak/isopeak/internal/write/thin"
)

// drawing is the unzipped content of a PDF with a title.
func drawing(t *testing.T, title string) []byte {
	picture := &thin.Picture{Title: title, Series: make([]thin.Series, 1)}
	picture.Series[0].AddStick(thin.Point{MZ: 100, Height: 100})
	picture.Frame()
	var file bytes.Buffer
	if err := Write(&file, "pdf", picture); err != nil {
		t.Fatal(err)
	}
	_, stream, _ := bytes.Cut(file.Bytes(), []byte("stream\n"))
	zipped, err := zlib.NewReader(bytes.NewReader(stream))
	if err != nil {
		t.Fatal(err)
	}
	content, err := io.ReadAll(zipped)
	if err != nil {
		t.Fatal(err)
	}
	return content
}

func TestAPDFHoldsTextInItsFontsEncoding(t *testing.T) {
	for title, want := range map[string]string{"[M-H]-": "(\x96)", "caféine": "(caf\xe9ine)"} {
		if content := drawing(t, title); !bytes.Contains(content, []byte(want)) {
			t.Errorf("%s is not written as %q", title, want)
		}
	}
}

func TestAPDFDrawsOtherLettersAsShapes(t *testing.T) {
	fills := func(content []byte) int { return bytes.Count(content, []byte("\nf\n")) }
	plain, greek := drawing(t, "aKG"), drawing(t, "αKG")
	if bytes.Contains(greek, []byte("KG)")) || fills(greek) != fills(plain)+3 {
		t.Errorf("%d shapes with a Greek letter, and %d without", fills(greek), fills(plain))
	}
}

func TestAnOutlineStandsOnItsBaseline(t *testing.T) {
	const size, capitalHeight = 100, 68.8 // 1409 of 2048 units, in Liberation Sans
	low, high := math.Inf(1), math.Inf(-1)
	for _, step := range outline(fonts().Lookup(sans, size), vg.Point{X: 5, Y: 20}, 'Π') {
		low, high = min(low, float64(step.Pos.Y)), max(high, float64(step.Pos.Y))
	}
	if low != 20 || math.Abs(high-low-capitalHeight) > 0.1 {
		t.Errorf("it runs from %g to %g", low, high)
	}
}
