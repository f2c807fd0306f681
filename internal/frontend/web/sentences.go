package web

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/infer/verdict"
	"github.com/isopeak/isopeak/internal/text/number"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// farLead is odds of a thousand to one, as it takes for an ion to be found.
const farLead = verdict.FoundScore

// mostNamed is as many things as a reader takes in at a glance. The table has the rest.
const mostNamed = 4

// A wording is a verdict, and how it is said of one molecule and of several.
type wording struct{ name, one, several string }

// verdicts run from the best to the worst.
var verdicts = []wording{
	{verdict.Found, "is found", "are found"},
	{verdict.Possible, "is only possible", "are only possible"},
	{verdict.Outscored, "is outscored by another candidate", "are outscored by another candidate"},
	{verdict.NotFound, "is not found", "are not found"},
	{verdict.NotMeasured, "lies outside the m/z range or polarity that was measured", "lie outside the m/z range or polarity that was measured"},
}

func isHit(f isopeak.Fit) bool { return f.Verdict == verdict.Found || f.Verdict == verdict.Possible }

func rankOf(f isopeak.Fit) int {
	return slices.IndexFunc(verdicts, func(v wording) bool { return v.name == f.Verdict })
}

// joinNames writes "A, B and C", and counts what would make a sentence too long.
func joinNames(names []string) string {
	if len(names) > mostNamed {
		names = append(slices.Clone(names[:mostNamed-1]), fmt.Sprintf("%d more", len(names)-mostNamed+1))
	}
	last := len(names) - 1
	if last < 1 {
		return strings.Join(names, "")
	}
	return strings.Join(names[:last], ", ") + " and " + names[last]
}

// bestOfEach returns each molecule's best fit, by verdict and then by score.
func bestOfEach(r *job.Ranking) []isopeak.Fit {
	fits, seen := slices.Clone(r.Fits), map[string]bool{}
	slices.SortStableFunc(fits, func(a, b isopeak.Fit) int { return cmp.Compare(rankOf(a), rankOf(b)) })
	return slices.DeleteFunc(fits, func(f isopeak.Fit) bool {
		text := r.Candidates[f.Candidate].Text
		isRepeated := seen[text]
		seen[text] = true
		return isRepeated
	})
}

// rankingInWords sets each hit against its rivals for the same peaks, and gives the others' verdicts.
func rankingInWords(r *job.Ranking, namesIons bool) string {
	var sentences []string
	fits := bestOfEach(r)
	for len(fits) > 0 && isHit(fits[0]) && len(sentences) < mostNamed {
		comparison, rest := compareWithRivals(r, fits[0], fits[1:])
		sentences, fits = append(sentences, hitInWords(r, fits[0], namesIons)+comparison+"."), rest
	}
	for _, v := range verdicts {
		var names []string
		for _, f := range fits {
			if f.Verdict == v.name {
				names = append(names, syntax.Clip(r.Candidates[f.Candidate].Text))
			}
		}
		if len(names) == 1 {
			sentences = append(sentences, names[0]+" "+v.one+".")
		} else if len(names) > 1 {
			sentences = append(sentences, joinNames(names)+" "+v.several+".")
		}
	}
	return strings.Join(sentences, " ")
}

func hitInWords(r *job.Ranking, best isopeak.Fit, namesIons bool) string {
	text := r.Candidates[best.Candidate].Text
	words := syntax.Clip(text) + " " + verdicts[rankOf(best)].one
	if namesIons {
		var ions []string
		for _, f := range r.Fits {
			if c := r.Candidates[f.Candidate]; c.Text == text && f.Verdict == best.Verdict {
				ions = append(ions, c.Ion.Ion())
			}
		}
		words += " as " + joinNames(ions)
	}
	if r.IsRun {
		words += atTime(best.Measured.RT)
	}
	return words
}

func atTime(seconds float64) string {
	if math.IsNaN(seconds) {
		return ""
	}
	return fmt.Sprintf(" at %.2f min", seconds/job.Minute)
}

// compareWithRivals ends a sentence on the best fit. It also returns the fits that are no rivals.
func compareWithRivals(r *job.Ranking, best isopeak.Fit, others []isopeak.Fit) (words string, rest []isopeak.Fit) {
	var tied, beaten []string
	least := math.Inf(1) // lead over those that are beaten
	for _, f := range others {
		name, lead := syntax.Clip(r.Candidates[f.Candidate].Text), best.Score-f.Score
		switch {
		case !r.AreRivals(best, f):
			rest = append(rest, f)
		case isHit(f) && lead >= verdict.ClearLead:
			rest = append(rest, f) // it has peaks of its own, as at another time
		case lead < verdict.ClearLead:
			tied = append(tied, name)
		default:
			beaten, least = append(beaten, name), min(least, lead)
		}
	}
	if beaten != nil && least >= farLead {
		words = ", and fits far better than " + joinNames(beaten)
	} else if beaten != nil {
		words = ", and fits better than " + joinNames(beaten)
	}
	if tied != nil {
		words += ", but the spectrum cannot tell it from " + joinNames(tied)
	}
	return words, rest
}

// findingsInWords names one formula only if it has a clear lead over all the others together.
func findingsInWords(mz float64, findings []isopeak.Finding) string {
	if !slices.ContainsFunc(findings, func(f isopeak.Finding) bool { return f.IsPlausible }) {
		return fmt.Sprintf("No plausible formula is found for the peak at m/z %.4f.", mz)
	}
	name := func(f isopeak.Finding) string {
		if f.Shift != 0 {
			return fmt.Sprintf("the M%+d peak of %s %s", f.Shift, f.Molecule, f.Ion.Ion())
		}
		return f.Molecule.String() + " " + f.Ion.Ion()
	}
	best := findings[0]
	if math.Log10(best.Probability) >= verdict.ClearLead+math.Log10(max(0, 1-best.Probability)) {
		return fmt.Sprintf("Of the formulas tried, the peak at m/z %.4f is most likely %s.", mz, name(best))
	}
	var likeliest []string
	for _, f := range findings[:min(2, len(findings))] {
		likeliest = append(likeliest, fmt.Sprintf("%s (%.0f%%)", name(f), 100*f.Probability))
	}
	return fmt.Sprintf("No formula stands out for the peak at m/z %.4f. It may be %s.", mz, strings.Join(likeliest, " or "))
}

func massesInWords(d *job.Deconvolution) string {
	if len(d.Masses) == 0 {
		return "No mass is found."
	}
	first := d.Masses[0]
	mass := fmt.Sprintf("%.4f Da (monoisotopic)", first.Monoisotopic)
	if math.IsNaN(first.Monoisotopic) {
		mass = fmt.Sprintf("%.2f Da (average)", first.Average)
	}
	if d.IsRun() {
		mass += atTime(first.RT)
	}
	if len(d.Masses) == 1 {
		return "One mass is found: " + mass + "."
	}
	return fmt.Sprintf("%s masses are found. The most intense is %s.", number.Grouped(len(d.Masses)), mass)
}

// fittingInWords gives a label's enrichment, or the largest shares. A fit always has numbers, so it points to any doubt of them.
func fittingInWords(j *job.Job, f *job.Fitting) string {
	end := "."
	if slices.ContainsFunc(f.Remarks, isWarning) {
		end = ", but see the warnings."
	}
	if j.Label == "" {
		return "The shares are " + joinNames(sharesInWords(j, f)) + end
	}
	var enrichments []string
	for i, m := range f.Mixtures {
		words := fmt.Sprintf("%.2f%% ± %.2f", 100*m.Enrichment, 100*m.EnrichmentError)
		if len(f.Mixtures) > 1 {
			words += " as " + f.Candidates[i].Ion.Ion()
		}
		enrichments = append(enrichments, words)
	}
	return fmt.Sprintf("The %s enrichment of %s is %s%s", j.Label, syntax.Clip(f.Candidates[0].Text), joinNames(enrichments), end)
}

// sharesInWords lists the largest first. Components that cannot be told apart have one share.
func sharesInWords(j *job.Job, f *job.Fitting) (words []string) {
	m := f.Mixtures[0]
	groups := slices.Clone(m.Alike)
	for i, c := range m.Components {
		if !math.IsNaN(c.Share) {
			groups = append(groups, isopeak.AlikeGroup{Components: []int{i}, Share: c.Share})
		}
	}
	slices.SortStableFunc(groups, func(a, b isopeak.AlikeGroup) int { return cmp.Compare(b.Share, a.Share) })
	for _, group := range groups {
		var names []string
		for _, i := range group.Components {
			names = append(names, j.ComponentName(f, i))
		}
		words = append(words, fmt.Sprintf("%.1f%% %s", 100*group.Share, strings.Join(names, " or ")))
	}
	return words
}
