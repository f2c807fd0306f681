package correct

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/app/options"
	"github.com/isopeak/isopeak/internal/read/areas"
	"github.com/isopeak/isopeak/internal/write/tabular"
)

// corrected takes rows with | between them. The tests' formulas have only carbon and fluorine,
// and natural 13C is left in, so that a fraction is just an area's share of the sum.
func corrected(t *testing.T, rows string, keep ...string) (*Run, error) {
	t.Helper()
	var o options.Options
	for name, value := range map[string]string{"tracer": "13C", "keep-natural": "true"} {
		if err := o.Set(options.ForCorrect, name, value); err != nil {
			t.Fatal(err)
		}
	}
	j, err := job.New(o)
	if err != nil {
		t.Fatal(err)
	}
	table, err := areas.Read(strings.NewReader(strings.ReplaceAll(rows, "|", "\n")), "", keep...)
	if err != nil {
		t.Fatal(err)
	}
	r := &Run{Job: j, Derivatives: Names{"p": {{Molecule: "P"}}, "f": {{Molecule: "F"}}, "slip": {{Molecule: "CF2C12"}}}}
	return r, r.Correct(table)
}

// outcome has each cluster's name, group and unlabelled percentage, and then the bad lines.
func outcome(r *Run) string {
	var words []string
	for _, c := range r.Clusters {
		words = append(words, fmt.Sprintf("%s%d=%.0f", c.Name, c.Group, 100*c.Fraction[0]))
	}
	for _, fault := range r.Faults {
		words = append(words, fmt.Sprint("!", fault.Row.Line))
	}
	return strings.Join(words, " ")
}

func TestRowsGiveTheRightFractionsOrNone(t *testing.T) {
	const (
		wide  = "name,formula,label,a|"
		two   = "name,formula,label,a,b|"
		long  = "sample,name,formula,label,area|"
		maven = "metaGroupId,groupId,name,formula,label,a|"
	)
	for name, c := range map[string]struct{ rows, want, remark string }{
		"blanks":             {two + "x,C2,0,3,3|x,C2,1,1,|x,C2,2,NA,1", "x1=75 x1=75", "in 2 places, first on line 3 (x in b)"},
		"error value":        {two + "x,C2,0,3,3|x,C2,1,1,#N/A", "x1=75 x1=NaN !3", ""},
		"only error values":  {two + "x,C2,0,3,#DIV/0!|x,C2,1,1,#VALUE!", "x1=75 x1=NaN !2 !3", ""},
		"bad label":          {wide + "x,C2,0,3|x,C2,C13-lable-1,1|y,C2,0,1", "x1=NaN y1=100 !3", ""},
		"too many labels":    {wide + "x,CF4,0,3|x,CF4,2,1", "x1=NaN !3", ""},
		"padding":            {wide + "x,CF4,0,3|x,CF4,1,1|x,CF4,2,0|x,CF4,3,", "x1=75", ""},
		"too many cells":     {wide + "x,C2,0,3|x,C2,1,1,000|y,C2,0,1", "x1=NaN y1=100 !3", ""},
		"one empty formula":  {wide + "x,C2,0,3|x,,1,1", "x1=75", "first on line 3"},
		"filled down":        {wide + "x,C2,0,3|,,1,1|y,C3,,|,,0,1|,,1,1", "x1=75 y1=50", "first on line 3"},
		"forgotten name":     {wide + "x,C2,0,3|,,1,1|,,0,1|,,1,1", "x1=75 !4 !5", ""},
		"samples down":       {long + "s,x,C2,0,3|,,,1,1|,y,C2,0,1|t,x,C2,0,1|,,,1,1", "x1=75 y1=100 x1=50", ""},
		"names down":         {long + "s,x,C2,0,3|s,,,1,1|t,,,0,1|t,,,1,1", "x1=75 x1=50", ""},
		"dragged formula":    {wide + "x,C2F4,0,3|x,C2F5,1,1", "x1=NaN x2=NaN !3", ""},
		"two formulas":       {wide + "x,C2,0,3|x,C3,0,1|x,C2,1,1|x,C3,1,1", "x1=75 x2=50", ""},
		"misspelt name":      {wide + "x,C2,0,3|xx,C2,1,1", "x1=100 xx1=0", "no unlabelled row"},
		"name in capitals":   {wide + "X,C2,0,3|x,C2,1,1", "X1=NaN x1=NaN !3", ""},
		"row twice":          {wide + "x,C2,0,3|x,C2,1,1|x,C2,1,2", "x1=NaN !4", ""},
		"replicates in turn": {long + "s,x,C2,0,3|s,x,C2,1,1|s,x,C2,0,1|s,x,C2,1,1", "x1=75 x2=50", ""},
		"replicates sorted":  {long + "s,x,C2,0,3|s,x,C2,0,1|s,x,C2,1,1|s,x,C2,1,1", "x1=NaN !3 !5", ""},
		"sorted, with gaps":  {long + "s,x,C2,0,3|s,x,C2,0,1|s,x,C2,1,1", "x1=NaN !3", ""},
		"sorted downwards":   {long + "s,x,C2,1,1|s,x,C2,0,1|s,x,C2,0,1", "x1=NaN !4", ""},
		"El-MAVEN's order":   {maven + "0,1,x,C2,0,3|0,2,x,C2,0,1|0,3,x,C2,1,1", "x1=100 x2=50", ""},
		"that order lost":    {maven + "0,1,x,C2,0,3|0,3,x,C2,0,1|0,2,x,C2,1,1", "x1=NaN !3", ""},
		"two adducts":        {"name,formula,adduct,label,a|x,C2,[M+F]-,0,3|x,C2,[M]+,1,1", "x1=NaN !3", ""},
	} {
		r, err := corrected(t, c.rows)
		if got := outcome(r); err != nil || got != c.want || !strings.Contains(fmt.Sprint(r.Remarks), c.remark) {
			t.Errorf("%s: %s, want %s; %v %v", name, got, c.want, r.Remarks, err)
		}
	}
}

func TestTheWrongTracerIsRefused(t *testing.T) {
	_, err := corrected(t, "name,formula,label,a|x,CN,C12 PARENT,3|x,CN,N15-label-1,1|y,F2,C12 PARENT,1")
	if err == nil || !strings.Contains(err.Error(), "line 3") {
		t.Error(err)
	}
}

func TestNumberedRowsInAnyOrderAreNeverMixed(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		rows := []string{"1,x,C2,0,3", "2,x,C2,1,1", "3,x,C2,0,1", "4,x,C2,2,1"}
		random.Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
		r, _ := corrected(t, "groupId,name,formula,label,a|"+strings.Join(rows, "|"))
		if got := outcome(r); got != "x1=75 x2=50" && !strings.HasPrefix(got, "x1=NaN !") {
			t.Fatal(rows, got)
		}
	}
}

func TestDerivativesAndKeptColumns(t *testing.T) {
	r, err := corrected(t, "sample,name,formula,derivative,label,area,rt|s,x,CF4,P,0,1,5|t,x,CF4,F,1,1,6|t,x,CF4,F,0,0,7|t,x,CF4,P,0,1,5", "RT")
	if err != nil {
		t.Fatal(err)
	}
	for isWide, want := range map[bool]string{
		true: "name,formula,isotopologue,group,derivative,rt,s,t|x,CF4,0,1,P,5,1,1|x,CF4,1,1,P,5,0,0|x,CF4,0,2,F,7,,0|x,CF4,1,2,F,6,,1|",
		false: "sample,name,formula,isotopologue,area,corrected,fraction,residual,enrichment,group,derivative,rt|" +
			"s,x,CF4,0,1,1,1,0,0,1,P,5|s,x,CF4,1,0,0,0,0,0,1,P,5|t,x,CF4,0,0,0,0,0,1,2,F,7|t,x,CF4,1,1,1,1,0,1,2,F,6|" +
			"t,x,CF4,0,1,1,1,0,0,1,P,5|t,x,CF4,1,0,0,0,0,0,1,P,5|",
	} {
		r.Job.Wide = isWide
		var text strings.Builder
		if err := tabular.WriteAll(&text, tabular.CSV, r.Block()); err != nil || strings.ReplaceAll(text.String(), "\n", "|") != want {
			t.Errorf("%s%v", &text, err)
		}
	}
}

func TestLongNamesLoseWhatTheyShare(t *testing.T) {
	for names, want := range map[string]string{
		"Sample_1 Sample_2": "Sample_1 Sample_2",
		"01_20240101_HILIC_wt_neg 02_20240101_HILIC_k_o_neg": "01_wt 02_k_o",
		"one_long_name_on_its_own":                           "one_long_name_on_its_own",
	} {
		if got := withoutSharedWords(strings.Fields(names)); !slices.Equal(got, strings.Fields(want)) {
			t.Errorf("%s gives %q", names, got)
		}
	}
}

func TestADerivativesSlipIsWarnedOf(t *testing.T) {
	r, err := corrected(t, "name,formula,derivative,label,a|x,C2,slip,0,3|x,C2,slip,1,1")
	if err != nil || !strings.Contains(fmt.Sprint(r.Remarks), "write CF2Cl2") {
		t.Errorf("%v, %v", r.Remarks, err)
	}
}
