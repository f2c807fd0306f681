package mzml

import (
	"bytes"
	"compress/zlib"
	"encoding/base64"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/isopeak/isopeak/internal/text/number"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

const maxLength = 50_000_000

type array struct {
	params
	Length *int   `xml:"arrayLength,attr"`
	Binary string `xml:"binary"`
}

// A dataType is little-endian.
type dataType struct {
	size int
	read func([]byte) float64
}

func typeOf(accession string) dataType {
	le := binary.LittleEndian
	switch accession {
	case "MS:1000521":
		return dataType{4, func(b []byte) float64 { return float64(math.Float32frombits(le.Uint32(b))) }}
	case "MS:1000523":
		return dataType{8, func(b []byte) float64 { return math.Float64frombits(le.Uint64(b)) }}
	case "MS:1000519":
		return dataType{4, func(b []byte) float64 { return float64(int32(le.Uint32(b))) }}
	case "MS:1000522":
		return dataType{8, func(b []byte) float64 { return float64(int64(le.Uint64(b))) }}
	}
	return dataType{}
}

// values decodes the array of a kind.
func (e *element) values(kind, name string, most int) ([]float64, error) {
	i := slices.IndexFunc(e.Arrays, func(a array) bool { return a.has(kind) })
	if i < 0 {
		return nil, fmt.Errorf("there is no %s array", name)
	}
	a, length := e.Arrays[i], e.Length
	if a.Length != nil {
		length = *a.Length
	}
	var t dataType
	for _, p := range a.Own {
		switch known := typeOf(p.Accession); {
		case known.size > 0:
			t = known
		case p.Accession != kind && p.Accession != "MS:1000574" && p.Accession != "MS:1000576":
			return nil, fmt.Errorf("%s (%s) is not read; write the file with 32 or 64 bits, and zlib or no compression", syntax.Clip(p.Name), syntax.Clip(p.Accession))
		}
	}
	if t.size == 0 || length < 0 || length > most {
		return nil, fmt.Errorf("the %s array has no data type, or is longer than the limit of %s", name, number.Grouped(most))
	}
	data, err := base64.StdEncoding.DecodeString(strings.Join(strings.Fields(a.Binary), ""))
	if err == nil && len(data) > 0 && a.has("MS:1000574") {
		var unzipped io.Reader
		if unzipped, err = zlib.NewReader(bytes.NewReader(data)); err == nil {
			data, err = io.ReadAll(io.LimitReader(unzipped, int64(length*t.size)+1))
		}
	}
	if err == nil && len(data) != length*t.size {
		err = errors.New("it is not as long as it says")
	}
	if err != nil {
		return nil, fmt.Errorf("the %s array is damaged: %v", name, err)
	}
	values := make([]float64, length)
	for i := range values {
		values[i] = t.read(data[i*t.size:])
	}
	return values, nil
}
