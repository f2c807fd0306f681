package areas

// A report of Skyline has no column of labels. They stand in the adduct, as in [M3C13-H].
// It has one area a row, or where it is pivoted by replicate, columns such as "fed Total Area".

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/isopeak/isopeak/internal/read/sheet"
	"github.com/isopeak/isopeak/internal/text/number"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// unlabelled is the label of M+0, for any tracers.
const unlabelled = "C12 PARENT"

// skylineAreas are the headings of the areas, the best first. A total is the sum over a precursor's transitions.
var skylineAreas = []string{"Area", "Total Area MS1", "Total Area"}

var (
	// skylineAdduct parts an adduct into the multimer, the labels and the rest.
	skylineAdduct = regexp.MustCompile(`^(\[?\d*M)((?:\([^)]*\)|[^-+\]])*)(.*)$`)
	// skylineLabel matches the first count and isotope, as 6C13 in 6C132N15.
	skylineLabel = regexp.MustCompile(`^(\d*)(C1[34]|N15|O1[78]|H[23]|S3[346]|Cl37|Br81|D|[CNOH]')`)
	primed       = map[string]string{"C'": "C13", "N'": "N15", "O'": "O18", "H'": "H2"}
)

func skylineLayout(headings []string) (l layout, found bool) {
	column := func(wanted string) int { return columnOf(headings, wanted) }
	l = emptyLayout()
	l.name = column("moleculename molecule precursorname")
	l.formula = column("moleculeformula molecularformula formula")
	l.adduct = column("precursoradduct productadduct")
	l.sample = column("replicatename replicate filename samplename")
	for _, area := range skylineAreas {
		for i, heading := range headings {
			replicate, isPivoted := cutArea(heading, area)
			if l.sample >= 0 && sheet.Word(heading) == sheet.Word(area) || l.sample < 0 && isPivoted {
				l.areas = append(l.areas, i)
				l.samples[i] = cmp.Or(replicate, heading)
			}
		}
		if l.areas != nil {
			break
		}
	}
	if l.sample >= 0 && len(l.areas) > 1 {
		return l, false
	}
	fragment, precursorMZ, productMZ := column("fragmention"), column("precursormz"), column("productmz")
	l.finish = func(r *Row, cells sheet.Row) {
		r.Adduct, r.Label, r.Fault = splitAdduct(r.Adduct)
		if !isPrecursor(cells.Cell(fragment), cells.Cell(precursorMZ), cells.Cell(productMZ)) {
			r.Fault = "the transition is not the precursor itself; fragments and peaks such as precursor [M+1] are not read"
		}
		for k, area := range r.Areas {
			if area == "#N/A" { // Skyline's mark for no peak, and no failed formula
				r.Areas[k] = ""
			}
		}
	}
	return l, l.name >= 0 && l.adduct >= 0 && l.areas != nil
}

// cutArea returns the replicate in a pivoted heading. The heading of a report of one run has none.
func cutArea(heading, area string) (replicate string, found bool) {
	for _, spelling := range []string{area, strings.ReplaceAll(area, " ", "")} {
		replicate, found = strings.CutSuffix(" "+strings.ToLower(heading), " "+strings.ToLower(spelling))
		isOtherArea := slices.ContainsFunc([]string{" total", " normalized"}, func(word string) bool { return strings.HasSuffix(replicate, word) })
		if found && !isOtherArea {
			return strings.TrimSpace(heading[:len(heading)-len(spelling)]), true
		}
	}
	return "", false
}

// isPrecursor goes by whichever of a transition's cells the report has.
func isPrecursor(fragment, precursorMZ, productMZ string) bool {
	const rounding = 0.1 // in m/z; below an isotope's step at the charges of metabolites
	precursor, err1 := number.Float(strings.Replace(precursorMZ, ",", ".", 1))
	product, err2 := number.Float(strings.Replace(productMZ, ",", ".", 1))
	if err1 == nil && err2 == nil {
		return math.Abs(precursor-product) < rounding
	}
	return fragment == "" || strings.EqualFold(fragment, "precursor")
}

// splitAdduct turns [M2C13-H] into [M-H] and C13-label-2.
func splitAdduct(text string) (adduct, label, reason string) {
	parts := skylineAdduct.FindStringSubmatch(text)
	if parts == nil {
		return "", "", fmt.Sprintf("%q is no adduct such as [M2C13-H]", syntax.Clip(text))
	}
	multimer, labels := strings.Trim(parts[1], "[M"), parts[2]
	adduct = parts[1] + parts[3]
	if multimer != "" && multimer != "1" {
		return adduct, "", fmt.Sprintf("the adduct %q is a multimer, whose labels are not those of one molecule", syntax.Clip(text))
	}
	if labels == "" {
		return adduct, unlabelled, ""
	}
	var isotopes, counts string
	for labels != "" {
		first := skylineLabel.FindStringSubmatch(labels)
		if first == nil {
			return adduct, "", fmt.Sprintf("the label in %q is not a count and an isotope, as in [M2C13-H]", syntax.Clip(text))
		}
		isotopes += Isotope(cmp.Or(primed[first[2]], first[2]))
		counts += "-" + cmp.Or(first[1], "1")
		labels = labels[len(first[0]):]
	}
	return adduct, isotopes + "-label" + counts, ""
}
