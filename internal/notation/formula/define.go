package formula

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/text/fault"
	"github.com/isopeak/isopeak/internal/text/remark"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// maxDefinitions bounds one call of Define, whose time is quadratic in their number.
const maxDefinitions = 1000

// A Check judges whether a group's formula is likely to be what was meant. Package sense has it.
type Check func(text string, parts []molecule.Part, table *element.Table) (warning remark.Remark, isDoubted bool)

// A definer turns definitions into plain formulas, each after those that it uses.
type definer struct {
	table   *element.Table
	check   Check
	pending map[string]string
	path    []string // the names being resolved, outermost first
}

// Define returns the table with groups added, each given as NAME=FORMULA. A formula may
// use the other names, in any order.
func Define(table *element.Table, settings []string, check Check) (*element.Table, error) {
	if len(settings) > maxDefinitions {
		return nil, fault.Errorf(syntax.ErrTooLong, "there are more definitions than the limit of %d", maxDefinitions)
	}
	d := definer{table: table, check: check, pending: map[string]string{}}
	var names []string
	for _, setting := range settings {
		setting, _ = syntax.Unquote(setting)
		name, text, _ := strings.Cut(setting, "=")
		name, _ = syntax.Trim(name)
		text, _ = syntax.Unquote(text)
		if text == "" {
			return nil, fmt.Errorf("the definition %q is not NAME=FORMULA, as in nacnac=C29H41N2", syntax.Clip(setting))
		}
		if err := checkName(name, table); err != nil {
			return nil, err
		}
		if earlier, twice := d.pending[name]; twice && earlier != text {
			return nil, fmt.Errorf("%s is defined twice, as %s and as %s", name, syntax.Clip(earlier), syntax.Clip(text))
		}
		d.pending[name] = text
		names = append(names, name)
		// Until it is resolved, any atom lets the parser find the name in other formulas.
		d.table = d.table.Define(name, "H")
	}
	for _, name := range names {
		if err := d.resolve(name); err != nil {
			return nil, err
		}
	}
	return d.table, nil
}

func (d *definer) resolve(name string) error {
	text, isPending := d.pending[name]
	if !isPending {
		return nil
	}
	if at := slices.Index(d.path, name); at >= 0 {
		return fmt.Errorf("%s is defined in a circle: %s uses %[1]s", name, strings.Join(d.path[at:], " uses "))
	}
	d.path = append(d.path, name)
	for _, used := range d.namesIn(text) {
		if err := d.resolve(used); err != nil {
			return err
		}
	}
	d.path = d.path[:len(d.path)-1]
	plain, err := d.plainFormula(text)
	if err != nil {
		return fmt.Errorf("the definition of %s: %w", name, err)
	}
	d.table = d.table.Define(name, plain)
	delete(d.pending, name)
	return nil
}

// namesIn lists the defined names that a formula uses. Its faults are left to its reading.
func (d *definer) namesIn(text string) (names []string) {
	p := newParser(text, tokenise(text), d.table)
	_ = p.formula()
	for name := range p.defined {
		names = append(names, name)
	}
	slices.Sort(names)
	return names
}

// plainFormula gives a group's atoms in Hill order. A doubtful reading is refused, since
// its warning would reach no one.
func (d *definer) plainFormula(text string) (string, error) {
	m, err := Parse(text, d.table)
	if err != nil {
		return "", err
	}
	data := molecule.Of(m)
	if data.Charge != 0 || data.Extra != 0 {
		return "", errors.New("a group is atoms alone; write a charge on the whole formula")
	}
	for _, r := range data.Remarks {
		if r.Kind == remark.Warning && r != AcetylWarning {
			return "", errors.New(r.Text)
		}
	}
	if warning, isDoubted := d.check(text, data.Parts, d.table); isDoubted {
		return "", errors.New(warning.Text)
	}
	return data.Formula(), nil
}

func checkName(name string, table *element.Table) error {
	switch {
	case name == "" || len(name) > MaxNameLength || strings.TrimFunc(name, syntax.IsLetter) != "":
		return fmt.Errorf("%q cannot be defined: a name is one word of 1 to %d letters", syntax.Clip(name), MaxNameLength)
	case table.Known(name) && groups[name] == "" || name == "D" || name == "T":
		return fmt.Errorf("%s cannot be defined: it is an element", name)
	case isInHillOrder(name, table):
		return fmt.Errorf("%s cannot be defined: it is a formula; choose a name such as %s", name, strings.ToLower(name))
	}
	return nil
}

// isInHillOrder reports whether a word could occur in a formula as it is printed.
func isInHillOrder(word string, table *element.Table) bool {
	previous, withCarbon := "", false
	for word != "" {
		symbol := word[:symbolEnd(word, 0)]
		leads := previous == "C" || previous == "H" // in a compound of carbon, these come first
		inOrder := symbol > previous && !(withCarbon && symbol == "H" && previous != "C") || leads && symbol != "C" && symbol != previous
		if table.Element(symbol) == nil || !inOrder {
			return false
		}
		withCarbon = withCarbon || symbol == "C"
		previous = symbol
		word = word[len(symbol):]
	}
	return true
}
