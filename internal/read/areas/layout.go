package areas

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/isopeak/isopeak/internal/read/sheet"
	"github.com/isopeak/isopeak/internal/text/fault"
	"github.com/isopeak/isopeak/internal/text/remark"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// The headings, as sheet.Word spells them, the best first.
const (
	nameWords  = "compound metabolite name compoundname metabolitename compoundid"
	labelWords = "isotopelabel isotopologue isotopologues label"
	areaWords  = "area intensity peakarea"

	// otherWords head the columns of a wide table that are no samples.
	otherWords = "goodpeakcount maxquality expectedrtdiff ppmdiff parent expected note notes comment id " +
		"category blankmean isotopicinchi inchi smiles hmdb kegg index level0 row rowid"
)

var (
	// measureWord matches a time or a mass, perhaps with its unit. Other text in brackets
	// may tell samples apart, as in RT (1).
	measureWord = regexp.MustCompile(`^(med|mean|average|expected|row|exact|monoisotopic|precursor)?` +
		`(rt|rettime|retentiontime|mz|mass|mw|molecularweight)(s|sec|seconds|min|mins|minutes|da|u|amu|mz|gmol)?$`)

	// unnamed matches what pandas and readr call a column that had no heading.
	unnamed = regexp.MustCompile(`^(Unnamed: |\.\.\.)\d+$`)
)

// isAnnotation knows the usual headings of a wide table's columns that are no samples.
func isAnnotation(heading string, column int) bool {
	word := sheet.Word(heading)
	isRowNames := column == 0 && heading == "X" // as R reads back its own
	return isRowNames || unnamed.MatchString(heading) || measureWord.MatchString(word) || slices.Contains(strings.Fields(otherWords), word)
}

// A layout has the columns of a table. One that it lacks is -1.
type layout struct {
	name, formula, derivative, adduct, charge, group, serial, sample, resolution, label int

	counts   []int // of AccuCor2's 13C# and 15N#
	isotopes []string
	areas    []int
	kept     []int
	others   []int // that their headings show to be no samples

	samples map[int]string        // the names of those areas' columns whose headings say more
	finish  func(*Row, sheet.Row) // takes the label out of another cell, where it has no column
}

func emptyLayout() layout {
	return layout{name: -1, formula: -1, derivative: -1, adduct: -1, charge: -1, group: -1, serial: -1, sample: -1, resolution: -1, label: -1, samples: map[int]string{}}
}

// columnOf returns the column with the best of some words for its heading, or -1.
func columnOf(headings []string, wanted string) int {
	for word := range strings.FieldsSeq(wanted) {
		if i := slices.IndexFunc(headings, func(heading string) bool { return sheet.Word(heading) == word }); i >= 0 {
			return i
		}
	}
	return -1
}

func layoutOf(headings []string) (l layout, found bool) {
	for _, try := range []func([]string) (layout, bool){isoCorrectoRLayout, labelledLayout, skylineLayout} {
		if l, found = try(headings); found {
			break
		}
	}
	return l, found
}

// smallCharge matches a charge as tables write it. Areas are seldom so small, and whole too.
var smallCharge = regexp.MustCompile(`^[-+−]?\d{1,2}(\.0)?[-+]?$`)

// settleZ decides whether a wide table's column Z is the charge or a sample, by its first rows.
func (l *layout) settleZ(headings []string, rows []sheet.Row) []remark.Remark {
	z := columnOf(headings, "z")
	if z < 0 || l.sample >= 0 || l.finish != nil {
		return nil
	}
	hasArea := slices.ContainsFunc(rows, func(row sheet.Row) bool {
		return present(row.Cell(z)) != "" && !smallCharge.MatchString(row.Cell(z))
	})
	hasCharge := slices.ContainsFunc(rows, func(row sheet.Row) bool { return strings.ContainsAny(row.Cell(z), "123456789") })
	if hasCharge && !hasArea {
		return []remark.Remark{remark.Notef("column-read", "the column %q is read as the charge; if it is a sample, give it another heading", headings[z])}
	}
	if l.charge == z {
		l.charge = -1
	}
	l.areas = append(l.areas, z)
	slices.Sort(l.areas)
	return []remark.Remark{remark.Notef("column-read", "the column %q is read as a sample; if it is the charge, head it \"charge\"", headings[z])}
}

// labelledLayout is that of a table with a column of labels, or one for each tracer.
func labelledLayout(headings []string) (l layout, found bool) {
	words := make([]string, len(headings))
	for i, heading := range headings {
		words[i] = sheet.Word(heading)
	}
	var known []string
	column := func(wanted string) int {
		known = append(known, strings.Fields(wanted)...)
		return columnOf(headings, wanted)
	}
	l = layout{
		name: column(nameWords), formula: column("formula molecularformula"), derivative: column("derivative"),
		adduct: column("adductname adduct"), charge: column("charge z"), group: column("metagroupid"), serial: column("groupid"),
		sample: column("sample samplename"), resolution: column("resolution"), label: column(labelWords),
	}
	for i, heading := range headings {
		if isotope := countedIsotope(heading); isotope != "" {
			l.counts = append(l.counts, i)
			l.isotopes = append(l.isotopes, isotope)
		} else if words[i] == "" || slices.Contains(known, words[i]) {
			continue
		} else if isAnnotation(heading, i) {
			l.others = append(l.others, i)
		} else {
			l.areas = append(l.areas, i)
		}
	}
	if area := column(areaWords); l.sample >= 0 && area >= 0 {
		l.areas = []int{area}
	} else {
		l.sample = -1
	}
	return l, (l.name >= 0 || l.formula >= 0) && (l.label >= 0 || l.counts != nil) && l.areas != nil
}

// keep finds the columns to copy, by heading or by number from 1. None of them is a sample.
func (l *layout) keep(headings, wanted []string) (found []string, err error) {
	for _, name := range wanted {
		column := slices.Index(headings, name)
		if word := sheet.Word(name); column < 0 && word != "" {
			column = slices.IndexFunc(headings, func(heading string) bool { return sheet.Word(heading) == word })
		}
		if place, err := strconv.Atoi(name); column < 0 && err == nil && place <= len(headings) {
			column = max(place, 0) - 1
		}
		if column < 0 {
			return nil, fault.New("no-column", "there is no column %q; the columns are %s", syntax.Clip(name), syntax.Printable(strings.Join(headings, ", ")))
		}
		l.kept = append(l.kept, column)
		found = append(found, cmp.Or(headings[column], fmt.Sprint("column_", column+1)))
	}
	if l.sample < 0 {
		l.areas = slices.DeleteFunc(l.areas, func(column int) bool { return slices.Contains(l.kept, column) })
	}
	if len(l.areas) == 0 {
		return nil, fault.New("bad-table", "a column that is kept is no sample, so no sample is left")
	}
	return found, nil
}
