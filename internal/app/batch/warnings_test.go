package batch

import (
	"strings"
	"testing"

	"github.com/isopeak/isopeak/internal/read/compounds"
	"github.com/isopeak/isopeak/internal/text/remark"
)

type warningLog struct {
	faultLog
	texts []string
}

func (l *warningLog) Remark(_ *compounds.Entry, r remark.Remark) {
	if r.Kind == remark.Warning {
		l.texts = append(l.texts, r.Text)
	}
}

// checkRows holds each row to one warning with some words in it, or to none for "".
func checkRows(t *testing.T, header string, rows map[string]string) {
	t.Helper()
	for row, want := range rows {
		var log warningLog
		_, entries := runLogged(t, header+"\n"+row+"\n", &log)
		if entries != 1 || len(log.faultLog) > 0 {
			t.Errorf("%s was not read", row)
		}
		if len(log.texts) != min(len(want), 1) || !strings.Contains(strings.Join(log.texts, ""), want) {
			t.Errorf("%s: %q, want %q", row, log.texts, want)
		}
	}
}

func TestACationListedWithNoCharge(t *testing.T) {
	const cation = "if it is a cation, its ion is [M]+"
	checkRows(t, "name,formula,adduct,mz", map[string]string{
		"choline,C5H14NO,[M+H]+,":             cation,
		"acetylcholine,C7H16NO2,[M+Na]+,":     cation,
		"NAD+,C21H28N7O14P2,[M-H]-,":          cation,
		"cyanidin,C15H11O6,[M+H]+,":           cation,
		"trimethylsulfonium,C3H9S,[M+H]+,":    cation,
		"TPP,C24H20P,[M+H]+,":                 cation,
		"choline,C5H14NO,[M]+,":               "",
		"choline,C5H14NO,[M]+;[M+H]+,":        "",
		"choline,C5H14NO,,":                   "",
		"NAD+,C21H28N7O14P2,[M-2H]-,":         "",
		"NAD+,C21H28N7O14P2,[M+H]2+,":         "",
		"TEMPO,C9H18NO,[M+H]+,157.146":        "",
		"betaine,C5H11NO2,[M+H]+,":            "",
		"nitric oxide,NO,[M+H]+,":             "",
		"benzoate,C7H5O2,[M+H]+,":             "",
		"ethyl sulfate,C2H5O4S,[M+H]+,":       "",
		"copper glycinate,C4H8CuN2O4,[M+H]+,": "",
		"choline,C5H14NO+,[M-H]-,":            "the cation itself is [M]+",
	})
}

func TestALabelOnlyInTheName(t *testing.T) {
	checkRows(t, "name,formula,adduct,mz", map[string]string{
		"Succinate-d4,C4H6O4,[M-H]-,":          "the label d4",
		"Glucose-13C6,C6H12O6,,":               "the label 13C6",
		"Succinate-d4,C4H2D4O4,[M-H]-,":        "",
		"Glucose-13C6,C6H12O6,[M6C13+H]+,":     "",
		"PC 33:1(d7),C5H14NO4P,[M+H]+,184.073": "", // a fragment without the label
	})
}

func TestLabelsInNames(t *testing.T) {
	for want, names := range map[string]string{
		"d4":      "Succinate-d4|d4-Succinate|Succinate (d4)|Succinic-2,2,3,3-d4 acid|Prostaglandin D2-d4|PC 15:0-18:1(d4)|d9-THC-d4",
		"D7":      "Atenolol-D7|Glucose (1,2,3,4,5,6,6-D7)|D7-Glucose|Glucose (D7, 98%)",
		"13C6":    "Glucose-13C6|[U-13C6]glucose|Glucose 13C6|Lysine (13C6, 15N2)",
		"13C":     "Glucose-1-13C|13C-urea",
		"15N2":    "Urea-15N2",
		"13C615N": "Leucine-13C615N",
		"2H4":     "[2H4]Succinate",
		"¹³C":     "Glucose-¹³C₆",
		"": "|Vitamin D3|vitamin-d3|25-OH-D3|1,25(OH)2-D3|Prostaglandin D2|Resolvin-D1|Cer d18:1|Cer(d18:1/16:0)|2,4-D|D-Glucose|d4T|" +
			"d9-THC|2H-Pyran|Compound 13C|D4|Plate1-D4|Cyclotetrasiloxane (D4)|Cholecalciferol (D3)|FA 18:1(13c)|C13H10",
	} {
		for name := range strings.SplitSeq(names, "|") {
			if got := labelIn(name); got != want {
				t.Errorf("%s: %q, want %q", name, got, want)
			}
		}
	}
}
