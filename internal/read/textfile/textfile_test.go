package textfile

import (
	"bytes"
	"compress/gzip"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func TestEverySavedFormReadsAlike(t *testing.T) {
	want := strings.Repeat("name;formula\nBlaustein é;CuSO4·5H2O\n", 300)
	for _, e := range []encoding.Encoding{
		unicode.UTF8, unicode.UTF8BOM, charmap.Windows1252, utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
	} {
		for _, end := range []string{"\n", "\r\n", "\r", "\r\r\n"} {
			saved, _ := e.NewEncoder().Bytes([]byte(strings.ReplaceAll(want, "\n", end)))
			var zipped bytes.Buffer
			w := gzip.NewWriter(&zipped)
			w.Write(saved)
			w.Close()
			for _, data := range [][]byte{saved, zipped.Bytes()} {
				if got, err := ReadAll(iotest.OneByteReader(bytes.NewReader(data)), 1<<20); got != want || err != nil {
					t.Errorf("%v, %q: %.40q, %v", e, end, got, err)
				}
			}
			if _, err := ReadAll(bytes.NewReader(zipped.Bytes()[:zipped.Len()-9]), 1<<20); err == nil {
				t.Errorf("%v: a cut gzip file is taken", e)
			}
		}
	}
}

func FuzzDecode(f *testing.F) {
	f.Add([]byte("a\r\n\xe9\xff\xfe"))
	f.Add([]byte("\xff\xfea\x00"))
	f.Fuzz(func(t *testing.T, data []byte) {
		if text, err := ReadAll(bytes.NewReader(data), 1<<20); err == nil && (!utf8.ValidString(text) || strings.ContainsAny(text, "\r\x00")) {
			t.Errorf("%q", text)
		}
	})
}

func TestOtherScriptsAreNoticed(t *testing.T) {
	for text, want := range map[string]bool{"caf\xe9ine,C8H10N4O2": false, "咖啡因,C8H10N4O2": false, "\xbf\xa7\xb7\xc8\xd2\xf2,C8H10N4O2": true} {
		if in, _ := Unpack(strings.NewReader(text)); MayBeGarbled(in) != want {
			t.Errorf("%q: want %v", text, want)
		}
	}
}
