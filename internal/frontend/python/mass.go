package python

import (
	"encoding/binary"
	"math"
)

// mass replies with a record in place of arrays: the charge, the four masses in the
// order of Python's Mass, and then the formula.
func mass(c call, r *Reply) error {
	if err := c.job.CheckOneIon(); err != nil {
		return err
	}
	if c.job.Series != nil {
		return massOfSeries(c, r)
	}
	subject, err := c.job.Read(c.args[0])
	if err != nil {
		return c.job.AdviseSeries(c.args[0], err)
	}
	ion := subject.Ions[0]
	mostAbundant, err := c.job.MostAbundant(ion)
	if err != nil {
		return err
	}
	r.addRemarks(subject.Remarks)
	r.message = binary.NativeEndian.AppendUint64(r.message, uint64(ion.Charge()))
	for _, mz := range [...]float64{ion.Monoisotopic(), ion.Average(), mostAbundant, ion.Lightest()} {
		r.message = binary.NativeEndian.AppendUint64(r.message, math.Float64bits(mz))
	}
	r.message = append(r.message, ion.String()...)
	return nil
}
