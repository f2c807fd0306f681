package isopeak

import (
	"context"
	"fmt"

	"github.com/isopeak/isopeak/internal/machine/pipeline"
	"github.com/isopeak/isopeak/internal/pattern/instrument"
	"github.com/isopeak/isopeak/internal/pattern/nominal"
	"github.com/isopeak/isopeak/internal/pattern/peaklist"
	"github.com/isopeak/isopeak/internal/text/fault"
	"github.com/isopeak/isopeak/internal/text/number"
	"github.com/isopeak/isopeak/topsum"
)

// An Order is how a pattern's peaks are sorted. The zero Order is
// [ByProbability] for the fine structure, and [ByMZ] for merged views.
type Order int

// The orders.
const (
	ByProbability Order = iota + 1 // tallest first
	ByMZ                           // lightest first
	Unordered                      // whatever is quickest, but the same every time
)

// A Query says which peaks are wanted, and how. A zero field is unset. A peak must
// pass all the cut-offs that are set; with none, Threshold is 1e-4.
type Query struct {
	Top            int     // at most this many peaks, the tallest
	Cover          float64 // the fewest peaks whose probabilities add up to this; 1 is all
	Threshold      float64 // peaks at least this fraction of the tallest
	MinProbability float64 // peaks of at least this probability

	// Clusters keeps only some nucleon counts. The cut-offs and relative heights apply
	// within them, so Cover is a share of their probability. A peak's probability stays
	// the molecule's. Centroids and profiles keep what lies within half a nucleon of them.
	Clusters *ShiftRange

	// Isolation makes the molecule a fragment.
	Isolation *Isolation

	Order    Order
	Method   topsum.Method // how the fine structure is selected; the peaks are the same
	Threads  int           // all cores by default
	MaxPeaks int           // a larger result is refused; 100 million by default

	// Each of these fills the Pattern field of the same name. For nominal peaks and
	// centroids, Isotopes also fills Share.
	LogProbability, Shift, Isotopes bool

	// Ions are drawn at random from the result's peaks, into Pattern.Count. The
	// same Seed gives the same counts.
	Ions int
	Seed uint64

	// Context, if it is not nil, stops long work when it ends. The error is then
	// its [context.Cause].
	Context context.Context
}

// What a [Query] has where it is silent.
const (
	DefaultThreshold = 1e-4
	DefaultMaxPeaks  = 100_000_000
)

const (
	maxIons = 1e12 // a float64 counts them exactly, with room to spare

	// largestMaxPeaks is more than any memory or disk holds, and leaves counts of
	// peaks far from overflow.
	largestMaxPeaks = 1 << 50
)

// The limits of a result, for [errors.Is]. Those of a molecule are in package chem,
// and those of the paper's methods match [topsum.ErrTooLarge].
var (
	// ErrTooManyPeaks is in the error for a result beyond [Query.MaxPeaks].
	ErrTooManyPeaks = fault.New("too-many-peaks", "too many peaks; ask for fewer with {top}, a lower {cover} or a higher {threshold}; "+
		"or merge them with {nominal} or {resolution}; or raise {max-peaks}")

	// ErrTooWide is in the error for a nominal pattern of more than about 150,000 peaks.
	ErrTooWide = nominal.ErrTooWide

	// ErrTooManyPoints is in the error for a profile, or for centroids, whose grid would
	// take too much memory.
	ErrTooManyPoints = instrument.ErrTooManyPoints
)

// Validate reports the first field that is out of range. Every call that takes a
// Query checks it too.
func (q Query) Validate() error {
	switch {
	case q.Top < 0:
		return fault.New("out-of-range", "{top} must be at least 1, not %d", q.Top)
	case !(q.Cover >= 0 && q.Cover <= 1):
		return shareError("cover", q.Cover)
	case !(q.Threshold >= 0 && q.Threshold <= 1):
		return shareError("threshold", q.Threshold)
	case !(q.MinProbability >= 0 && q.MinProbability <= 1):
		return shareError("min-probability", q.MinProbability)
	case q.Order < 0 || q.Order > Unordered:
		return fmt.Errorf("there is no order %d", q.Order)
	case q.Method < topsum.Auto || q.Method > topsum.BruteForce:
		return fmt.Errorf("there is no method %d", q.Method)
	case q.Threads < 0:
		return fmt.Errorf("threads must be at least 1, not %d", q.Threads)
	case q.Ions < 0 || q.Ions > maxIons:
		return fmt.Errorf("ions must lie between 1 and 1e12, not %d", q.Ions)
	case q.MaxPeaks < 0:
		return fmt.Errorf("max peaks must be at least 1, not %d", q.MaxPeaks)
	case q.choosesClusters():
		return q.validateClusters()
	}
	return nil
}

func shareError(name string, value float64) error {
	return fault.New("out-of-range", "{%s} must lie between 0 and 1 (or 0%% and 100%%), not %v", name, value)
}

func (q *Query) hasCutOff() bool {
	return q.Top > 0 || q.Cover > 0 || q.Threshold > 0 || q.MinProbability > 0
}

func (q *Query) cutOffs() peaklist.CutOffs {
	return peaklist.CutOffs{Top: q.Top, Cover: q.Cover, Threshold: q.Threshold, MinProbability: q.MinProbability}
}

// settle checks q and fills in its defaults.
func (q *Query) settle(order Order) error {
	if err := q.Validate(); err != nil {
		return err
	}
	if !q.hasCutOff() {
		q.Threshold = DefaultThreshold
	}
	if q.Order == 0 {
		q.Order = order
	}
	if q.MaxPeaks == 0 {
		q.MaxPeaks = DefaultMaxPeaks
	}
	q.MaxPeaks = min(q.MaxPeaks, largestMaxPeaks)
	return nil
}

// threads is how many to use on n peaks. Asking the runtime takes a lock, which
// small patterns cannot afford.
func (q *Query) threads(n int) int {
	const fewPeaks = 1 << 12 // they take less time than starting a thread
	if n < fewPeaks {
		return 1
	}
	return pipeline.Threads(q.Threads)
}

func (q *Query) tooMany() error {
	return fmt.Errorf("%w: the result would pass the limit of %s", ErrTooManyPeaks, number.Grouped(q.MaxPeaks))
}
