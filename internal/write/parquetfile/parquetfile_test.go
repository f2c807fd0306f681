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

func TestTheFooterBoundsEachGroup(t *testing.T) {
	b := tabular.Block{{Name: "x", Optional: true}, {Name: "n", Kind: tabular.Int}, {Name: "none", Optional: true}, {Name: "same", Kind: tabular.Text}}
	for i := range groupRows + 10 {
		b.Add(float64(5-i), i-3, math.NaN(), "H2O")
	}
	var file bytes.Buffer
	if err := NewWriter(&file, b, 0).WriteLast(b); err != nil {
		t.Fatal(err)
	}
	read, err := parquet.OpenFile(bytes.NewReader(file.Bytes()), int64(file.Len()))
	if err != nil || len(read.RowGroups()) != 2 {
		t.Fatal(err)
	}
	first := int64(0)
	for _, group := range read.RowGroups() {
		column := func(i int) *parquet.FileColumnChunk { return group.ColumnChunks()[i].(*parquet.FileColumnChunk) }
		last := first + group.NumRows() - 1
		if low, high, _ := column(0).Bounds(); low.Double() != float64(5-last) || high.Double() != float64(5-first) {
			t.Errorf("from row %d, x is %v to %v", first, low, high)
		}
		if low, high, _ := column(1).Bounds(); low.Int64() != first-3 || high.Int64() != last-3 {
			t.Errorf("from row %d, n is %v to %v", first, low, high)
		}
		if _, _, hasBounds := column(2).Bounds(); hasBounds || column(2).NullCount() != group.NumRows() || column(0).NullCount() != 0 {
			t.Errorf("from row %d, there are %d and %d nulls", first, column(0).NullCount(), column(2).NullCount())
		}
		first = last + 1
	}
}
