// Package codepage reads text in a legacy encoding that the user names. It stands apart from
// package textfile, so that only the command carries the large East Asian tables.
package codepage

import (
	"fmt"
	"io"
	"strings"

	"github.com/isopeak/isopeak/internal/read/filetype"
	"github.com/isopeak/isopeak/internal/read/textfile"
	"github.com/isopeak/isopeak/internal/text/fault"
	"github.com/isopeak/isopeak/internal/text/syntax"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
	"golang.org/x/text/encoding/unicode"
)

// key is what the spellings of a name share: cp1251, Windows-1251 and 1251 all give 1251.
func key(name string) string {
	name = strings.NewReplacer("-", "", "_", "", " ", "").Replace(strings.ToLower(name))
	for _, prefix := range []string{"windows", "win", "ibm", "codepage", "cp", "ms"} {
		name = strings.TrimPrefix(name, prefix)
	}
	return name
}

// Find returns the encoding of a name. The indexes of x/text are not used, as they lack
// names such as cp932 and macroman, and build their maps whenever the program starts.
func Find(name string) (encoding.Encoding, error) {
	wanted := key(name)
	switch wanted {
	case "utf8", "utf8sig", "65001", "ascii", "usascii":
		return unicode.UTF8, nil
	case "utf16", "utf16le":
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), nil
	case "utf16be":
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), nil
	case "latin1", "iso88591": // files so called have Windows' quotes and dashes in place of control codes
		return charmap.Windows1252, nil
	case "latin2":
		return charmap.ISO8859_2, nil
	case "latin5":
		return charmap.ISO8859_9, nil
	case "latin9":
		return charmap.ISO8859_15, nil
	case "mac", "macroman":
		return charmap.Macintosh, nil
	case "maccyrillic":
		return charmap.MacintoshCyrillic, nil
	case "tis620":
		return charmap.Windows874, nil
	case "shiftjis", "sjis", "932", "31j":
		return japanese.ShiftJIS, nil
	case "eucjp":
		return japanese.EUCJP, nil
	case "iso2022jp":
		return japanese.ISO2022JP, nil
	case "gbk", "gb2312", "gb18030", "936":
		return simplifiedchinese.GB18030, nil
	case "big5", "950":
		return traditionalchinese.Big5, nil
	case "euckr", "uhc", "949":
		return korean.EUCKR, nil
	}
	for _, page := range charmap.All {
		if key(fmt.Sprint(page)) == wanted {
			return page, nil
		}
	}
	return nil, fault.New("unknown-encoding", "there is no encoding %q; give one such as cp1251, windows-1250, latin1, macroman, shift_jis, gbk, big5 or euc-kr", syntax.Clip(name))
}

// Recode returns a file's text as UTF-8. A file that says what it is, by a byte-order mark
// or as a workbook does, stays as it is, and so does any file if page is nil.
func Recode(file io.Reader, page encoding.Encoding) io.Reader {
	if page == nil {
		return file
	}
	in, err := textfile.Unpack(file)
	if err != nil {
		return failed{err}
	}
	start, _ := in.Peek(textfile.BufferSize) // an error comes again when the text is read
	if textfile.IsUnicode(start) || filetype.OfBytes(start) != filetype.Plain {
		return in
	}
	return page.NewDecoder().Reader(in)
}

// failed is a file that cannot be read.
type failed struct{ err error }

func (f failed) Read([]byte) (int, error) { return 0, f.err }
