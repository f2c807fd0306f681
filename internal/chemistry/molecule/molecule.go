// Package molecule holds what every notation is read into: atom counts and a
// charge.
package molecule

import (
	"math"
	"strconv"
	"strings"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/text/remark"
)

// ElectronMass is in Da (CODATA 2018).
const ElectronMass = 0.000548579909065

// A Part is some atoms of one kind.
type Part struct {
	Element *element.Element
	Count   int
}

// A Molecule is immutable. Its fields are unexported and it has no methods so
// that package chem can define its public type on it and expose nothing more.
type Molecule struct {
	d Data
}

// Data is the content of a Molecule. Callers must not change it.
type Data struct {
	Table   *element.Table
	Parts   []Part // in Hill order
	Charge  int
	Extra   float64 // mass of unknown composition, in Da
	Adduct  string  // the adduct that made this ion, if one did
	Remarks []remark.Remark

	IsPeptide bool // it was read from a sequence of amino acids
	Amides    int  // the backbone's N-H groups, in one molecule of a multimer

	Monoisotopic float64 // m/z
}

// Of returns a molecule's content.
func Of(m *Molecule) *Data { return &m.d }

// Divisor is what masses are divided by to give m/z.
func (d *Data) Divisor() float64 { return max(1, math.Abs(float64(d.Charge))) }

// mz adds up one mass for each atom, carrying the rounding errors along.
func (d *Data) mz(mass func(*element.Element) float64) float64 {
	sum, lost := 0.0, d.Extra-float64(float64(d.Charge)*ElectronMass)
	for _, part := range d.Parts {
		n, m := float64(part.Count), mass(part.Element)
		term := float64(n * m)
		next := sum + term
		lost += math.FMA(n, m, -term) + (min(sum, term) - (next - max(sum, term)))
		sum = next
	}
	return (sum + lost) / d.Divisor()
}

// Average is the mean m/z of the isotopologues.
func (d *Data) Average() float64 {
	return d.mz(func(e *element.Element) float64 { return e.Average })
}

// Lightest is the least m/z of an isotopologue.
func (d *Data) Lightest() float64 {
	return d.mz(func(e *element.Element) float64 { return e.Lightest })
}

// Formula writes the molecule in Hill order, in a form that parses back.
func (d *Data) Formula() string {
	var b strings.Builder
	b.Grow(4 * len(d.Parts))
	for i, part := range d.Parts {
		symbol := part.Element.String()
		b.WriteString(symbol)
		// NiPr would also read as N and isopropyl.
		splits := i+1 < len(d.Parts) && strings.HasSuffix(symbol, "i") && d.Parts[i+1].Element.Symbol == "Pr"
		if part.Count > 1 || splits {
			b.WriteString(strconv.Itoa(part.Count))
		}
	}
	if d.Extra != 0 {
		extra := strconv.FormatFloat(d.Extra, 'f', -1, 64)
		if d.Extra > 0 {
			extra = "+" + extra
		}
		if !strings.Contains(extra, ".") {
			extra += ".0"
		}
		b.WriteString("[" + extra + "]")
	}
	if d.Charge == 0 {
		return b.String()
	}
	return "[" + b.String() + "]" + ChargeText(d.Charge)
}

// Ion names the ion: its adduct, or M with the molecule's own charge.
func (d *Data) Ion() string {
	switch {
	case d.Adduct != "":
		return d.Adduct
	case d.Charge != 0:
		return "[M]" + ChargeText(d.Charge)
	}
	return "M"
}

// ChargeText writes a charge as it follows a bracket: +, 2-, or nothing.
func ChargeText(charge int) string {
	sign := "+"
	if charge < 0 {
		sign, charge = "-", -charge
	}
	switch charge {
	case 0:
		return ""
	case 1:
		return sign
	}
	return strconv.Itoa(charge) + sign
}
