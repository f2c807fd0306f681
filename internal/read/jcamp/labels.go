package jcamp

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/isopeak/isopeak/internal/read/scan"
	"github.com/isopeak/isopeak/internal/text/fault"
	"github.com/isopeak/isopeak/internal/text/number"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// labels are the values that a block has had so far, by their labels in plain capitals.
type labels map[string]string

// The variables of a series, in their usual order.
const (
	mzVariable = iota
	heightVariable
	timeVariable
)

// symbols are the letters that each variable goes by.
var symbols = [...][]string{mzVariable: {"X"}, heightVariable: {"Y", "I"}, timeVariable: {"T"}}

// entry is a variable's part of one of a series' lists, whose order SYMBOL gives.
func (l labels) entry(list string, variable int) string {
	isIts := func(symbol string) bool { return slices.Contains(symbols[variable], strings.TrimSpace(symbol)) }
	place := slices.IndexFunc(strings.Split(strings.ToUpper(l["SYMBOL"]), ","), isIts)
	if place < 0 {
		place = variable
	}
	entries := strings.Split(l[list], ",")
	if place >= len(entries) {
		return ""
	}
	return strings.TrimSpace(entries[place])
}

// value reads a block's own label, or else a variable's entry in the list that a series has.
func (l labels) value(own, list string, variable int) (float64, error) {
	x, err := number.Float(cmp.Or(l[own], l.entry(list, variable)))
	if err != nil {
		return 0, fmt.Errorf("%s: %w", own, err)
	}
	return x, nil
}

// factor is what the table's numbers of a variable are multiplied by.
func (l labels) factor(own string, variable int) (float64, error) {
	if l[own] == "" && l.entry("FACTOR", variable) == "" {
		return 1, nil
	}
	return l.value(own, "FACTOR", variable)
}

// secondsIn is 0 for a unit that is not of time.
func secondsIn(unit string) float64 {
	switch unit = strings.ToUpper(unit); {
	case strings.HasPrefix(unit, "MIN"):
		return 60
	case strings.HasPrefix(unit, "SEC"):
		return 1
	}
	return 0
}

// checkKind reports a table that is not of heights against m/z.
func (l labels) checkKind() error {
	kind := strings.ToUpper(l["DATATYPE"])
	if kind != "" && !strings.Contains(kind, "MASS") && !strings.HasSuffix(kind, "MS") {
		return fault.New("wrong-file-type", "the JCAMP-DX data is of the type %q, and no mass spectrum", syntax.Clip(l["DATATYPE"]))
	}
	if unit := cmp.Or(l.entry("UNITS", mzVariable), l["XUNITS"]); secondsIn(unit) > 0 {
		return fault.New("wrong-file-type", "the JCAMP-DX data is in %q, not m/z, and so no mass spectrum", syntax.Clip(unit))
	}
	return nil
}

// title prefers the compound's name to a title that only counts the blocks, as Shimadzu's does.
func (l labels) title() string {
	if strings.Trim(l["TITLE"], "0123456789") == "" {
		return cmp.Or(l["CASNAME"], l["TITLE"])
	}
	return l["TITLE"]
}

func (l labels) setTime(s *scan.Scan) {
	start, _, _ := strings.Cut(l["RETENTIONTIME"], " ") // a mean of scans has a range
	s.SetTime(start, cmp.Or(secondsIn(l["SCANTIMEUNITS"]), 1))
	if time, isTimed := strings.CutPrefix(strings.ReplaceAll(l["PAGE"], " ", ""), "T="); isTimed {
		s.SetTime(time, cmp.Or(secondsIn(l.entry("UNITS", timeVariable)), 1))
	}
}
