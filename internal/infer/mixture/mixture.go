// Package mixture goes from ions and a spectrum to their shares. It computes the ions' patterns,
// has package fit find their amounts, and says what follows: the shares, a label's enrichment,
// and the reasons to doubt them. docs/fit.md gives the method.
package mixture

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/infer/fit"
	"github.com/isopeak/isopeak/internal/measured"
	"github.com/isopeak/isopeak/internal/text/fault"
)

// Options say how the spectrum was measured. What they leave unset comes from the spectrum.
type Options struct {
	measured.Known
	Context context.Context
}

// A Mixture is how much of each ion a spectrum holds. The public Mixture describes the fields.
type Mixture struct {
	Components   []Component
	Alike        []AlikeGroup
	MZ, Measured []float64

	OffsetPPM, OffsetMZ float64
	FWHM                float64
	IsUnitMass          bool

	Rival  *Mixture
	Doubts []string

	Enrichment, EnrichmentError float64
	Uptake, UptakeError         float64
	MinLabels                   int
	LeftOut                     float64
}

// A Component is one ion of a Mixture.
type Component struct {
	Ion          *molecule.Molecule
	Share, Error float64
	Unexplained  float64
	Fitted       []float64
}

// An AlikeGroup is components that have only a joint share.
type AlikeGroup struct {
	Components   []int // their indices
	Share, Error float64
}

// maxComponents keeps a fit, whose time grows as their cube, to some seconds.
const maxComponents = 500

// Fit finds how much of each ion a spectrum holds, where their patterns overlap.
func Fit(s *measured.Scan, ions []*molecule.Molecule, o Options) (*Mixture, error) {
	return fitPools(s, ions, eachAlone(len(ions)), o)
}

// FitMolecules takes each molecule's ions, and gives one component for each molecule.
func FitMolecules(s *measured.Scan, molecules [][]*molecule.Molecule, o Options) (*Mixture, error) {
	var ions []*molecule.Molecule
	pools := make([][]int, len(molecules))
	for k, own := range molecules {
		if len(own) == 0 {
			return nil, fmt.Errorf("molecule %d has no ion to fit", k+1)
		}
		for _, ion := range own {
			pools[k] = append(pools[k], len(ions))
			ions = append(ions, ion)
		}
	}
	return fitPools(s, ions, pools, o)
}

// eachAlone gives each of n ions a pool of its own.
func eachAlone(n int) [][]int {
	pools := make([][]int, n)
	for j := range pools {
		pools[j] = []int{j}
	}
	return pools
}

// fitPools gives one component for each pool, which is the indices of some ions.
func fitPools(s *measured.Scan, ions []*molecule.Molecule, pools [][]int, o Options) (*Mixture, error) {
	results, err := solve(s, ions, o)
	if err != nil {
		return nil, err
	}
	for j, ion := range ions {
		if !results[0].IsScanned(j) {
			return nil, fault.New("not-scanned", "%s lies outside the range that was scanned, so its share cannot be told", nameOf(ion))
		}
	}
	mixture := mixtureOf(results[0], ions, pools)
	for _, result := range results[1:] {
		if other := mixtureOf(result, ions, pools); mixture.Rival == nil && mixture.hasOtherShares(other) {
			mixture.Rival = other
		}
	}
	return mixture, nil
}

func mixtureOf(result *fit.Result, ions []*molecule.Molecule, pools [][]int) *Mixture {
	mixture := newMixture(result, ions)
	mixture.setShares(result, 0)
	mixture.setDoubts(result)
	mixture.doubtCutPatterns(result)
	if len(pools) < len(ions) {
		mixture.pool(result, pools)
	}
	for _, group := range mixture.Alike {
		for _, j := range group.Components {
			mixture.Components[j].Share, mixture.Components[j].Error = math.NaN(), math.NaN()
		}
	}
	for k, pool := range pools {
		mixture.Components[k].Unexplained = result.UnexplainedAt(pool)
	}
	return mixture
}

// pool replaces the components with one for each pool, which goes by its most abundant ion.
func (m *Mixture) pool(result *fit.Result, pools [][]int) {
	pooled := make([]Component, len(pools))
	for k, pool := range pools {
		main := slices.MaxFunc(pool, func(a, b int) int { return cmp.Compare(result.Amounts[a], result.Amounts[b]) })
		pooled[k] = Component{Ion: m.Components[main].Ion, Fitted: make([]float64, len(m.MZ))}
		for _, j := range pool {
			for i, height := range m.Components[j].Fitted {
				pooled[k].Fitted[i] += height
			}
		}
	}
	m.Components, m.Alike = pooled, nil
	m.setPoolShares(result, pools, 0)
}

// solve returns the fit under each likely calibration, best first.
func solve(s *measured.Scan, ions []*molecule.Molecule, o Options) ([]*fit.Result, error) {
	if len(ions) == 0 {
		return nil, errors.New("there is no ion to fit")
	}
	if len(ions) > maxComponents {
		return nil, fmt.Errorf("%d components are more than the limit of %d", len(ions), maxComponents)
	}
	near, err := nearIons(s, ions, o)
	if err != nil {
		return nil, err
	}
	components, err := patternsOf(o.Context, ions, near.Width)
	if err != nil {
		return nil, err
	}
	carbon, err := carbonOf(o.Context, ions, near.Width)
	if err != nil {
		return nil, err
	}
	return fit.Solve(o.Context, near, components, carbon)
}

// newMixture leaves the shares to its caller.
func newMixture(result *fit.Result, ions []*molecule.Molecule) *Mixture {
	tallest := result.MZ[slices.Index(result.Measured, slices.Max(result.Measured))]
	mixture := &Mixture{
		MZ:         result.MZ,
		Measured:   result.Measured,
		OffsetPPM:  1e6 * result.RelativeOffset,
		OffsetMZ:   tallest * result.RelativeOffset,
		FWHM:       result.Width(tallest),
		IsUnitMass: result.IsUnitMass(),
	}
	for j, ion := range ions {
		heights := slices.Clone(result.Columns[j])
		for i := range heights {
			heights[i] *= result.Amounts[j]
		}
		mixture.Components = append(mixture.Components, Component{Ion: ion, Fitted: heights})
	}
	return mixture
}

// setShares divides the signal among the components from a first one on.
func (m *Mixture) setShares(result *fit.Result, first int) {
	m.setPoolShares(result, eachAlone(len(m.Components)), first)
}

// setPoolShares takes each component's ions. Those before the first ion have no share, and an error of NaN.
func (m *Mixture) setPoolShares(result *fit.Result, pools [][]int, first int) {
	n := len(m.Components)
	shareOf := func(members ...int) (share, standardError float64) {
		weights := make([]float64, len(result.Amounts))
		for _, k := range members {
			for _, j := range pools[k] {
				weights[j] = 1
			}
		}
		return result.Estimate(first, weights)
	}
	shares, errs := make([]float64, n), make([]float64, n)
	for j := range n {
		errs[j] = math.NaN()
		if pools[j][0] >= first && slices.ContainsFunc(pools[j], result.IsScanned) {
			shares[j], errs[j] = shareOf(j)
		}
		m.Components[j].Share, m.Components[j].Error = shares[j], errs[j]
	}
	for _, members := range result.Alike(pools, shares, errs) {
		group := AlikeGroup{Components: members}
		group.Share, group.Error = shareOf(members...)
		m.Alike = append(m.Alike, group)
	}
}
