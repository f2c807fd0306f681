package options

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/isopeak/isopeak/internal/text/number"
	"github.com/isopeak/isopeak/internal/text/syntax"
	"github.com/isopeak/isopeak/spectrum"
)

var errNotPositive = errors.New("it must be above 0")

// Count reads a whole number of at least 1.
func Count(text string) (int, error) {
	n, err := number.Count(text)
	if err == nil && n < 1 {
		err = fmt.Errorf("it must be at least 1, not %d", n)
	}
	return n, err
}

// Choose returns the place of a word among choices.
func Choose(text string, choices []string) (int, error) {
	if i := slices.Index(choices, strings.ToLower(strings.TrimSpace(text))); i >= 0 {
		return i, nil
	}
	return 0, fmt.Errorf("%q is not one of %s", syntax.Clip(text), strings.Join(choices, ", "))
}

func choice(name, usage string, scope Scope, choices []string, set func(*Options, int)) Option {
	return Option{Name: name, Usage: usage, Scope: scope, Choices: choices, set: func(o *Options, text string) error {
		i, err := Choose(text, choices)
		set(o, i)
		return err
	}}
}

func toggle(name, usage string, scope Scope, field func(*Options) *bool) Option {
	return Option{Name: name, Usage: usage, Scope: scope, Switch: true, set: func(o *Options, text string) error {
		switch strings.ToLower(strings.TrimSpace(text)) {
		case "true", "1", "on", "": // a web address may name it with no value
			*field(o) = true
		case "false", "0", "off":
			*field(o) = false
		default:
			return fmt.Errorf("%q is not true or false", syntax.Clip(text))
		}
		return nil
	}}
}

func setCount(field *int, text string) (err error) {
	*field, err = Count(text)
	return err
}

func setPositive(field *float64, text string) (err error) {
	*field, err = number.Float(text)
	if err == nil && *field <= 0 {
		return errNotPositive
	}
	return err
}

// setCover refuses only 0, which the library would take as unset. The library checks
// the range.
func (o *Options) setCover(text string) (err error) {
	o.Query.Cover, err = number.Share(text)
	if err == nil && o.Query.Cover == 0 {
		return errNotPositive
	}
	return err
}

// setFloor reads a cut-off that every peak passes at 0.
func (o *Options) setFloor(field *float64, text string) (err error) {
	*field, err = number.Share(text)
	if *field == 0 && o.Query.Cover == 0 {
		o.Query.Cover = 1
	}
	return err
}

func (o *Options) setResolution(text string) (err error) {
	power, at, hasAt := strings.Cut(text, "@")
	if whole, rest, _ := strings.Cut(power, "."); len(whole) <= 3 && len(rest) == 3 && strings.HasSuffix(rest, "00") {
		return fmt.Errorf("the dot in %q may mark thousands or decimals; write %s, or drop the final zeros", power, whole+rest)
	}
	o.Instrument.Resolution, err = number.Scaled(power)
	if err != nil || !hasAt {
		return err
	}
	return setPositive(&o.Instrument.At, at)
}

func (o *Options) setBin(text string) (err error) {
	o.Bin, err = number.Float(text)
	if o.Bin < 0 {
		return errors.New("it must be 0 or more")
	}
	return err
}

func (o *Options) setSeed(text string) error {
	if seed, err := strconv.ParseUint(text, 10, 64); err == nil {
		o.Query.Seed = seed
		return nil
	}
	signed, err := number.Whole(text)
	o.Query.Seed = uint64(signed)
	return err
}

func (o *Options) setRT(text string) error {
	o.Pick.RT = text
	return spectrum.Options{RT: text}.Validate()
}

var plotLayouts = []string{"mirror", "stacked"}

func (o *Options) setPlotRange(text string) error {
	const (
		narrowest = 1e-12 // of the m/z; an axis has no distinct ticks in less
		heaviest  = 1e12  // beyond any molecule
	)
	from, to, _ := strings.Cut(text, "..")
	low, lowErr := number.Float(from)
	high, highErr := number.Float(to)
	if lowErr != nil || highErr != nil || low < 0 || high <= low*(1+narrowest) || high > heaviest {
		return errors.New("write the least and the greatest m/z, as in 152.04..152.08")
	}
	o.PlotLow, o.PlotHigh = low, high
	return nil
}
