package options

import (
	"slices"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/text/fault"
	"github.com/isopeak/isopeak/internal/text/remark"
)

// widths are the options that say how wide peaks are, and anyWidth stands for any of them.
var widths = []string{"resolution", "fwhm", "resolution-table"}

const anyWidth = "any width"

// needs lists each option that means nothing without another.
var needs = [][2]string{
	{"profile", anyWidth}, {"analyzer", "resolution"}, {"step", anyWidth}, {"shape", anyWidth}, {"seed", "ions"}, {"min-labels", "label"},
	{"precursor", "isolate"}, {"isolate", "precursor"}, {"sites", "label"},
}

// conflicts lists the sets of options of which no two go together.
var conflicts = [][]string{
	append([]string{"nominal", "bin"}, widths...), append([]string{"method"}, widths...),
	{"method", "nominal"}, {"method", "shift"}, {"method", "precursor"}, {"profile", "ions"}, {"scan", "rt"}, {"all", "top"}, {"peaks", "hrms"},
	{"label", "by-molecule"},
}

// Check tests the options together, and returns notes on those that have no effect.
func (o *Options) Check() ([]remark.Remark, error) {
	if err := o.validate(); err != nil {
		return nil, UsageError{err}
	}
	var notes []remark.Remark
	if o.Instrument.At != 0 && !o.isSet("analyzer") {
		notes = append(notes, remark.Notef("constant-resolution", "the resolving power is the same at every m/z, unless {analyzer} is orbitrap or fticr"))
	}
	if !o.Profile && (o.isSet("step") || o.Instrument.Shape != isopeak.Gaussian) {
		notes = append(notes, remark.Notef("option-ignored", "{step} and {shape} apply to a profile; centroids are always Gaussian"))
	}
	return notes, nil
}

// Unused warns of each option of a scope that was given, where the call has no use for it. A
// refusal would break programs that pass it.
func (o *Options) Unused(scope Scope, why string, except ...string) (warnings []remark.Remark) {
	for _, option := range All {
		if option.Scope&scope != 0 && o.isSet(option.Name) && !slices.Contains(except, option.Name) {
			warnings = append(warnings, remark.Warnf("option-ignored", "{%s} does nothing %s", option.Name, why))
		}
	}
	if scope&Resolving != 0 && o.isSet("resolution-table") {
		warnings = append(warnings, remark.Warnf("option-ignored", "{resolution-table} does nothing %s", why))
	}
	return warnings
}

func (o *Options) validate() error {
	if o.isSet("tracer") && o.isSet("analyzer") && !o.isSet("resolution") {
		return fault.New("missing-option", "{analyzer} needs {resolution}, such as 70000@400; with neither, a table's column resolution "+
			"is taken for the resolving power at each compound's own m/z")
	}
	for _, pair := range needs {
		switch {
		case !o.isSet(pair[0]) || o.isSet(pair[1]):
		case pair[1] == anyWidth:
			return fault.New("missing-option", "{%s} needs {resolution}, {fwhm} or {resolution-table}", pair[0])
		default:
			return fault.New("missing-option", "{%s} needs {%s}", pair[0], pair[1])
		}
	}
	for _, names := range conflicts {
		first := slices.IndexFunc(names, o.isSet)
		if second := slices.IndexFunc(names[first+1:], o.isSet); first >= 0 && second >= 0 {
			return fault.New("conflicting-options", "{%s} and {%s} do not go together; give one", names[first], names[first+1+second])
		}
	}
	if o.isSet(anyWidth) {
		if err := o.Instrument.Validate(); err != nil {
			return err
		}
	}
	if err := o.Query.Validate(); err != nil {
		return err
	}
	return o.checkColumns()
}
