package topsum

import "github.com/isopeak/isopeak/internal/sums/selection"

// Selection works on keys, of which less is better. A key is a value's distance from
// its list's origin, toward the worse. A float's origin is 0, so its key is itself or
// its negative. An integer's is its list's best value, so its key fits a uint64.

func isFloat[T Number]() bool { return T(1)/2 > 0 }

func originOf[K selection.Key, T Number](best T) K {
	if isFloat[T]() {
		return 0
	}
	return K(best)
}

// toKeys fills keys from the first values.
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

// toSum turns a sum of keys into a sum of values, given the sum of the lists' origins.
func toSum[T Number, K selection.Key](key, origin K, smallest bool) T {
	if smallest {
		return T(origin + key)
	}
	return T(origin - key)
}
