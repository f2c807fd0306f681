package score

import (
	"context"
	"math"
	"slices"

	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/machine/scratch"
	"github.com/isopeak/isopeak/internal/pattern/fine"
	"github.com/isopeak/isopeak/internal/pattern/instrument"
	"github.com/isopeak/isopeak/internal/pattern/nominal"
	"github.com/isopeak/isopeak/internal/pattern/peaklist"
)

const (
	// maxIsotopologues is where a molecule counts as large, at about 2,500 Da. Its
	// pattern is then built from nominal peaks.
	maxIsotopologues = 500

	// maxExpected bounds the work for one candidate. A protein has more centroids only
	// where its fine structure is resolved.
	maxExpected = 5000
)

// A loader computes patterns, and keeps the engines' memory from ion to ion.
type loader struct {
	engine      fine.Engine
	nominal     nominal.Engine
	renderer    instrument.Renderer
	mz, heights []float64
	centroids   []peaklist.Peak
}

// load sets the ion. Its errors are the end of ctx, and the limits of the engines.
func (l *loader) load(ctx context.Context, p *Pattern, ion *molecule.Data) error {
	p.ion, p.sticks, p.mergedCount = ion, p.sticks[:0], 0
	p.guesses.model = nil // they are another ion's
	l.engine.Load(ion)
	// Several isotopologues may add up to a centroid, so the list goes deeper.
	request := fine.Request{Top: maxIsotopologues, Threshold: weakest / 4, MaxPeaks: math.MaxInt32, Context: ctx}
	tallest, _ := l.engine.Tallest()
	p.isLarge = tallest < 1.0/maxIsotopologues // so few cannot hold all the probability
	if !p.isLarge {
		if err := l.engine.Select(request); err != nil {
			return err
		}
		p.isLarge = l.engine.Count() == maxIsotopologues
	}
	var err error
	if p.isLarge {
		err = l.loadNominal(ctx, p)
	} else {
		err = l.loadFine(p)
	}
	p.link()
	return err
}

func (l *loader) loadFine(p *Pattern) error {
	l.mz = scratch.Resize(l.mz, l.engine.Count())
	l.heights = scratch.Resize(l.heights, l.engine.Count())
	if err := l.engine.ByProbability(fine.Peaks{MZ: l.mz, Probability: l.heights}, 1); err != nil {
		return err
	}
	for i, mz := range l.mz {
		p.sticks = append(p.sticks, stick{Peak: Peak{MZ: mz, Height: l.heights[i]}})
	}
	return nil
}

func (l *loader) loadNominal(ctx context.Context, p *Pattern) error {
	l.nominal.Context = ctx
	l.nominal.Load(p.ion)
	for {
		peaks, logFloor, err := l.nominal.Deepen()
		if err != nil {
			return err
		}
		tallest := slices.MinFunc(peaks, peaklist.Taller)
		if math.Log(weakest*tallest.Probability) < logFloor {
			continue
		}
		for _, peak := range strongest(peaks) {
			p.sticks = append(p.sticks, stick{Peak: Peak{MZ: peak.MZ, Height: peak.Probability}})
		}
		return nil
	}
}

// strongest returns the peaks that are looked for, tallest first.
func strongest(peaks []peaklist.Peak) []peaklist.Peak {
	passed, _, _ := peaklist.CutOffs{Top: maxExpected, Threshold: weakest}.Apply(nil, peaks)
	slices.SortFunc(passed, peaklist.Taller)
	return passed
}

// resolveExactly makes a large molecule's centroids at a width those of its true
// profile, if that width would show more than nominal peaks.
func (l *loader) resolveExactly(ctx context.Context, p *Pattern, width float64) (err error) {
	const (
		clusterWidth   = 0.02 // in Da; wider peaks hide the fine structure of a cluster
		pointsPerWidth = 10
	)
	if !p.isLarge || width*p.ion.Divisor() > clusterWidth {
		return nil
	}
	curve := instrument.Curve{Width: width, Step: width / pointsPerWidth, Threshold: weakest, MaxPeaks: math.MaxInt32, Context: ctx}
	if l.centroids, err = l.renderer.Centroids(l.centroids[:0], p.ion, curve); err != nil {
		return err
	}
	m := p.nextMerged(0, math.Inf(1))
	for _, peak := range strongest(l.centroids) {
		m.peaks = append(m.peaks, expected{Peak: Peak{MZ: peak.MZ, Height: peak.Probability}})
	}
	m.finish()
	return nil
}
