// Package xlsx streams the cells of a workbook as text (ECMA-376, part 1, section 18).
// A number is as stored, unless it shows as a date, and a formula is its last result.
//
// The usual library builds its tables when a program starts, which would cost every
// command as much again as all its other libraries.
package xlsx

import (
	"archive/zip"
	"bufio"
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"path"
	"strings"

	"github.com/isopeak/isopeak/internal/read/filetype"
	"github.com/isopeak/isopeak/internal/read/textfile"
	"github.com/isopeak/isopeak/internal/text/fault"
)

// maxPart bounds the file, and each unpacked part that is held in memory.
const maxPart = 512 << 20

var errNoWorkbook = fault.New("damaged-file", "this zip file is damaged, or is no xlsx workbook; save the table as xlsx or CSV")

func damaged(err error) error { return fault.New("damaged-file", "the workbook is damaged: %v", err) }

// A Workbook holds its file, still zipped.
type Workbook struct {
	Sheets []Sheet

	parts    map[string]*zip.File // by name in lower case
	strings  []string
	isDate   map[string]bool // by style
	from1904 bool
}

// A Sheet is one worksheet.
type Sheet struct {
	Name   string
	Hidden bool
	part   string
}

// inPlace gives the random access that a zip needs. Only a stream is copied to memory.
func inPlace(file io.Reader) (*io.SectionReader, error) {
	if stored, ok := file.(*io.SectionReader); ok {
		return stored, nil
	}
	data, err := io.ReadAll(io.LimitReader(file, maxPart+1))
	if err != nil {
		return nil, err
	} else if len(data) > maxPart {
		return nil, fault.New("file-too-large", "the workbook is larger than the limit of 512 MB; save the table as CSV")
	}
	return io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data))), nil
}

// Open reads a workbook's list of sheets, and their shared texts. An [io.SectionReader] is
// read where it lies, and must last as long as the Workbook.
func Open(file io.Reader) (*Workbook, error) {
	stored, err := inPlace(file)
	if err != nil {
		return nil, err
	}
	archive, err := zip.NewReader(stored, stored.Size())
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // nothing is extracted
		return nil, errNoWorkbook
	}
	w := &Workbook{parts: map[string]*zip.File{}}
	for _, part := range archive.File {
		w.parts[resolve("", strings.ReplaceAll(part.Name, `\`, "/"))] = part
	}
	var book struct {
		Properties struct {
			From1904 bool `xml:"date1904,attr"`
		} `xml:"workbookPr"`
		Sheets []struct {
			Name  string `xml:"name,attr"`
			State string `xml:"state,attr"`
			ID    string `xml:"id,attr"`
		} `xml:"sheets>sheet"`
	}
	main := w.links("")["officeDocument"]
	if w.decode(main, &book) != nil || len(book.Sheets) == 0 {
		if format := filetype.InZip(archive); format != filetype.XLSX {
			return nil, format.Refuse()
		}
		return nil, errNoWorkbook
	}
	links := w.links(main)
	for _, s := range book.Sheets {
		w.Sheets = append(w.Sheets, Sheet{s.Name, s.State != "" && s.State != "visible", links["#"+s.ID]})
	}
	w.from1904 = book.Properties.From1904
	w.readStyles(links["styles"])
	return w, w.readStrings(links["sharedStrings"])
}

func resolve(folder, target string) string {
	if strings.HasPrefix(target, "/") {
		folder = ""
	}
	return strings.ToLower(path.Join("/", folder, target))
}

// links gives the parts that a part refers to, by kind and by # and id.
func (w *Workbook) links(part string) map[string]string {
	var list struct {
		Links []struct {
			ID     string `xml:"Id,attr"`
			Type   string `xml:"Type,attr"`
			Target string `xml:"Target,attr"`
		} `xml:"Relationship"`
	}
	folder, name := path.Split(part)
	_ = w.decode(resolve(folder, "_rels/"+name+".rels"), &list) // what is then missing is reported
	links := map[string]string{}
	for _, link := range list.Links {
		links["#"+link.ID], links[path.Base(link.Type)] = resolve(folder, link.Target), resolve(folder, link.Target)
	}
	return links
}

// open returns a part as UTF-8. The format allows that and UTF-16 (ECMA-376, part 2).
func (w *Workbook) open(name string, most uint64) (*bufio.Reader, error) {
	part := w.parts[name]
	if part == nil || part.UncompressedSize64 > most {
		return nil, fault.New("damaged-file", "a part is missing, or too large")
	}
	content, err := part.Open() // it holds nothing that needs closing
	if err != nil {
		return nil, err
	}
	return bufio.NewReader(textfile.Narrow(bufio.NewReader(content))), nil
}

func (w *Workbook) decoder(name string, most uint64) (*xml.Decoder, error) {
	text, err := w.open(name, most)
	if err != nil {
		return nil, err
	}
	d := xml.NewDecoder(text)
	// Whatever a part declares, it is UTF-8 by now, or the decoder refuses its bytes.
	d.CharsetReader = func(_ string, text io.Reader) (io.Reader, error) { return text, nil }
	return d, nil
}

func (w *Workbook) decode(name string, into any) error {
	d, err := w.decoder(name, 16<<20)
	if err != nil {
		return err
	}
	return d.Decode(into)
}

func (w *Workbook) readStrings(name string) error {
	if w.parts[name] == nil {
		return nil
	}
	d, err := w.decoder(name, maxPart)
	for err == nil {
		var text string
		if _, err = next(d, "si", ""); err == nil {
			text, _, err = content(d)
			w.strings = append(w.strings, text)
		}
	}
	if err != io.EOF {
		return damaged(err)
	}
	return nil
}
