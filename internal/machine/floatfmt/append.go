// Package floatfmt writes a float64 as the shortest decimal that reads back to it,
// as strconv does, but faster.
package floatfmt

import (
	"encoding/binary"
	"math"
	"math/bits"
	"slices"
	"strconv"
	"sync"
)

// Append writes the shortest decimal that reads back as x. It has an exponent
// only below 1e-4 or from 1e21.
//
// Text output is mostly this, so the sizes that masses and probabilities have take
// a shorter way than strconv's, to the same bytes.
func Append(dst []byte, x float64) []byte {
	if x >= minFast && x < maxFast {
		digits, exponent, ok := shortest(x)
		if ok {
			return appendDigits(dst, digits, exponent)
		}
	}
	size := math.Abs(x)
	if size != 0 && (size < 1e-4 || size >= 1e21) {
		return strconv.AppendFloat(dst, x, 'e', -1, 64)
	}
	return strconv.AppendFloat(dst, x, 'f', -1, 64)
}

// The range of the shorter way.
const (
	minFast = 1e-38 // needs the powers of ten up to 10^55, the last that 128 bits hold exactly
	maxFast = 1e7   // keeps the point within the first eight bytes
)

// A power is 10^n, exactly, as (high, low) × 2^(log-127).
type power struct {
	high, low uint64
	log       int
}

var (
	powers     [56]power
	fillPowers sync.Once
)

func makePowers() {
	high, low := uint64(0), uint64(1) // 5^n
	for n := range powers {
		p := power{high, low, n + 127}
		for p.high>>63 == 0 {
			p.high = p.high<<1 | p.low>>63
			p.low <<= 1
			p.log--
		}
		powers[n] = p
		carry, product := bits.Mul64(low, 5)
		high = 5*high + carry
		low = product
	}
}

// shortest returns x as 17 digits, padded with zeros, and the power of ten of the
// first. It gives up on a power of two, and on a near tie.
//
// As in Giulietti's Schubfach, x is scaled so that its neighbours lie between 1 and
// 10 away. The interval that rounds to x then holds at most one multiple of 10,
// which is the answer; if it holds none, the nearest integer is.
func shortest(x float64) (digits uint64, exponent int, ok bool) {
	fillPowers.Do(makePowers)
	const (
		bias     = 1075   // of the exponent, for a whole mantissa
		log10Of2 = 315653 // in units of 2^-20
	)
	// x is mantissa × 2^twos, and x × 10^tens is whole + fraction × 2^-64.
	word := math.Float64bits(x)
	mantissa := word&(1<<52-1) | 1<<52
	twos := int(word>>52) - bias
	tens := -(twos * log10Of2 >> 20)
	p := &powers[tens]
	shift := uint(twos+p.log+1) & 7 // 1 to 4
	below, _ := bits.Mul64(mantissa<<shift, p.low)
	whole, fraction := bits.Mul64(mantissa<<shift, p.high)
	fraction, carry := bits.Add64(fraction, below, 0)
	whole += carry

	const ten = 10 << 60 // these have 60 bits after the point
	last := whole % 10
	above := last<<60 | fraction>>4     // how far x is above a multiple of 10
	half := p.high >> ((5 - shift) & 7) // half the way to its neighbours
	if mantissa == 1<<52 || fraction == 1<<63 || nearlyEqual(above, half) || nearlyEqual(above+half, ten) {
		return 0, 0, false
	}
	// Each of these is 0 or 1, since a branch would be a toss of a coin.
	_, down := bits.Sub64(above, half, 0)
	_, up := bits.Sub64(ten, above+half, 0)
	neither := down + up - 1 // all ones if no multiple of 10 is in the interval
	rounded := last + fraction>>63
	digits = whole - last + 10*up + rounded&neither
	short := (digits - 1e16) >> 63 // 1 if there are only 16 digits
	digits += 9 * digits & -short
	return digits, 16 - tens - int(short), true
}

// nearlyEqual allows for the bits that shortest has dropped.
func nearlyEqual(a, b uint64) bool {
	const tolerance = 2
	return a-b+tolerance <= 2*tolerance
}

// digitBytes puts the eight digits of n in a byte each, the first lowest.
func digitBytes(n uint64) uint64 {
	high := n * 109951163 >> 40 // n / 1e4
	n = high | (n-high*1e4)<<32
	high = n * 5243 >> 19 & 0x7f_0000007f // each / 100
	n = high | (n-high*100)<<16
	high = n * 103 >> 10 & 0xf_000f_000f_000f // each / 10
	return high | (n-high*10)<<8
}

func put(dst []byte, word uint64) { binary.LittleEndian.PutUint64(dst, word) }

// appendDigits lays out the result of shortest, whose exponent is below 7.
func appendDigits(dst []byte, digits uint64, exponent int) []byte {
	const zeros, room = 0x30303030_30303030, 32
	first := digitBytes(digits / 1e9)
	second := digitBytes(digits % 1e9 / 10)
	last := byte(digits % 10)
	// Count the digits without the zeros at the end.
	count := 16 - bits.LeadingZeros64(second)/8
	if second == 0 {
		count = 8 - bits.LeadingZeros64(first)/8
	}
	if last != 0 {
		count = 17
	}
	dst = slices.Grow(dst, room)
	out := (*[room]byte)(dst[len(dst) : len(dst)+room])
	if exponent < 0 && exponent >= -4 {
		// The digits follow "0." and some zeros. Masks such as this save bounds checks.
		start := (1 - exponent) & 7
		put(out[:], zeros-('0'-'.')<<8)
		put(out[start:], first|zeros)
		put(out[start+8:], second|zeros)
		out[start+16] = last | '0'
		return dst[:len(dst)+start+count]
	}
	point := (max(exponent, 0) + 1) & 7
	put(out[:], first|zeros)
	put(out[point+1:], first>>(8*point)|zeros)
	put(out[9:], second|zeros)
	out[point], out[17] = '.', last|'0'
	if count <= point {
		count = point // a whole number has no point
	} else {
		count++
	}
	if exponent < 0 {
		count &= room - 1
		binary.LittleEndian.PutUint32(out[count:], 'e'|'-'<<8|uint32('0'-exponent/10)<<16|uint32('0'-exponent%10)<<24)
		count += 4
	}
	return dst[:len(dst)+count]
}
