package correct

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/read/areas"
	"github.com/isopeak/isopeak/internal/text/number"
	"github.com/isopeak/isopeak/internal/text/remark"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// describe says what the correction assumes.
func (r *Run) describe(t *areas.Table) remark.Remark {
	var tracers []string
	for _, tracer := range r.tracers {
		tracers = append(tracers, fmt.Sprintf("%s of purity %v", tracer.Isotope, tracer.Purity))
	}
	natural := "removed"
	if r.Job.KeepNatural {
		natural = "left in"
	}
	return remark.Notef(job.Assumed, "corrected for %s, "+r.resolution(t)+"; the tracer's natural abundance at unlabelled positions is %s",
		strings.Join(tracers, " and "), natural)
}

// resolution is a part of a format, and so holds no text of the user's.
func (r *Run) resolution(t *areas.Table) string {
	const usualMZ = 200 // where a resolution is stated, unless it says otherwise
	in := r.Job.Instrument
	where := "at every m/z, as on a TOF"
	switch in.Analyzer {
	case isopeak.Orbitrap:
		where = fmt.Sprintf("at m/z %v on an Orbitrap", cmp.Or(in.At, usualMZ))
	case isopeak.FTICR:
		where = fmt.Sprintf("at m/z %v on an FT-ICR", cmp.Or(in.At, usualMZ))
	}
	switch {
	case r.Job.Nominal:
		return "at nominal mass"
	case in.Table != nil:
		return "at the resolutions of the resolution table"
	case in.Width != 0:
		return fmt.Sprintf("with peaks %v wide at every m/z", in.Width)
	case in.IsSet():
		return fmt.Sprintf("at a resolution of %s %s", number.Grouped(int(math.Round(in.Resolution))), where)
	case slices.ContainsFunc(t.Rows, func(row areas.Row) bool { return row.Resolution != "" }):
		return "at each row's own resolution, taken to hold " + where
	}
	return "at nominal mass, since no {resolution} is given"
}

// noteSamples lets a user see a column of a wide table that is wrongly taken for a sample, or for none.
func noteSamples(t *areas.Table) remark.Remark {
	const shown = 6
	text := "the columns taken as samples are " + firstFew(t.Samples, shown)
	if t.Others == nil {
		return remark.Notef(job.Assumed, "%s", text)
	}
	return remark.Notef("columns-passed-over", "%s; passed over: %s", text, firstFew(t.Others, 2*shown))
}

func firstFew(headings []string, shown int) string {
	var quoted []string
	for _, heading := range headings[:min(shown, len(headings))] {
		quoted = append(quoted, fmt.Sprintf("%q", syntax.Clip(heading)))
	}
	text := strings.Join(quoted, ", ")
	if len(headings) > shown {
		text += " and " + number.Grouped(len(headings)-shown) + " more"
	}
	return text
}

func (r *Run) tracerNames() string {
	var names []string
	for _, tracer := range r.tracers {
		names = append(names, tracer.Isotope)
	}
	return strings.Join(names, " or ")
}

// A tally counts the places of one kind, so that a table gets one remark for them all.
type tally struct {
	count  int
	row    *areas.Row // the first
	sample string
}

func (t *tally) add(row *areas.Row, sample string) {
	t.count++
	if t.row == nil || row.Line < t.row.Line {
		t.row, t.sample = row, sample
	}
}

// where fills in places.
func (t *tally) where() (count string, line int, compound string) {
	count, compound = "1 place,", syntax.Clip(cmp.Or(t.row.Name, t.row.Formula))
	if t.count > 1 {
		count = number.Grouped(t.count) + " places, first"
	}
	if t.sample != "" {
		compound += " in " + syntax.Clip(t.sample)
	}
	return count, t.row.Line, compound
}

const places = "in %s on {line=%d} (%s)"

func (r *Run) remarkOnAssumptions() {
	if r.blanks.count > 0 {
		count, line, compound := r.blanks.where()
		r.Remarks = append(r.Remarks, remark.Warnf("blank-areas",
			"an area that is empty or a mark such as NA is read as 0, for not detected, "+places, count, line, compound))
	}
	if r.parentless.count > 0 {
		count, line, compound := r.parentless.where()
		r.Remarks = append(r.Remarks, remark.Warnf("no-unlabelled-row",
			"a compound has no unlabelled row, so that area is read as 0, "+places+"; check the spelling of its name", count, line, compound))
	}
	if r.cutShort.count > 0 {
		count, line, compound := r.cutShort.where()
		r.Remarks = append(r.Remarks, remark.Warnf("rows-stop-short",
			"a compound's rows stop or skip where signal is expected, and the absent areas are read as 0, "+places+
				"; add those rows, or if only some atoms can be labelled, give their number after the formula, as in C19H42NO4Si3LabC5", count, line, compound))
	}
	if r.unlabellable.count > 0 {
		count, line, compound := r.unlabellable.where()
		r.Remarks = append(r.Remarks, remark.Notef("nothing-to-label",
			"a formula has no atom that %s could label, "+places, r.tracerNames(), count, line, compound))
	}
}
