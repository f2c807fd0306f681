package compounds

import (
	"strings"
	"testing"
)

func TestColumnsThatGoWithTheFormula(t *testing.T) {
	// The formula's column is first. want has the name, adduct, charge, mass and m/z.
	for _, c := range []struct{ headings, want string }{
		{"formula,Average Mass,Monoisotopic Mass,PrecursorMZ", ",,,Monoisotopic Mass,PrecursorMZ"},
		{"formula,exactmass,Mass [m/z]", ",,,exactmass,Mass [m/z]"},
		{"formula,MW (g/mol),Precursor m/z", ",,,MW (g/mol),Precursor m/z"},
		{"formula,Mass error,mass (ppm),Mass (mg),Sample mass,Weight,Nominal mass,MW (kDa),Fragment m/z,m/z error", ",,,,"},
		{"formula_metabolite,formula_salt,mol_weight_salt,MW,name", "name,,,,"},
		{"formula_metabolite,formula_salt,mol_weight_salt,exact_mass_metabolite", ",,,exact_mass_metabolite,"},
		{"formula_salt,formula_metabolite,mol_weight_salt,exact_mass_metabolite", ",,,mol_weight_salt,"},
		{"Product Formula,Precursor Name,Precursor Adduct,Precursor Charge,Precursor m/z,Product Ion", ",,,,"},
		{"Fragment Formula,Formula,Name,Adduct,m/z,Product Charge", "Name,,Product Charge,,"},
		{"Formula,Product Formula,Product Adduct,Precursor Adduct,Product m/z", ",Precursor Adduct,,,"},
		{"Formula 2,Formula 1,Adduct 1,Adduct 2", ",Adduct 2,,,"},
		{"Metabolite Formula,Metabolite ID,Name,Adduct", "Name,Adduct,,,"},
		{"formula,Compound Name,Common Name", "Compound Name,,,,"},
	} {
		headings := strings.Split(c.headings, ",")
		found := table{width: len(headings)}
		err := found.findColumns(headings)
		var got []string
		for _, column := range []int{found.name, found.adduct, found.charge, found.mass, found.mz} {
			heading := ""
			if column >= 0 {
				heading = headings[column]
			}
			got = append(got, heading)
		}
		if err != nil || strings.Join(got, ",") != c.want {
			t.Errorf("%s: %q, %v", c.headings, got, err)
		}
	}
}
