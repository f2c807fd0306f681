package topsum

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"unsafe"

	"github.com/isopeak/isopeak/internal/sums/selection"
)

// Selection works on keys, of which less is better. A float's key is itself or its
// negative. An integer's key is its distance from its list's best, as a uint64.

func isFloat[T Number]() bool { return T(1)/2 > 0 }

// An extent is a list's best and worst values.
type extent[T Number] struct{ best, worst T }

// extentOf also gives the index of a NaN, or -1.
func extentOf[T Number](list []T, smallest bool) (e extent[T], nan int) {
	low, high := list[0], list[0]
	for i := 0; i < len(list); i++ {
		if i += firstOutside(list[i:], low, high); i == len(list) {
			break
		}
		x := list[i]
		if x != x {
			return e, i
		}
		low, high = min(low, x), max(high, x)
	}
	if smallest {
		return extent[T]{low, high}, -1
	}
	return extent[T]{high, low}, -1
}

// firstOutside is most of the time that a small k takes.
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

func errNaN(list, index int) error {
	return fmt.Errorf("value %d of list %d (counted from 0) is NaN", index, list)
}

func originOf[K selection.Key, T Number](best T) K {
	if isFloat[T]() {
		return 0
	}
	return K(best)
}

func toKeys[K selection.Key, T Number](keys []K, values []T, origin K, smallest bool) {
	values = values[:len(keys)]
	if smallest {
		for i, x := range values {
			keys[i] = K(x) - origin
		}
		return
	}
	for i, x := range values {
		keys[i] = origin - K(x)
	}
}

// toSum takes the sum of the lists' origins.
func toSum[T Number, K selection.Key](key, origin K, smallest bool) T {
	if smallest {
		return T(origin + key)
	}
	return T(origin - key)
}

// A reach adds up how far sums can lie from 0, to see that they fit.
type reach[T Number] struct {
	best, worst big.Int // of integers

	low, high   float64 // of finite floats
	minus, plus bool    // whether each infinity occurs
}

// move replaces one list's extent. A new list's old extent is zero.
func (r *reach[T]) move(old, now extent[T]) {
	if !isFloat[T]() {
		var term big.Int
		whole := func(x T) *big.Int {
			if x < 0 {
				return term.SetInt64(int64(x))
			}
			return term.SetUint64(uint64(x))
		}
		r.best.Sub(r.best.Add(&r.best, whole(now.best)), whole(old.best))
		r.worst.Sub(r.worst.Add(&r.worst, whole(now.worst)), whole(old.worst))
		return
	}
	bounds := func(e extent[T]) (low, high float64) {
		for _, x := range [...]float64{float64(e.best), float64(e.worst)} {
			if math.IsInf(x, 0) {
				r.minus, r.plus = r.minus || x < 0, r.plus || x > 0
			} else {
				low, high = min(low, x), max(high, x)
			}
		}
		return low, high
	}
	oldLow, oldHigh := bounds(old)
	low, high := bounds(now)
	r.low, r.high = r.low+min(0, low-oldLow), r.high+max(0, high-oldHigh)
}

func (r *reach[T]) check() error {
	width := 8 * int(unsafe.Sizeof(T(0)))
	fits := func(x *big.Int) bool {
		if T(0)-1 > 0 {
			return x.Sign() >= 0 && x.BitLen() <= width
		}
		if x.Sign() < 0 {
			x = new(big.Int).Not(x)
		}
		return x.BitLen() < width
	}
	switch {
	case r.minus && r.plus:
		return errors.New("the lists hold both -Inf and +Inf, whose sum is not a number")
	case isFloat[T]() && math.IsInf(float64(T(max(r.high, -r.low))), 0), !fits(&r.best), !fits(&r.worst):
		return fmt.Errorf("%w %T", ErrOverflow, T(0))
	}
	return nil
}

// finiteExtent is extentOf without the infinities, which hide how large the other
// values are.
func finiteExtent[T Number](list []T) (e extent[T]) {
	for _, x := range list {
		if !math.IsInf(float64(x), 0) {
			e = extent[T]{max(e.best, x), min(e.worst, x)}
		}
	}
	return e
}
