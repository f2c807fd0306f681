package parquetfile

import (
	"hash/crc32"

	"github.com/klauspost/compress/snappy"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"

	"github.com/isopeak/isopeak/internal/write/tabular"
)

// writeChunk writes a column's dictionary page, if it has one, and its one data page.
// It returns what the footer says of them.
func (f *file) writeChunk(c *chunk) (format.ColumnMetaData, error) {
	meta := format.ColumnMetaData{
		Type:         typeOf[c.kind],
		PathInSchema: []string{c.name},
		Encoding:     []format.Encoding{format.Plain, format.RLE},
		Codec:        format.Snappy,
		NumValues:    int64(f.held),
		Statistics:   c.statistics(),
	}
	data := format.DataPageHeader{
		NumValues:               int32(f.held),
		Encoding:                format.Plain,
		DefinitionLevelEncoding: format.RLE,
		RepetitionLevelEncoding: format.RLE,
		Statistics:              meta.Statistics,
	}
	switch c.kind {
	case tabular.Float: // they hardly compress
		meta.Codec = format.Uncompressed
	case tabular.Text:
		data.Encoding = format.RLEDictionary
		meta.Encoding = append(meta.Encoding, format.RLEDictionary)
		meta.DictionaryPageOffset = f.written
		dictionary := format.DictionaryPageHeader{NumValues: int32(len(c.indexOf)), Encoding: format.Plain}
		header := format.PageHeader{Type: format.DictionaryPage, DictionaryPageHeader: thrift.New(dictionary)}
		if err := f.writePage(header, c.dictionary, &meta); err != nil {
			return meta, err
		}
	}
	body, err := c.values()
	if err != nil {
		return meta, err
	}
	meta.DataPageOffset = f.written
	err = f.writePage(format.PageHeader{Type: format.DataPage, DataPageHeader: thrift.New(data)}, body, &meta)
	return meta, err
}

// writePage compresses a body as its chunk asks, and adds the page to the chunk's sizes.
func (f *file) writePage(header format.PageHeader, body []byte, meta *format.ColumnMetaData) error {
	header.UncompressedPageSize = int32(len(body))
	if meta.Codec == format.Snappy {
		f.compressed = snappy.Encode(f.compressed[:cap(f.compressed)], body)
		body = f.compressed
	}
	header.CompressedPageSize = int32(len(body))
	header.CRC = int32(crc32.ChecksumIEEE(body))
	start, err := thrift.Marshal(new(thrift.CompactProtocol), &header)
	if err != nil {
		return err
	}
	meta.TotalUncompressedSize += int64(len(start)) + int64(header.UncompressedPageSize)
	meta.TotalCompressedSize += int64(len(start) + len(body))
	if err := f.write(start); err != nil {
		return err
	}
	return f.write(body)
}
