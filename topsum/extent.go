package topsum

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"unsafe"

	"github.com/isopeak/isopeak/internal/machine/stop"
)

// An extent is a list's best and worst values.
type extent[T Number] struct{ best, worst T }

func isInf[T Number](x T) bool { return math.IsInf(float64(x), 0) }

// extentOf refuses a NaN, naming the list by its slot.
func extentOf[T Number](ctx context.Context, list []T, slot int, smallest bool) (extent[T], error) {
	low, high := list[0], list[0]
	for start := 0; start < len(list); start += valuesPerPoll {
		if err := stop.Err(ctx); err != nil {
			return extent[T]{}, err
		}
		end := min(start+valuesPerPoll, len(list))
		for i := start; i < end; i++ {
			i += firstOutside(list[i:end], low, high)
			if i == end {
				break
			}
			x := list[i]
			if math.IsNaN(float64(x)) {
				return extent[T]{}, errNaN(slot, i)
			}
			low, high = min(low, x), max(high, x)
		}
	}
	if smallest {
		return extent[T]{low, high}, nil
	}
	return extent[T]{high, low}, nil
}

// firstOutside returns the index of the first value that is not from low to high, or
// len(list). It is most of the time that a small k takes, so it tests four in each turn.
func firstOutside[T Number](list []T, low, high T) int {
	rest := list
	for len(rest) > 4 && rest[0] >= low && rest[0] <= high && rest[1] >= low && rest[1] <= high &&
		rest[2] >= low && rest[2] <= high && rest[3] >= low && rest[3] <= high {
		rest = rest[4:]
	}
	for len(rest) > 0 && rest[0] >= low && rest[0] <= high {
		rest = rest[1:]
	}
	return len(list) - len(rest)
}

// finiteExtent spans 0 and a list's finite values, whose size its infinities hide.
func finiteExtent[T Number](ctx context.Context, list []T) (e extent[T], err error) {
	for block := range slices.Chunk(list, valuesPerPoll) {
		if err := stop.Err(ctx); err != nil {
			return e, err
		}
		for _, x := range block {
			if !isInf(x) {
				e = extent[T]{max(e.best, x), min(e.worst, x)}
			}
		}
	}
	return e, nil
}

// A sumRange adds up the lists' extents, to see that every sum fits its type.
type sumRange[T Number] struct {
	best, worst big.Int // of integers

	low, high         float64 // no partial sum of finite floats lies outside these
	minusInf, plusInf bool    // whether each infinity occurs
}

// update replaces one list's extent. A new list's old extent is zero.
func (r *sumRange[T]) update(old, now extent[T]) {
	if !isFloat[T]() {
		replaceTerm(&r.best, old.best, now.best)
		replaceTerm(&r.worst, old.worst, now.worst)
		return
	}
	for _, x := range [...]T{now.best, now.worst} {
		r.minusInf = r.minusInf || math.IsInf(float64(x), -1)
		r.plusInf = r.plusInf || math.IsInf(float64(x), +1)
	}
	oldLow, oldHigh := old.finiteBounds()
	low, high := now.finiteBounds()
	r.low += min(0, low-oldLow)
	r.high += max(0, high-oldHigh)
}

// finiteBounds spans 0 and the ends that are finite.
func (e extent[T]) finiteBounds() (low, high float64) {
	for _, x := range [...]T{e.best, e.worst} {
		if !isInf(x) {
			low, high = min(low, float64(x)), max(high, float64(x))
		}
	}
	return low, high
}

// replaceTerm changes one term of a sum of integers.
func replaceTerm[T Number](sum *big.Int, old, now T) {
	var term big.Int
	exact := func(x T) *big.Int {
		if x < 0 {
			return term.SetInt64(int64(x))
		}
		return term.SetUint64(uint64(x))
	}
	sum.Add(sum, exact(now))
	sum.Sub(sum, exact(old))
}

func (r *sumRange[T]) check() error {
	if r.minusInf && r.plusInf {
		return errors.New("the lists hold both -Inf and +Inf, whose sum is not a number")
	}
	if !r.fits() {
		return fmt.Errorf("%w %T", ErrOverflow, T(0))
	}
	return nil
}

func (r *sumRange[T]) fits() bool {
	if isFloat[T]() {
		return !isInf(T(max(r.high, -r.low)))
	}
	return integerFits[T](&r.best) && integerFits[T](&r.worst)
}

func integerFits[T Number](x *big.Int) bool {
	width := 8 * int(unsafe.Sizeof(T(0)))
	unsigned := T(0)-1 > 0
	if unsigned {
		return x.Sign() >= 0 && x.BitLen() <= width
	}
	if x.Sign() < 0 {
		x = new(big.Int).Not(x) // -x-1 fits just if x does
	}
	return x.BitLen() < width
}
