package isopeak

import (
	"errors"
	"fmt"

	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/pattern/cluster"
	"github.com/isopeak/isopeak/topsum"
)

// A ShiftRange is the clusters from Low to High nucleons above the monoisotopic peak.
type ShiftRange struct{ Low, High int }

// An Isolation makes a molecule the fragment of a precursor, of which only some clusters
// were isolated. The fragment's shift i weighs P(it has i) × Σ P(the rest has s − i) over
// the isolated s, and its pattern adds up to 1.
type Isolation struct {
	Precursor *Molecule // it must hold all the fragment's atoms, and have the same table
	Shifts    []int     // above the precursor's monoisotopic peak
}

// farthestShift is beyond any molecule's, and leaves sums of shifts far from overflow.
const farthestShift = 1 << 40

func (q *Query) choosesClusters() bool { return q.Clusters != nil || q.Isolation != nil }

func (q *Query) validateClusters() error {
	switch {
	case q.Method != topsum.Auto:
		return errors.New("the paper's methods select from a whole pattern, and not from some clusters")
	case q.Clusters != nil && q.Clusters.Low > q.Clusters.High:
		return fmt.Errorf("the range of shifts starts at %d, above its end at %d", q.Clusters.Low, q.Clusters.High)
	case q.Isolation == nil:
		return nil
	case len(q.Isolation.Shifts) == 0:
		return errors.New("no shift of the precursor is isolated")
	}
	for _, shift := range q.Isolation.Shifts {
		if shift < -farthestShift || shift > farthestShift {
			return fmt.Errorf("no molecule has the shift %d", shift)
		}
	}
	_, err := contentOf(q.Isolation.Precursor)
	return err
}

// isolate returns a molecule's clusters, with the weights that q's Isolation gives them.
func (c *Calculator) isolate(data *molecule.Data, q *Query) (cluster.Choice, error) {
	if q.Isolation == nil {
		return cluster.All(data), nil
	}
	precursor, err := contentOf(q.Isolation.Precursor)
	if err != nil {
		return cluster.Choice{}, err
	}
	return c.weigher.Fragment(q.Context, data, precursor, q.Isolation.Shifts)
}

// choose returns the clusters that q asks for, and leaves their peaks in c.weigher.
func (c *Calculator) choose(data *molecule.Data, q *Query) (cluster.Choice, error) {
	isolated, err := c.isolate(data, q)
	if err != nil {
		return isolated, err
	}
	return c.narrow(isolated, data, q)
}

func (c *Calculator) narrow(choice cluster.Choice, data *molecule.Data, q *Query) (cluster.Choice, error) {
	if q.Clusters != nil {
		choice = choice.Within(q.Clusters.Low, q.Clusters.High)
	}
	err := c.weigher.Weigh(q.Context, data, &choice)
	return choice, err
}

// loadEngine gives the engine a molecule, or the clusters of it that q asks for.
func (c *Calculator) loadEngine(data *molecule.Data, q *Query) error {
	if !q.choosesClusters() {
		c.engine.Load(data)
		return nil
	}
	choice, err := c.choose(data, q)
	if err != nil {
		return err
	}
	return c.engine.LoadClusters(q.Context, data, choice)
}
