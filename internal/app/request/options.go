// Package request turns named options into calls of the library. The command
// line, the web API and Python all go through it, and so have the same words,
// defaults and errors.
package request

import (
	"cmp"
	"fmt"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/text/number"
	"github.com/isopeak/isopeak/internal/text/syntax"
	"github.com/isopeak/isopeak/topsum"
)

// Version is the product's.
const Version = "0.1.0"

// MaxElements is the longest text of an --elements file, in bytes.
const MaxElements = 16 << 20

// Options are what a user has asked for. The zero Options are the defaults.
type Options struct {
	// Elements is the text of an --elements file, and ElementsName what errors
	// call it.
	Elements, ElementsName string

	query   isopeak.Query
	columns []string

	abundances       []string
	ions             []Ion
	instrument       isopeak.Instrument
	nominal, profile bool
	low, high        float64 // of a picture
	bin, ppm         float64
	given            []string // the names of the options that were set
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
	Plotting

	PeakOptions  = Abundances | Ions | Resolving | Peaks
	MatchOptions = Abundances | Ions | Resolving | Matching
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

// Set sets the option of a name, if it is in scope.
func (o *Options) Set(scope Scope, name, value string) error {
	for i := range All {
		if option := &All[i]; option.Name == name && option.Scope&scope != 0 {
			if err := option.set(o, value); err != nil {
				return Usagef("--%s: %w", name, err)
			}
			o.given = append(o.given, name)
			return nil
		}
	}
	return Usagef("there is no option %q", syntax.Clip(name))
}

// Threads is the number asked for, or 0.
func (o *Options) Threads() int { return o.query.Threads }

// OnOneThread returns the job for a caller that runs several at once.
func (j *Job) OnOneThread() *Job {
	one := *j
	one.query.Threads = 1
	return &one
}

// LimitPeaks lowers --max-peaks to most.
func (o *Options) LimitPeaks(most int) { o.query.MaxPeaks = min(cmp.Or(o.query.MaxPeaks, most), most) }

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
