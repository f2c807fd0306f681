package options

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/isopeak/isopeak/internal/text/fault"
	"github.com/isopeak/isopeak/internal/write/tabular"
)

// A PeakColumn is one that a table of peaks can have.
type PeakColumn struct {
	tabular.Column
	Help string
}

// PeakColumns lists them all. The help, the tables and Python's arrays come from it.
var PeakColumns = []PeakColumn{
	{tabular.Column{Name: "ion", Kind: tabular.Text}, "the adduct, or M for the molecule as written"},
	{tabular.Column{Name: "mz", Style: "%.6f"}, "m/z, or the mass in Da of a neutral molecule"},
	{tabular.Column{Name: "probability", Style: "%#.4g"}, "the peak's share of all the ion's molecules"},
	{tabular.Column{Name: "relative", Style: "%#.4g"}, "its height, in percent of the ion's tallest peak"},
	{tabular.Column{Name: "log_probability", Style: "%.4f"}, "the natural logarithm; finite where probability underflows to 0"},
	{tabular.Column{Name: "shift", Kind: tabular.Int}, "nucleons above the monoisotopic peak"},
	{tabular.Column{Name: "isotopes", Kind: tabular.Text}, "the atoms that differ from the monoisotopic molecule, as in 13C2 34S;\nfor a nominal peak or a centroid, those of its tallest isotopologue"},
	{tabular.Column{Name: "count", Kind: tabular.Int}, "the ions that --ions drew from the peak"},
	{tabular.Column{Name: "share", Style: "%#.3g", Optional: true}, "a merged peak's tallest isotopologue's part of it; empty if that is not found quickly"},
}

// BasicColumns are those that every pattern has.
var BasicColumns = []string{"mz", "probability", "relative"}

var columnNames = func() (names []string) {
	for _, c := range PeakColumns {
		names = append(names, c.Name)
	}
	return names
}()

// Header returns some of the PeakColumns, with no rows.
func Header(names []string) tabular.Block {
	header := make(tabular.Block, len(names))
	for i, name := range names {
		header[i] = PeakColumns[slices.Index(columnNames, name)].Column
	}
	return header
}

func (o *Options) addColumns(text string) error {
	for name := range strings.SplitSeq(text, ",") {
		i, err := Choose(name, columnNames)
		if err != nil {
			return err
		}
		if slices.Contains(o.Columns, columnNames[i]) {
			return fmt.Errorf("%s is named twice", columnNames[i])
		}
		o.Columns = append(o.Columns, columnNames[i])
	}
	return nil
}

func (o *Options) checkColumns() error {
	switch {
	case slices.Contains(o.Columns, "count") && o.Query.Ions == 0:
		return fault.New("missing-option", "the column count needs {ions}")
	case slices.Contains(o.Columns, "isotopes") && !o.NamesIsotopes():
		return errors.New("only the fine structure, nominal peaks and centroids have the column isotopes")
	case slices.Contains(o.Columns, "share") && (o.IsFine() || !o.NamesIsotopes()):
		return errors.New("only nominal peaks and centroids have the column share")
	case slices.Contains(o.Columns, "shift") && !o.IsFine() && !o.Nominal:
		return fault.New("conflicting-options", "only the fine structure and {nominal} have the column shift")
	}
	return nil
}

// ShownColumns names the columns that the user chose, or else the view's own.
func (o *Options) ShownColumns() []string {
	shown := slices.Clone(o.Columns)
	if shown == nil {
		shown = o.defaultColumns()
	}
	if o.Query.Ions > 0 && !slices.Contains(shown, "count") {
		shown = append(shown, "count")
	}
	return shown
}

func (o *Options) defaultColumns() []string {
	names := make([]string, 0, len(PeakColumns))
	if len(o.Ions) > 1 {
		names = append(names, "ion")
	}
	switch {
	case o.Profile:
		return append(names, "mz", "relative")
	case o.Nominal:
		return append(append(names, BasicColumns...), "shift")
	}
	return append(names, BasicColumns...)
}
