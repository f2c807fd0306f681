package request

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/sums/selection"
	"github.com/isopeak/isopeak/internal/text/number"
	"github.com/isopeak/isopeak/internal/text/syntax"
	"github.com/isopeak/isopeak/topsum"
)

func setCount(field *int, text string) (err error) {
	*field, err = Count(text)
	return err
}

// setShare leaves the range to the library, whose 0 means unset.
func setShare(field *float64, text string) (err error) {
	*field, err = number.Share(text)
	return err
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

func toggle(name, usage string, field func(*Options) *bool) Option {
	return Option{Name: name, Usage: usage, Scope: Peaks, Switch: true, set: func(o *Options, text string) error {
		i, err := Choose(text, []string{"true", "false", "1", "0", "on", "off", ""})
		if *field(o) = i%2 == 0; err != nil {
			return fmt.Errorf("%q is not true or false", syntax.Clip(text))
		}
		return nil
	}}
}

func setPositive(field *float64, text string) (err error) {
	if *field, err = number.Float(text); err == nil && *field <= 0 {
		err = errors.New("it must be above 0")
	}
	return err
}

func (o *Options) setResolution(text string) (err error) {
	power, at, placed := strings.Cut(text, "@")
	if whole, rest, _ := strings.Cut(power, "."); len(whole) <= 3 && len(rest) == 3 && strings.HasSuffix(rest, "00") {
		return fmt.Errorf("the dot in %q may mark thousands or decimals; write %s, or drop the final zeros", power, whole+rest)
	}
	if o.instrument.Resolution, err = number.Scaled(power); err != nil || !placed {
		return err
	}
	return setPositive(&o.instrument.At, at)
}

// setFloor reads a cut-off that every peak passes at 0.
func (o *Options) setFloor(field *float64, text string) error {
	err := setShare(field, text)
	if *field == 0 && o.query.Cover == 0 {
		o.query.Cover = 1
	}
	return err
}

// All lists the options, in the order of the help.
var All = []Option{
	{Name: "top", Short: "k", Scope: Peaks, Usage: "at most `K` peaks, the tallest (1e6 is valid)",
		set: func(o *Options, text string) error { return setCount(&o.query.Top, text) }},
	{Name: "cover", Scope: Peaks, Usage: "the fewest peaks whose probabilities add up to `P` (0.999 or 99.9%)",
		set: func(o *Options, text string) error {
			err := setShare(&o.query.Cover, text)
			if err == nil && o.query.Cover == 0 {
				err = errors.New("it must be above 0")
			}
			return err
		}},
	{Name: "threshold", Scope: Peaks, Usage: "peaks at least `T` times the tallest (1e-4 or 0.01%)",
		set: func(o *Options, text string) error { return o.setFloor(&o.query.Threshold, text) }},
	{Name: "min-probability", Scope: Peaks, Usage: "peaks of probability at least `P`",
		set: func(o *Options, text string) error { return o.setFloor(&o.query.MinProbability, text) }},
	choice("sort", "the `ORDER` of the peaks: probability, mz or none (default: probability, or mz for merged views)", Peaks,
		[]string{"probability", "mz", "none"}, func(o *Options, i int) { o.query.Order = isopeak.ByProbability + isopeak.Order(i) }),
	{Name: "adduct", Scope: Ions, Usage: "the `ION`, such as [M+H]+; repeatable", set: (*Options).addAdducts},
	{Name: "charge", Short: "z", Scope: Ions, Usage: "gain or lose `Z` protons; takes lists and ranges, as in 2,3 or 10..20", set: (*Options).addCharges},
	{Name: "abundance", Scope: Abundances, Usage: "set an isotope's `SHARE` of its element, as in 13C=0.5; repeatable",
		set: func(o *Options, text string) error {
			o.abundances = append(o.abundances, strings.Split(text, ",")...)
			return nil
		}},
	toggle("nominal", "one peak for each nucleon count, at its mean m/z", func(o *Options) *bool { return &o.nominal }),
	{Name: "resolution", Scope: Resolving, Usage: "centroids at resolving power `R[@MZ]`, which is m/z ÷ FWHM (60k is valid)", set: (*Options).setResolution},
	choice("analyzer", "the analyzer's `TYPE`: tof (R is constant; the default), orbitrap (R falls as √m/z) or fticr (as m/z), from @MZ or 200", Resolving,
		[]string{"tof", "orbitrap", "fticr"}, func(o *Options, i int) { o.instrument.Analyzer = isopeak.Analyzer(i) }),
	toggle("profile", "with --resolution, the curve itself", func(o *Options) *bool { return &o.profile }),
	{Name: "step", Scope: Peaks, Usage: "a profile's points lie every `D` (default FWHM ÷ 10)",
		set: func(o *Options, text string) error { return setPositive(&o.instrument.Step, text) }},
	choice("shape", "a profile's `SHAPE`: gaussian (the default) or lorentzian", Peaks,
		[]string{"gaussian", "lorentzian"}, func(o *Options, i int) { o.instrument.Shape = isopeak.Shape(i) }),
	{Name: "bin", Scope: Peaks, Usage: "add the peaks up in bins of `WIDTH`; 0 merges equal masses (default cut-off: --cover 0.9999)",
		set: func(o *Options, text string) (err error) {
			if o.bin, err = number.Float(text); o.bin < 0 {
				err = errors.New("it must be 0 or more")
			}
			return err
		}},
	{Name: "ions", Scope: Peaks, Usage: "draw `N` ions at random from the peaks, into a column count",
		set: func(o *Options, text string) error { return setCount(&o.query.Ions, text) }},
	{Name: "seed", Scope: Peaks, Usage: "the whole number `S` that --ions draws by (default 0)",
		set: func(o *Options, text string) (err error) {
			if o.query.Seed, err = strconv.ParseUint(text, 10, 64); err != nil {
				var seed int
				seed, err = number.Whole(text)
				o.query.Seed = uint64(seed)
			}
			return err
		}},
	{Name: "ppm", Scope: Matching, Usage: "a peak is found within `E` parts per million of its m/z (default 10)",
		set: func(o *Options, text string) error { return setPositive(&o.ppm, strings.TrimSuffix(text, "ppm")) }},
	{Name: "plot-range", Scope: Plotting, Usage: "draw only the m/z from `LOW..HIGH`", set: (*Options).setPlotRange},
	{Name: "columns", Scope: Peaks, Usage: "the columns to write, as `a,b`", Choices: columnNames(), set: (*Options).setColumns},
	choice("method", "the `METHOD` of selection: auto, or the paper's tree, tensor or bruteforce", Peaks|Sums, selection.MethodNames,
		func(o *Options, i int) { o.query.Method = topsum.Method(i) }),
	{Name: "threads", Short: "j", Scope: Peaks | Sums | Matching, Usage: "use `N` threads (default: all cores)",
		set: func(o *Options, text string) error { return setCount(&o.query.Threads, text) }},
	{Name: "max-peaks", Scope: Peaks, Usage: "refuse a result of more than `N` peaks (default 100 million)",
		set: func(o *Options, text string) error { return setCount(&o.query.MaxPeaks, text) }},
}
