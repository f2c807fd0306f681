package numpress

import (
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/isopeak/isopeak/internal/testutil/proptest"
)

// pack writes integers by way of their hexadecimal text.
func pack(integers []int32) []byte {
	text := ""
	for _, n := range integers {
		digits := fmt.Sprintf("%08x", uint32(n))
		kept, head := strings.TrimLeft(digits, "0"), 0
		if digits[0] == 'f' {
			kept, head = strings.TrimLeft(digits[:7], "f")+digits[7:], 8
		}
		reversed := []byte(kept)
		slices.Reverse(reversed)
		text += fmt.Sprintf("%x%s", head+8-len(kept), reversed)
	}
	data, _ := hex.DecodeString(text + strings.Repeat("0", len(text)%2))
	return data
}

func scaled(scale float64) []byte { return binary.BigEndian.AppendUint64(nil, math.Float64bits(scale)) }

func TestSchemesUndoTheirDefinitions(t *testing.T) {
	proptest.Check(t, func(t *rapid.T) {
		integers := rapid.SliceOfN(rapid.Int32Range(0, 1<<29), 0, 20).Draw(t, "integers")
		linear, logged := scaled(4), scaled(3000)
		var residuals []int32
		var whole, quarters []float64
		for i, n := range integers {
			whole, quarters = append(whole, float64(n)), append(quarters, float64(n)/4)
			logged = binary.LittleEndian.AppendUint16(logged, uint16(math.Round(3000*math.Log(float64(n)+1))))
			if i < 2 {
				linear = binary.LittleEndian.AppendUint32(linear, uint32(n))
			} else {
				residuals = append(residuals, n-(2*integers[i-1]-integers[i-2]))
			}
		}
		if got, err := Linear(append(linear, pack(residuals)...)); err != nil || !slices.Equal(got, quarters) {
			t.Fatalf("linear: %v, %v", got, err)
		}
		if got, err := PositiveInteger(pack(integers)); err != nil || !slices.Equal(got, whole) {
			t.Fatalf("integers: %v, %v", got, err)
		}
		isNear := func(a, b float64) bool { return math.Abs(a-b) <= (b+1)/5000 }
		if got, err := ShortLogged(logged); err != nil || !slices.EqualFunc(got, whole, isNear) {
			t.Fatalf("logged: %v, %v", got, err)
		}
	})
}

func FuzzDecode(f *testing.F) {
	f.Add(append(scaled(100), 1, 0, 0, 0, 2, 0, 0, 0, 0x67, 0x1f, 0xf0))
	f.Fuzz(func(t *testing.T, data []byte) {
		for _, decode := range []func([]byte) ([]float64, error){Linear, PositiveInteger, ShortLogged} {
			if values, _ := decode(data); len(values) > 2*len(data) {
				t.Errorf("%d bytes give %d values", len(data), len(values))
			}
		}
	})
}
