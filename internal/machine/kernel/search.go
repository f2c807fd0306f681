package kernel

import "unsafe"

// A Key is what runs are sorted by. NaN must not occur.
type Key interface{ float64 | uint64 }

// Split sets at[r] to the first entry of each run whose sum is above pivot, and
// returns the number of pairs before those. The search starts share/65536 of the
// way along each run.
func Split[T Key](at []int32, keys []T, anchors, from, to []int32, pivot T, share int) (count int) {
	if floats, ok := any(keys).([]float64); ok && Active == AVX512 {
		return splitAVX512(at, floats, anchors, from, to, float64(pivot), share)
	}
	at, from, to = at[:len(anchors)], from[:len(anchors)], to[:len(anchors)]
	for r, anchor := range anchors {
		low, high := int(from[r]), int(to[r])
		if low < high {
			base := keys[anchor]
			// Gallop from the guess until the answer is enclosed, then bisect.
			probe := low + (high-low)*share>>16
			if base+keys[probe] <= pivot {
				for step := 1; ; step *= 2 {
					if low, probe = probe+1, probe+step; probe >= high || base+keys[probe] > pivot {
						break
					}
				}
				high = min(high, probe)
			} else {
				for step := 1; ; step *= 2 {
					if high, probe = probe, probe-step; probe < low || base+keys[probe] <= pivot {
						break
					}
				}
				low = max(low, probe+1)
			}
			for low < high {
				if middle := (low + high) >> 1; base+keys[middle] <= pivot {
					low = middle + 1
				} else {
					high = middle
				}
			}
			count += low - int(from[r])
		}
		at[r] = int32(low)
	}
	return count
}

// Fraction returns (key-low) × scale, which must be below 1, in units of 2^-64.
// It never falls as the key rises.
func Fraction[T Key](key, low T, scale float64) uint64 {
	x := float64(float64(key-low)*scale) + 1
	return *(*uint64)(unsafe.Pointer(&x)) << 12 // math.Float64bits is not inlined into other packages' generic code
}

// Records writes a word for each pair: the bits of its sum's Fraction that are in
// keyMask, and below them r × runStep plus the index of its entry in run r.
func Records[T Key](dst []uint64, keys []T, anchors, from, to []int32, low T, scale float64, keyMask, runStep uint64) {
	if floats, ok := any(keys).([]float64); ok && Active == AVX512 {
		recordsAVX512(dst, floats, anchors, from, to, float64(low), scale, keyMask, runStep)
		return
	}
	for r, anchor := range anchors {
		base, run, id := keys[anchor], keys[from[r]:to[r]], uint64(r)*runStep+uint64(from[r])
		out := dst[:len(run)]
		for j, key := range run {
			out[j] = Fraction(base+key, low, scale)&keyMask | (id + uint64(j))
		}
		dst = dst[len(run):]
	}
}
