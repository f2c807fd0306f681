package batch

import (
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/app/options"
	"github.com/isopeak/isopeak/internal/read/compounds"
	"github.com/isopeak/isopeak/internal/write/tabular"
)

func TestListedValues(t *testing.T) {
	for cell, want := range map[string][]float64{
		"180.06": {180.06}, "180,06 Da": {180.06}, "1,8006E+02": {180.06}, "181.07; 203.05": {181.07, 203.05},
		"1,234": {1.234, 1234}, "1,234.5": {1234.5}, "1.234,5": {1234.5}, "1'234.5": {1234.5}, "181.07,203.05": {181.07, 203.05},
		"": nil, "NA": nil, "NaN": nil, "Inf": nil, "0": nil, "-1": nil, "see 12": nil,
	} {
		if got := appendListed(nil, cell); !slices.Equal(got, want) {
			t.Errorf("%q: %v, not %v", cell, got, want)
		}
	}
}

// runList returns a list's table after a run, and how many entries it had.
func runList(t *testing.T, text string) (*Table, int) { return runLogged(t, text, new(faultLog)) }

func runLogged(t *testing.T, text string, log Log) (*Table, int) {
	j, err := job.New(options.Options{})
	if err != nil {
		t.Fatal(err)
	}
	isMolecule := func(text string) bool {
		_, err := j.Table.Parse(text)
		return err == nil
	}
	list, err := compounds.Open(strings.NewReader(text), compounds.Options{IsMolecule: isMolecule})
	if err != nil {
		return nil, 0
	}
	table := &Table{Job: j, List: list, Log: log}
	table.GuessChargeMeaning()
	entries, _ := table.Write(tabular.NewWriter(io.Discard, tabular.TSV, table.Header(), 1))
	return table, entries
}

func TestOnlyTheFirstRowsSayWhatChargesMean(t *testing.T) {
	const pyruvate, acid = "C3H3O3,-1\n", "C3H4O3,-1\n"
	for radicals, want := range map[int]job.ChargeMeaning{500: job.Protons, 501: job.LikelyOwn} {
		start := strings.Repeat(pyruvate, radicals) + strings.Repeat(acid, job.SampledRows-radicals)
		table, entries := runList(t, "formula,charge\n"+start+strings.Repeat(pyruvate, 300))
		if table.ChargeMeans != want || entries != job.SampledRows+300 {
			t.Errorf("%d radicals: meaning %d, %d entries", radicals, table.ChargeMeans, entries)
		}
	}
}

func FuzzRow(f *testing.F) {
	f.Add("Product Adduct,Product Charge,Product m/z,MW,Polarity", "[M],1,181.07,\"1,234.5\",neg")
	f.Add("name,adduct", "\"d5-Glucose (U-13C6, 15N)\",M+H")
	f.Add("adduct,z,mz", "M+H-CH3,-2,1e3 Da")
	f.Fuzz(func(t *testing.T, headings, cells string) {
		if strings.ContainsAny(headings+cells, "\r\n") {
			t.Skip()
		}
		if _, entries := runList(t, "Product Formula,"+headings+"\nC6H12O6,"+cells); entries > 2 {
			t.Errorf("two lines gave %d entries", entries)
		}
	})
}
