package structure

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// ErrNoAtoms is the error of a molfile that only holds a place, as many SDF records have.
var ErrNoAtoms = errors.New("the molfile has no atoms")

// countsLine is the index of the line that follows the header.
const countsLine = 3

// A molfile is being read (BIOVIA, CTfile Formats).
type molfile struct {
	graph
	lines    []string
	line     int               // the index of the one being read
	radicals map[int]int       // by atom: its multiplicity
	valences map[int]int       // by atom, where one is stated
	groups   map[string]*group // by number
}

// ReadMolfile adds a V2000 or V3000 molfile to a draft. An error names its line, counted from firstLine.
func ReadMolfile(d *molecule.Draft, lines []string, firstLine int) error {
	m := &molfile{lines: lines, radicals: map[int]int{}, valences: map[int]int{}, groups: map[string]*group{}}
	// Some programs write an empty header line too few, or too many.
	m.line = slices.IndexFunc(lines[:min(len(lines), countsLine+2)], func(line string) bool {
		return strings.HasSuffix(strings.TrimSpace(line), " V2000") || strings.HasSuffix(strings.TrimSpace(line), " V3000")
	})
	if m.line < 0 {
		m.line = countsLine
	}
	if m.line >= len(lines) {
		return ErrNoAtoms
	}
	read := m.readV2000
	if strings.Contains(lines[m.line], "V3000") {
		read = m.readV3000
	}
	err := read()
	if err == nil {
		err = m.applyGroups()
	}
	if err != nil {
		return fmt.Errorf("%w (line %d)", err, firstLine+m.line)
	}
	if len(m.atoms) == 0 {
		return ErrNoAtoms
	}
	m.setValences()
	if fault := m.addTo(d); fault != nil {
		return fmt.Errorf("%s (line %d)", fault.reason, firstLine+fault.at)
	}
	return nil
}

func (m *molfile) setValences() {
	const doublet = 2 // has one unpaired electron; a singlet and a triplet lack two bonds
	for i := range m.atoms {
		a := &m.atoms[i]
		if stated, isStated := m.valences[i]; isStated {
			a.valences = []int{stated}
			continue
		}
		a.valences = valencesOf(a.symbol, a.charge)
		if a.symbol == "Al" && a.charge == -1 { // the one metal that the format fills with hydrogen
			a.valences = valencesOf("Si", 0)
		}
		switch m.radicals[i] {
		case 0:
		case doublet:
			a.valenceTaken++
		default:
			a.valenceTaken += 2
		}
	}
}

// groupsInCapitals spell an element, but may as well be a group: CO is cobalt or a carbonyl.
var groupsInCapitals = strings.Fields("AC AR BH CF CN CO CS HO HS NH NO PO PR TS")

func (m *molfile) addAtom(symbol string) (*atom, error) {
	a := atom{nuclide: nuclide{symbol: symbol}, at: m.line, isFilled: true}
	if len(symbol) == 2 && !slices.Contains(groupsInCapitals, symbol) {
		a.symbol = element.Capitalise(strings.ToLower(symbol)) // older programs write CL
	}
	if isotope, isHydrogen := heavyHydrogens[symbol]; isHydrogen {
		a.nuclide = isotope
	}
	if !element.NIST().Known(a.symbol) {
		return nil, fmt.Errorf("the atom %q is a wildcard or a group, and has no mass", syntax.Clip(symbol))
	}
	m.atoms = append(m.atoms, a)
	return &m.atoms[len(m.atoms)-1], nil
}

// bondOrders are by the format's bond types. Those left out are queries, such as "single or double".
var bondOrders = map[int]order{0: 0, 1: 1, 2: 2, 3: 3, 4: aromatic, 9: toSecond, 10: 0}

func (m *molfile) addBond(first, second, kind int) error {
	o, isKnown := bondOrders[kind]
	switch {
	case min(first, second) < 0 || max(first, second) >= len(m.atoms) || first == second:
		return errors.New("a bond does not join two of the atoms")
	case !isKnown:
		return fmt.Errorf("a bond of type %d has no one order", kind)
	}
	m.join(first, second, o)
	return nil
}

// integers reads numbers of a size that any field may have. A blank is 0.
func integers(fields ...string) ([]int, error) {
	values := make([]int, len(fields))
	for i, field := range fields {
		if field = strings.TrimSpace(field); field == "" {
			continue
		}
		value, err := strconv.Atoi(field)
		if err != nil || value < -molecule.MaxAtoms || value > molecule.MaxAtoms {
			return nil, fmt.Errorf("%q stands where the molfile needs a whole number", syntax.Clip(field))
		}
		values[i] = value
	}
	return values, nil
}
