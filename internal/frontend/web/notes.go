package web

import (
	"slices"
	"strings"

	"github.com/isopeak/isopeak/chem"
	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/text/remark"
)

// noteProtons says what one bare charge has done, since a complex's charge is usually its own.
func (s *scene) noteProtons(j *job.Job, subject job.Subject) {
	isSaid := slices.ContainsFunc(subject.Remarks, func(r chem.Remark) bool { return r.Code == job.ChargedByProtons })
	if isSaid || len(j.Ions) != 1 || j.Ions[0].Charge == 0 || subject.Molecule.Charge() != 0 {
		return
	}
	ion := subject.Ions[0].Ion()
	charge := ion[strings.LastIndex(ion, "]")+1:]
	s.remarks = append(s.remarks, remark.Notef(job.ChargedByProtons, "a charge is made with protons, so this is %s; if it is the ion's own, write [M]%s", ion, charge))
}
