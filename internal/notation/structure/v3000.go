package structure

import (
	"errors"
	"strings"
)

const v3000Prefix = "M  V30 "

// nextFields returns the words of the next line, with those that a final dash joins to it.
func (m *molfile) nextFields() []string {
	var whole strings.Builder
	for m.line+1 < len(m.lines) {
		m.line++
		text := strings.TrimPrefix(strings.TrimRight(m.lines[m.line], " \r"), v3000Prefix)
		text, isContinued := strings.CutSuffix(text, "-")
		whole.WriteString(text)
		if !isContinued {
			break
		}
	}
	return strings.Fields(whole.String())
}

func (m *molfile) readV3000() error {
	indices := map[string]int{} // of the atoms, whose numbers need not be in order
	block := ""
	for m.line+1 < len(m.lines) {
		fields := m.nextFields()
		var err error
		switch {
		case len(fields) < 2:
		case fields[0] == "END" && fields[1] == "CTAB":
			return nil
		case fields[0] == "BEGIN":
			block = fields[1]
		case fields[0] == "END":
			block = ""
		case fields[0] == "LINKNODE":
			err = errors.New("an atom that repeats has no one mass")
		case block == "ATOM":
			indices[fields[0]] = len(m.atoms)
			err = m.atomFields(fields)
		case block == "BOND":
			err = m.bondFields(fields, indices)
		case block == "SGROUP" && fields[0] != "DEFAULT":
			err = m.groupFields(fields, indices)
		}
		if err != nil {
			return err
		}
	}
	if len(m.atoms) == 0 {
		return nil
	}
	return errCutShort
}

// atomFields reads: number, symbol, x, y, z, mapping, and properties such as CHG=1.
func (m *molfile) atomFields(fields []string) error {
	const zeroValence = -1 // 0 means that none is stated
	a, err := m.addAtom(fields[1])
	if err != nil {
		return err
	}
	index := len(m.atoms) - 1
	for _, field := range fields[2:] {
		key, text, _ := strings.Cut(field, "=")
		if key != "CHG" && key != "RAD" && key != "MASS" && key != "VAL" {
			continue
		}
		values, err := integers(text)
		if err != nil {
			return err
		}
		switch value := values[0]; {
		case key == "CHG":
			a.charge = value
		case key == "RAD":
			m.radicals[index] = value
		case key == "MASS":
			a.massNumber = value
		case value == zeroValence:
			m.valences[index] = 0
		case value != 0:
			m.valences[index] = value
		}
	}
	return nil
}

// bondFields reads: number, type, and two atoms.
func (m *molfile) bondFields(fields []string, indices map[string]int) error {
	if len(fields) < 4 {
		return errCutShort
	}
	kind, err := integers(fields[1])
	if err != nil {
		return err
	}
	return m.addBond(indexOf(fields[2], indices), indexOf(fields[3], indices), kind[0])
}

func indexOf(number string, indices map[string]int) int {
	if index, isKnown := indices[number]; isKnown {
		return index
	}
	return none
}

// groupFields reads: number, type, and properties such as ATOMS=(2 7 9), whose first figure is a count.
func (m *molfile) groupFields(fields []string, indices map[string]int) error {
	g := m.group(fields[0])
	g.kind = fields[1]
	isAtom := false
	for _, field := range fields[2:] {
		key, value, _ := strings.Cut(field, "=")
		value = strings.Trim(value, `"`)
		switch {
		case isAtom:
			number, isLast := strings.CutSuffix(field, ")")
			g.atoms = append(g.atoms, indexOf(number, indices))
			isAtom = !isLast
		case key == "ATOMS":
			isAtom = !strings.HasSuffix(value, ")")
		case key == "LABEL":
			g.label = value
		case key == "FIELDNAME":
			g.field = value
		case key == "FIELDDATA":
			g.data = value
		}
	}
	return checkGroup(g.kind)
}
