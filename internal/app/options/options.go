// Package options reads and checks what a user asks for by name. The command line,
// the web API and Python all go through it, and so have the same words, defaults and
// errors.
package options

import (
	"slices"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/notation/series"
	"github.com/isopeak/isopeak/internal/text/fault"
	"github.com/isopeak/isopeak/internal/text/syntax"
	"github.com/isopeak/isopeak/spectrum"
	"github.com/isopeak/isopeak/topsum"
)

// Version is the product's.
const Version = "0.2.0"

// MaxElements is the longest text of an --elements file, in bytes.
const MaxElements = 16 << 20

// Options are what a user has asked for. The zero Options are the defaults.
type Options struct {
	// Elements is the text of an --elements file, and ElementsName what errors
	// call it.
	Elements, ElementsName string

	Abundances  []string
	Definitions []string
	Series      series.Letters
	Ions        []Ion
	Precursor   string
	Isolated    []int

	Query            isopeak.Query
	Instrument       isopeak.Instrument
	Nominal, Profile bool
	Bin              float64
	Columns          []string // nil unless the user named them

	Pick   spectrum.Options
	PPM    float64
	Points string // "centroid", "profile", or "" to go by the spectrum

	ByMolecule     bool
	EachPeak, HRMS bool // in place of match's table

	Atoms string
	All   bool // of the compositions

	Polarity  int // 1 or -1, or 0 for the spectrum's
	Averagine string
	MinScore  *float64 // nil for the default

	Label     string
	MinLabels *int // nil leaves it to the spectrum
	Sites     int  // 0 leaves them to the formula
	Amides    bool // are the sites

	tracers           []string
	purities          []float64
	KeepNatural, Wide bool

	PlotLow, PlotHigh float64 // both 0 for the whole pattern
	PlotTitle         string
	PlotLayout        string // one of plotLayouts, or "" for the command's own

	given []string // the names of the options that were set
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
	PlottingSpectra // a measured one is drawn
	Finding
	Fitting
	Correcting
	Series
	Pooling
	Confirming
	Deconvolving

	ForPeaks   = Abundances | Ions | Resolving | Peaks
	ForMatch   = Abundances | Ions | Resolving | Matching
	ForFind    = ForMatch | Finding
	ForFit     = ForMatch | Fitting | Series | Pooling
	ForCorrect = Abundances | Resolving | Correcting
	ForMass    = Abundances | Ions | Series
	Any        = ^Scope(0)

	ForDeconvolve = Resolving | Matching | Deconvolving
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

// Usagef returns a UsageError. The format names options in braces, as package remark describes.
func Usagef(format string, args ...any) error { return UsageError{fault.New("", format, args...)} }

// Set sets the option of a name, if it is in scope.
func (o *Options) Set(scope Scope, name, value string) error {
	for i := range All {
		option := &All[i]
		if option.Name != name || option.Scope&scope == 0 {
			continue
		}
		if err := option.set(o, value); err != nil {
			return Usagef("{%s}: %w", name, err)
		}
		o.given = append(o.given, name)
		return nil
	}
	return Usagef("there is no option %q", syntax.Clip(name))
}

// isSet reports whether an option has any effect. One that is set to its default
// may have none.
func (o *Options) isSet(name string) bool {
	switch name {
	case "nominal":
		return o.Nominal
	case "peaks":
		return o.EachPeak
	case "hrms":
		return o.HRMS
	case "all":
		return o.All
	case "profile":
		return o.Profile
	case "method":
		return o.Query.Method != topsum.Auto
	case "resolution-table":
		return o.Instrument.Table != nil
	case anyWidth:
		return slices.ContainsFunc(widths, o.isSet)
	case "scan":
		return o.Pick.Scan != ""
	case "rt":
		return o.Pick.RT != ""
	}
	return slices.Contains(o.given, name)
}

// HasCutOff reports whether the user gave one.
func (o *Options) HasCutOff() bool {
	q := &o.Query
	return q.Top > 0 || q.Cover > 0 || q.Threshold > 0 || q.MinProbability > 0
}

// IsBinned reports whether the peaks are added up in bins, whose width may be 0.
func (o *Options) IsBinned() bool { return o.isSet("bin") }

// IsFine reports whether the peaks are isotopologues, and not merged.
func (o *Options) IsFine() bool { return !o.Nominal && !o.isSet(anyWidth) && !o.IsBinned() }

// NamesIsotopes reports whether the peaks can have the column isotopes.
func (o *Options) NamesIsotopes() bool { return !o.Profile && !o.IsBinned() }

// SumOptions are the options for package topsum.
func (o *Options) SumOptions(smallest bool) topsum.Options {
	return topsum.Options{Smallest: smallest, Method: o.Query.Method, Threads: o.Query.Threads, Context: o.Query.Context}
}
