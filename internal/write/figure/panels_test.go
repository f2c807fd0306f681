package figure

import (
	"math"
	"strings"
	"testing"

	"github.com/isopeak/isopeak/internal/write/thin"
)

func TestTheLegendNamesEveryBandThatIsDrawn(t *testing.T) {
	nan := math.NaN()
	p := thin.Panel{Title: "x", Bars: []string{"a", "b"}, Parts: []string{"M+0", "M+1", "M+2"}, Shares: [][]float64{{0.995, 0.005, 0}, {nan, nan, nan}}}
	var svg strings.Builder
	if err := WritePanels(&svg, "svg", []thin.Panel{p}); err != nil {
		t.Fatal(err)
	}
	for text, want := range map[string]bool{">M+1<": true, ">M+2<": false, ">no result<": true, "NaN": false} {
		if strings.Contains(svg.String(), text) != want {
			t.Errorf("%s: want %v", text, want)
		}
	}
}
