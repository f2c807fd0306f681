// Package filetype recognises a file's format by its content, so that no reader takes
// another format's lines for its own. A rule here must never fit a plain list or table.
package filetype

import "github.com/isopeak/isopeak/internal/text/fault"

// A Format is a kind of file. Its value is how a message names it.
type Format string

// The formats that some reader treats in its own way. The tables of this package name
// many more, which are only ever refused.
const (
	Plain       Format = "plain text" // no known format: a list or a table, if anything
	Zip         Format = "a zip file" // perhaps a workbook; InZip tells
	XLSX        Format = "an xlsx workbook"
	FASTA       Format = "a FASTA file"
	SDF         Format = "an SDF or mol file"
	MSP         Format = "an MSP library"
	MGF         Format = "an MGF file"
	JCAMP       Format = "a JCAMP-DX file"
	MassBank    Format = "a MassBank record"
	SIRIUS      Format = "a SIRIUS .ms file"
	BrukerASCII Format = "a Bruker .ascii run"
	MzML        Format = "an mzML file"
	MzXML       Format = "an mzXML file"
	XML         Format = "an XML file" // of no kind that is known
)

const (
	ods       Format = "an OpenDocument spreadsheet (ods)"
	xlsb      Format = "a binary Excel workbook (xlsb)"
	xls       Format = "an xls file"
	excelXML  Format = "an Excel 2003 XML workbook"
	numbers   Format = "an Apple Numbers or iWork document"
	encrypted Format = "a workbook with a password"
	archive   Format = "a zip archive"
	sevenZip  Format = "a 7z archive"
	rar       Format = "a rar archive"
	tar       Format = "a tar archive"
	bzip2     Format = "a file compressed with bzip2"
	xz        Format = "a file compressed with xz"
	zstd      Format = "a file compressed with zstd"
	lz4       Format = "a file compressed with lz4"
	thermoRaw Format = "a Thermo RAW file"
	netCDF    Format = "a netCDF (ANDI) file"
	mzData    Format = "an mzData file"
	cml       Format = "a CML file"
	cdxml     Format = "a ChemDraw CDXML file"
	cdx       Format = "a ChemDraw CDX file"
	pdb       Format = "a PDB file"
	cif       Format = "a CIF file"
	mol2      Format = "a mol2 file"
	xyz       Format = "an XYZ file"
	smiles    Format = "a SMILES file"
	reaction  Format = "an MDL rxn or RDF file"
	fastq     Format = "a FASTQ file"
	genBank   Format = "a GenBank file"
	flatFile  Format = "an EMBL or UniProt text file"
)

// Refuse returns the error for a file of this format, given to a reader that does not take it.
func (f Format) Refuse() error {
	return fault.New("wrong-file-type", "this is %s, which is not read here; %s", string(f), f.remedy())
}

func (f Format) remedy() string {
	switch f {
	case ods, xlsb, xls, excelXML, numbers:
		return "save it as xlsx or CSV"
	case encrypted:
		return "save it as xlsx or CSV, with no password"
	case archive, sevenZip, rar, tar, bzip2, xz, zstd, lz4:
		return "unpack it first, as only gzip is read"
	case Zip, XLSX:
		return "give a text file"
	case thermoRaw, netCDF, mzData:
		return "to match its spectra, convert it to mzML"
	case MzML, MzXML, MGF, JCAMP, MassBank, SIRIUS, BrukerASCII:
		return "it holds measured spectra"
	case SDF, MSP, FASTA:
		return "it is read as a list of compounds"
	case smiles:
		return "put a first line above it that heads the column SMILES, with tabs or commas between the columns"
	case cml, cdxml, cdx, pdb, cif, mol2, xyz, reaction:
		return "list its molecules' formulas or SMILES, or convert it to SDF"
	case fastq, genBank, flatFile:
		return "convert its sequences to FASTA"
	}
	return "export its data as CSV or TSV"
}
