package job

import (
	"cmp"
	"slices"
	"strings"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/chem"
	"github.com/isopeak/isopeak/internal/infer/verdict"
	"github.com/isopeak/isopeak/internal/text/remark"
)

// pool leaves one fit for each molecule: that of its best ion, with the evidence of them all.
func (r *Ranking) pool() error {
	var molecules []*isopeak.Molecule
	byMolecule := map[*isopeak.Molecule][]isopeak.Fit{}
	for _, f := range r.Fits {
		m := r.Candidates[f.Candidate].Molecule
		if byMolecule[m] == nil {
			molecules = append(molecules, m)
		}
		byMolecule[m] = append(byMolecule[m], f)
	}
	r.Fits = nil
	for _, m := range molecules {
		pooled, seen, err := isopeak.PoolFits(byMolecule[m])
		if err != nil {
			return err
		}
		slices.Sort(seen)
		best := &r.Candidates[pooled.Candidate]
		best.seen = []string{}
		for _, i := range seen {
			best.seen = append(best.seen, r.Candidates[i].Ion.Ion())
		}
		r.Fits = append(r.Fits, pooled)
	}
	slices.SortStableFunc(r.Fits, func(a, b isopeak.Fit) int { return cmp.Compare(b.Score, a.Score) })
	return nil
}

// IonNames is the candidate's ion, or if it stands for its molecule, all those that were seen.
func (c Candidate) IonNames() string {
	if c.seen == nil {
		return c.Ion.Ion()
	}
	return strings.Join(c.seen, " ")
}

// HRMSLines returns those of the ions that are found or possible, and warns of the others.
func (r *Ranking) HRMSLines() (lines []string) {
	var warnings []chem.Remark
	for _, f := range r.Fits {
		name := r.Candidates[f.Candidate].suspectName()
		line, err := f.HRMS()
		if err != nil {
			warnings = append(warnings, remark.Warnf("no-hrms-line", "%s is %s, so it gets no HRMS line", name, f.Verdict))
			continue
		}
		if f.Verdict == verdict.Possible {
			warnings = append(warnings, remark.Warnf("only-possible", "%s is only possible; look at the spectrum before you report it", name))
		}
		lines = append(lines, line)
	}
	r.remarkOnIons(warnings, "%s more ions are not found, or only possible")
	return lines
}
