package structure

import (
	"errors"
	"fmt"
	"strings"

	"github.com/isopeak/isopeak/internal/chemistry/element"
)

var errCutShort = errors.New("the molfile is cut short")

// columns cuts a field out of the present line, which may end before it.
func (m *molfile) columns(from, to int) string {
	line := m.lines[m.line]
	return strings.TrimSpace(line[min(from, len(line)):min(to, len(line))])
}

func (m *molfile) readV2000() error {
	counts, err := integers(m.columns(0, 3), m.columns(3, 6))
	if err != nil {
		return err
	}
	atoms, bonds := counts[0], counts[1]
	if min(atoms, bonds) < 0 || m.line+atoms+bonds >= len(m.lines) {
		return errCutShort
	}
	if atoms == 0 {
		return nil
	}
	for i := range atoms + bonds {
		m.line++
		read := m.atomLine
		if i >= atoms {
			read = m.bondLine
		}
		if err := read(); err != nil {
			return err
		}
	}
	return m.properties()
}

func (m *molfile) atomLine() error {
	const (
		radicalCode = 4  // the codes around it are the charges +3 to -3
		zeroValence = 15 // 0 means that none is stated
	)
	a, err := m.addAtom(m.columns(31, 34))
	if err != nil {
		return err
	}
	fields, err := integers(m.columns(34, 36), m.columns(36, 39), m.columns(48, 51))
	if err != nil {
		return err
	}
	shift, code, valence := fields[0], fields[1], fields[2]
	index := len(m.atoms) - 1
	if shift != 0 {
		a.massNumber = shiftedMassNumber(a.symbol, shift)
	}
	if code == radicalCode {
		m.radicals[index] = 2
	} else if code != 0 {
		a.charge = radicalCode - code
	}
	if valence != 0 {
		m.valences[index] = valence % zeroValence
	}
	return nil
}

// unclear marks a mass number that only an "M  ISO" line can settle.
const unclear = -1

// shiftedMassNumber reads the atom block's mass difference. Programs count it from the
// commonest isotope or from the rounded average, so it is clear only where those agree.
func shiftedMassNumber(symbol string, shift int) int {
	e := element.NIST().Element(symbol)
	if e == nil || e.Mono.MassNumber != roundedWeight(symbol) || e.Mono.MassNumber+shift < 1 {
		return unclear
	}
	return e.Mono.MassNumber + shift
}

func (m *molfile) bondLine() error {
	fields, err := integers(m.columns(0, 3), m.columns(3, 6), m.columns(6, 9))
	if err != nil {
		return err
	}
	return m.addBond(fields[0]-1, fields[1]-1, fields[2])
}

// properties reads the lines after the bonds. Charges and radicals there replace all those of the atom block.
func (m *molfile) properties() error {
	isReplaced := false
	for m.line+1 < len(m.lines) {
		m.line++
		name := m.columns(0, 6)
		if (name == "M  CHG" || name == "M  RAD") && !isReplaced {
			isReplaced = true
			clear(m.radicals)
			for i := range m.atoms {
				m.atoms[i].charge = 0
			}
		}
		if err := m.property(name); err != nil {
			return err
		}
	}
	for _, a := range m.atoms {
		if a.massNumber == unclear {
			m.line = a.at
			return fmt.Errorf("a mass difference does not say which isotope of %s it is", a.symbol)
		}
	}
	return nil
}

func (m *molfile) property(name string) error {
	fields := strings.Fields(m.columns(9, len(m.lines[m.line])))
	switch name {
	case "M  CHG":
		return m.eachAtom(fields, func(i, value int) { m.atoms[i].charge = value })
	case "M  RAD":
		return m.eachAtom(fields, func(i, value int) { m.radicals[i] = value })
	case "M  ISO":
		return m.eachAtom(fields, func(i, value int) { m.atoms[i].massNumber = value })
	case "M  STY":
		for i := 1; i < len(fields); i += 2 {
			if err := checkGroup(fields[i]); err != nil {
				return err
			}
			m.group(fields[i-1]).kind = fields[i]
		}
	case "M  SAL", "M  SMT", "M  SDT", "M  SED":
		return m.groupLine(name)
	case "M  LIN", "M  ALS", "M  RGP", "M  ZBO", "M  ZCH", "M  HYD":
		return fmt.Errorf("the property %s changes the composition, and is not read", name[3:])
	}
	if strings.HasPrefix(m.lines[m.line], "A  ") {
		return m.alias()
	}
	return nil
}

// eachAtom reads pairs of an atom's number and a value.
func (m *molfile) eachAtom(fields []string, set func(atom, value int)) error {
	values, err := integers(fields...)
	if err != nil {
		return err
	}
	for ; len(values) > 0; values = values[2:] {
		if len(values) == 1 || values[0] < 1 || values[0] > len(m.atoms) {
			return errors.New("a property is of none of the atoms")
		}
		set(values[0]-1, values[1])
	}
	return nil
}

// groupLine reads an S-group's atoms, its label, or the name or the value of its data.
func (m *molfile) groupLine(name string) error {
	g := m.group(m.columns(6, 10))
	text := m.columns(10, len(m.lines[m.line]))
	switch name {
	case "M  SMT":
		g.label = text
	case "M  SDT":
		g.field, _, _ = strings.Cut(text, " ")
	case "M  SED":
		g.data = text
	case "M  SAL":
		numbers, err := integers(strings.Fields(m.columns(13, len(m.lines[m.line])))...)
		for _, number := range numbers {
			g.atoms = append(g.atoms, number-1)
		}
		return err
	}
	return nil
}

// alias reads the text that is drawn in an atom's place, which is on the next line.
func (m *molfile) alias() error {
	number, err := integers(m.columns(3, 6))
	if err != nil || m.line+1 == len(m.lines) {
		return errCutShort
	}
	m.line++
	m.labels = append(m.labels, label{atom: number[0] - 1, at: m.line, text: strings.TrimSpace(m.lines[m.line])})
	return nil
}
