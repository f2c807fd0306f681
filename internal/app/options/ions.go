package options

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/text/number"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// An Ion is an adduct, or else a number of protons.
type Ion struct {
	Adduct string
	Charge int
}

// maxIons keeps a mistyped range, such as 1..1000000, from running for hours.
const maxIons = 1000

func appendIon(ions []Ion, ion Ion) ([]Ion, error) {
	if len(ions) == maxIons {
		return nil, fmt.Errorf("there are more than the limit of %d ions", maxIons)
	}
	if slices.Contains(ions, ion) {
		return ions, nil
	}
	return append(ions, ion), nil
}

// AppendAdducts adds the ions of a list, such as [M+H]+,[M+Na]+ or M+H;1+;M+Na;1+.
func AppendAdducts(ions []Ion, text string) (_ []Ion, err error) {
	first, _, _ := cutAdduct(text)
	if !isQuoted(first) { // quotes may be around the whole list, or around each adduct
		text, _ = syntax.Unquote(text)
	}
	for hasMore := true; hasMore; {
		var one string
		one, text, hasMore = cutAdduct(text)
		adduct, _ := syntax.Unquote(one)
		if adduct == "" {
			return nil, errors.New("the adduct is empty; write one such as [M+H]+")
		}
		if ions, err = appendIon(ions, Ion{Adduct: adduct}); err != nil {
			return nil, err
		}
	}
	return ions, nil
}

func isQuoted(text string) bool {
	trimmed, _ := syntax.Trim(text)
	unquoted, _ := syntax.Unquote(text)
	return unquoted != trimmed
}

// cutAdduct cuts a list after its first adduct. A semicolon or a slash separates only
// where an adduct follows, as M+H;1+ is one ion.
func cutAdduct(list string) (first, rest string, hasMore bool) {
	for i := range len(list) {
		mayPart := list[i] == ';' || list[i] == '/'
		if list[i] == ',' || mayPart && startsAdduct(list[i+1:]) {
			return list[:i], list[i+1:], true
		}
	}
	return list, "", false
}

func startsAdduct(text string) bool {
	fromLetter := strings.TrimLeftFunc(text, func(r rune) bool {
		folded, _ := syntax.Fold(r)
		return folded == 0 || syntax.IsDigit(folded) || strings.ContainsRune(` [('"`, folded)
	})
	return strings.HasPrefix(fromLetter, "M") || strings.HasPrefix(fromLetter, "m")
}

// AppendCharges adds the ions of a list of charges and ranges, such as 2,3 or 10..20.
func AppendCharges(ions []Ion, text string) ([]Ion, error) {
	for one := range strings.SplitSeq(text, ",") {
		from, to, err := chargeRange(one)
		if err != nil {
			return nil, fmt.Errorf("%w; write a range as 10..20", err)
		}
		step := cmp.Compare(to, from)
		for i := range 1 + max(to-from, from-to) {
			if ions, err = appendIon(ions, Ion{Charge: from + i*step}); err != nil {
				return nil, err
			}
		}
	}
	return ions, nil
}

func (o *Options) addCharges(text string) (err error) {
	o.Ions, err = AppendCharges(o.Ions, text)
	return err
}

func chargeRange(text string) (from, to int, err error) {
	first, last, isRange := strings.Cut(text, "..")
	from, err = Charge(first)
	if err != nil || !isRange {
		return from, from, err
	}
	to, err = Charge(last)
	return from, to, err
}

// Charge reads 2, -2, 2+ or 2-.
func Charge(text string) (int, error) {
	figure := strings.TrimSpace(syntax.ASCII(text))
	if n := len(figure) - 1; n > 0 && (figure[n] == '+' || figure[n] == '-') {
		figure = figure[n:] + figure[:n]
	}
	charge, err := number.Whole(figure)
	if err != nil {
		return 0, fmt.Errorf("%q is not a charge, such as 2 or -1", syntax.Clip(text))
	}
	if charge < -molecule.MaxCharge || charge > molecule.MaxCharge {
		return 0, molecule.ErrCharge
	}
	return charge, nil
}
