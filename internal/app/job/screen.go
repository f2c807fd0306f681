package job

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/chem"
	"github.com/isopeak/isopeak/internal/infer/verdict"
	"github.com/isopeak/isopeak/internal/read/spectrum"
	"github.com/isopeak/isopeak/internal/text/number"
	"github.com/isopeak/isopeak/internal/text/remark"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// shownIons is how many get a remark of one kind. The rest are counted.
const shownIons = 20

// screen takes one spectrum for a run, so that a list's suspects get the same checks.
func (j *Job) screen(r *Ranking, s isopeak.Spectrum) error {
	if _, err := j.prepare(&s); err != nil { // a run may have empty spectra
		return err
	}
	only := func(yield func(isopeak.Spectrum, error) bool) { yield(s, nil) }
	fits, err := isopeak.MatchRun(only, r.ions(), j.matchOptions())
	if err != nil {
		return err
	}
	for i := range fits {
		fits[i].Measured = &s
	}
	return j.judgeRun(r, fits)
}

// CheckScorable reports an ion whose pattern cannot be computed, which would end a search.
func (j *Job) CheckScorable(ions []*isopeak.Molecule) error {
	noSpectra := func(func(isopeak.Spectrum, error) bool) {}
	_, err := isopeak.MatchRun(noSpectra, ions, j.matchOptions())
	return err
}

// judgeRun sets a ranking's fits, and adds the remarks on them.
func (j *Job) judgeRun(r *Ranking, fits []isopeak.RunFit) error {
	r.Fits = make([]isopeak.Fit, len(fits))
	for i, fit := range fits {
		r.Fits[i], r.Candidates[fit.Candidate].Area = fit.Fit, cmp.Or(fit.Area, math.NaN())
	}
	err := j.judge(r)
	r.noteOtherTimes(fits)
	return err
}

func (r *Ranking) warnOfDoubtfulHits() {
	var warnings []chem.Remark
	for _, f := range r.Fits {
		if f.Verdict == verdict.Possible && f.Found == 1 {
			r.note(f, "one peak only")
		}
		doubts := f.Doubts()
		isRival := slices.ContainsFunc(doubts, func(d isopeak.Doubt) bool { return d.Code == verdict.SharedPeak })
		if doubts == nil || isRival && !r.IsList && !r.IsRun { // typed rivals are meant to compete for a peak
			continue
		}
		var briefs, reasons []string
		for _, doubt := range doubts {
			brief, reason := r.wordDoubt(f, doubt)
			briefs, reasons = append(briefs, brief), append(reasons, reason)
		}
		r.note(f, "may be a false hit: "+strings.Join(briefs, ", "))
		warnings = append(warnings, remark.Warnf("false-hit", "%s may be a false hit: %s", r.Candidates[f.Candidate].suspectName(), strings.Join(reasons, "; ")))
	}
	r.remarkOnIons(warnings, "%s more hits of lower scores may be false, for such reasons")
}

// wordDoubt gives a few words for a table, and a clause for a warning.
func (r *Ranking) wordDoubt(f isopeak.Fit, doubt isopeak.Doubt) (brief, reason string) {
	switch doubt.Code {
	case verdict.IsotopePeak:
		return fmt.Sprintf("13C peak of %.4f", doubt.MZ), doubt.Text
	case verdict.OneHydrogen:
		return "one H off", doubt.Text
	case verdict.SharedPeak:
		rival := r.Candidates[doubt.Rival].suspectName()
		return "same peak as " + rival, rival + " has the same peak, and a higher score"
	}
	return fmt.Sprintf("%+.1f ppm off", f.PPM), doubt.Text
}

func (r *Ranking) note(f isopeak.Fit, text string) {
	c := &r.Candidates[f.Candidate]
	c.Notes = append(slices.Clip(c.Notes), text) // copies of a candidate share the first ones
}

// Note joins the candidate's notes and its other times, in a unit that is Second or Minute.
func (c Candidate) Note(unit float64) string {
	notes := slices.Clone(c.Notes)
	if c.otherTimes != nil {
		notes = append(notes, "also at "+timesInWords(c.otherTimes, unit))
	}
	return strings.Join(notes, "; ")
}

func timesInWords(seconds []float64, unit float64) string {
	format := "%.1f s"
	if unit == Minute {
		format = "%.2f min"
	}
	var times []string
	for _, time := range seconds {
		times = append(times, fmt.Sprintf(format, time/unit))
	}
	return strings.Join(times, " and ")
}

// Tally says how many of the ions are found.
func (r *Ranking) Tally() string {
	counts := map[string]int{}
	for _, f := range r.Fits {
		counts[f.Verdict]++
	}
	what := "ions"
	if len(r.Fits) > 0 && r.Candidates[r.Fits[0].Candidate].seen != nil {
		what = "molecules"
	}
	text := fmt.Sprintf("%s of %s %s found", number.Grouped(counts[verdict.Found]), number.Grouped(len(r.Fits)), what)
	for _, other := range []string{verdict.Possible, verdict.NotMeasured} {
		if counts[other] > 0 {
			text += fmt.Sprintf("; %s %s", number.Grouped(counts[other]), other)
		}
	}
	return text
}

// Summary says how many of a list's compounds are found. Each has the verdict of its best ion.
func (r *Ranking) Summary() string {
	order := []string{verdict.Found, verdict.Possible, verdict.NotFound, verdict.NotMeasured}
	best := map[*isopeak.Molecule]int{}
	for _, f := range r.Fits {
		rank := slices.Index(order, f.Verdict)
		if rank < 0 { // outscored
			rank = slices.Index(order, verdict.NotFound)
		}
		m := r.Candidates[f.Candidate].Molecule
		if before, isKnown := best[m]; !isKnown || rank < before {
			best[m] = rank
		}
	}
	counts := map[string]int{}
	for _, rank := range best {
		counts[order[rank]]++
	}
	agreeing := func(n int, one, several string) string {
		if n == 1 {
			return one
		}
		return several
	}
	found := counts[verdict.Found]
	text := fmt.Sprintf("%s of %s %s %s found", number.Grouped(found), number.Grouped(len(best)),
		agreeing(len(best), "compound", "compounds"), agreeing(found, "is", "are"))
	if n := counts[verdict.Possible]; n > 0 && found > 0 {
		text += fmt.Sprintf(", and %s more %s possible", number.Grouped(n), agreeing(n, "is", "are"))
	} else if n > 0 {
		text += fmt.Sprintf(", but %s %s possible", number.Grouped(n), agreeing(n, "is", "are"))
	}
	if n := counts[verdict.NotMeasured]; n > 0 {
		text += fmt.Sprintf("; %s %s not measured", number.Grouped(n), agreeing(n, "was", "were"))
	}
	return text
}

// BestName names the ion of the first fit.
func (r *Ranking) BestName() string { return r.Candidates[r.Fits[0].Candidate].suspectName() }

// suspectName is the name that a list gives an ion, or else its molecule.
func (c Candidate) suspectName() string {
	switch {
	case c.Name != "" && c.Values != nil: // the members of a series share it
		c.Text = syntax.Printable(c.Name) + " " + c.Text
	case c.Name != "":
		c.Text = syntax.Printable(c.Name)
	}
	return c.name()
}

// remarkOnIons adds the first few of some remarks, and counts the rest with a text such as "%s more ions are odd".
func (r *Ranking) remarkOnIons(remarks []chem.Remark, rest string) {
	r.Remarks = append(r.Remarks, remarks[:min(len(remarks), shownIons)]...)
	if len(remarks) > shownIons {
		r.Remarks = append(r.Remarks, chem.Remark{Kind: remarks[0].Kind, Code: remarks[0].Code, Text: fmt.Sprintf(rest, number.Grouped(len(remarks)-shownIons))})
	}
}

func (r *Ranking) noteOtherTimes(fits []isopeak.RunFit) {
	var notes []chem.Remark
	for _, f := range fits {
		if len(f.OtherTimes) == 0 {
			continue
		}
		r.Candidates[f.Candidate].otherTimes = f.OtherTimes
		notes = append(notes, remark.Notef("elutes-again", "%s is tallest at %.1f s, but also elutes at %s",
			r.Candidates[f.Candidate].suspectName(), f.Measured.RT, timesInWords(f.OtherTimes, Second)))
	}
	r.remarkOnIons(notes, "%s more ions elute more than once")
}

// warnOfLackingSign is for ions of both signs, where the spectra have only one. The reader
// speaks for ions of one sign.
func (r *Ranking) warnOfLackingSign(polarities map[int]bool) {
	if PolarityOf(r.ions()) != 0 || AreNeutral(r.ions()) || polarities[0] {
		return
	}
	for _, sign := range []int{1, -1} {
		if !polarities[sign] {
			r.Remarks = append(r.Remarks, remark.Warnf("polarity-not-searched", "no %s spectrum is searched, so the scores of the %[1]s ions say nothing", spectrum.SignName(sign)))
		}
	}
}
