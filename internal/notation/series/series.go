// Package series expands a formula with letters for counts into one formula for each
// of their values. It works on the text alone, and leaves the reading to package formula.
//
// A letter counts after a closing bracket, as in CF3(CF2)nCOOH, and in a sum in braces, as
// in C{n}H{2n+2-m}Cl{m}. Anywhere else it is part of a symbol or a name. A text with a
// prefix has no letters, since SMILES and ProForma give brackets and braces other meanings.
package series

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/isopeak/isopeak/internal/text/number"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

const (
	// MaxMembers keeps a mistyped range from running for hours. Real screens have some thousands.
	MaxMembers = 100_000
	// maxNumber bounds values and multiples, so that no sum overflows.
	maxNumber = 10_000_000
)

// ErrTooMany is for letters that have more than MaxMembers combinations.
var ErrTooMany = fmt.Errorf("the series has more than the limit of %s molecules; narrow its ranges", number.Grouped(MaxMembers))

// A Letter stands for each of its values in turn.
type Letter struct {
	Name   byte
	Values []int
}

// Letters are those of a series. The last varies fastest.
type Letters []Letter

// Names gives each letter as a text.
func (ls Letters) Names() (names []string) {
	for _, l := range ls {
		names = append(names, string(l.Name))
	}
	return names
}

func (ls Letters) index(name byte) int {
	return slices.IndexFunc(ls, func(l Letter) bool { return l.Name == name })
}

// Append adds the letters of a text such as n=2..8, n=4,6,8 or n=10..13,m=5..8.
func (ls Letters) Append(text string) (Letters, error) {
	ls = slices.Clone(ls)
	earlier := len(ls)
	for part := range strings.SplitSeq(syntax.ASCII(text), ",") {
		if name, values, isNamed := strings.Cut(part, "="); isNamed {
			name, part = strings.TrimSpace(name), values
			if len(name) != 1 || !syntax.IsLower(name[0]) {
				return nil, fmt.Errorf("%q is not one small letter, as in n=2..8", syntax.Clip(name))
			}
			if ls.index(name[0]) >= 0 {
				return nil, fmt.Errorf("%s is given twice; list its values together, as in %[1]s=2..4,8", name)
			}
			ls = append(ls, Letter{Name: name[0]})
		}
		if len(ls) == earlier {
			return nil, errors.New("write a letter and its values, as in n=2..8")
		}
		if err := ls[len(ls)-1].addRange(part); err != nil {
			return nil, err
		}
	}
	combinations := 1
	for i := earlier; i < len(ls); i++ {
		ls[i].Values = withoutRepeats(ls[i].Values)
	}
	for _, l := range ls {
		if len(l.Values) > MaxMembers/combinations {
			return nil, ErrTooMany
		}
		combinations *= len(l.Values)
	}
	return ls, nil
}

func (l *Letter) addRange(text string) error {
	first, last, isRange := strings.Cut(text, "..")
	if !isRange {
		last = first
	}
	from, fromErr := number.Whole(strings.TrimSpace(first))
	to, toErr := number.Whole(strings.TrimSpace(last))
	switch {
	case fromErr != nil || toErr != nil:
		return fmt.Errorf("%q is not a whole number, or a range such as 2..8", syntax.Clip(text))
	case min(from, to) < -maxNumber || max(from, to) > maxNumber:
		return fmt.Errorf("%s goes beyond the limit of %s", syntax.Clip(text), number.Grouped(maxNumber))
	case from > to:
		return fmt.Errorf("write the range from low to high, as %d..%d", to, from)
	case len(l.Values)+to-from >= MaxMembers:
		return ErrTooMany
	}
	for value := from; value <= to; value++ {
		l.Values = append(l.Values, value)
	}
	return nil
}

func withoutRepeats(values []int) []int {
	seen := make(map[int]bool, len(values))
	return slices.DeleteFunc(values, func(value int) bool {
		isRepeat := seen[value]
		seen[value] = true
		return isRepeat
	})
}
