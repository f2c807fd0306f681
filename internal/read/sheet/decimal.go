package sheet

import (
	"strings"

	"github.com/isopeak/isopeak/internal/text/fault"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// Decimals works out a file's decimal mark from all of its numbers. 1,234 and
// 1.234 could each be a thousand, so they settle nothing.
type Decimals struct {
	point, comma string // a number that shows each to be the decimal mark
	undecided    string // one such as 1,234
}

// marks are what else may stand between thousands.
const marks = " '\u00a0\u202f\u2009’"

// grouped reports whether digits are in threes between marks, as in 12,345,678.
func grouped(text, mark string) bool {
	groups := strings.Split(strings.TrimLeft(text, "+-−"), mark)
	for i, group := range groups {
		if strings.Trim(group, "0123456789") != "" || group == "" || len(group) > 3 || i > 0 && len(group) < 3 {
			return false
		}
	}
	return len(groups) > 1 && groups[0][0] != '0'
}

// See takes note of one number.
func (d *Decimals) See(text string) {
	point, comma := strings.LastIndexByte(text, '.'), strings.LastIndexByte(text, ',')
	switch {
	case point > comma && strings.Count(text, ".") > 1:
		if grouped(text, ".") {
			d.comma = text
		}
	case point > comma:
		if d.point == "" && !grouped(text, ".") {
			d.point = text
		}
	case comma < 0:
	case !grouped(text, ","):
		d.comma = text
	case strings.Count(text, ",") > 1:
		d.point = text
	default:
		d.undecided = text
	}
}

// SeeFraction is See for a number that is known to have decimals, if it has a mark.
func (d *Decimals) SeeFraction(text string) {
	if strings.Count(text, ".")+strings.Count(text, ",") == 1 {
		text += "0"
	}
	d.See(text)
}

// Check reports if the numbers seen have two readings.
func (d *Decimals) Check() error {
	switch {
	case d.point != "" && d.comma != "":
		return fault.New("decimal-mark", "both a point (%s) and a comma (%s) stand as the decimal mark; use one", syntax.Clip(d.point), syntax.Clip(d.comma))
	case d.undecided != "" && d.comma == "" && d.point == "":
		return fault.New("decimal-mark", "the comma in %s may mark decimals or thousands; write decimals with a point, and thousands with no mark", d.undecided)
	}
	return nil
}

// Plain rewrites a number with a decimal point, and no marks between thousands.
// Anything that does not fit is left as it is, to be refused.
func (d *Decimals) Plain(text string) string {
	plain := true
	for i := range len(text) {
		plain = plain && text[i] < 0x80 && text[i] != ',' && text[i] != ' ' && text[i] != '\''
	}
	if plain && d.comma == "" {
		return text
	}
	decimal, thousands := ".", ","
	if d.comma != "" {
		decimal, thousands = ",", "."
	}
	whole, fraction, found := strings.Cut(strings.ReplaceAll(text, "−", "-"), decimal)
	for _, mark := range thousands + marks {
		if grouped(whole, string(mark)) {
			whole = strings.ReplaceAll(whole, string(mark), "")
		}
	}
	if found {
		return whole + "." + fraction
	}
	return whole
}
