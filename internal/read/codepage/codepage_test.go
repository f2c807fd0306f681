package codepage

import (
	"strings"
	"testing"

	"github.com/isopeak/isopeak/internal/read/textfile"
)

func TestRecode(t *testing.T) {
	for _, c := range [][3]string{
		{"cp1251", "\xe2\xee\xe4\xe0", "вода"},
		{"Windows-1250", "s\xf9l", "sůl"},
		{"KOI8-R", "\xd7\xcf\xc4\xc1", "вода"},
		{"ISO-8859-7", "\xe1", "α"},
		{"cp850", "\x84", "ä"},
		{"macroman", "\x8a", "ä"},
		{"latin1", "\xe4", "ä"},
		{"Shift_JIS", "\x90\x85", "水"},
		{"gbk", "\xcb\xae", "水"},
		{"cp1251", "\ufeffвода", "вода"},
		{"gbk", "\xff\xfe\x34\x6c", "水"},
	} {
		page, err := Find(c[0])
		if err != nil {
			t.Fatal(err)
		}
		if got, err := textfile.ReadAll(Recode(strings.NewReader(c[1]), page), 100); got != c[2] || err != nil {
			t.Errorf("%s gives %q, %v", c[0], got, err)
		}
	}
}
