package python

import (
	"strconv"
	"strings"
	"testing"
)

func TestMessagesNameKeywords(t *testing.T) {
	for message, want := range map[string]string{
		"--precursor needs --isolate":                         "precursor needs isolate",
		"--max-peaks: it is 0":                                "max_peaks: it is 0",
		"it is left out; --min-labels 0 counts it all":        "it is left out; min_labels=0 counts it all",
		"give one --tracer or two, as in --tracer 13C":        `give one tracer or two, as in tracer="13C"`,
		"give [M]+, or --charge-means own":                    `give [M]+, or charge_means="own"`,
		"there are more; batch takes another with --sheet":    "there are more",
		`--top: "--top 1" is no count`:                        `top: "--top 1" is no count`,
		"run--top.mzML: --rt is wrong":                        "run--top.mzML: rt is wrong",
		"what?\n  Xy --top\n  ^; or --define Xy=FORMULA":      "what?\n  Xy --top\n  ^; or define={\"Xy\": \"FORMULA\"}",
		"it needs --resolution, --fwhm or --resolution-table": "it needs resolution, fwhm or resolution_table",
	} {
		if got := withKeywords(message); got != want {
			t.Errorf("%q became %q, want %q", message, got, want)
		}
	}
}

func FuzzQuotedTextIsNotReworded(f *testing.F) {
	for _, text := range []string{"", "--top 1", `a" --top`, "a; b --sheet", `\`} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		withKeywords(text)
		quoted := strconv.Quote(text)
		if got := withKeywords("--top: " + quoted + " is no count"); !strings.HasPrefix(got, "top: "+quoted) {
			t.Errorf("%s became %s", quoted, got)
		}
	})
}

func TestMessagesNameAFramesRows(t *testing.T) {
	rows := frameOf("csv:a,b\n1,\"two\n\"\"lines\"\"\"\n2,\n")
	for message, want := range map[string]string{
		"line 2: it is so":                 "row 0: it is so",
		"first on line 4 (in cell line 2)": "first in row 1 (in cell line 2)",
		`"on line 2" belongs with line 3`:  `"on line 2" belongs with row 0`,
		"on line 2 of the --metabolites":   "on line 2 of the --metabolites",
		"on line 1 and on line 5":          "on line 1 and on line 5",
	} {
		if got := rows.withRows(message); got != want {
			t.Errorf("%q became %q, want %q", message, got, want)
		}
	}
}
