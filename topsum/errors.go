package topsum

import (
	"errors"
	"fmt"
	"math"

	"github.com/isopeak/isopeak/internal/sums/selection"
	"github.com/isopeak/isopeak/internal/text/fault"
)

// The errors that callers may want to tell from others, with [errors.Is].
var (
	// ErrOverflow is the error for lists whose sums do not all fit their type.
	ErrOverflow = errors.New("the sums would overflow")

	// ErrTooLarge is the error for a request beyond a limit: on the number of sums,
	// the length of a list, the span of totals, or the work of a [Method].
	ErrTooLarge = selection.ErrTooLarge
)

const (
	maxSums   = 100_000_000       // the result alone then takes 800 MB
	maxValues = math.MaxInt32 / 2 // in one list, so that two have 32-bit indices
	maxSpan   = 100_000           // of the totals; the time grows with its square
)

var (
	errManySums = fault.Errorf(ErrTooLarge, "the result would pass the limit of 100 million sums; ask for fewer")
	errLongList = fault.Errorf(ErrTooLarge, "a list is longer than the limit of a billion values")
	errWideSpan = fault.Errorf(ErrTooLarge, "the reachable totals span more than the limit of 100,000; use coarser states")
)

func errNaN(list, index int) error {
	return fmt.Errorf("value %d of list %d (counted from 0) is NaN", index, list)
}
