package mzml

import (
	"bytes"
	"compress/zlib"
	"encoding/base64"
	"encoding/binary"
	"fmt"
	"slices"
	"strings"
	"testing"
)

func term(accession, rest string) string {
	return fmt.Sprintf(`<cvParam accession="MS:%s" %s/>`, accession, rest)
}

func encoded(values any, zipped bool, terms string) string {
	data, _ := binary.Append(nil, binary.LittleEndian, values)
	if zipped {
		var b bytes.Buffer
		w := zlib.NewWriter(&b)
		w.Write(data)
		w.Close()
		data, terms = b.Bytes(), terms+term("1000574", "")
	}
	return "<binaryDataArray>" + terms + "<binary>" + base64.StdEncoding.EncodeToString(data) + "</binary></binaryDataArray>"
}

// Scan n is at n minutes, and has the intensity n. The third is of level 2.
func run() string {
	text := `<?xml version="1.0" encoding="ISO-8859-1"?><indexedmzML><mzML version="1.1.0"><referenceableParamGroupList>` +
		`<referenceableParamGroup id="mz">` + term("1000514", "") + term("1000523", "") + `</referenceableParamGroup></referenceableParamGroupList><run><spectrumList>`
	for n := 1; n <= 4; n++ {
		text += fmt.Sprintf(`<spectrum id="controllerType=0 controllerNumber=1 scan=%d" defaultArrayLength="2">`, n) +
			term("1000511", fmt.Sprintf(`value="%d"`, 1+n%4/3)) + term("1000127", "") +
			"<scanList><scan>" + term("1000016", fmt.Sprintf(`value="%d" unitAccession="UO:0000031"`, n)) + "</scan></scanList><binaryDataArrayList>" +
			encoded([]float32{float32(n), 0.5}, n%2 == 0, term("1000515", "")+term("1000521", "")) +
			encoded([]float64{195.0877, 196.091}, n > 2, `<referenceableParamGroupRef ref="mz"/>`) + "</binaryDataArrayList></spectrum>"
	}
	return text + "</spectrumList></run></mzML></indexedmzML>"
}

func TestPicks(t *testing.T) {
	for pick, n := range map[Pick]float64{
		{Scan: "1"}: 1, {Scan: "scan=2"}: 2, {Scan: "controllerType=0 controllerNumber=1 scan=3"}: 3,
		{Time: "130s"}: 2, {Time: "3.1min"}: 4, {Time: "1.2"}: 1, {Time: "230"}: 4,
	} {
		s, err := Read(strings.NewReader(run()), pick)
		if err != nil || !s.IsCentroided || !slices.Equal(s.MZ, []float64{195.0877, 196.091}) || !slices.Equal(s.Intensity, []float64{n, 0.5}) {
			t.Errorf("%v: %v, %v", pick, s, err)
		}
	}
}

func TestRefusals(t *testing.T) {
	numpress := term("1002312", `name="MS-Numpress linear prediction compression"`)
	for _, c := range []struct {
		text string
		pick Pick
		want string
	}{
		{run(), Pick{}, "holds 4 spectra"},
		{run(), Pick{Scan: "0"}, "no scan"},
		{run(), Pick{Time: "9min"}, "outside the run"},
		{run()[:len(run())/2], Pick{Scan: "4"}, "cut short"},
		{strings.ReplaceAll(run(), term("1000574", ""), numpress), Pick{Scan: "4"}, "MS-Numpress linear"},
		{strings.ReplaceAll(run(), `Length="2"`, `Length="3"`), Pick{Scan: "4"}, "not as long as it says"},
	} {
		if _, err := Read(strings.NewReader(c.text), c.pick); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("want %s, got %v", c.want, err)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add(run(), "4", "")
	f.Add(run(), "", "2min")
	f.Fuzz(func(t *testing.T, text, scan, time string) {
		if s, err := Read(strings.NewReader(text), Pick{Scan: scan, Time: time}); (s == nil) == (err == nil) {
			t.Error(s, err)
		}
	})
}
