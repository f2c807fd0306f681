package correct

import (
	"cmp"
	"strconv"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/app/options"
	"github.com/isopeak/isopeak/internal/text/fault"
	"github.com/isopeak/isopeak/internal/text/number"
	"github.com/isopeak/isopeak/internal/text/remark"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// A compoundKey is all that a compound's matrix depends on, so that samples share one.
type compoundKey struct{ name, formula, derivative, adduct, charge, resolution string }

type compound struct {
	*isopeak.Corrector
	formula string
	names   []string // of its isotopologues
	err     error
}

// nameOf is "3", or "2 1" for two tracers.
func nameOf(labels []int) string {
	name := strconv.Itoa(labels[0])
	for _, count := range labels[1:] {
		name += " " + strconv.Itoa(count)
	}
	return name
}

// compoundOf takes each value from the first row that has it, since El-MAVEN names the adduct only once.
func (r *Run) compoundOf(g *peakGroup) *compound {
	first := g.rows[0]
	key := compoundKey{name: first.Name, formula: first.Formula, derivative: first.Derivative}
	for _, row := range g.rows {
		key.adduct = cmp.Or(key.adduct, row.Adduct)
		key.charge = cmp.Or(key.charge, row.Charge)
		key.resolution = cmp.Or(key.resolution, row.Resolution)
	}
	if r.Job.Nominal || r.Job.Instrument.IsSet() {
		key.resolution = ""
	}
	if r.compounds[key] == nil {
		c := new(compound)
		c.err = r.prepare(c, key, first.Line)
		r.compounds[key] = c
	}
	return r.compounds[key]
}

func (r *Run) prepare(c *compound, key compoundKey, line int) (err error) {
	j := r.Job
	o := isopeak.CorrectOptions{Tracers: r.tracers, Instrument: j.Instrument, KeepNatural: j.KeepNatural, Adduct: key.adduct, Context: j.Query.Context}
	if key.formula == "" && key.name == "" {
		return fault.New("no-formula", "the row has no name and no formula")
	}
	if key.formula == "" {
		listed, err := r.Metabolites.find(key.name, "metabolites")
		if err != nil {
			return err
		}
		key.formula, key.charge, o.Adduct = listed.Prefix+listed.Molecule, cmp.Or(key.charge, listed.Charge), cmp.Or(key.adduct, listed.Adduct)
	}
	formula, positions := cutPositions(key.formula)
	m, err := j.Table.Parse(formula)
	if err != nil {
		return err
	}
	for _, said := range m.Remarks() {
		r.Remarks = append(r.Remarks, remark.OnLine(line, said))
	}
	if key.derivative != "" {
		listed, err := r.Derivatives.find(key.derivative, "derivatives")
		if err != nil {
			return err
		}
		if o.Derivative, err = j.Table.Parse(listed.Prefix + listed.Molecule); err != nil {
			return err
		}
		for _, said := range o.Derivative.Remarks() {
			r.Remarks = append(r.Remarks, remark.OnLine(line, said))
		}
	}
	if key.charge != "" {
		if o.Charge, err = options.Charge(key.charge); err != nil {
			return err
		}
	}
	if key.resolution != "" {
		if o.Instrument.Resolution, err = number.Scaled(key.resolution); err != nil {
			return fault.New("bad-row", "the resolution %q is no number", syntax.Clip(key.resolution))
		}
	}
	if m.Charge() != 0 && o.Adduct != "" {
		r.Remarks = append(r.Remarks, remark.Notef("adduct-passed-over", "{line=%d}: the formula has its own charge, so its adduct is passed over", line))
		o.Adduct = ""
	}
	c.formula = m.String()
	if positions != nil {
		if m, o.Derivative, err = r.setAside(m, o.Derivative, positions); err != nil {
			return err
		}
	}
	if c.Corrector, err = isopeak.NewCorrector(m, o); err != nil {
		return err
	}
	for _, labels := range c.Isotopologues() {
		c.names = append(c.names, nameOf(labels))
	}
	return nil
}
