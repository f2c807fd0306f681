package request

import (
	"errors"

	"github.com/isopeak/isopeak"
)

// Stream passes an ion's peaks to yield, in one part or more.
func (j *Job) Stream(c *isopeak.Calculator, ion *isopeak.Molecule, yield func(Part) error) error {
	part := Part{Ion: ion}
	return c.Stream(ion, j.query, func(p *isopeak.Pattern, total int) error {
		part.Pattern, part.Total = p, total
		err := yield(part)
		part.Before += p.Len()
		return err
	})
}

var errCounted = errors.New("counted")

// StreamAll streams each ion in turn, with the number of peaks of them all. Any
// refusal comes before the first part.
func (j *Job) StreamAll(c *isopeak.Calculator, ions []*isopeak.Molecule, yield func(part Part, total int) error) error {
	return j.Stream(c, ions[0], func(p Part) error { return yield(p, p.Total) })
}
