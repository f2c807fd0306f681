package filetype

import (
	"archive/zip"
	"bytes"
	"io"
	"strings"
)

// A signature is the bytes that a format has at a fixed place.
type signature struct {
	offset int
	magic  string
	format Format
}

const (
	hdf5   Format = "an HDF5 file"
	rData  Format = "an R data file (RDS or RData)"
	pickle Format = "a Python pickle"
	gif    Format = "a GIF image"
	tiff   Format = "a TIFF image"
	word   Format = "a Word document"
	slides Format = "a PowerPoint presentation"
)

var signatures = []signature{
	{0, "PK\x03\x04", Zip},
	{0, "PK\x05\x06", archive}, // with nothing in it
	{0, "7z\xbc\xaf\x27\x1c", sevenZip},
	{0, "Rar!\x1a\x07", rar},
	{257, "ustar\x00", tar},
	{257, "ustar  \x00", tar},
	{4, "1AY&SY", bzip2}, // after BZh and the block size
	{0, "\xfd7zXZ", xz},
	{0, "\x28\xb5\x2f\xfd", zstd},
	{0, "\x04\x22\x4d\x18", lz4},
	{0, "%PDF-", "a PDF document"},
	{0, "%!PS", "a PostScript document"},
	{0, `{\rtf`, "an RTF document"},
	{0, "PAR1\x15", "a Parquet file"},
	{0, "ARROW1\x00", "an Arrow or Feather file"},
	{0, "\x89HDF\r\n\x1a\n", hdf5},
	{0, "MATLAB 5.0 MAT-file", "a MATLAB file"},
	{0, "MATLAB 7.3 MAT-file", "a MATLAB file"},
	{0, "\x93NUMPY", "a NumPy array"},
	{0, "SQLite format 3\x00", "an SQLite database"},
	{4, "Standard Jet DB", "an Access database"},
	{4, "Standard ACE DB", "an Access database"},
	{0, "X\n\x00\x00\x00", rData},
	{0, "RDX2\nX\n", rData},
	{0, "RDX3\nX\n", rData},
	{0, "\x80\x02", pickle},
	{0, "\x80\x03", pickle},
	{0, "\x80\x04", pickle},
	{0, "\x80\x05", pickle},
	{0, "\x89PNG\r\n", "a PNG image"},
	{0, "\xff\xd8\xff", "a JPEG image"},
	{0, "GIF87a", gif},
	{0, "GIF89a", gif},
	{0, "II*\x00", tiff},
	{0, "MM\x00*", tiff},
	{8, "WEBPVP8", "a WebP image"},
	{4, "ftypheic", "a HEIC image"},
	{0, "\x01\xa1F\x00i\x00n\x00n\x00", thermoRaw},
	{0, "CDF\x01", netCDF},
	{0, "CDF\x02", netCDF},
	{0, "VjCD0100", cdx},
}

// OfBytes recognises a format from the start of a file as it is stored. It returns Plain
// for what may be text, which OfText then tells apart.
func OfBytes(start []byte) Format {
	if bytes.HasPrefix(start, []byte("\xd0\xcf\x11\xe0")) {
		return inCompoundFile(start)
	}
	for _, s := range signatures {
		if len(start) > s.offset && bytes.HasPrefix(start[s.offset:], []byte(s.magic)) {
			return s.format
		}
	}
	return Plain
}

// inCompoundFile tells Microsoft's older formats apart by the names of their streams,
// which are in UTF-16. In a large file these may lie beyond the start.
func inCompoundFile(start []byte) Format {
	hasStream := func(name string) bool {
		return bytes.Contains(start, []byte(strings.Join(strings.Split(name, ""), "\x00")))
	}
	switch {
	case hasStream("EncryptedPackage"), hasStream("EncryptionInfo"):
		return encrypted
	case hasStream("WordDocument"):
		return word
	case hasStream("PowerPoint Document"):
		return slides
	case hasStream("Workbook"):
		return xls
	}
	return "an xls file, a workbook with a password, or another compound file such as wiff"
}

// InZip recognises a zipped format by its parts.
func InZip(file *zip.Reader) Format {
	for _, part := range file.File {
		switch strings.ToLower(strings.ReplaceAll(part.Name, `\`, "/")) {
		case "xl/workbook.xml":
			return XLSX
		case "xl/workbook.bin":
			return xlsb
		case "word/document.xml":
			return word
		case "ppt/presentation.xml":
			return slides
		case "index/document.iwa", "index.zip":
			return numbers
		case "mimetype":
			return openDocument(part)
		}
	}
	return archive
}

func openDocument(mimetype *zip.File) Format {
	const longestType = 100
	content, err := mimetype.Open()
	if err != nil {
		return archive
	}
	defer content.Close()
	kind, _ := io.ReadAll(io.LimitReader(content, longestType)) // what cannot be read is of no known kind
	switch {
	case bytes.Contains(kind, []byte("opendocument.spreadsheet")):
		return ods
	case bytes.Contains(kind, []byte("opendocument")):
		return "an OpenDocument text or presentation"
	}
	return archive
}
