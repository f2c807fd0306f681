package mzml

import (
	"bytes"
	"compress/zlib"
	"encoding/base64"
	"encoding/binary"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/klauspost/compress/zstd"
)

const float32s, float64s = "MS:1000521", "MS:1000523"

func bytesOf(values any) []byte {
	data, _ := binary.Append(nil, binary.LittleEndian, values)
	return data
}

func shuffled(data []byte, size int) (out []byte) {
	for place := range size {
		for i := place; i < len(data); i += size {
			out = append(out, data[i])
		}
	}
	return out
}

func zipped(data []byte) []byte {
	var out bytes.Buffer
	w := zlib.NewWriter(&out)
	w.Write(data)
	w.Close()
	return out.Bytes()
}

func inZstd(data []byte) []byte {
	w, _ := zstd.NewWriter(nil)
	return w.EncodeAll(data, nil)
}

func dictionary(distinct []float64, indices any, width int) []byte {
	header := bytesOf([]uint64{uint64(16 + 8*len(distinct)), uint64(len(distinct))})
	return slices.Concat(header, shuffled(bytesOf(distinct), 8), shuffled(bytesOf(indices), width))
}

func decoded(data []byte, length int, terms ...string) ([]float64, error) {
	var how encoding
	for _, term := range terms {
		how.add(term)
	}
	return how.decode(base64.StdEncoding.EncodeToString(data), length)
}

func TestEveryCompression(t *testing.T) {
	want := []float64{100, 102, 105, 102}
	scale := binary.BigEndian.AppendUint64(nil, math.Float64bits(1))
	linear := slices.Concat(scale, bytesOf([]uint32{100, 102}), []byte{0x71, 0xfa}) // the residuals 1 and -6
	integers := []byte{0x64, 0x66, 0x66, 0x69, 0x66, 0x66}
	for _, c := range []struct {
		term, dataType string
		data           []byte
	}{
		{"MS:1003088", float64s, zipped(bytesOf(want))},
		{"MS:1003089", float64s, zipped(bytesOf([]float64{100, 102, 103, 97}))},
		{"MS:1003090", float32s, zipped(bytesOf([]float32{100, 102, 103, 96}))},
		{"MS:1003780", float64s, inZstd(bytesOf(want))},
		{"MS:1003781", float64s, inZstd(shuffled(bytesOf(want), 8))},
		{"MS:1003781", float32s, inZstd(shuffled(bytesOf([]float32{100, 102, 105, 102}), 4))},
		{"MS:1003782", float64s, inZstd(dictionary(want[:3], []uint8{0, 1, 2, 1}, 1))},
		{"MS:1003782", float64s, inZstd(dictionary(want[:3], []uint16{0, 1, 2, 1}, 2))},
		{"MS:1003783", float64s, inZstd(linear)},
		{"MS:1003784", float64s, inZstd(integers)},
	} {
		if got, err := decoded(c.data, len(want), c.term, c.dataType); err != nil || !slices.Equal(got, want) {
			t.Errorf("%s: %v, %v", c.term, got, err)
		}
		if _, err := decoded(c.data, len(want)+1, c.term, c.dataType); err == nil {
			t.Errorf("%s: a wrong length passes", c.term)
		}
	}
	if got, err := decoded(inZstd(append(scale, 1, 0)), 1, "MS:1003785"); err != nil || math.Abs(got[0]-(math.E-1)) > 1e-12 {
		t.Errorf("short logged: %v, %v", got, err)
	}
}

// The writer takes each error from the values that the reader will have, so no rounding adds up.
func TestPredictionDoesNotDrift(t *testing.T) {
	const length = 50_000
	mz := func(i int) float32 { return float32(math.Pow(10+float64(i)/2000, 2)) }
	stored, beforeLast, last := []float32{mz(0), mz(1)}, mz(0), mz(1)
	for i := 2; i < length; i++ {
		stored = append(stored, stored[1]+mz(i)-2*last+beforeLast)
		beforeLast, last = last, stored[i]+2*last-beforeLast-stored[1]
	}
	got, err := decoded(zipped(bytesOf(stored)), length, "MS:1003090", float32s)
	if err != nil || math.Abs(got[length-1]/float64(mz(length-1))-1) > 1e-6 {
		t.Errorf("the last value is not %v: %v", mz(length-1), err)
	}
}

func TestEachWayToWriteText(t *testing.T) {
	const array = `<binaryDataArray><cvParam accession="MS&#58;1000523"/><cvParam accession="%s"/><binary>%s</binary></binaryDataArray>`
	for _, text := range []string{"AAAAAAAA8D8=", "<![CDATA[AAAAAAAA8D8=]]>", "\n AAAA<![CDATA[AAAA]]><!-- x -->8D8&#61;&#xD;&#10;"} {
		file := `<mzML><spectrum defaultArrayLength="1">` + fmt.Sprintf(array, mzArray, text) + fmt.Sprintf(array, intensityArray, text) + "</spectrum></mzML>"
		var got []float64
		for s, err := range Scans(iotest.OneByteReader(strings.NewReader(file))) {
			if err == nil {
				got, _, err = s.Decode()
			}
			if err != nil {
				t.Fatalf("%q: %v", text, err)
			}
		}
		if !slices.Equal(got, []float64{1}) {
			t.Errorf("%q: %v", text, got)
		}
	}
}

// FuzzDecode goes around the general compression, which would turn away nearly any input.
func FuzzDecode(f *testing.F) {
	f.Add(dictionary([]float64{1, 2}, []uint8{0, 1, 1}, 1), uint8(3))
	f.Fuzz(func(t *testing.T, data []byte, length uint8) {
		for c := range maps.Values(compressions) {
			c.general = 0
			how := encoding{dataTypes[float64s], c}
			if values, err := how.decode(base64.StdEncoding.EncodeToString(data), int(length)); err == nil && len(values) != int(length) {
				t.Fatalf("%d values, not %d", len(values), length)
			}
		}
	})
}
