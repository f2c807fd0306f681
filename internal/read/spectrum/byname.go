package spectrum

import (
	"slices"
	"strconv"
	"strings"

	"github.com/isopeak/isopeak/internal/measured"
	"github.com/isopeak/isopeak/internal/read/scan"
	"github.com/isopeak/isopeak/internal/text/fault"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// numberKeys are what the vendors call a scan's number, the best first.
var numberKeys = []string{"scan", "scanId", "cycle", "frame", "record"}

// sharingKeys are in the ids of runs in which several spectra have one number.
var sharingKeys = []string{"function", "frame", "cycle", "record"}

// isNamed reports whether a user's text is a scan's id, some of its fields, its number or its title.
func isNamed(s *scan.Scan, name string) bool {
	fields := strings.Fields(s.ID)
	if s.ID == name || strings.EqualFold(s.Title, name) {
		return true
	}
	if strings.Contains(name, "=") {
		return !slices.ContainsFunc(strings.Fields(name), func(field string) bool { return !slices.Contains(fields, field) })
	}
	for _, key := range numberKeys {
		if number := s.Field(key); number != "" {
			return number == name
		}
	}
	_, value, _ := strings.Cut(s.ID, "=")
	return len(fields) == 1 && value == name
}

func mayShareItsNumber(s *scan.Scan) bool {
	return slices.ContainsFunc(sharingKeys, func(key string) bool { return s.Field(key) != "" })
}

// byName passes on the named spectrum. Of several, the one of level 1 is meant.
func (f *File) byName(emit func(measured.Scan) bool) error {
	const mostListed = 5
	var surveys, others []frame
	for s, err := range f.counted {
		if err != nil {
			return err
		}
		if !isNamed(s, strings.TrimSpace(f.pick.Scan)) {
			continue
		}
		found := &others
		if s.IsSurvey {
			found = &surveys
		}
		if last := len(*found) - 1; last >= 0 && (*found)[last].takes(s) {
			(*found)[last] = append((*found)[last], s)
		} else if len(*found) <= mostListed {
			*found = append(*found, frame{s})
		}
		if s.ID == f.pick.Scan || !mayShareItsNumber(s) {
			break
		}
	}
	named := surveys
	if named == nil {
		named = others
	}
	if named == nil {
		return fault.New("no-such-scan", "there is no scan %q; %s", syntax.Clip(f.pick.Scan), f.content())
	}
	if len(named) == 1 {
		_, err := f.use(named[0], emit)
		return err
	}
	var ids []string
	for _, one := range named {
		ids = append(ids, strconv.Quote(one.name()))
	}
	if len(ids) > mostListed {
		ids[mostListed] = "and more"
	}
	return fault.New("several-spectra", "several spectra are scan %s: %s; give a whole id", syntax.Clip(f.pick.Scan), strings.Join(ids, ", "))
}
