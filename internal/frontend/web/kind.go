package web

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/read/compounds"
	"github.com/isopeak/isopeak/internal/read/filetype"
	"github.com/isopeak/isopeak/internal/read/spectrum"
	"github.com/isopeak/isopeak/internal/read/textfile"
)

// The kinds of a dropped file.
const (
	spectrumKind = "spectrum"
	listKind     = "list"
	eitherKind   = "either" // both views read it, or neither does
)

// tellKind says which view reads a file, of which the body is the start.
func tellKind(x *exchange) error {
	x.w.Header().Set("Content-Type", "application/json")
	return json.NewEncoder(x).Encode(kindOf(x.body))
}

func kindOf(start []byte) string {
	const enough = 256 << 10 // bytes, for any header and some rows
	file, err := textfile.Open(bytes.NewReader(start))
	if err != nil {
		return eitherKind
	}
	switch file.Format {
	case filetype.Zip, filetype.XLSX, filetype.FASTA, filetype.SDF:
		return listKind
	case filetype.MzML, filetype.MzXML, filetype.XML, filetype.MGF, filetype.JCAMP, filetype.MassBank, filetype.SIRIUS, filetype.BrukerASCII:
		return spectrumKind
	case filetype.Plain:
		text, err := io.ReadAll(io.LimitReader(file, enough))
		if isCut := err != nil || len(text) == enough; isCut {
			text = text[:bytes.LastIndexByte(text, '\n')+1]
		}
		return kindOfTable(text)
	}
	return eitherKind
}

// kindOfTable asks in this order since a peak list may have a column of formulas, and any two
// columns of numbers in a compound list would pass for peaks.
func kindOfTable(text []byte) string {
	switch {
	case spectrum.HeadsPeaks(bytes.NewReader(text)):
		return spectrumKind
	case listsCompounds(text):
		return listKind
	case listsPeaks(text):
		return spectrumKind
	}
	return eitherKind
}

func listsPeaks(text []byte) bool {
	file, err := spectrum.Open(bytes.NewReader(text), spectrum.Pick{})
	if err == nil {
		_, err = file.One()
	}
	return err == nil
}

// listsCompounds reports whether a heading names molecules, or else most of the first rows are some.
func listsCompounds(text []byte) bool {
	const tried = 20 // rows
	isMolecule := func(text string) bool {
		_, err := isopeak.Parse(text)
		return err == nil
	}
	list, err := compounds.Open(bytes.NewReader(text), compounds.Options{IsMolecule: isMolecule})
	if err != nil {
		refused, _ := errors.AsType[compounds.LayoutError](err)
		return refused.Outline.IsHeaded
	}
	var entry compounds.Entry
	rows, molecules := 0, 0
	for ; rows < tried && list.Read(&entry) == nil; rows++ {
		if entry.Fault == nil && isMolecule(entry.Prefix+entry.Molecule) {
			molecules++
		}
	}
	return list.IsFASTA || list.Outline.IsHeaded || 2*molecules > rows
}
