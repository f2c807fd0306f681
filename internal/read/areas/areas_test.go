package areas

import (
	"fmt"
	"strings"
	"testing"
)

var tables = map[string]string{
	"sample\tmetabolite\tderivative\tisotopologue\tarea\ns\tFum \t\t2 1\t5\n":                                        "[] Fum [2 1] [5]",
	"Title\n\nCompound;Formula;IsotopeLabel;a;b\nx;CN;C13N15-label-1-1;1,5;NA\n":                                     "[a b] x [1 1] [1.5 ]",
	"label,metaGroupId,isotopeLabel,compound,compoundId,formula,parent,a,pathway\ng,1,N15-label-1,x,7,CN,26,3,TCA\n": "[a] x [0 1] [3]",
	"compound,formula,label,a,b\nx,CN,,,\n,,1 0,#N/A,NaN\n":                                                          "[a b] x [1 0] [#N/A ]",
	"compoundId,parent,13C#,15N#,Expected?,a\nx,26,1,0,1,9\n":                                                        "[a] x [1 0] [9]",
}

func TestLayouts(t *testing.T) {
	for text, want := range tables {
		table, err := Read(strings.NewReader(text), "")
		if err != nil {
			t.Fatal(text, err)
		}
		row := table.Rows[0]
		labels, err := Labels(row.Label, []string{"C13", "N15"})
		if got := fmt.Sprintf("%v %s %v %v", table.Samples, row.Name, labels, row.Areas); got != want {
			t.Errorf("%q gives %s, %v", text, got, err)
		}
	}
}

func TestUsualHeadingsAreNoSamples(t *testing.T) {
	for heading, isSample := range map[string]bool{
		"RT (min)": false, "Retention time [s]": false, "RT..min.": false, "m/z": false, "Exact mass (Da)": false,
		"Unnamed: 0": false, "index": false, "level_0": false, "...1": false, "X": false,
		"RT (1)": true, "RT_2": true, "Parent (rep 1)": true, "Control (min)": true, "1": true, "X1": true,
	} {
		table, err := Read(strings.NewReader(heading+",name,label,a\n1,x,0,5\n"), "")
		if err != nil || (table.Samples[0] == heading) != isSample || (table.Others == nil) != isSample {
			t.Errorf("%s: %+v, %v", heading, table, err)
		}
	}
}

func TestAPointThatMayMarkThousandsIsNotGuessed(t *testing.T) {
	for areas, isRefused := range map[string]bool{"968.000;340": true, "968.000;3.4": false, "968.000;3400": false, "1.968.000;340": false} {
		if _, err := Read(strings.NewReader("name;label;a;b\nx;0;"+areas), ""); (err != nil) != isRefused {
			t.Errorf("%s: %v", areas, err)
		}
	}
}

func FuzzRead(f *testing.F) {
	for text := range tables {
		f.Add(text)
	}
	f.Add("Molecule,Precursor Adduct,a Total Area\nx,[M6C132N15-H],1\n")
	f.Add("Measurements/Samples,a\nx_C1.N0,1\n")
	f.Fuzz(func(t *testing.T, text string) {
		table, err := Read(strings.NewReader(text), "")
		if err != nil {
			return
		}
		for _, row := range table.Rows {
			labels, err := Labels(row.Label, []string{"C13"})
			if len(row.Areas) != max(1, len(table.Samples)) || err == nil && labels[0] < 0 {
				t.Errorf("%+v", row)
			}
		}
	})
}
