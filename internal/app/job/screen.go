package job

import (
	"fmt"
	"math"
	"strings"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/chem"
	"github.com/isopeak/isopeak/internal/read/spectrum"
	"github.com/isopeak/isopeak/internal/text/number"
	"github.com/isopeak/isopeak/internal/text/remark"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// What a score says of a suspect. docs/match.md gives how often absent ones reach each.
const (
	foundScore    = 3
	possibleScore = 1
	evenScore     = math.Ln2 / math.Ln10 // below it, the peaks are likelier without the ion
)

// shownIons is how many get a remark of one kind. The rest are counted.
const shownIons = 20

// judge adds the remarks on a ranking's fits.
func (j *Job) judge(r *Ranking) {
	judged := *r
	if r.IsList {
		r.forgetChanceMatches()
		judged.Fits = r.Fits[:min(1, len(r.Fits))] // suspects are no rivals
	}
	r.Remarks = append(r.Remarks, j.verdicts(&judged)...)
	if r.IsList || r.IsRun {
		j.warnOfDoubtfulHits(r)
	}
}

// isFound asks for a second peak too, as one alone scores high where a spectrum is nearly empty.
func isFound(f isopeak.Fit) bool { return f.Score >= foundScore && f.Found > 1 }

func (r *Ranking) note(f isopeak.Fit, text string) {
	c := &r.Candidates[f.Candidate]
	c.Notes = append(c.Notes, text)
}

// forgetChanceMatches does for one spectrum what MatchRun does for many.
func (r *Ranking) forgetChanceMatches() {
	for i, f := range r.Fits {
		if f.Found > 0 && f.Score < evenScore {
			r.Fits[i] = isopeak.Fit{Candidate: f.Candidate, Score: f.Score, PPM: math.NaN(), Wasserstein: math.NaN(), Missing: 1, Expected: f.Expected, Measured: f.Measured}
		}
	}
}

// Tally says how many of the ions are found.
func (r *Ranking) Tally() string {
	found, possible := 0, 0
	for _, f := range r.Fits {
		if isFound(f) {
			found++
		} else if f.Score >= possibleScore {
			possible++
		}
	}
	text := fmt.Sprintf("%s of %s ions found, with a score of %d or more and a second peak", number.Grouped(found), number.Grouped(len(r.Fits)), foundScore)
	if possible > 0 {
		text += fmt.Sprintf("; %s more possible, with %d or more", number.Grouped(possible), possibleScore)
	}
	return text
}

// suspectName is the name that a list gives an ion, or else its molecule.
func (c Candidate) suspectName() string {
	if c.Name != "" {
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
		var times []string
		for _, time := range f.OtherTimes {
			times = append(times, fmt.Sprintf("%.1f s", time))
		}
		r.note(f.Fit, "also at "+strings.Join(times, " and "))
		notes = append(notes, remark.Notef("elutes-again", "%s is tallest at %.1f s, but also elutes at %s",
			r.Candidates[f.Candidate].suspectName(), f.Measured.RT, strings.Join(times, " and ")))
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
