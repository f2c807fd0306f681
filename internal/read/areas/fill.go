package areas

import (
	"cmp"
	"slices"
	"strings"

	"github.com/isopeak/isopeak/internal/text/remark"
)

// fillIn completes a sheet that names a compound or a sample only on its first row.
func (t *Table) fillIn() {
	first := t.Rows[0]
	hasGap := func(row Row) bool {
		return row.Name == "" || (row.Formula == "") != (first.Formula == "") || (row.Sample == "") != (first.Sample == "")
	}
	if !slices.ContainsFunc(t.Rows, hasGap) { // as in what programs write, which may be long
		return
	}
	written := slices.Clone(t.Rows)
	t.fillDown()
	t.fillFormulas()
	for i, row := range t.Rows {
		if was := written[i]; row.Name != was.Name || row.Formula != was.Formula || row.Sample != was.Sample {
			t.Remarks = append(t.Remarks, remark.Notef("cells-filled", "an empty name, formula or sample is taken from the compound's other rows, first on {line=%d}", row.Line))
			break
		}
	}
	var rows []Row
	for i, row := range t.Rows {
		headsNext := i+1 < len(written) && written[i+1].Name == "" && t.Rows[i+1].Name == row.Name
		if !headsNext || row.Label+strings.Join(row.Areas, "")+row.Fault != "" {
			rows = append(rows, row)
		}
	}
	t.Rows = rows
}

// fillDown gives a row the name and the sample of the one above. It stops at an isotopologue that
// comes again: another compound or sample starts there, whose name is missing.
func (t *Table) fillDown() {
	type isotopologue struct{ owner, label string }
	var above Row
	ofName, ofSample := map[isotopologue]bool{}, map[isotopologue]bool{} // since each was last written
	for i := range t.Rows {
		row := &t.Rows[i]
		continues := row.Name == "" && (row.Formula == "" || row.Formula == above.Formula)
		compound := row.Name + "\t" + row.Derivative
		if continues {
			compound = above.Name + "\t" + cmp.Or(row.Derivative, above.Derivative)
		}
		if row.Sample != "" {
			ofSample = map[isotopologue]bool{}
		} else if !ofSample[isotopologue{compound, row.Label}] {
			row.Sample = above.Sample
		}
		ofSample[isotopologue{compound, row.Label}] = true

		if !continues {
			ofName = map[isotopologue]bool{}
		} else if !ofName[isotopologue{row.Sample, row.Label}] {
			row.Name, row.Formula = above.Name, above.Formula
			row.Derivative = cmp.Or(row.Derivative, above.Derivative)
			row.Group = cmp.Or(row.Group, above.Group)
		} else {
			ofName = map[isotopologue]bool{}
		}
		ofName[isotopologue{row.Sample, row.Label}] = true
		above = *row
	}
}

// fillFormulas gives a row its name's formula, if the table has just one for that name.
func (t *Table) fillFormulas() {
	formulas := map[string]string{} // "" for a name with several
	for _, row := range t.Rows {
		if row.Name == "" || row.Formula == "" {
			continue
		}
		if formula, isKnown := formulas[row.Name]; !isKnown {
			formulas[row.Name] = row.Formula
		} else if formula != row.Formula {
			formulas[row.Name] = ""
		}
	}
	for i, row := range t.Rows {
		t.Rows[i].Formula = cmp.Or(row.Formula, formulas[row.Name])
	}
}
