package nominal

import (
	"slices"

	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/machine/portable"
	"github.com/isopeak/isopeak/internal/pattern/peaklist"
)

// Above loads a molecule, and returns its peaks of at least some share of the tallest, lightest first.
func (e *Engine) Above(m *molecule.Data, threshold float64) ([]peaklist.Peak, error) {
	e.Load(m)
	for {
		peaks, logFloor, err := e.Deepen()
		if err != nil {
			return nil, err
		}
		passed, tallest, _ := peaklist.CutOffs{Threshold: threshold}.Apply(nil, peaks)
		if portable.Log(threshold*tallest.Probability) >= logFloor {
			slices.SortStableFunc(passed, peaklist.Lighter)
			return passed, nil
		}
	}
}
