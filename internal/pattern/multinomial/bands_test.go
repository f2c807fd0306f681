package multinomial

import (
	"slices"
	"testing"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/pattern/layer"
)

func TestBandsGiveTheWalksList(t *testing.T) {
	table, err := element.NIST().Read("Even 10,0.333333333333 11,0.333333333333 12,0.333333333333\nRare 1,0.5 2,0.5 3,1e-9")
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		symbol       string
		atoms, limit int
		bound        float64
	}{
		{"O", 9_999_999, 1 << 20, 3},
		{"O", 9_999_999, minBanded, 200},
		{"Si", 20_000, 1 << 20, 150},
		{"Mg", 500, 1 << 20, 5000}, // every entry
		{"Even", 3000, 70_001, 40}, // ties of depth and of mass
		{"Rare", 100_000, 1 << 20, 400},
	} {
		var w Walker
		e := table.Element(c.symbol)
		w.Reset(float64(c.atoms) * e.Reach)
		g, _, _ := w.Add(e, c.atoms, 1)
		var got, want layer.List
		got.Reset(true)
		w.Whole(&got, g, c.bound, c.limit, 0.5)
		if len(w.rows) == 0 {
			t.Fatalf("%+v is not listed in bands", c)
		}

		want.Reset(true)
		w.found.Reset(true)
		w.descend(2, 0, cell{weight: 0.5})
		want.AppendSorted(t.Context(), &w.found, &w.sorter, 0, c.bound, c.limit)
		if got.N != want.N {
			t.Fatalf("%+v: %d entries, want %d", c, got.N, want.N)
		}
		gotCounts, wantCounts := make([]int32, 3), make([]int32, 3)
		for i := range want.N {
			w.Counts(gotCounts, &got, int32(i))
			w.Counts(wantCounts, &want, int32(i))
			same := got.Depth[i] == want.Depth[i] && got.Prob[i] == want.Prob[i] && got.Mass[i] == want.Mass[i]
			if !same || !slices.Equal(gotCounts, wantCounts) {
				t.Fatalf("%+v: entry %d differs: %v, want %v", c, i, gotCounts, wantCounts)
			}
		}
	}
}
