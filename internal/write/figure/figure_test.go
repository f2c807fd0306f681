package figure

import (
	"bytes"
	"encoding/xml"
	"math"
	"regexp"
	"testing"

	"github.com/isopeak/isopeak/internal/write/thin"
)

func TestAMillionPeaksGiveASmallFileWithTheTallest(t *testing.T) {
	picture := &thin.Picture{Title: "<b>&", Series: make([]thin.Series, 1)}
	for i := range 1_000_000 {
		x := float64(i-500_000) / 1e5
		picture.Series[0].AddStick(thin.Point{MZ: 1234.5678 + x, Height: 100 * math.Exp(-x*x)})
	}
	picture.Frame()
	picture.LabelSticks()
	for format, start := range map[string]string{"svg": "<?xml", "png": "\x89PNG", "pdf": "%PDF"} {
		var file bytes.Buffer
		if err := Write(&file, format, picture); err != nil || !bytes.HasPrefix(file.Bytes(), []byte(start)) || file.Len() > 500_000 {
			t.Errorf("%s: %d bytes, %v", format, file.Len(), err)
		}
		if format == "svg" {
			if err := xml.Unmarshal(file.Bytes(), new(struct{})); err != nil || !bytes.Contains(file.Bytes(), []byte(">1234.568<")) {
				t.Errorf("the SVG is malformed, or lacks the tallest peak's label: %v", err)
			}
		}
	}
}

func TestAnSVGsTextsKeepTheirWidths(t *testing.T) {
	picture := &thin.Picture{Title: "<text H2O", Axis: "mm", Series: make([]thin.Series, 1)}
	picture.Series[0].AddStick(thin.Point{MZ: 18, Height: 100})
	picture.Frame()
	var file bytes.Buffer
	if err := Write(&file, "svg", picture); err != nil {
		t.Fatal(err)
	}
	// Arial's m is 0.833 of the size wide, which here is 10.
	if !regexp.MustCompile(`textLength="16.66"[^>]*>mm<`).Match(file.Bytes()) || xml.Unmarshal(file.Bytes(), new(struct{})) != nil {
		t.Errorf("got %s", file.Bytes())
	}
}

func TestControlCharactersLeaveAnSVGValid(t *testing.T) {
	const text = "a\x00\x1b\x0c\xff\uFFFE]]>b"
	picture := &thin.Picture{Title: text, Axis: text, Series: make([]thin.Series, 1)}
	picture.Series[0].AddStick(thin.Point{MZ: 18, Height: 100})
	picture.Frame()
	panels := []thin.Panel{{Title: text, Bars: []string{text}, Parts: []string{text}, Shares: [][]float64{{1}}}}
	var files [2]bytes.Buffer
	for i, err := range []error{Write(&files[0], "svg", picture), WritePanels(&files[1], "svg", panels)} {
		if invalid := xml.Unmarshal(files[i].Bytes(), new(struct{})); err != nil || invalid != nil {
			t.Errorf("picture %d: %v, %v", i, err, invalid)
		}
	}
}
