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
}

func layoutOf(headings []string) (l layout, found bool) {
	words := make([]string, len(headings))
	for i, heading := range headings {
		words[i] = sheet.Word(heading)
	}
	var known []string
	column := func(wanted string) int {
		known = append(known, strings.Fields(wanted)...)
		for word := range strings.FieldsSeq(wanted) {
			if i := slices.Index(words, word); i >= 0 {
				return i
			}
		}
		return -1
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
