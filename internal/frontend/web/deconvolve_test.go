package web

import (
	"encoding/base64"
	"encoding/binary"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/isopeak/isopeak"
)

// Each polarity has a peptide of its own, so that a row tells which scans were used.
const positiveMass, negativeMass = 1045.5345, 1295.6775

// elutingRun has a scan each second from 100 s, for each + or -. Its apex is in the middle.
func elutingRun(t *testing.T, signs string) string {
	text := `<?xml version="1.0"?><mzXML><msRun>`
	for i, sign := range signs {
		ion, err := isopeak.Parse(map[rune]string{'+': "peptide:DRVYIHPF [M+2H]2+", '-': "peptide:DRVYIHPFHL [M-2H]2-"}[sign])
		if err != nil {
			t.Fatal(err)
		}
		pattern, _ := isopeak.Nominal(ion, isopeak.Query{})
		var points []byte
		for k, mz := range pattern.MZ {
			height := 1e6 * pattern.Probability[k] * math.Exp(-math.Pow(float64(i-len(signs)/2), 2)/20)
			points, _ = binary.Append(points, binary.BigEndian, [2]float64{mz, height})
		}
		text += fmt.Sprintf(`<scan num="%d" msLevel="1" peaksCount="%d" polarity="%c" retentionTime="PT%dS"><peaks precision="64">%s</peaks></scan>`,
			i+1, pattern.Len(), sign, 100+i, base64.StdEncoding.EncodeToString(points))
	}
	return text + "</msRun></mzXML>"
}

func TestDeconvolveUsesOnePolarity(t *testing.T) {
	for _, c := range []struct {
		signs, query string
		mass, rt     float64 // the second is 0 for one spectrum
		code         string  // of the remark on the polarity
	}{
		{"+++++++", "", positiveMass, 103, ""},
		{"-------", "", negativeMass, 103, ""},
		{"-------", "charge=1..3", negativeMass, 103, ""},
		{"+-+-+-+-+", "", positiveMass, 104, "one-polarity"},
		{"-+-+-+-+-+-", "", positiveMass, 105, "one-polarity"},
		{"----+++++++", "", positiveMass, 105, "one-polarity"},
		{"-+-+-+-+-", "polarity=negative", negativeMass, 104, ""},
		{"-+-+-+-+-", "charge=-1..-3", negativeMass, 104, ""},
		{"-+-+-+-+-", "rt=104s", positiveMass, 0, "one-polarity"},
		{"-+-+-+-+-", "rt=103s&polarity=negative", negativeMass, 0, ""},
		{"-+-+-+-+-", "scan=1", negativeMass, 0, ""},
		{"-", "polarity=positive", negativeMass - 4*1.007276, 0, "wrong-polarity"},
	} {
		w := ask("POST", "/api/v1/deconvolve?"+c.query, elutingRun(t, c.signs))
		got := decode[[]struct{ Mass, RT float64 }](t, w)
		if len(got) != 1 || math.Abs(got[0].Mass-c.mass) > 0.01 || got[0].RT != c.rt {
			t.Errorf("%v: got %v", c, got)
		}
		remarks := strings.Join(w.Header().Values("Isopeak-Remark"), "")
		for _, code := range []string{"one-polarity", "wrong-polarity", "polarity-assumed"} {
			if strings.Contains(remarks, `"`+code+`"`) != (code == c.code) {
				t.Errorf("%v: got %s", c, remarks)
			}
		}
	}
}

func TestDeconvolveExplainsAnEmptyRun(t *testing.T) {
	w := ask("POST", "/api/v1/deconvolve?min_score=1e6", elutingRun(t, "+++++"))
	if notes := strings.Join(w.Header().Values("Isopeak-Note"), "\n"); len(decode[[]any](t, w)) != 0 || !strings.Contains(notes, "the best score is") {
		t.Errorf("got %s and %s", w.Body, notes)
	}
}

func TestDeconvolveRefuses(t *testing.T) {
	run := elutingRun(t, "+++++")
	for _, c := range [][2]string{{"", ""}, {"charge=0", run}, {"adduct=[M+H]+", run}, {"polarity=negative", run}, {"", run[:len(run)-60]}} {
		if w := ask("POST", "/api/v1/deconvolve?"+c[0], c[1]); w.Code/100 != 4 {
			t.Errorf("%q with %d bytes gives %d", c[0], len(c[1]), w.Code)
		}
	}
}
