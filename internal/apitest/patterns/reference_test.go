package patterns

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/isopeak/isopeak"
	. "github.com/isopeak/isopeak/internal/testutil/iontest"
	"github.com/isopeak/isopeak/internal/testutil/tsvtest"
)

func TestFineAgreesWithFiftyDigitArithmetic(t *testing.T) {
	for _, row := range tsvtest.Read(Testdata + "fine.tsv") {
		rank := row.Int("rank")
		p := Must(isopeak.Fine(Parse(row["formula"]), isopeak.Query{Top: rank, LogProbability: true}))
		what := fmt.Sprintf("%s, rank %d", row["formula"], rank)
		Near(t, what+": mass", p.MZ[rank-1], row.Float("mass"), 1e-14)
		Near(t, what+": probability", p.Probability[rank-1], row.Float("probability"), 1e-12)
		Near(t, what+": exp of log", math.Exp(p.LogProbability[rank-1]), row.Float("probability"), 1e-12)
	}
}

func TestCasesHaveAsManyPeaksAsIsoSpecFinds(t *testing.T) {
	var c isopeak.Calculator
	for _, row := range tsvtest.Read(Testdata + "cases.tsv") {
		q, want := caseQuery(row), row.Int("peaks")
		slack := 0
		if q.Cover > 0 {
			slack = max(2, want/1e6)
		}
		count, sum, covered, last := 0, 0.0, 0.0, math.Inf(1)
		err := c.Stream(Parse(row["formula"]), q, func(p *isopeak.Pattern, total int) error {
			part := 0.0
			for _, probability := range p.Probability {
				if part += probability; q.Order == 0 && probability > last {
					t.Fatalf("%v: probabilities rise", row)
				}
				last = probability
			}
			if q.Order == isopeak.ByMZ && !slices.IsSorted(p.MZ) {
				t.Errorf("%v: not in m/z order", row)
			}
			count, sum, covered = count+p.Len(), sum+part, p.Covered
			return nil
		})
		if err != nil || count < want-slack || count > want+slack {
			t.Errorf("%v: got %d peaks, error %v", row, count, err)
		}
		Near(t, row["name"]+": Covered", covered, sum, 1e-11)
	}
}
