// Package number reads numbers as people type them.
package number

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Float reads a finite decimal number.
func Float(text string) (float64, error) {
	text = strings.ReplaceAll(strings.TrimSpace(text), "−", "-")
	x, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsNaN(x) || math.IsInf(x, 0) || strings.ContainsAny(text, "xX_") {
		return 0, fmt.Errorf("%.40q is not a number", text)
	}
	return x, nil
}

// Share reads a fraction, written as 0.999 or 99.9%. Both give the same bits.
func Share(text string) (float64, error) {
	digits, percent := strings.CutSuffix(strings.TrimSpace(text), "%")
	x, err := Float(digits)
	if err != nil || !percent {
		return x, err
	}
	return FromPercent(x), nil
}

// FromPercent divides by 100 in decimal.
func FromPercent(x float64) float64 { return shift(x, -2) }

// Percent multiplies by 100 in decimal.
func Percent(x float64) float64 { return shift(x, 2) }

func shift(x float64, places int) float64 {
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(x, 'e', -1, 64), "e")
	power, _ := strconv.Atoi(exponent)
	y, _ := strconv.ParseFloat(mantissa+"e"+strconv.Itoa(power+places), 64)
	return y
}

// ungrouped removes the commas, spaces or apostrophes between a whole number's thousands.
// Any other text is left as it is, so that the decimal comma of 0,500 or 1,5 is never dropped.
func ungrouped(text string) string {
	for _, mark := range []string{",", " ", "\u00a0", "\u2009", "\u202f", "'", "’"} {
		if !strings.Contains(text, mark) {
			continue
		}
		digits := strings.ReplaceAll(text, mark, "")
		if n, err := strconv.Atoi(digits); err == nil && strings.ReplaceAll(Grouped(n), ",", mark) == text {
			return digits
		}
	}
	return text
}

// Scaled reads a number that may end in k (thousand) or M (million), or be grouped as 60,000 is.
func Scaled(text string) (float64, error) {
	digits, places := ungrouped(strings.TrimSpace(text)), 0
	if n := len(digits) - 1; n > 0 {
		switch digits[n] {
		case 'k', 'K':
			digits, places = digits[:n], 3
		case 'M':
			digits, places = digits[:n], 6
		}
	}
	x, err := Float(digits)
	if x = shift(x, places); err != nil || math.IsInf(x, 0) {
		return 0, fmt.Errorf("%.40q is not a number", text)
	}
	return x, nil
}

// Count reads a whole number, written as 1000000, 1e6 or 1M. Values beyond an
// int saturate.
func Count(text string) (int, error) {
	x, err := Scaled(text)
	if err != nil || x != math.Trunc(x) {
		return 0, fmt.Errorf("%.40q is not a whole number", text)
	}
	const most = math.MaxInt / 2
	return int(max(-most, min(most, x))), nil
}

// Whole reads an integer exactly. It may be written as 12.0 or 1e3.
func Whole(text string) (int, error) {
	if n, err := strconv.Atoi(strings.TrimSpace(text)); err == nil {
		return n, nil
	}
	x, err := Float(text)
	if err != nil || x != math.Trunc(x) || math.Abs(x) > 1<<53 {
		return 0, fmt.Errorf("%.40q is not a whole number", text)
	}
	return int(x), nil
}

// Grouped writes n with commas between thousands.
func Grouped(n int) string {
	text := strconv.Itoa(n)
	for i := len(text) - 3; i > 0 && text[i-1] != '-'; i -= 3 {
		text = text[:i] + "," + text[i:]
	}
	return text
}
