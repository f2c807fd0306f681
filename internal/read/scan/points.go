package scan

import (
	"strings"

	"github.com/isopeak/isopeak/internal/text/fault"
	"github.com/isopeak/isopeak/internal/text/number"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// Points are a scan's two arrays.
type Points struct{ MZ, Intensity []float64 }

// Add appends a point that is written on a line of a file.
func (p *Points) Add(mz, intensity string, line int) error {
	x, err := number.Float(mz)
	if err != nil || x < 0 {
		return fault.New("bad-spectrum", "line %d: %q is not an m/z", line, syntax.Clip(mz))
	}
	y, err := number.Float(intensity)
	if err != nil {
		return fault.New("bad-spectrum", "line %d: %q is not an intensity", line, syntax.Clip(intensity))
	}
	p.MZ = append(p.MZ, x)
	p.Intensity = append(p.Intensity, y)
	return nil
}

// AddLine appends the point in a line's first two words, which may have decimal commas.
func (p *Points) AddLine(text string, line int) error {
	words := strings.Fields(text)
	if len(words) == 1 {
		words = strings.Split(strings.TrimRight(words[0], ",;"), ",")
		if len(words) > 2 && !strings.Contains(text, ".") {
			return fault.New("decimal-mark", "line %d: the commas in %q may separate columns or mark decimals; write decimals with a point", line, syntax.Clip(text))
		}
	}
	if len(words) < 2 {
		return fault.New("bad-spectrum", "line %d: %q is not an m/z and an intensity", line, syntax.Clip(text))
	}
	mz, intensity := strings.TrimRight(words[0], ",;"), strings.TrimRight(words[1], ",;")
	if strings.Contains(mz, ".") { // then a comma in the intensity is no decimal mark
		return p.Add(mz, intensity, line)
	}
	return p.Add(withPoint(mz), withPoint(intensity), line)
}

func withPoint(word string) string { return strings.Replace(word, ",", ".", 1) }
