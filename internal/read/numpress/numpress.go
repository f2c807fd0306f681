// Package numpress decodes the three schemes of MS-Numpress (Teleman and others, 2014),
// which mzML files may use for their arrays.
package numpress

import (
	"encoding/binary"
	"math"

	"github.com/isopeak/isopeak/internal/text/fault"
)

var errCutShort = fault.New("damaged-file", "its MS-Numpress data is cut short")

// scaleSize is the length of the big-endian float that the stored integers are divided by.
const scaleSize = 8

func cutScale(data []byte) (scale float64, rest []byte, err error) {
	if len(data) < scaleSize {
		return 0, nil, errCutShort
	}
	return math.Float64frombits(binary.BigEndian.Uint64(data)), data[scaleSize:], nil
}

// Linear decodes linear prediction: two integers of 32 bits, and then how far each
// further one lies from the line through the two before it.
func Linear(data []byte) (values []float64, err error) {
	scale, data, err := cutScale(data)
	if err != nil {
		return nil, err
	}
	var beforeLast, last int64
	add := func(next int64) {
		beforeLast, last = last, next
		values = append(values, float64(next)/scale)
	}
	for len(values) < 2 && len(data) > 0 {
		if len(data) < 4 {
			return nil, errCutShort
		}
		add(int64(binary.LittleEndian.Uint32(data)))
		data = data[4:]
	}
	err = eachInteger(data, func(residual uint32) { add(2*last - beforeLast + int64(int32(residual))) })
	return values, err
}

// PositiveInteger decodes values that were rounded to whole numbers.
func PositiveInteger(data []byte) (values []float64, err error) {
	err = eachInteger(data, func(n uint32) { values = append(values, float64(n)) })
	return values, err
}

// ShortLogged decodes values that are stored as a multiple of log(1 + x), in 16 bits.
func ShortLogged(data []byte) (values []float64, err error) {
	scale, data, err := cutScale(data)
	if err != nil || len(data)%2 != 0 {
		return nil, errCutShort
	}
	for ; len(data) > 0; data = data[2:] {
		values = append(values, math.Expm1(float64(binary.LittleEndian.Uint16(data))/scale))
	}
	return values, nil
}

// eachInteger reads integers of eight half-bytes. Each starts with a half-byte that counts
// the leading 0s that are left out, or above 8, the leading Fs. The rest follow, lowest first.
func eachInteger(data []byte, use func(uint32)) error {
	const digits = 8
	halfByte := func(i int) uint32 { return uint32(data[i/2]>>(4*(1-i%2))) & 0xf }
	for i, end := 0, 2*len(data); i < end; {
		omitted := int(halfByte(i))
		i++
		if i == end && omitted == 0 { // it only fills the last byte
			break
		}
		var n uint32
		if omitted > digits {
			omitted -= digits
			n = ^uint32(0) << (4 * (digits - omitted))
		}
		if i+digits-omitted > end {
			return errCutShort
		}
		for place := range digits - omitted {
			n |= halfByte(i) << (4 * place)
			i++
		}
		use(n)
	}
	return nil
}
