package mzml

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/isopeak/isopeak/internal/read/numpress"
	"github.com/isopeak/isopeak/internal/read/scan"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

type array struct {
	params
	Length *int // if it is not the spectrum's
	Binary string
}

// An encoding is what an array's terms say of its bytes.
type encoding struct {
	isZipped bool
	size     int // of a plain value, which is little-endian
	plain    func([]byte) float64
	packed   func([]byte) ([]float64, error) // it goes before plain
}

// add takes note of a term, and reports whether it is known.
func (e *encoding) add(accession string) bool {
	le := binary.LittleEndian
	switch accession {
	case "MS:1000576": // no compression
	case "MS:1000574":
		e.isZipped = true
	case "MS:1000521":
		e.size, e.plain = 4, func(b []byte) float64 { return float64(math.Float32frombits(le.Uint32(b))) }
	case "MS:1000523":
		e.size, e.plain = 8, func(b []byte) float64 { return math.Float64frombits(le.Uint64(b)) }
	case "MS:1000519":
		e.size, e.plain = 4, func(b []byte) float64 { return float64(int32(le.Uint32(b))) }
	case "MS:1000522":
		e.size, e.plain = 8, func(b []byte) float64 { return float64(int64(le.Uint64(b))) }
	case "MS:1002312":
		e.packed = numpress.Linear
	case "MS:1002313":
		e.packed = numpress.PositiveInteger
	case "MS:1002314":
		e.packed = numpress.ShortLogged
	case "MS:1002746":
		e.packed, e.isZipped = numpress.Linear, true
	case "MS:1002747":
		e.packed, e.isZipped = numpress.PositiveInteger, true
	case "MS:1002748":
		e.packed, e.isZipped = numpress.ShortLogged, true
	default:
		return false
	}
	return true
}

var errLength = errors.New("it is not as long as it says")

func (e *encoding) decode(text string, length int) (values []float64, err error) {
	const widestValue, widestHeader = 8, 16 // in bytes, in any encoding
	data, err := scan.Unpack(text, e.isZipped, widestValue*length+widestHeader)
	switch {
	case err != nil:
		return nil, err
	case e.packed != nil && len(data) > 0:
		values, err = e.packed(data)
	case len(data) == length*e.size:
		values = make([]float64, 0, length)
		for ; len(data) > 0; data = data[e.size:] {
			values = append(values, e.plain(data))
		}
	}
	if err == nil && len(values) != length {
		return nil, errLength
	}
	return values, err
}

// find returns the array of a kind and its length, or nil.
func (e *element) find(kind string) (*array, int) {
	i := slices.IndexFunc(e.Arrays, func(a array) bool { return a.has(kind) })
	switch {
	case i < 0:
		return nil, 0
	case e.Arrays[i].Length != nil:
		return &e.Arrays[i], *e.Arrays[i].Length
	}
	return &e.Arrays[i], e.Length
}

// values decodes the array of a kind.
func (e *element) values(kind, name string) ([]float64, error) {
	a, length := e.find(kind)
	if a == nil {
		return nil, fmt.Errorf("there is no %s array", name)
	}
	var how encoding
	for _, p := range a.Own {
		if p.Accession != kind && !how.add(p.Accession) {
			return nil, fmt.Errorf("%s (%s) is not read; write the file with 32 or 64 bits, and zlib or no compression", syntax.Clip(p.Name), syntax.Clip(p.Accession))
		}
	}
	if how.plain == nil && how.packed == nil {
		return nil, fmt.Errorf("the %s array has no data type", name)
	}
	values, err := how.decode(a.Binary, length)
	if err != nil {
		return nil, fmt.Errorf("the %s array is damaged: %v", name, err)
	}
	return values, nil
}
