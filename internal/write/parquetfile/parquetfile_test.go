package parquetfile

import (
	"bytes"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/parquet-go/parquet-go"

	"github.com/isopeak/isopeak/internal/write/tabular"
)

func TestRowsReadBackWithNullsForNoValue(t *testing.T) {
	type row struct {
		X     float64  `parquet:"x"`
		N     int64    `parquet:"n"`
		Maybe *float64 `parquet:"maybe,optional"`
		Name  string   `parquet:"name"`
	}
	random, texts := rand.New(rand.NewPCG(4, 4)), []string{"", "a,b", "a\tb", `"q"`, "two\nlines", "é<"}
	for _, n := range []int{0, groupRows + 5000} {
		b := tabular.Block{{Name: "x"}, {Name: "n", Kind: tabular.Int}, {Name: "maybe", Optional: true}, {Name: "name", Kind: tabular.Text}}
		for range n {
			maybe := []float64{math.NaN(), 0, random.NormFloat64()}[random.IntN(3)]
			b.Add(math.Ldexp(random.NormFloat64(), random.IntN(200)-100), random.IntN(3)-1, maybe, texts[random.IntN(len(texts))])
		}
		var file bytes.Buffer
		if err := NewWriter(&file, b, 0).WriteLast(b); err != nil {
			t.Fatal(err)
		}
		rows, err := parquet.Read[row](bytes.NewReader(file.Bytes()), int64(file.Len()))
		if err != nil || len(rows) != n {
			t.Fatalf("%d rows, %v", len(rows), err)
		}
		for i, r := range rows {
			if want := b[2].Floats[i]; math.IsNaN(want) != (r.Maybe == nil) || r.Maybe != nil && *r.Maybe != want {
				t.Fatalf("row %d has %v, want %v", i, r.Maybe, want)
			}
			if r != (row{b[0].Floats[i], int64(b[1].Ints[i]), r.Maybe, b[3].Texts[i]}) {
				t.Fatalf("row %d is %v", i, r)
			}
		}
	}
}
