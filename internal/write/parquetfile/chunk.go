package parquetfile

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/parquet-go/parquet-go/encoding/rle"
	"github.com/parquet-go/parquet-go/format"

	"github.com/isopeak/isopeak/internal/write/tabular"
)

// A chunk gathers one column of a row group. Numbers are kept plain, as eight bytes each.
// Texts repeat, so each is kept once in a dictionary, and the rows hold its index.
type chunk struct {
	name       string
	kind       tabular.Kind
	isOptional bool

	numbers []byte
	floats  extremes[float64]
	ints    extremes[int]
	defined []uint8 // for each row of an optional column, 1 if it has a value

	dictionary []byte // each text follows its length
	indexOf    map[string]int32
	indices    []int32

	page []byte // reused from one group to the next
}

// extremes let a reader skip the groups that cannot hold what it seeks.
type extremes[T int | float64] struct {
	least, greatest T
	isSet           bool
}

func (e *extremes[T]) include(value T) {
	switch {
	case !e.isSet:
		*e = extremes[T]{value, value, true}
	case value < e.least:
		e.least = value
	case value > e.greatest:
		e.greatest = value
	}
}

func newChunk(column tabular.Column) chunk {
	return chunk{name: column.Name, kind: column.Kind, isOptional: column.Optional, indexOf: map[string]int32{}}
}

func (c *chunk) clear() {
	c.numbers = c.numbers[:0]
	c.floats = extremes[float64]{}
	c.ints = extremes[int]{}
	c.defined = c.defined[:0]
	c.dictionary = c.dictionary[:0]
	c.indices = c.indices[:0]
	clear(c.indexOf)
}

func (c *chunk) add(column tabular.Column) {
	switch c.kind {
	case tabular.Float:
		c.addFloats(column.Floats)
	case tabular.Int:
		c.addInts(column.Ints)
	case tabular.Text:
		c.addTexts(column.Texts)
	}
}

func (c *chunk) addFloats(values []float64) {
	numbers := slices.Grow(c.numbers, 8*len(values))
	for _, value := range values {
		hasValue := !math.IsNaN(value)
		if hasValue {
			c.floats.include(value)
		}
		if hasValue || !c.isOptional {
			numbers = binary.LittleEndian.AppendUint64(numbers, math.Float64bits(value))
		}
		if c.isOptional {
			c.defined = append(c.defined, level(hasValue))
		}
	}
	c.numbers = numbers
}

// level is Parquet's definition level, which is 0 for a null.
func level(hasValue bool) uint8 {
	if hasValue {
		return 1
	}
	return 0
}

func (c *chunk) addInts(values []int) {
	for _, value := range values {
		c.ints.include(value)
		c.numbers = binary.LittleEndian.AppendUint64(c.numbers, uint64(value))
	}
}

func (c *chunk) addTexts(texts []string) {
	var index int32
	for i, text := range texts {
		if i == 0 || text != texts[i-1] {
			index = c.enter(text)
		}
		c.indices = append(c.indices, index)
	}
}

// enter returns a text's index in the dictionary, to which it is added if new.
func (c *chunk) enter(text string) int32 {
	index, isKnown := c.indexOf[text]
	if !isKnown {
		index = int32(len(c.indexOf))
		c.indexOf[text] = index
		c.dictionary = binary.LittleEndian.AppendUint32(c.dictionary, uint32(len(text)))
		c.dictionary = append(c.dictionary, text...)
	}
	return index
}

// values is the body of the chunk's data page.
func (c *chunk) values() (body []byte, err error) {
	switch {
	case c.kind == tabular.Text:
		c.page, err = new(rle.DictionaryEncoding).EncodeInt32(c.page, c.indices)
		return c.page, err
	case c.isOptional:
		levels, err := (&rle.Encoding{BitWidth: 1}).EncodeLevels(nil, c.defined)
		c.page = binary.LittleEndian.AppendUint32(c.page[:0], uint32(len(levels)))
		c.page = append(c.page, levels...)
		c.page = append(c.page, c.numbers...)
		return c.page, err
	}
	return c.numbers, nil
}

func (c *chunk) statistics() (s format.Statistics) {
	plain := func(bits uint64) []byte { return binary.LittleEndian.AppendUint64(nil, bits) }
	if c.isOptional {
		s.NullCount = int64(len(c.defined) - len(c.numbers)/8)
	}
	if c.ints.isSet {
		s.MinValue = plain(uint64(c.ints.least))
		s.MaxValue = plain(uint64(c.ints.greatest))
	}
	if c.floats.isSet {
		s.MinValue = plain(math.Float64bits(c.floats.least))
		s.MaxValue = plain(math.Float64bits(c.floats.greatest))
	}
	return s
}
