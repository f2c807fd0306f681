// Package request turns named options into calls of the library. The command
// line, the web API and Python all go through it, and so have the same words,
// defaults and errors.
package request

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/number"
	"github.com/isopeak/isopeak/internal/selection"
	"github.com/isopeak/isopeak/internal/syntax"
	"github.com/isopeak/isopeak/topsum"
)

// Version is the product's.
const Version = "0.1.0"

// Options are what a user has asked for. The zero Options are the defaults.
type Options struct {
	// Elements is the text of an --elements file, and ElementsName what errors
	// call it.
	Elements, ElementsName string

	query   isopeak.Query
	columns []string
}

// A Scope is a set of options that commands take together.
type Scope int

// The scopes.
const (
	Abundances Scope = 1 << iota
	Ions
	Resolving
	Peaks
	Matching
	Sums

	PeakOptions = Abundances | Ions | Resolving | Peaks
)

// An Option is one flag or parameter. The word in backquotes in its Usage names
// its value.
type Option struct {
	Name, Short, Usage string
	Scope              Scope
	Switch             bool     // it needs no value
	Choices            []string // if it has few

	set func(o *Options, value string) error
}

// A UsageError is a fault in the options, not in the data.
type UsageError struct{ error }

func (e UsageError) Unwrap() error { return e.error }

// Usagef returns a UsageError.
func Usagef(format string, args ...any) error { return UsageError{fmt.Errorf(format, args...)} }

// Set sets the option of a name, if it is in scope.
func (o *Options) Set(scope Scope, name, value string) error {
	for i := range All {
		if option := &All[i]; option.Name == name && option.Scope&scope != 0 {
			if err := option.set(o, value); err != nil {
				return Usagef("--%s: %w", name, err)
			}
			return nil
		}
	}
	return Usagef("there is no option %q", syntax.Clip(name))
}

// Threads is the number asked for, or 0.
func (o *Options) Threads() int { return o.query.Threads }

// SumOptions are the options for package topsum.
func (o *Options) SumOptions(smallest bool) topsum.Options {
	return topsum.Options{Smallest: smallest, Method: o.query.Method, Threads: o.query.Threads}
}

// Count reads a whole number of at least 1.
func Count(text string) (int, error) {
	n, err := number.Count(text)
	if err == nil && n < 1 {
		err = fmt.Errorf("it must be at least 1, not %d", n)
	}
	return n, err
}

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
	choice("sort", "`ORDER`: probability, mz or none (default: probability, or mz for merged views)", Peaks,
		[]string{"probability", "mz", "none"}, func(o *Options, i int) { o.query.Order = isopeak.ByProbability + isopeak.Order(i) }),
	{Name: "columns", Scope: Peaks, Usage: "the columns to write, as `a,b`", Choices: columnNames(), set: (*Options).setColumns},
	choice("method", "`METHOD`: auto, or the paper's tree, tensor or bruteforce", Peaks|Sums, selection.MethodNames,
		func(o *Options, i int) { o.query.Method = topsum.Method(i) }),
	{Name: "threads", Short: "j", Scope: Peaks | Sums, Usage: "use `N` threads (default: all cores)",
		set: func(o *Options, text string) error { return setCount(&o.query.Threads, text) }},
	{Name: "max-peaks", Scope: Peaks, Usage: "refuse a result of more than `N` peaks (default 100 million)",
		set: func(o *Options, text string) error { return setCount(&o.query.MaxPeaks, text) }},
}
