package options

import (
	"fmt"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/text/remark"
)

// needs lists each option that means nothing without another.
var needs = [][2]string{
	{"profile", "resolution"}, {"analyzer", "resolution"}, {"step", "resolution"}, {"shape", "resolution"}, {"seed", "ions"},
}

// conflicts lists the pairs of options that do not go together.
var conflicts = [][2]string{
	{"nominal", "resolution"}, {"nominal", "bin"}, {"resolution", "bin"}, {"profile", "ions"},
	{"method", "nominal"}, {"method", "resolution"}, {"scan", "rt"},
}

// Check tests the options together, and returns notes on those that have no effect.
func (o *Options) Check() ([]remark.Remark, error) {
	if err := o.validate(); err != nil {
		return nil, UsageError{err}
	}
	var notes []remark.Remark
	if o.Instrument.At != 0 && !o.isSet("analyzer") {
		notes = append(notes, remark.Notef("the resolving power is the same at every m/z, unless --analyzer is orbitrap or fticr"))
	}
	if !o.Profile && (o.isSet("step") || o.Instrument.Shape != isopeak.Gaussian) {
		notes = append(notes, remark.Notef("--step and --shape apply to a profile; centroids are always Gaussian"))
	}
	return notes, nil
}

func (o *Options) validate() error {
	for _, pair := range needs {
		if o.isSet(pair[0]) && !o.isSet(pair[1]) {
			return fmt.Errorf("--%s needs --%s", pair[0], pair[1])
		}
	}
	for _, pair := range conflicts {
		if o.isSet(pair[0]) && o.isSet(pair[1]) {
			return fmt.Errorf("--%s and --%s do not go together; give one", pair[0], pair[1])
		}
	}
	if o.isSet("resolution") {
		if err := o.Instrument.Validate(); err != nil {
			return err
		}
	}
	if err := o.Query.Validate(); err != nil {
		return err
	}
	return o.checkColumns()
}
