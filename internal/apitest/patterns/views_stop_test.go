package patterns

import (
	"context"
	"errors"
	"math"
	"reflect"
	"sync/atomic"
	"testing"

	"github.com/isopeak/isopeak"
	. "github.com/isopeak/isopeak/internal/testutil/iontest"
)

var errCallerLeft = errors.New("the caller left")

// A pollLimit is a context that ends at its nth poll, so that tests need no clock.
type pollLimit struct {
	context.Context
	cancel context.CancelCauseFunc
	limit  int64
	polls  atomic.Int64
}

func endAtPoll(n int64) *pollLimit {
	ctx, cancel := context.WithCancelCause(context.Background())
	return &pollLimit{Context: ctx, cancel: cancel, limit: n}
}

func (p *pollLimit) Err() error {
	if p.polls.Add(1) >= p.limit {
		p.cancel(errCallerLeft)
	}
	return p.Context.Err()
}

// checkStops ends compute at polls from its first to its last. It must return the
// cause without going on, and afterwards give the same result as with no context.
// A whole run has to poll at least leastPolls times.
func checkStops(t *testing.T, leastPolls int64, compute func(context.Context) (any, error)) {
	const pollsToUnwind = 20
	var none context.Context
	want := Must(compute(none))
	never := endAtPoll(math.MaxInt64)
	Must(compute(never))
	total := never.polls.Load()
	if total < leastPolls {
		t.Errorf("only %d polls", total)
	}
	for _, n := range []int64{1, 2, total / 4, total / 2, total - 2, total - 1, total} {
		ctx := endAtPoll(n)
		_, err := compute(ctx)
		if polls := ctx.polls.Load(); polls >= n && (!errors.Is(err, errCallerLeft) || polls > n+pollsToUnwind) {
			t.Errorf("ended at poll %d of %d: %v after %d polls", n, total, err, polls)
		}
	}
	if got := Must(compute(t.Context())); !reflect.DeepEqual(got, want) {
		t.Error("the result differs after a stop")
	}
}

func TestMergedViewsStop(t *testing.T) {
	type view func(*isopeak.Calculator, *isopeak.Pattern, *isopeak.Molecule, isopeak.Query) error
	centroids := func(resolution float64) view {
		return func(c *isopeak.Calculator, p *isopeak.Pattern, m *isopeak.Molecule, q isopeak.Query) error {
			return c.Centroids(p, m, isopeak.Instrument{Resolution: resolution}, q)
		}
	}
	profile := func(in isopeak.Instrument) view {
		return func(c *isopeak.Calculator, p *isopeak.Pattern, m *isopeak.Molecule, q isopeak.Query) error {
			return c.Profile(p, m, in, q)
		}
	}
	binned := func(width float64) view {
		return func(c *isopeak.Calculator, p *isopeak.Pattern, m *isopeak.Molecule, q isopeak.Query) error {
			return c.Binned(p, m, width, q)
		}
	}
	for name, test := range map[string]struct {
		view       view
		formula    string
		query      isopeak.Query
		leastPolls int64
	}{
		"nominal":        {(*isopeak.Calculator).Nominal, "Sn300", isopeak.Query{Cover: 1}, 10},
		"sticks":         {centroids(1e6), "C8H10N4O2S", isopeak.Query{}, 100},
		"lorentzians":    {profile(isopeak.Instrument{Resolution: 1e6, Shape: isopeak.Lorentzian}), "C8H10N4O2S", isopeak.Query{}, 1000},
		"transform":      {centroids(3e6), Albumin, isopeak.Query{}, 50},
		"long transform": {profile(isopeak.Instrument{Resolution: 1e5, Step: 2e-4}), Albumin, isopeak.Query{Threshold: 0.9}, 100},
		"sorted points":  {profile(isopeak.Instrument{Resolution: 1e5, Step: 1e-3}), Albumin, isopeak.Query{Top: 30_000, Order: isopeak.ByProbability}, 100},
		"bins in array":  {binned(0.1), Albumin, isopeak.Query{Top: 300_000}, 6},
		"bins in order":  {binned(0), Albumin, isopeak.Query{Top: 50_000, Ions: 1000}, 6},
	} {
		t.Run(name, func(t *testing.T) {
			var c isopeak.Calculator
			checkStops(t, test.leastPolls, func(ctx context.Context) (any, error) {
				q := test.query
				q.Context = ctx
				p := new(isopeak.Pattern)
				return p, test.view(&c, p, Parse(test.formula), q)
			})
		})
	}
}

func evenSpectrum(points int, from, to float64) isopeak.Spectrum {
	s := isopeak.Spectrum{IsCentroided: true}
	for i := range points {
		s.MZ = append(s.MZ, from+(to-from)*float64(i)/float64(points))
		s.Intensity = append(s.Intensity, float64(1+i%97))
	}
	return s
}

func TestMatchStops(t *testing.T) {
	ions := []*isopeak.Molecule{Protonated(Albumin)}
	options := isopeak.MatchOptions{PPM: 100_000, Instrument: isopeak.Instrument{Resolution: 2e5}}
	checkStops(t, 8, func(ctx context.Context) (any, error) {
		options.Context = ctx
		return isopeak.Match(evenSpectrum(8, 66_000, 67_000), ions, options)
	})

	// A dense spectrum is polled too.
	options.Context = endAtPoll(3)
	if _, err := isopeak.Match(evenSpectrum(200_000, 60_000, 72_000), ions, options); !errors.Is(err, errCallerLeft) {
		t.Error(err)
	}
}
