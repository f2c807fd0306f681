package sumfile

import (
	"strings"
	"testing"
)

func FuzzRead(f *testing.F) {
	for _, seed := range []string{"1 2\n3,4", "group;value;state;name\na;1,5;2;x\n", "title\n[1, -inf] # c\n", "sep=;\n\"1\";2"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		l, err := Read(strings.NewReader(text))
		if err != nil {
			return
		}
		m := len(l.Whole) + len(l.Floats)
		if m == 0 || l.Names != nil && len(l.Names) != m || l.States != nil && len(l.States) != m {
			t.Errorf("%+v", l)
		}
	})
}
