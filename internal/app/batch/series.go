package batch

import (
	"slices"

	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/read/compounds"
	"github.com/isopeak/isopeak/internal/text/remark"
)

// An openSeries is the list's row whose members are being handed out.
type openSeries struct {
	expansion *job.Expansion
	row       compounds.Entry
	members   []job.Member // those that are left
}

// readMember reads the list, and gives an entry for each member of a row that is a series.
func (t *Table) readMember(e *compounds.Entry) error {
	if t.Job.Series == nil {
		return t.List.Read(e)
	}
	s := &t.series
	if s.expansion == nil {
		s.expansion = t.Job.NewExpansion()
	}
	if len(s.members) == 0 {
		*e = compounds.Entry{}
		if err := t.List.Read(e); err != nil || e.Fault != nil || e.Prefix != "" {
			return err
		}
		members, err := s.expansion.Members(e.Molecule)
		if err != nil || members[0].Values == nil {
			e.Fault = err
			return nil
		}
		s.row, s.members = *e, members
		s.row.Mass, s.row.MZ, s.row.Drawn = "", "", "" // they are one member's at most
	}
	*e = s.row
	e.Molecule, e.Values, e.Kept = s.members[0].Text, s.members[0].Values, slices.Clone(s.row.Kept)
	s.members = s.members[1:]
	s.row.Note, s.row.Warning = "", "" // once is enough
	return nil
}

// SeriesRemarks are those on the whole list, once it has been read.
func (t *Table) SeriesRemarks() []remark.Remark {
	if t.series.expansion == nil {
		return nil
	}
	return t.series.expansion.Remarks()
}
