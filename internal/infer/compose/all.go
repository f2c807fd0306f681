package compose

import (
	"context"
	"fmt"
	"slices"

	"github.com/isopeak/isopeak/internal/machine/scratch"
	"github.com/isopeak/isopeak/internal/machine/stop"
	"github.com/isopeak/isopeak/internal/text/fault"
)

// ErrTooLarge is in the error for a search that could not finish in reasonable time.
var ErrTooLarge = fault.New("search-too-large", "the search is too large; narrow it with fewer {atoms} or ranges for them, or fewer ions; a lower {ppm} also helps")

const (
	// MaxMass bounds the memory of an estimate, and is far beyond what a mass can identify.
	MaxMass = 1e6

	// maxWork counts compositions and look-ups. At some 20 ns each it is a minute, and far
	// more to write out.
	maxWork = 2e9

	// maxTable entries take 12 MB. A larger table would save few look-ups.
	maxTable = 1 << 19

	blockRows = 1 << 12 // with ten kinds, 200 kB: it stays in the cache until it is used
)

// A Block is some compositions: a row of counts for each mass.
type Block struct {
	Counts []int32
	Masses []float64

	Estimate int // of the number in all the blocks
}

// A lister is the state of one search.
type lister struct {
	ctx       context.Context
	kinds     []Kind
	low, high float64
	yield     func(*Block) error

	filler        int // its place among the kinds, as are these
	tabled, outer []int
	table         *Table

	counts  []int32 // of the outer kinds so far
	hits    []Hit
	block   Block
	lookUps int
}

// All passes yield every composition from low to high, in blocks that are valid only during
// the call. A composition has an atom at least.
func All(ctx context.Context, kinds []Kind, low, high float64, yield func(*Block) error) error {
	l, err := newLister(kinds, low, high)
	if l == nil {
		return err
	}
	l.ctx, l.yield = ctx, yield
	l.table = NewTable(ctx, kinds[l.filler], l.kindsAt(l.tabled), high, high-l.low)
	if err := l.descend(0, 0); err != nil {
		return err
	}
	return l.flush()
}

// Check returns the error of a listing that All would refuse.
func Check(kinds []Kind, low, high float64) error {
	_, err := newLister(kinds, low, high)
	return err
}

// newLister gives nil for a range that holds nothing, or too much.
func newLister(kinds []Kind, low, high float64) (*lister, error) {
	const lightest = 1e-6 // in Da; it leaves out the composition of no atoms
	l := &lister{kinds: kinds, low: max(low, lightest), high: high, counts: make([]int32, len(kinds))}
	if high < l.low {
		return nil, nil
	}
	if high > MaxMass {
		return nil, fmt.Errorf("%w: the mass is beyond the limit of a million Da", ErrTooLarge)
	}
	l.plan()
	compositions, lookUps := Estimate(kinds, l.low, high), sum(countByMass(l.kindsAt(l.outer), high))
	if compositions+lookUps > maxWork {
		return nil, fmt.Errorf("%w: it would look at about %.1e compositions", ErrTooLarge, compositions+lookUps)
	}
	l.block.Estimate = int(compositions)
	return l, nil
}

func (l *lister) kindsAt(places []int) (kinds []Kind) {
	for _, i := range places {
		kinds = append(kinds, l.kinds[i])
	}
	return kinds
}

// plan gives the kinds with the most counts to the filler and the table.
func (l *lister) plan() {
	places := make([]int, len(l.kinds))
	for i := range places {
		places[i] = i
	}
	counts := func(i int) int { return l.kinds[i].MostWithin(l.high) - l.kinds[i].Min }
	slices.SortStableFunc(places, func(a, b int) int { return counts(b) - counts(a) })
	l.filler = places[0]
	for _, i := range places[1:] {
		if wider := append(slices.Clone(l.tabled), i); len(wider) <= TableKinds && Size(l.kindsAt(wider), l.high) <= maxTable {
			l.tabled = wider
		} else {
			l.outer = append(l.outer, i)
		}
	}
	slices.Reverse(l.outer)
}

// descend tries each count of an outer kind, given the mass of those before it.
func (l *lister) descend(level int, mass float64) error {
	if level == len(l.outer) {
		return l.lookUp(mass)
	}
	const rounding = 1e-9 // in Da
	place := l.outer[level]
	k := l.kinds[place]
	for count := k.Min; count <= k.MostWithin(l.high-mass+rounding); count++ {
		l.counts[place] = int32(count)
		if err := l.descend(level+1, mass+float64(count)*k.Mass); err != nil {
			return err
		}
	}
	return nil
}

func (l *lister) lookUp(mass float64) error {
	const lookUpsPerPoll = 1 << 10
	if l.lookUps++; l.lookUps%lookUpsPerPoll == 1 {
		if err := stop.Err(l.ctx); err != nil {
			return err
		}
	}
	l.hits = l.table.AppendWithin(l.hits[:0], l.low-mass, l.high-mass)
	for hits := range slices.Chunk(l.hits, blockRows) {
		if len(l.block.Masses)+len(hits) > blockRows {
			if err := l.flush(); err != nil {
				return err
			}
		}
		l.appendRows(hits, mass)
	}
	return nil
}

// appendRows copies the outer counts into all the rows at once, which is quicker than row by row.
func (l *lister) appendRows(hits []Hit, mass float64) {
	b, width := &l.block, len(l.counts)
	first := len(b.Masses)
	b.Masses = scratch.Extend(b.Masses, first+len(hits))
	b.Counts = scratch.Extend(b.Counts, len(b.Masses)*width)
	masses, rows := b.Masses[first:], b.Counts[first*width:]
	for done := copy(rows, l.counts); done < len(rows); {
		done += copy(rows[done:], rows[:done])
	}
	filler, fillerMass := l.filler, l.kinds[l.filler].Mass
	for i, hit := range hits {
		masses[i] = mass + hit.Mass + float64(hit.Fillers)*fillerMass
		rows[i*width+filler] = hit.Fillers
	}
	for kind, place := range l.tabled {
		for i, hit := range hits {
			rows[i*width+place] = hit.Counts[kind]
		}
	}
}

func (l *lister) flush() error {
	if err := stop.Err(l.ctx); err != nil || len(l.block.Masses) == 0 {
		return err
	}
	err := l.yield(&l.block)
	l.block.Counts, l.block.Masses = l.block.Counts[:0], l.block.Masses[:0]
	return err
}
