package isopeak

import (
	"errors"
	"sync"

	"github.com/isopeak/isopeak/internal/pattern/cluster"
	"github.com/isopeak/isopeak/internal/pattern/fine"
	"github.com/isopeak/isopeak/internal/pattern/instrument"
	"github.com/isopeak/isopeak/internal/pattern/nominal"
	"github.com/isopeak/isopeak/internal/pattern/peaklist"
	"github.com/isopeak/isopeak/internal/sums/staircase"
)

// A Calculator keeps scratch memory between calls, so that it allocates nothing
// for a small molecule. The zero Calculator is ready. Use one for each goroutine,
// and do not copy one that has been used. It stays usable after any error, including
// a stop by [Query.Context].
type Calculator struct {
	engine    fine.Engine
	describer fine.Describer
	pairs     []staircase.Pair

	part, whole, window Pattern // for streams
	counter             counter

	nominal        nominal.Engine
	weigher        cluster.Weigher
	renderer       instrument.Renderer
	merged, passed []peaklist.Peak // before and after the cut-offs
}

// Reset does nothing.
//
// Deprecated: Every call starts from its molecule alone, so a Calculator has nothing
// to forget.
func (c *Calculator) Reset() {}

var errNoCalculator = errors.New("the calculator is nil")

var calculators = sync.Pool{New: func() any { return new(Calculator) }}

// once computes a new pattern on a borrowed Calculator.
func once(compute func(*Calculator, *Pattern) error) (*Pattern, error) {
	c := calculators.Get().(*Calculator)
	defer calculators.Put(c)
	p := new(Pattern)
	if err := compute(c, p); err != nil {
		return nil, err
	}
	return p, nil
}
