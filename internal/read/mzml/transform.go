package mzml

import (
	"encoding/binary"
	"errors"
)

// This file undoes what writers do to an array so that it compresses better.

// unshuffle puts together values of a size, of which all the first bytes come first, then all the second.
func unshuffle(data []byte, size, length int) ([]byte, error) {
	if len(data) != size*length {
		return nil, errLength
	}
	values := make([]byte, len(data))
	for place := range size {
		for i, b := range data[place*length:][:length] {
			values[i*size+place] = b
		}
	}
	return values, nil
}

var errDictionary = errors.New("its dictionary does not fit its values")

// lookUp expands a dictionary. Two integers of 8 bytes say where the indices start, and how
// many distinct values there are. Those values follow, and then the indices, each part shuffled.
func lookUp(data []byte, size, length int) ([]byte, error) {
	const headerSize, widestIndex = 16, 8
	if length == 0 {
		return nil, nil
	}
	if len(data) < headerSize {
		return nil, errDictionary
	}
	start, count := binary.LittleEndian.Uint64(data), binary.LittleEndian.Uint64(data[8:])
	if start < headerSize || start > uint64(len(data)) || count > start {
		return nil, errDictionary
	}
	distinct, err := unshuffle(data[headerSize:start], size, int(count))
	if err != nil {
		return nil, errDictionary
	}
	// The width is not taken from the count, since writers differ on whether 256 values need two bytes.
	width := len(data[start:]) / length
	indices, err := unshuffle(data[start:], width, length)
	if err != nil || width == 0 || width > widestIndex {
		return nil, errLength
	}
	values := make([]byte, 0, size*length)
	for ; len(indices) > 0; indices = indices[width:] {
		var padded [widestIndex]byte
		copy(padded[:], indices[:width])
		index := binary.LittleEndian.Uint64(padded[:])
		if index >= count {
			return nil, errDictionary
		}
		values = append(values, distinct[int(index)*size:][:size]...)
	}
	return values, nil
}

// A prediction guesses each value from those before it, so that only the guess's error is
// stored (Bhamber and others, 2021). The first two values are stored as they are.
type prediction int

const (
	deltaPrediction  prediction = iota + 1 // the last value; the first is added to each error
	linearPrediction                       // the line through the last two; the second is added to each error
)

// addPredictions turns errors into values. It must round as the writer did, in the array's
// own precision and in this order, or else the roundings add up along the array.
func addPredictions[Stored float32 | float64](values []float64, p prediction) {
	at := func(i int) Stored { return Stored(values[i]) }
	for i := 2; i < len(values) && p != 0; i++ {
		if p == deltaPrediction {
			values[i] = float64(at(i) + at(i-1) - at(0))
		} else {
			values[i] = float64(at(i) + 2*at(i-1) - at(i-2) - at(1))
		}
	}
}
