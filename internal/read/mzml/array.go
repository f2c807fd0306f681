package mzml

import (
	"encoding/binary"
	"errors"
	"math"
	"slices"

	"github.com/isopeak/isopeak/internal/read/numpress"
	"github.com/isopeak/isopeak/internal/read/scan"
	"github.com/isopeak/isopeak/internal/text/fault"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

type array struct {
	params
	Length *int // if it is not the spectrum's
	Binary string
}

// A dataType is how one value is stored, in little-endian order.
type dataType struct {
	size    int // in bytes
	convert func(values []float64, data []byte)
}

var dataTypes = map[string]dataType{
	"MS:1000521": {4, func(values []float64, data []byte) {
		for i := range values {
			values[i] = float64(math.Float32frombits(binary.LittleEndian.Uint32(data[4*i:])))
		}
	}},
	"MS:1000523": {8, func(values []float64, data []byte) {
		for i := range values {
			values[i] = math.Float64frombits(binary.LittleEndian.Uint64(data[8*i:]))
		}
	}},
	"MS:1000519": {4, func(values []float64, data []byte) {
		for i := range values {
			values[i] = float64(int32(binary.LittleEndian.Uint32(data[4*i:])))
		}
	}},
	"MS:1000522": {8, func(values []float64, data []byte) {
		for i := range values {
			values[i] = float64(int64(binary.LittleEndian.Uint64(data[8*i:])))
		}
	}},
}

// A compression is undone in the order of its fields. Any of the steps may be missing.
type compression struct {
	general    scan.Compression
	numpress   func([]byte) ([]float64, error) // it needs no data type, and no further step
	rearrange  func(data []byte, size, length int) ([]byte, error)
	prediction prediction
}

// compressions are the vocabulary's. Truncation only zeroes a value's last bits, so there is nothing to undo.
var compressions = map[string]compression{
	"MS:1000576": {},
	"MS:1000574": {general: scan.Zlib},
	"MS:1002312": {numpress: numpress.Linear},
	"MS:1002313": {numpress: numpress.PositiveInteger},
	"MS:1002314": {numpress: numpress.ShortLogged},
	"MS:1002746": {general: scan.Zlib, numpress: numpress.Linear},
	"MS:1002747": {general: scan.Zlib, numpress: numpress.PositiveInteger},
	"MS:1002748": {general: scan.Zlib, numpress: numpress.ShortLogged},
	"MS:1003088": {general: scan.Zlib},
	"MS:1003089": {general: scan.Zlib, prediction: deltaPrediction},
	"MS:1003090": {general: scan.Zlib, prediction: linearPrediction},
	"MS:1003780": {general: scan.Zstd},
	"MS:1003781": {general: scan.Zstd, rearrange: unshuffle},
	"MS:1003782": {general: scan.Zstd, rearrange: lookUp},
	"MS:1003783": {general: scan.Zstd, numpress: numpress.Linear},
	"MS:1003784": {general: scan.Zstd, numpress: numpress.PositiveInteger},
	"MS:1003785": {general: scan.Zstd, numpress: numpress.ShortLogged},
}

// An encoding is what an array's terms say of its bytes.
type encoding struct {
	dataType
	compression
}

// add takes note of a term, and reports whether it is known. Older files have a term for each step.
func (e *encoding) add(accession string) bool {
	if t, isType := dataTypes[accession]; isType {
		e.dataType = t
		return true
	}
	c, isKnown := compressions[accession]
	e.general, e.prediction = max(e.general, c.general), max(e.prediction, c.prediction)
	if c.numpress != nil {
		e.numpress = c.numpress
	}
	if c.rearrange != nil {
		e.rearrange = c.rearrange
	}
	return isKnown
}

var errLength = errors.New("it is not as long as it says")

func (e *encoding) decode(text string, length int) ([]float64, error) {
	const widestValue, widestHeader = 12, 16 // in bytes: a dictionary's, with the value's index
	unpacker := scan.BorrowUnpacker()
	defer unpacker.Return()
	data, err := unpacker.Unpack(text, e.general, widestValue*length+widestHeader)
	switch {
	case err != nil, len(data) == 0 && length == 0:
		return nil, err
	case e.numpress != nil:
		values, err := e.numpress(data)
		if err == nil && len(values) != length {
			return nil, errLength
		}
		return values, err
	case e.rearrange != nil:
		if data, err = e.rearrange(data, e.size, length); err != nil {
			return nil, err
		}
	}
	if len(data) != length*e.size {
		return nil, errLength
	}
	values := make([]float64, length)
	e.convert(values, data)
	if e.size == 4 {
		addPredictions[float32](values, e.prediction)
	} else {
		addPredictions[float64](values, e.prediction)
	}
	return values, nil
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
		return nil, fault.New("bad-spectrum", "there is no %s array", name)
	}
	var how encoding
	for _, p := range a.Own {
		if p.Accession != kind && !how.add(p.Accession) {
			return nil, fault.New("unknown-encoding", "%s (%s) is not read; write the file with 32 or 64 bits, and zlib or no compression", syntax.Clip(p.Name), syntax.Clip(p.Accession))
		}
	}
	if how.convert == nil && how.numpress == nil {
		return nil, fault.New("damaged-file", "the %s array has no data type", name)
	}
	values, err := how.decode(a.Binary, length)
	if err != nil {
		return nil, fault.New("damaged-file", "the %s array is damaged: %v", name, err)
	}
	return values, nil
}
