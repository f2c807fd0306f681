package report

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/write/tabular"
)

// Deconvolved returns every row and column of a deconvolution.
func Deconvolved(d *job.Deconvolution) tabular.Block {
	return deconvolved(d.Masses, d.IsRun(), listCharges)
}

// DeconvolvedForReading returns the first rows for a terminal, with times in minutes and no empty column.
func DeconvolvedForReading(d *job.Deconvolution, rows int) tabular.Block {
	b := deconvolved(d.Masses[:min(rows, len(d.Masses))], d.IsRun(), chargeRanges)
	isLeftOut := func(c tabular.Column) bool {
		isEmpty := !slices.ContainsFunc(c.Floats, func(v float64) bool { return !math.IsNaN(v) }) && strings.Join(c.Texts, "") == ""
		return isEmpty && len(d.Masses) > 0 || slices.Contains([]string{"rt_start", "rt_end", "scan"}, c.Name)
	}
	return readable(slices.DeleteFunc(b, isLeftOut))
}

func deconvolved(masses []isopeak.NeutralMass, isRun bool, wordCharges func([]int) string) tabular.Block {
	b := tabular.Block{
		{Name: "mass", Style: "%.4f", Optional: true},
		{Name: "average", Style: "%.2f"},
		{Name: "intensity", Style: "%.4g"},
		{Name: "charges", Kind: tabular.Text},
		{Name: "mz", Style: "%.4f"},
		{Name: "score", Style: "%.1f"},
		{Name: "lead", Style: "%.1f", Optional: true},
		{Name: "alternative", Style: "%.4f", Optional: true},
		{Name: "halogens", Kind: tabular.Text},
	}
	if isRun {
		for _, name := range []string{"rt", "rt_start", "rt_end"} {
			b = append(b, tabular.Column{Name: name, Style: "%.1f", Optional: true})
		}
		b = append(b, tabular.Column{Name: "scan", Kind: tabular.Text})
	}
	for _, m := range masses {
		row := []any{m.Monoisotopic, m.Average, m.Intensity, wordCharges(m.Charges), m.MZ, m.Score, m.Lead, m.Alternative, m.Halogens,
			m.RT, m.RTStart, m.RTEnd, m.Scan}
		b.Add(row[:len(b)]...)
	}
	return b
}

func listCharges(charges []int) string {
	words := make([]string, len(charges))
	for i, charge := range charges {
		words[i] = strconv.Itoa(charge)
	}
	return strings.Join(words, " ")
}

// chargeRanges writes three or more charges in a row as a range, as in "2 5..9".
func chargeRanges(charges []int) string {
	var words []string
	for len(charges) > 0 {
		n := 1
		for n < len(charges) && charges[n] == charges[0]+n {
			n++
		}
		if n < 3 {
			words = append(words, listCharges(charges[:n]))
		} else {
			words = append(words, strconv.Itoa(charges[0])+".."+strconv.Itoa(charges[n-1]))
		}
		charges = charges[n:]
	}
	return strings.Join(words, " ")
}
