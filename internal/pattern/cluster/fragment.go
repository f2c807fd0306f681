package cluster

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/pattern/nominal"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// maxShifts bounds a fragment's weights. It is the widest nominal pattern.
const maxShifts = 150_000

var errNoneIsolated = errors.New("the precursor has no isotopologue at the isolated shifts")

// Fragment returns the choice that makes a fragment's pattern that from some isolated
// clusters of its precursor. The precursor's shift is the fragment's plus that of the
// rest, so the fragment's shift i weighs Σ P(the rest has s - i) over the isolated s.
func (w *Weigher) Fragment(ctx context.Context, fragment, precursor *molecule.Data, isolated []int) (Choice, error) {
	rest, err := restOf(precursor, fragment)
	if err != nil {
		return Choice{}, err
	}
	isolated = slices.Compact(slices.Sorted(slices.Values(isolated)))
	least, greatest := isolated[0], isolated[len(isolated)-1]
	ofRest := All(rest)
	c := All(fragment).Within(least-ofRest.High, greatest-ofRest.Low)
	if c.Low > c.High {
		return c, errNoneIsolated
	}
	if c.High-c.Low > maxShifts {
		return c, nominal.ErrTooWide
	}
	ofRest = ofRest.Within(least-c.High, greatest-c.Low)
	logOfRest, err := w.logShares(ctx, rest, ofRest)
	if err != nil {
		return c, err
	}
	c.LogWeights = make([]float64, c.High-c.Low+1)
	for i := range c.LogWeights {
		c.LogWeights[i] = logSum(len(isolated), func(k int) float64 {
			if log, exists := logOfRest[isolated[k]-(c.Low+i)]; exists {
				return log
			}
			return math.Inf(-1)
		})
	}
	if err := w.Weigh(ctx, fragment, &c); err != nil {
		return c, err
	}
	if c.IsEmpty() {
		return c, errNoneIsolated
	}
	for i := range c.LogWeights {
		c.LogWeights[i] -= c.LogTotal
	}
	c.LogTotal = 0
	return c, nil
}

// logShares gives every cluster of a range its share of that range, by shift.
func (w *Weigher) logShares(ctx context.Context, m *molecule.Data, c Choice) (map[int]float64, error) {
	if len(m.Parts) == 0 { // the fragment is the whole precursor
		return map[int]float64{0: 0}, nil
	}
	err := w.Weigh(ctx, m, &c)
	for err == nil && !math.IsInf(w.Floor, -1) {
		err = w.Deepen()
	}
	logs := make(map[int]float64, len(w.Peaks))
	for _, p := range w.Peaks {
		logs[p.Shift] = p.Log
	}
	return logs, err
}

// restOf returns the atoms that a precursor has beyond a fragment's.
func restOf(precursor, fragment *molecule.Data) (*molecule.Data, error) {
	var rest molecule.Draft
	rest.Add(precursor.Parts, 1)
	rest.Add(fragment.Parts, -1)
	parts, err := molecule.Merge(rest.Parts)
	if err != nil {
		return nil, err
	}
	for _, part := range parts {
		if part.Count < 0 {
			return nil, fmt.Errorf("the fragment %s has %d more %v than its precursor %s, which must hold all its atoms, an ion's carriers included",
				syntax.Clip(fragment.Formula()), -part.Count, part.Element, syntax.Clip(precursor.Formula()))
		}
	}
	return &molecule.Data{Parts: parts}, nil
}
