// Package runtest writes small mzML files for tests.
package runtest

import (
	"bytes"
	"compress/zlib"
	"encoding/base64"
	"encoding/binary"
	"fmt"
	"strings"
)

// A Scan is a spectrum of level 1 that is centroided, unless its Terms say otherwise.
type Scan struct {
	ID            string
	Minutes       float64
	Terms         string
	MZ, Intensity []float64
	Windows       [][2]float64
}

// Terms for a Scan.
var (
	Positive  = Term("1000130", "")
	Negative  = Term("1000129", "")
	Profile   = Term("1000128", "")
	Fragments = Term("1000511", `value="2"`)
	Drift     = Term("1002476", `value="3.5"`)
)

// Term writes a term of the vocabulary, with any further attributes.
func Term(accession, rest string) string {
	return fmt.Sprintf(`<cvParam accession="MS:%s" %s/>`, accession, rest)
}

// Filter is the term for Thermo's description of a scan.
func Filter(text string) string { return Term("1000512", fmt.Sprintf("value=%q", text)) }

// Voltage is the term for FAIMS' compensation voltage.
func Voltage(volts float64) string { return Term("1001581", fmt.Sprintf(`value="%v"`, volts)) }

// Encoded is the base64 of some numbers, perhaps zipped.
func Encoded(order binary.ByteOrder, values any, isZipped bool) string {
	data, err := binary.Append(nil, order, values)
	if err != nil {
		panic(err)
	}
	if isZipped {
		var b bytes.Buffer
		w := zlib.NewWriter(&b)
		w.Write(data) // a buffer takes everything
		w.Close()
		data = b.Bytes()
	}
	return base64.StdEncoding.EncodeToString(data)
}

// MzML writes a run. Its m/z arrays are zipped and named by a group, and its heights have 32 bits.
func MzML(scans ...Scan) string {
	var b strings.Builder
	b.WriteString(`<?xml version="1.0" encoding="ISO-8859-1"?><indexedmzML><mzML version="1.1.0"><referenceableParamGroupList>`)
	fmt.Fprint(&b, `<referenceableParamGroup id="mz">`, Term("1000514", ""), Term("1000523", ""), Term("1000574", ""), `</referenceableParamGroup>`)
	b.WriteString(`</referenceableParamGroupList><run><spectrumList>`)
	for _, s := range scans {
		heights := make([]float32, len(s.Intensity))
		for i, height := range s.Intensity {
			heights[i] = float32(height)
		}
		if !strings.Contains(s.Terms, Profile) {
			s.Terms += Term("1000127", "")
		}
		fmt.Fprintf(&b, `<spectrum id="%s" defaultArrayLength="%d">%s`, s.ID, len(s.MZ), s.Terms)
		fmt.Fprint(&b, `<scanList><scan>`, Term("1000016", fmt.Sprintf(`value="%v" unitAccession="UO:0000031"`, s.Minutes)))
		for _, w := range s.Windows {
			fmt.Fprint(&b, `<scanWindow>`, Term("1000501", fmt.Sprintf(`value="%v"`, w[0])), Term("1000500", fmt.Sprintf(`value="%v"`, w[1])), `</scanWindow>`)
		}
		b.WriteString(`</scan></scanList>`)
		fmt.Fprint(&b, `<binaryDataArrayList><binaryDataArray><referenceableParamGroupRef ref="mz"/><binary>`, Encoded(binary.LittleEndian, s.MZ, true))
		fmt.Fprint(&b, `</binary></binaryDataArray><binaryDataArray>`, Term("1000515", ""), Term("1000521", ""), `<binary>`)
		fmt.Fprint(&b, Encoded(binary.LittleEndian, heights, false), "</binary></binaryDataArray></binaryDataArrayList></spectrum>\n")
	}
	return b.String() + "</spectrumList></run></mzML></indexedmzML>"
}
