package kernel

// DecimalBlock is the most values that Decimals takes.
const DecimalBlock = 128

// Texts holds value i's text in the words [0][i], [1][i] and [2][i], least byte first.
// The very last byte is its length, and what lies between is undefined.
type Texts = [3][DecimalBlock]uint64

// Decimals writes the texts that internal/machine/floatfmt's Append gives, which is its plain
// form. A value that it leaves to that gets the length 0.
func Decimals(dst *Texts, values []float64) {
	if Active == AVX512 && len(values) > 0 {
		decimalsAVX512(dst, values)
		return
	}
	clear(dst[2][:len(values)])
}
