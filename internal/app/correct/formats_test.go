package correct

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/app/options"
	"github.com/isopeak/isopeak/internal/read/areas"
	"github.com/isopeak/isopeak/internal/text/remark"
)

func TestOtherProgramsTables(t *testing.T) {
	const (
		skyline = "Molecule Name,Precursor Adduct,Replicate Name,Total Area|"
		// Half of glutamate's TBDMS fragment has five labels.
		glutamate = "Measurements/Samples,fed|%_0,313915|%_1,115492|%_2,53834|%_3,13034|%_4,3110|%_5,331788"
	)
	names, err := ReadNames(strings.NewReader("Molecule,MS ion or MS/MS product ion,MS/MS neutral loss\n" +
		"L_lac,C3H6O3LabC3,\nGlu,C19H42N1O4Si3LabC5,\nwhole,C19H42N1O4Si3,\nover,C19H42N1O4Si3LabC20,\n"))
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		rows       string
		unlabelled float64 // in the sample fed
		code       string  // of a remark, or of the first fault
	}{
		{skyline + "L_lac,[M-H],fed,576323|L_lac,[MC13-H],fed,19756|L_lac,[M2C13-H],fed,3790|L_lac,[M3C13-H],fed,396939", 0.6, ""},
		{"Molecule,Precursor Adduct,fed Total Area,b Total Area|L_lac,[M-H]1-,576323,1|L_lac,[M1C13-H]1-,19756,#N/A|L_lac,[M2C'-H]1-,3790,1|L_lac,[M3C13-H]1-,396939,1", 0.6, "blank-areas"},
		{skyline + "L_lac,[M-H],fed,5|L_lac,[M1.003-H],fed,1", math.NaN(), "bad-row"},
		{"Molecule,Precursor Adduct,Fragment Ion,Replicate,Area|L_lac,[M-H],precursor,fed,5|L_lac,[MC13-H],F1,fed,1", math.NaN(), "bad-row"},
		{"Measurements/Samples,fed|L_lac_0,576323|L_lac_1,19756|L_lac_2,3790|L_lac_3,396939", 0.6, ""},
		{"Measurements/Samples,fed|L_lac_C0,576323|L_lac_C1,19756|L_lac_C2,3790|L_lac_C3,396939", 0.6, "resolution-needed"},
		{"Measurements/Samples,fed|L_lac_0.0,5|L_lac_1.0,1", math.NaN(), "bad-row"},
		{strings.ReplaceAll(glutamate, "%", "Glu"), 0.5, ""},
		{strings.ReplaceAll(glutamate, "%", "whole"), 0.53, "rows-stop-short"},
		{strings.ReplaceAll(glutamate, "%", "over"), math.NaN(), "too-many-labels"},
	} {
		var o options.Options
		if err := o.Set(options.ForCorrect, "tracer", "13C"); err != nil {
			t.Fatal(err)
		}
		j, err := job.New(o)
		if err != nil {
			t.Fatal(err)
		}
		table, err := areas.Read(strings.NewReader(strings.ReplaceAll(c.rows, "|", "\n")), "")
		if err != nil {
			t.Fatal(c.rows, err)
		}
		r := &Run{Job: j, Metabolites: names}
		if err := r.Correct(table); err != nil {
			t.Fatal(c.rows, err)
		}
		got, code := math.NaN(), ""
		if len(r.Clusters) > 0 && r.Clusters[0].Sample == "fed" {
			got = r.Clusters[0].Fraction[0]
		}
		if len(r.Faults) > 0 {
			code = r.Faults[0].Reason.Code
		} else if i := slices.IndexFunc(r.Remarks, func(said remark.Remark) bool { return said.Kind == remark.Warning }); i >= 0 {
			code = r.Remarks[i].Code
		}
		if code != c.code || math.IsNaN(got) != math.IsNaN(c.unlabelled) || math.Abs(got-c.unlabelled) > 0.005 {
			t.Errorf("%s: %.4f and %q, want %v and %q", c.rows, got, code, c.unlabelled, c.code)
		}
	}
}

func TestAColumnZIsASampleUnlessItHoldsCharges(t *testing.T) {
	for z, want := range map[string]int{"0": 2, "31400": 2, "-1": 1, "2": 1} {
		r, err := corrected(t, "compound,formula,isotopeLabel,Y,Z|a,CF4,0,5,"+z+"|a,CF4,1,5,"+z)
		if err != nil || len(r.Clusters) != want || r.Remarks[0].Code != "column-read" {
			t.Errorf("%s: %d samples, %v, %v", z, len(r.Clusters), r.Remarks, err)
		}
	}
}
