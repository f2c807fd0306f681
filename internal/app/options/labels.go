package options

import (
	"errors"
	"fmt"
	"strings"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/chemistry/element"
	"github.com/isopeak/isopeak/internal/text/number"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

func checkIsotope(name string) error {
	if _, massNumber := element.ParseNuclide(name); massNumber == 0 {
		return fmt.Errorf("%q is no isotope; write one such as 13C or 2H", syntax.Clip(name))
	}
	return nil
}

func (o *Options) setLabel(text string) error {
	o.Label = strings.TrimSpace(text)
	return checkIsotope(o.Label)
}

func (o *Options) setMinLabels(text string) error {
	n, err := number.Whole(text)
	if err == nil && n < 0 {
		return errors.New("it cannot be negative")
	}
	o.MinLabels = &n
	return err
}

func (o *Options) setSites(text string) error {
	if strings.EqualFold(strings.TrimSpace(text), "amides") {
		o.Sites, o.Amides = 0, true
		return nil
	}
	n, err := number.Whole(text)
	if err != nil || n < 1 {
		return errors.New("write a whole number from 1 up, or amides")
	}
	o.Sites, o.Amides = n, false
	return nil
}

func (o *Options) addTracers(text string) error {
	for name := range strings.SplitSeq(text, ",") {
		if err := checkIsotope(strings.TrimSpace(name)); err != nil {
			return err
		}
		o.tracers = append(o.tracers, strings.TrimSpace(name))
	}
	return nil
}

func (o *Options) addPurities(text string) error {
	for figure := range strings.SplitSeq(text, ",") {
		purity, err := number.Share(strings.TrimSpace(figure))
		if err != nil || !(purity > 0 && purity <= 1) {
			return fmt.Errorf("%q is no share above 0 and up to 1; write one such as 0.99 or 99%%", syntax.Clip(figure))
		}
		o.purities = append(o.purities, purity)
	}
	return nil
}

// Tracers pairs each with its purity.
func (o *Options) Tracers() ([]isopeak.Tracer, error) {
	switch {
	case len(o.tracers) == 0 || len(o.tracers) > 2:
		return nil, Usagef("give one {tracer} or two, as in {tracer=13C}")
	case o.purities != nil && len(o.purities) != len(o.tracers):
		return nil, Usagef("give one {purity} for each {tracer}")
	}
	tracers := make([]isopeak.Tracer, len(o.tracers))
	for i, isotope := range o.tracers {
		tracers[i] = isopeak.Tracer{Isotope: isotope, Purity: 1}
		if o.purities != nil {
			tracers[i].Purity = o.purities[i]
		}
	}
	return tracers, nil
}
