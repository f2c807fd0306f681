package patterns

import (
	"context"
	"errors"
	"fmt"
	"testing"

	"github.com/isopeak/isopeak"
	. "github.com/isopeak/isopeak/internal/testutil/iontest"
	"github.com/isopeak/isopeak/internal/testutil/stoptest"
	"github.com/isopeak/isopeak/topsum"
)

func TestFineStopsInEveryPhase(t *testing.T) {
	for name, c := range map[string]struct {
		formula    string
		q          isopeak.Query
		leastPolls int
	}{
		"one long leaf":  {"O9999999", isopeak.Query{Top: 600_000}, 100},
		"a split leaf":   {"Xe50", isopeak.Query{Top: 50_000}, 10},
		"unordered":      {Albumin, isopeak.Query{Top: 4_200_000, Order: isopeak.Unordered, Threads: 1}, 3},
		"by probability": {Albumin, isopeak.Query{Top: 900_000, Threads: 1}, 5},
		"on threads":     {Albumin, isopeak.Query{Top: 200_000, Threads: 3}, 5},
		"by m/z":         {Albumin, isopeak.Query{Top: 200_000, Order: isopeak.ByMZ}, 20},
		"details":        {Insulin, isopeak.Query{Top: 70_000, Isotopes: true, Ions: 1000, Threads: 1}, 5},
		"tree":           {Insulin, isopeak.Query{Top: 20_000, Method: topsum.Tree}, 20},
		"tensor":         {Insulin, isopeak.Query{Top: 20_000, Method: topsum.Tensor}, 20},
		"brute force":    {"C12H20O4S", isopeak.Query{Top: 20, Method: topsum.BruteForce}, 20},
	} {
		t.Run(name, func(t *testing.T) {
			var calculator isopeak.Calculator
			var p, want isopeak.Pattern
			m, q := Parse(c.formula), c.q
			counting := stoptest.AtPoll(0)
			q.Context = counting
			if err := calculator.Fine(&want, m, q); err != nil || counting.Polls() < c.leastPolls {
				t.Fatalf("%d polls: %v", counting.Polls(), err)
			}
			// Threads may share the work differently next time, so spare the last few polls.
			last := counting.Polls()
			if q.Threads != 1 {
				last = last * 3 / 4
			}
			for _, poll := range []int{1, 2, last / 4, last / 2, last * 3 / 4, last - 1, last} {
				p.MZ, p.Probability = p.MZ[:0], p.Probability[:0]
				q.Context = stoptest.AtPoll(max(1, poll))
				if err := calculator.Fine(&p, m, q); !errors.Is(err, stoptest.ErrStopped) || p.Len() != 0 {
					t.Fatalf("at poll %d of %d: %d peaks, and %v", poll, last, p.Len(), err)
				}
			}
			if err := calculator.Fine(&p, m, c.q); err != nil || p.Len() != want.Len() {
				t.Fatalf("after the stops: %d peaks, and %v", p.Len(), err)
			}
			samePeaks(t, "after the stops", &p, &want)
		})
	}
}

func TestAStopBeforeWritingLeavesThePattern(t *testing.T) {
	p := Must(isopeak.Fine(Parse("H2O"), isopeak.Query{Top: 3}))
	err := new(isopeak.Calculator).Fine(p, Parse("CO2"), isopeak.Query{Context: stoptest.AtPoll(1)})
	if !errors.Is(err, stoptest.ErrStopped) || p.Len() != 3 {
		t.Fatalf("%d peaks, and %v", p.Len(), err)
	}
	samePeaks(t, "water", p, Must(isopeak.Fine(Parse("H2O"), isopeak.Query{Top: 3})))
}

func TestStreamAndTallestYieldNothingAfterAStop(t *testing.T) {
	m := Parse(Albumin)
	for order := isopeak.ByProbability; order <= isopeak.Unordered; order++ {
		ctx, cancel := context.WithCancelCause(t.Context())
		parts := 0
		err := new(isopeak.Calculator).Stream(m, isopeak.Query{Top: 300_000, Order: order, Context: ctx}, func(*isopeak.Pattern, int) error {
			parts++
			cancel(stoptest.ErrStopped)
			return nil
		})
		if !errors.Is(err, stoptest.ErrStopped) || parts != 1 {
			t.Errorf("order %d: %d parts, and %v", order, parts, err)
		}
	}
	ctx, cancel := context.WithCancelCause(t.Context())
	defer cancel(nil)
	var got []error
	for _, err := range isopeak.Tallest(m, isopeak.Query{Top: 10, Context: ctx}) {
		got = append(got, err)
		cancel(stoptest.ErrStopped)
	}
	if fmt.Sprint(got) != fmt.Sprint([]error{nil, stoptest.ErrStopped}) {
		t.Errorf("Tallest gives %v", got)
	}
}
