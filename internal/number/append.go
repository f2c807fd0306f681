package number

import (
	"math"
	"strconv"
)

// Append writes the shortest decimal that reads back as x. It has an exponent
// only below 1e-4 or from 1e21.
func Append(dst []byte, x float64) []byte {
	if size := math.Abs(x); size != 0 && (size < 1e-4 || size >= 1e21) {
		return strconv.AppendFloat(dst, x, 'e', -1, 64)
	}
	return strconv.AppendFloat(dst, x, 'f', -1, 64)
}
