package jcamp

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/isopeak/isopeak/internal/read/scan"
	"github.com/isopeak/isopeak/internal/text/fault"
	"github.com/isopeak/isopeak/internal/text/number"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// points reads a table of a form such as (XY..XY) or (X++(Y..Y)).
func (l labels) points(form string, table []line, expansion *scan.Expansion) (points scan.Points, err error) {
	xFactor, xErr := l.factor("XFACTOR", mzVariable)
	yFactor, yErr := l.factor("YFACTOR", heightVariable)
	if err := cmp.Or(xErr, yErr); err != nil {
		return points, err
	}
	switch {
	case strings.HasPrefix(form, "(X++"):
		points, err = l.evenlySpaced(table, expansion)
		xFactor = 1 // the first and the last are given as they are
	case strings.HasPrefix(form, "(XYW.."), strings.HasPrefix(form, "(XYM.."):
		points, err = groups(table, 3)
	case strings.HasPrefix(form, "(XY.."), strings.HasPrefix(form, "(XI.."), strings.HasPrefix(form, "(XY)"), form == "(X,Y)":
		points, err = groups(table, 2)
	default:
		err = fault.New("bad-spectrum", "a table of the form %s is not read", syntax.Clip(form))
	}
	for i := range points.MZ {
		points.MZ[i] *= xFactor
		points.Intensity[i] *= yFactor
	}
	return points, err
}

// groups reads points of so many numbers each. A comma always parts two numbers.
func groups(table []line, size int) (points scan.Points, err error) {
	for _, row := range table {
		words := strings.FieldsFunc(row.text, func(r rune) bool { return strings.ContainsRune(" \t,;()", r) })
		if len(words)%size != 0 {
			return points, fault.New("decimal-mark", "line %d: the numbers are not in groups of %d; JCAMP-DX has no decimal commas", row.number, size)
		}
		for group := range slices.Chunk(words, size) {
			if err := points.Add(group[0], group[1], row.number); err != nil {
				return points, err
			}
		}
	}
	return points, nil
}

// evenlySpaced reads lines of an m/z and several heights. The m/z is only a check, and
// often rounded, so the points are spread from the first to the last.
func (l labels) evenlySpaced(table []line, expansion *scan.Expansion) (points scan.Points, err error) {
	first, firstErr := l.value("FIRSTX", "FIRST", mzVariable)
	last, lastErr := l.value("LASTX", "LAST", mzVariable)
	if err := cmp.Or(firstErr, lastErr); err != nil {
		return points, err
	}
	all := heights{expansion: expansion}
	for _, row := range table {
		if err := all.addLine(row.text); err != nil {
			return points, fmt.Errorf("line %d: %w", row.number, err)
		}
	}
	points.MZ, points.Intensity = make([]float64, 0, len(all.values)), all.values
	for i := range all.values {
		points.MZ = append(points.MZ, first+(last-first)*float64(i)/float64(max(1, len(all.values)-1)))
	}
	return points, nil
}

// A compressed number starts with a letter that stands for its sign and first digit, and
// says whether it is a value, a difference from the last, or a count of repeats.
const (
	valueLetters      = "ihgfedcba@ABCDEFGHI" // -9 to 9
	differenceLetters = "rqponmlkj%JKLMNOPQR" // -9 to 9
	repeatLetters     = "STUVWXYZs"           // 1 to 9
)

// heights decodes the lines of a table in turn.
type heights struct {
	expansion    *scan.Expansion // it bounds what repeats make of a short text
	values       []float64
	step         float64 // the last difference
	isDifference bool    // the last number was one
}

func (h *heights) addLine(text string) error {
	// After a line that ends in a difference, the next repeats its last value as a check.
	isCheck := h.isDifference
	h.expansion.Credit(len(text))
	words := splitNumbers(text)
	for _, word := range words[min(1, len(words)):] {
		letters, x, err := readNumber(word)
		switch {
		case err != nil:
			return err
		case letters != valueLetters && len(h.values) == 0:
			return fault.New("bad-spectrum", "%q follows no value", syntax.Clip(word))
		case isCheck && x != h.values[len(h.values)-1] && x != 0: // some programs end with a 0
			return fault.New("bad-spectrum", "the check value %v is not the last line's %v", x, h.values[len(h.values)-1])
		case isCheck:
			h.step, h.isDifference = 0, false
		case letters == valueLetters:
			h.step, h.isDifference = 0, false
			h.values = append(h.values, x)
		case letters == differenceLetters:
			h.step, h.isDifference = x, true
			h.extend(1)
		default:
			repeats := int(min(x, math.MaxInt32)) - 1
			if err := h.expansion.Add(repeats); err != nil {
				return err
			}
			h.extend(repeats)
		}
		isCheck = false
	}
	return nil
}

func (h *heights) extend(n int) {
	for range n {
		h.values = append(h.values, h.values[len(h.values)-1]+h.step)
	}
}

// splitNumbers cuts a line before each sign and letter, but for an exponent as in 1.5E+03.
func splitNumbers(text string) (words []string) {
	for _, field := range strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(" \t,;", r) }) {
		start := 0
		for i := 1; i < len(field); i++ {
			isExponent := (field[i] == 'E' || field[i] == 'e') && i+1 < len(field) && (field[i+1] == '+' || field[i+1] == '-')
			if isExponent {
				i++
			} else if !syntax.IsDigit(field[i]) && field[i] != '.' {
				words = append(words, field[start:i])
				start = i
			}
		}
		words = append(words, field[start:])
	}
	return words
}

// readNumber returns a number, and the letters of its kind.
func readNumber(word string) (letters string, x float64, err error) {
	const zero = 9 // the place of 0 among the signed letters
	letters = valueLetters
	for _, signed := range []string{valueLetters, differenceLetters} {
		if place := strings.IndexByte(signed, word[0]); place >= 0 {
			letters, word = signed, fmt.Sprint(place-zero, word[1:])
		}
	}
	if place := strings.IndexByte(repeatLetters, word[0]); place >= 0 {
		letters, word = repeatLetters, fmt.Sprint(place+1, word[1:])
	}
	x, err = number.Float(word)
	return letters, x, err
}
