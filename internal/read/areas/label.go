package areas

import (
	"slices"
	"strconv"
	"strings"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/text/fault"
	"github.com/isopeak/isopeak/internal/text/number"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// ErrOtherIsotope is in the error for a label of an isotope that is no tracer.
var ErrOtherIsotope = fault.New("other-isotope", "the label is of another isotope")

// Isotope spells any name of an isotope as El-MAVEN does, as in C13, or returns "".
func Isotope(name string) string {
	usual := map[string]string{"C": "C13", "N": "N15", "H": "H2", "D": "H2", "D2": "H2"}
	if isotope, isUsual := usual[name]; isUsual {
		return isotope
	}
	symbol, massNumber := element.ParseNuclide(name)
	if massNumber == 0 || !element.NIST().HasNuclide(symbol, massNumber) {
		return ""
	}
	return symbol + strconv.Itoa(massNumber)
}

// countedIsotope knows the headings 13C# and C_Label.
func countedIsotope(heading string) string {
	for _, ending := range []string{"#", "_Label"} {
		if name, found := strings.CutSuffix(heading, ending); found {
			return Isotope(name)
		}
	}
	return ""
}

// Labels reads the count for each tracer, as Isotope spells them, from 3, M+3, "2 1", C12 PARENT, C13N15-label-2-1 or _C2.N1.
func Labels(text string, tracers []string) ([]int, error) {
	if text == "" {
		return nil, fault.New("bad-isotopologue", "the row names no isotopologue")
	}
	labels := make([]int, len(tracers))
	if strings.HasSuffix(strings.ToUpper(text), "PARENT") {
		return labels, nil
	}
	isotopes := tracers
	counts := strings.Fields(strings.TrimPrefix(strings.TrimPrefix(strings.ToUpper(text), "M"), "+"))
	if names, numbers, found := strings.Cut(text, "-label-"); found {
		isotopes, counts = isotopesIn(names), strings.Split(numbers, "-")
	} else if strings.HasPrefix(text, byElementMark) {
		isotopes, counts = splitByElement(text, tracers)
	}
	if len(counts) != len(isotopes) {
		return nil, fault.New("bad-isotopologue", "the isotopologue %q is not a count for each tracer, or a name such as C13-label-2", syntax.Clip(text))
	}
	for i, isotope := range isotopes {
		count, err := number.Whole(counts[i])
		if err != nil || count < 0 || isotope == "" {
			return nil, fault.New("bad-isotopologue", "the isotopologue %q is no count of labels", syntax.Clip(text))
		}
		if k := slices.Index(tracers, isotope); k >= 0 {
			labels[k] = count
		} else if count > 0 {
			return nil, fault.Errorf(ErrOtherIsotope, "the isotopologue %q has %s, which is not named as a tracer", syntax.Clip(text), isotope)
		}
	}
	return labels, nil
}

// isotopesIn cuts C13N15 before each capital.
func isotopesIn(names string) (isotopes []string) {
	start := 0
	for end := 1; end <= len(names); end++ {
		if end == len(names) || syntax.IsUpper(names[end]) {
			isotopes = append(isotopes, Isotope(names[start:end]))
			start = end
		}
	}
	return isotopes
}
