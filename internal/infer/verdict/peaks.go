package verdict

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/pattern/fine"
	"github.com/isopeak/isopeak/internal/sums/staircase"
	"github.com/isopeak/isopeak/internal/text/fault"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// Measured is where the tallest peak was found, and its height. They are NaN if it was not.
func (h *Hit) Measured() (mz, intensity float64) {
	if h.Found == 0 {
		return math.NaN(), math.NaN()
	}
	return h.MZ * (1 + h.PPM*1e-6), h.Intensity // a hump is placed by its whole shape, and not by its centroid
}

// MonoMeasured is the m/z of the monoisotopic peak, or NaN unless that is seen by itself.
func (h *Hit) MonoMeasured() float64 {
	const alone = 0.9 // the least share of its centroid that it has
	logShare := 0.0
	for _, part := range h.Ion.Parts {
		e := part.Element
		i := slices.IndexFunc(e.Isotopes, func(isotope element.Isotope) bool { return isotope.Mass == e.Mono.Mass })
		if i < 0 { // the label is pure, or the share is 0
			return math.NaN()
		}
		logShare += float64(part.Count) * e.Logs[i]
	}
	for i := range h.Partners {
		expected := h.Expected[i]
		isOwn := math.Abs(expected.MZ-h.Ion.Monoisotopic) <= min(h.MZ/h.Resolution, 1/h.Ion.Divisor())/2
		if isOwn && math.Exp(logShare) >= alone*expected.Height && !h.IsHump {
			return h.partnerMZ(i)
		}
	}
	return math.NaN()
}

func (h *Hit) partnerMZ(i int) float64 {
	switch {
	case h.Partners == nil || h.Partners[i].Height == 0:
		return math.NaN()
	case h.IsHump:
		mz, _ := h.Measured()
		return mz
	}
	return h.Partners[i].MZ
}

// A PeakRow has the fields of the public FitPeak.
type PeakRow struct {
	Shift    int
	Isotopes string

	MZ, MeasuredMZ, PPM        float64
	Relative, MeasuredRelative float64
}

// Peaks lists the expected peaks by m/z.
func (h *Hit) Peaks() ([]PeakRow, error) {
	const nucleon = 1.002 // in Da: the usual step between clusters
	rows := make([]PeakRow, len(h.Expected))
	anchorShare := 1.0
	for i, p := range h.Expected {
		row := &rows[i]
		*row = PeakRow{MZ: p.MZ, MeasuredMZ: h.partnerMZ(i), Relative: 100 * p.Height / h.Expected[0].Height, MeasuredRelative: math.NaN()}
		row.Shift = int(math.Round((p.MZ - h.Ion.Monoisotopic) * h.Ion.Divisor() / nucleon))
		if p.MZ == h.MZ {
			anchorShare = row.Relative / 100
		}
	}
	for i := range rows {
		if row := &rows[i]; !math.IsNaN(row.MeasuredMZ) {
			row.MeasuredRelative = 100 * anchorShare * h.Partners[i].Height / h.Anchor.Height
		}
		rows[i].PPM = (rows[i].MeasuredMZ/rows[i].MZ - 1) * 1e6
	}
	slices.SortFunc(rows, func(a, b PeakRow) int { return cmp.Compare(a.MZ, b.MZ) })
	return rows, nameIsotopes(rows, h.Ion)
}

// nameIsotopes gives each row the tallest of the isotopologues that lie nearest to it. A large
// molecule's outer peaks, whose own are all faint, are left unnamed.
func nameIsotopes(byMZ []PeakRow, ion *molecule.Data) error {
	const listed = 5000 // a millisecond's work
	var engine fine.Engine
	engine.Load(ion)
	if err := engine.Select(fine.Request{Top: listed, MaxPeaks: math.MaxInt32, KeepOrigins: true}); err != nil {
		return err
	}
	n := engine.Count()
	sticks := fine.Peaks{MZ: make([]float64, n), Probability: make([]float64, n), Pairs: make([]staircase.Pair, n)}
	if err := engine.ByProbability(sticks, 1); err != nil {
		return err
	}
	var describer fine.Describer
	describer.Reset(&engine)
	isNamed := make([]bool, len(byMZ))
	for k, mz := range sticks.MZ {
		i, _ := slices.BinarySearchFunc(byMZ, mz, func(row PeakRow, mz float64) int { return cmp.Compare(row.MZ, mz) })
		if i == len(byMZ) || i > 0 && mz-byMZ[i-1].MZ < byMZ[i].MZ-mz {
			i--
		}
		if !isNamed[i] && math.Abs(mz-byMZ[i].MZ)*ion.Divisor() < 0.5 {
			var shift [1]int
			var isotopes [1]string
			describer.Describe(sticks.Pairs[k:k+1], shift[:], isotopes[:])
			byMZ[i].Shift, byMZ[i].Isotopes, isNamed[i] = shift[0], isotopes[0], true
		}
	}
	return nil
}

// HRMS writes the line for a paper's experimental section.
func (h *Hit) HRMS() (string, error) {
	if h.Verdict != Found && h.Verdict != Possible {
		return "", fault.New("no-hrms-line", "%s is %s, so it gets no HRMS line", syntax.Clip(h.Ion.Formula()), h.Verdict)
	}
	calculated, found, which := h.Ion.Monoisotopic, h.MonoMeasured(), ""
	if math.IsNaN(found) {
		rows, err := h.Peaks()
		if err != nil {
			return "", err
		}
		calculated = h.MZ
		found, _ = h.Measured()
		tallest := rows[slices.IndexFunc(rows, func(row PeakRow) bool { return row.MZ == h.MZ })]
		which = " (" + h.nameOf(tallest) + ")"
	}
	method, decimals := "HRMS", 4
	if !h.isAccurate() {
		method, decimals = "MS", 1
	}
	return fmt.Sprintf("%s m/z: %s calcd for %s%s %.*f; found %.*f.", method, h.Ion.Ion(), chargedFormula(h.Ion), which, decimals, calculated, decimals, found), nil
}

// nameOf says what a peak is made of. A reader cannot be left to assume the usual isotope of an
// element such as Cl or Ru, so all its atoms are named.
func (h *Hit) nameOf(peak PeakRow) string {
	const usual = 0.94 // an abundance; those of C, H, N, O and S are higher
	if peak.Isotopes == "" && peak.Shift != 0 || !h.isResolved() {
		return "tallest peak"
	}
	var names []string
	others := strings.Fields(peak.Isotopes) // such as 37Cl2
	for _, part := range h.Ion.Parts {
		e, left := part.Element, part.Count
		isOther := func(name string) bool { return strings.Trim(name, "0123456789") != e.Symbol }
		own := slices.DeleteFunc(slices.Clone(others), isOther)
		others = slices.DeleteFunc(others, func(name string) bool { return !isOther(name) })
		for _, name := range own {
			_, digits, _ := strings.Cut(name, e.Symbol)
			count, _ := strconv.Atoi(digits) // 0 for none
			left -= max(1, count)
		}
		if left > 0 && e.Isotopes[0].Abundance < usual {
			name := strconv.Itoa(e.Mono.MassNumber) + e.Symbol
			if left > 1 {
				name += strconv.Itoa(left)
			}
			names = append(names, name)
		}
		names = append(names, own...)
	}
	return cmp.Or(strings.Join(names, " "), "tallest peak")
}

// chargedFormula writes a single charge as papers do. A higher one needs the brackets.
func chargedFormula(ion *molecule.Data) string {
	if ion.Charge != 1 && ion.Charge != -1 {
		return ion.Formula()
	}
	neutral := *ion
	neutral.Charge = 0
	return neutral.Formula() + molecule.ChargeText(ion.Charge)
}
