package patterns

import (
	"fmt"
	"strings"
	"testing"

	"github.com/isopeak/isopeak"
	. "github.com/isopeak/isopeak/internal/testutil/iontest"
	"github.com/isopeak/isopeak/internal/testutil/tsvtest"
)

// samePeaks checks that got is, bit for bit, the first peaks of want.
func samePeaks(t Tester, what string, got, want *isopeak.Pattern) {
	t.Helper()
	for i := range got.MZ {
		if got.MZ[i] != want.MZ[i] || got.Probability[i] != want.Probability[i] || len(got.Isotopes) > 0 && got.Isotopes[i] != want.Isotopes[i] {
			t.Fatalf("%s: peak %d is %v %v, want %v %v", what, i, got.MZ[i], got.Probability[i], want.MZ[i], want.Probability[i])
		}
	}
}

// coins returns a molecule of n made-up elements, each at 50:50.
func coins(n int, gap func(i int) float64) *isopeak.Molecule {
	var table, formula strings.Builder
	for i := range n {
		symbol := fmt.Sprintf("Q%c%c", 'a'+i/26, 'a'+i%26)
		fmt.Fprintf(&table, "%s %d,0.5 %v,0.5\n", symbol, 10+i, float64(10+i)+gap(i))
		formula.WriteString(symbol)
	}
	return Must(TableOf(table.String()).Parse(formula.String()))
}

func caseQuery(row tsvtest.Row) isopeak.Query {
	q := isopeak.Query{Order: map[string]isopeak.Order{"none": isopeak.Unordered, "mz": isopeak.ByMZ}[row["sort"]]}
	switch value := row.Float("value"); row["query"] {
	case "top":
		q.Top = int(value)
	case "cover":
		q.Cover = value
	default:
		q.Threshold = value
	}
	return q
}

func BenchmarkCases(b *testing.B) {
	for _, row := range tsvtest.Read(Testdata + "cases.tsv") {
		b.Run(row["group"]+"/"+row["name"]+"/"+row["query"], func(b *testing.B) {
			m, q := Parse(row["formula"]), caseQuery(row)
			q.Threads = 1
			var c isopeak.Calculator
			var p isopeak.Pattern
			compute := func() {
				if err := c.Fine(&p, m, q); err != nil {
					b.Fatal(err)
				}
			}
			for compute(); b.Loop(); {
				compute()
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N*p.Len()), "ns/peak")
		})
	}
}
