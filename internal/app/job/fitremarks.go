package job

import (
	"fmt"
	"slices"
	"strings"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/text/remark"
)

func (j *Job) namesOf(f *Fitting, group isopeak.AlikeGroup) (names []string) {
	for _, i := range group.Components {
		names = append(names, j.ComponentName(f, i))
	}
	return names
}

// offsetOf words a calibration as the instrument's users do.
func offsetOf(m *isopeak.Mixture) string {
	if m.IsUnitMass {
		return fmt.Sprintf("%+.2f m/z", m.Offset)
	}
	return fmt.Sprintf("%+.1f ppm", m.PPM)
}

// reading words a calibration and what follows from it.
func (j *Job) reading(f *Fitting, m *isopeak.Mixture) string {
	const (
		shown = 0.005 // a share that rounds to 1%
		most  = 6
	)
	if j.Label != "" {
		return fmt.Sprintf("%s gives an enrichment of %.1f%%", offsetOf(m), 100*m.Enrichment)
	}
	var shares []string
	for i, c := range m.Components {
		if c.Share >= shown {
			shares = append(shares, fmt.Sprintf("%.0f%% %s", 100*c.Share, j.ComponentName(f, i)))
		}
	}
	for _, group := range m.Alike {
		shares = append(shares, fmt.Sprintf("%.0f%% %s", 100*group.Share, strings.Join(j.namesOf(f, group), " or ")))
	}
	if len(shares) > most {
		shares = append(shares[:most], "more")
	}
	return offsetOf(m) + " gives " + strings.Join(shares, " with ")
}

func (j *Job) addMixture(f *Fitting, m *isopeak.Mixture) {
	const (
		muchLeftOut     = 0.05
		muchUnexplained = 0.3
		present         = 0.05 // a share
	)
	f.Mixtures = append(f.Mixtures, m)
	say := func(r remark.Remark) { f.Remarks = append(f.Remarks, r) }
	say(remark.Notef(Assumed, "the peaks are taken to be up to %.2g wide, and to lie %s from where they are expected", m.FWHM, offsetOf(m)))
	if m.Rival != nil {
		say(remark.Warnf("two-calibrations", "two calibrations fit about as well: %s, and %s; a known peak can settle it; {ppm} then sets the limit", j.reading(f, m), j.reading(f, m.Rival)))
	}
	for _, doubt := range m.Doubts {
		say(remark.Warnf("doubtful-fit", "%s", doubt))
	}
	var alike []int // labelled species
	for _, group := range m.Alike {
		if j.Label != "" {
			alike = append(alike, group.Components...)
			continue
		}
		say(remark.Warnf("inseparable", "the spectrum cannot tell apart %s; together their share is %.3f ± %.3f", strings.Join(j.namesOf(f, group), " and "), group.Share, group.Error))
	}
	if alike != nil {
		first, last := j.ComponentName(f, slices.Min(alike)), j.ComponentName(f, slices.Max(alike))
		r := remark.Warnf("inseparable-neighbours", "the spectrum hardly tells neighbours apart from %s to %s; the enrichment is surer than their shares", first, last)
		if j.Sites > 0 || j.Amides { // it is usual for a long peptide, and the uptake and the humps still hold
			r.Kind = remark.Note
		}
		say(r)
	}
	if slices.ContainsFunc(m.Components, func(c isopeak.Component) bool { return !(c.Share < present) && c.Unexplained > muchUnexplained }) {
		say(remark.Warnf("unexplained-signal", "over %.0f%% of the signal is unexplained; an ion may be missing or wrong, and the shares with it", 100*muchUnexplained))
	}
	if j.Label == "" {
		return
	}
	say(remark.Notef(Assumed, "the enrichment is %.2f%% ± %.2f, from %s up", 100*m.Enrichment, 100*m.EnrichmentError, j.ComponentName(f, m.MinLabels)))
	if j.Sites > 0 || j.Amides {
		say(remark.Notef(Assumed, "the uptake is %.2f ± %.2f, of at most %d", m.Uptake, m.UptakeError, len(m.Components)-1))
	}
	if m.LeftOut > muchLeftOut {
		say(remark.Warnf("signal-left-out", "%.0f%% of the signal lies below %s, and is left out as background; {min-labels=0} counts it all", 100*m.LeftOut, j.ComponentName(f, m.MinLabels)))
	}
}
