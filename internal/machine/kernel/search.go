package kernel

import "unsafe"

// A Key is what runs are sorted by. NaN must not occur.
type Key interface{ float64 | uint64 }

// Split sets at[r] to the first entry of each run whose sum is above pivot, and
// returns the number of pairs before those. The search starts the given fraction, from
// 0 to 1, of the way along each run.
func Split[T Key](at []int32, keys []T, anchors, from, to []int32, pivot T, fraction float64) (count int) {
	if floats, ok := any(keys).([]float64); ok && hasNEON && Active == NEON {
		return splitNEON(at, floats, anchors, from, to, float64(pivot), fixedPoint(fraction))
	}
	if floats, ok := any(keys).([]float64); ok && Active == AVX512 {
		return splitAVX512(at, floats, anchors, from, to, float64(pivot), fixedPoint(fraction))
	} else if ok && Active == AVX2 && len(keys) >= splitWindow {
		return splitAVX2(at, floats, anchors, from, to, float64(pivot), fixedPoint(fraction))
	}
	return SplitPlain(at, keys, anchors, from, to, pivot, fraction)
}

// splitWindow is how many keys the AVX2 form of Split reads at once.
const splitWindow = 16

// guessBits is the precision of a search's first guess.
const guessBits = 16

// fixedPoint gives a fraction in units of 2^-guessBits, and always below 1.
func fixedPoint(fraction float64) int { return int(fraction * (1<<guessBits - 1)) }

// SplitPlain is the plain form of Split. Its result is the same on every processor even
// if the runs are not quite sorted.
func SplitPlain[T Key](at []int32, keys []T, anchors, from, to []int32, pivot T, fraction float64) (count int) {
	share := fixedPoint(fraction)
	at, from, to = at[:len(anchors)], from[:len(anchors)], to[:len(anchors)]
	for r, anchor := range anchors {
		low, high := int(from[r]), int(to[r])
		if low >= high {
			at[r] = from[r]
			continue
		}
		// Gallop from the guess, in steps that double, until the answer is enclosed.
		base := keys[anchor]
		probe := low + (high-low)*share>>guessBits
		if base+keys[probe] <= pivot {
			for step := 1; ; step *= 2 {
				low = probe + 1
				probe += step
				if probe >= high || base+keys[probe] > pivot {
					break
				}
			}
			high = min(high, probe)
		} else {
			for step := 1; ; step *= 2 {
				high = probe
				probe -= step
				if probe < low || base+keys[probe] <= pivot {
					break
				}
			}
			low = max(low, probe+1)
		}
		// Then bisect.
		for low < high {
			middle := (low + high) >> 1
			if base+keys[middle] <= pivot {
				low = middle + 1
			} else {
				high = middle
			}
		}
		count += low - int(from[r])
		at[r] = int32(low)
	}
	return count
}

// Fraction returns (key-low) × scale, which must be below 1, in units of 2^-64.
// It never falls as the key rises.
func Fraction[T Key](key, low T, scale float64) uint64 {
	// From 1 to 2, a float's mantissa is its fraction.
	const signAndExponent = 12
	x := float64(float64(key-low)*scale) + 1
	// math.Float64bits is not inlined into other packages' generic code.
	return *(*uint64)(unsafe.Pointer(&x)) << signAndExponent
}

// Records writes a word for each pair: the bits of its sum's Fraction that are in
// keyMask, and below them r × runStep plus the index of its entry in run r. dst
// must be just as long as they are many.
func Records[T Key](dst []uint64, keys []T, anchors, from, to []int32, low T, scale float64, keyMask, runStep uint64) {
	if floats, ok := any(keys).([]float64); ok && hasNEON && Active == NEON {
		recordsNEON(dst, floats, anchors, from, to, float64(low), scale, keyMask, runStep)
		return
	}
	if floats, ok := any(keys).([]float64); ok && Active == AVX512 {
		recordsAVX512(dst, floats, anchors, from, to, float64(low), scale, keyMask, runStep)
		return
	} else if ok && Active == AVX2 {
		recordsAVX2(dst, floats, anchors, from, to, float64(low), scale, keyMask, runStep)
		return
	}
	for r, anchor := range anchors {
		base := keys[anchor]
		run := keys[from[r]:to[r]]
		id := uint64(r)*runStep + uint64(from[r])
		out := dst[:len(run)]
		for j, key := range run {
			out[j] = Fraction(base+key, low, scale)&keyMask | (id + uint64(j))
		}
		dst = dst[len(run):]
	}
}
