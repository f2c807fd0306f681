package webtest

import (
	"fmt"
	"strings"
	"testing"
)

// A link is what the page of a release put in the address bar, with what it then showed.
type link struct {
	name     string
	query    string
	controls map[string]string // values, by the control's id
	shown    []string          // in the table of peaks
	hidden   []string          // m/z that the zoom or the cut-off leaves out of it
}

// Add to these links, and change none. No one link can hold every choice of a menu.
var releasedLinks = []link{
	// The release 82ba522
	{
		name: "every setting",
		query: "?molecule=C5H11NO2S&resolution=500k@400&analyzer=fticr&sticks=centroids&abundance=13C%3D5%25,%2015N%3D2%25" +
			"&adduct=%5BM%2BNa%5D%2B&charge=1&cover=99.5%25&plot-range=151.5..173.5",
		controls: map[string]string{
			"molecule": "C5H11NO2S", "ion": "[M+Na]+, 1", "resolution": "500k@400", "analyzer": "fticr", "sticks": "centroids",
			"abundance": "13C=5%, 15N=2%", "cut": "cover", "amount": "99.5%",
		},
		shown:  []string{"152.0541", "172.0402", "173.0436"},
		hidden: []string{"150.0583", "174.036"},
	},
	{
		name:  "nominal peaks of a peptide",
		query: "?molecule=peptide:EM%5BOxidation%5DEVEESPEK&resolution=60k&analyzer=orbitrap&sticks=nominal&charge=2..3&top=2",
		controls: map[string]string{
			"molecule": "peptide:EM[Oxidation]EVEESPEK", "ion": "2..3", "resolution": "60k", "analyzer": "orbitrap",
			"sticks": "nominal", "cut": "top", "amount": "2",
		},
		shown:  []string{"611.7608", "612.2622", "408.1763", "408.5106"},
		hidden: []string{"612.76"},
	},
	{
		name:     "a bare plus, as in the page's examples",
		query:    "?molecule=C12H27Sn+&threshold=50%25",
		controls: map[string]string{"molecule": "C12H27Sn+", "ion": "", "resolution": "", "sticks": "", "cut": "threshold", "amount": "50%"},
		shown:    []string{"291.1129", "289.1123"},
		hidden:   []string{"287.112"},
	},

	// The release c745860
	{
		name: "every setting, on a quadrupole",
		query: "?molecule=smiles:Clc1ccc(Cl)cc1&sticks=nominal&abundance=13C%3D5%25&fwhm=0.6" +
			"&adduct=%5BM%5D%2B&charge=-1&top=4&plot-range=145.5..148.5",
		controls: map[string]string{
			"molecule": "smiles:Clc1ccc(Cl)cc1", "ion": "[M]+, -1", "resolution": "0.6", "analyzer": "quadrupole", "sticks": "nominal",
			"abundance": "13C=5%", "cut": "top", "amount": "4",
		},
		shown:  []string{"145.9684", "146.9718"},
		hidden: []string{"144.96", "148.96"},
	},
	{
		name:     "a width that is left to the spectrum",
		query:    "?molecule=InChI%3D1S%2FCH2Cl2%2Fc2-1-3%2Fh1H2&sticks=nominal&fwhm=auto&adduct=%5BM%5D%2B&threshold=5%25",
		controls: map[string]string{"molecule": "InChI=1S/CH2Cl2/c2-1-3/h1H2", "resolution": "auto", "analyzer": "quadrupole", "amount": "5%"},
		shown:    []string{"83.9528", "85.9498"},
		hidden:   []string{"84.956"},
	},
	{
		name:     "a resolving power that is left to the spectrum",
		query:    "?molecule=%5BRu(bpy)3%5D2%2B&sticks=centroids&resolution=auto&analyzer=orbitrap&cover=90%25",
		controls: map[string]string{"molecule": "[Ru(bpy)3]2+", "resolution": "auto", "analyzer": "orbitrap", "sticks": "centroids", "cut": "cover"},
		shown:    []string{"285.055"},
		hidden:   []string{"287.05"},
	},
	{
		name:     "the page as it first opens",
		query:    "?molecule=C8H10N4O2&resolution=auto",
		controls: map[string]string{"molecule": "C8H10N4O2", "ion": "", "resolution": "auto", "analyzer": "", "sticks": "", "amount": ""},
		shown:    []string{"194.0803", "195.0837"},
	},
	{
		name:     "a cluster's own fine structure, far out in the tail",
		query:    "?molecule=C254H377N65O75S6&resolution=500k&plot-range=5747.5..5747.8",
		controls: map[string]string{"molecule": "C254H377N65O75S6", "resolution": "500k", "cut": "threshold", "amount": ""},
		shown:    []string{"5747.6345", "5747.6281"},
		hidden:   []string{"5732.6"},
	},
}

func TestReleasedLinksOpenWhole(t *testing.T) {
	for _, l := range releasedLinks {
		t.Run(l.name, func(t *testing.T) {
			p := open(t, l.query)
			p.showsAllOf(l)
			// The page rewrites the address, and that link must have lost nothing either.
			open(t, value[string](p, "location.search")).showsAllOf(l)
		})
	}
}

func (p tab) showsAllOf(l link) {
	p.Helper()
	if fault := p.text("#error"); fault != "" {
		p.Fatal(fault)
	}
	for id, want := range l.controls {
		if got := value[string](p, fmt.Sprintf("document.getElementById(%q).value", id)); got != want {
			p.Errorf("%s is %q, want %q", id, got, want)
		}
	}
	table := p.text("#peaks")
	for _, mz := range l.shown {
		if !strings.Contains(table, mz) {
			p.Errorf("%s is not in the table: %s", mz, table)
		}
	}
	for _, mz := range l.hidden {
		if strings.Contains(table, mz) {
			p.Errorf("%s is in the table: %s", mz, table)
		}
	}
}
