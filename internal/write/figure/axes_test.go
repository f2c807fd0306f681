package figure

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"
)

func TestTicksAreFewWithinTheAxisAndWrittenExactly(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 5000 {
		low, width := random.Float64()*1e4, math.Pow(10, random.Float64()*9-4)
		values, decimals := span{low, low + width}.ticks()
		if len(values) < 3 || len(values) > 9 {
			t.Fatalf("%g, %g wide: %v", low, width, values)
		}
		for _, value := range values {
			written, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'f', decimals, 64), 64)
			if math.Abs(written-value) > 1e-6*width || value < low || value > low+width {
				t.Fatalf("%g, %g wide: %v is written as %v", low, width, value, written)
			}
		}
	}
}
