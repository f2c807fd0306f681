package tabular

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"math"
	"math/rand/v2"
	"strconv"
	"testing"
)

func sample(n int) Block {
	b := Block{{Name: "x"}, {Name: "n", Kind: Int}, {Name: "na\"me", Kind: Text}}
	random, texts := rand.New(rand.NewPCG(4, 4)), []string{"", "a,b", "a\tb", `"q"`, "two\nlines", "é<", "-1.5", "-"}
	for range n {
		b.Add(math.Ldexp(random.NormFloat64(), random.IntN(200)-100), random.IntN(3)-1, texts[random.IntN(len(texts))])
	}
	return b
}

func written(t *testing.T, f Format, b Block) *bytes.Buffer {
	var out bytes.Buffer
	if err := WriteAll(&out, f, b); err != nil {
		t.Fatal(err)
	}
	return &out
}

func TestMachineFormatsReadBack(t *testing.T) {
	for _, n := range []int{0, 1, 20_000} {
		b := sample(n)
		var objects []map[string]any
		if err := json.Unmarshal(written(t, JSON, b).Bytes(), &objects); err != nil || len(objects) != n {
			t.Fatalf("%d objects, %v", len(objects), err)
		}
		for i, o := range objects {
			if o["x"] != b[0].Floats[i] || o["n"] != float64(b[1].Ints[i]) || o[b[2].Name] != b[2].Texts[i] {
				t.Fatalf("object %d is %v", i, o)
			}
		}
		for format, comma := range map[Format]rune{CSV: ',', TSV: '\t'} {
			r := csv.NewReader(written(t, format, b))
			r.Comma = comma
			rows, err := r.ReadAll()
			if err != nil || len(rows) != n+1 || rows[0][2] != b[2].Name {
				t.Fatalf("%d rows, %v", len(rows), err)
			}
			for i, row := range rows[1:] {
				if x, _ := strconv.ParseFloat(row[0], 64); x != b[0].Floats[i] || row[1] != strconv.Itoa(b[1].Ints[i]) || row[2] != b[2].Texts[i] {
					t.Fatalf("%s row %d is %q", format, i, row)
				}
			}
		}
	}
}

func TestTextStaysTextInSpreadsheetsAndTerminals(t *testing.T) {
	b := Block{{Name: "=name", Kind: Text, Texts: []string{"=1+1", " @x", "+a", "-b", "\x1b[2J"}}}
	if got, want := written(t, CSV, b).String(), "'=name\n'=1+1\n' @x\n'+a\n'-b\n\x1b[2J\n"; got != want {
		t.Errorf("%q", got)
	}
	if got := written(t, Table, b); bytes.ContainsRune(got.Bytes(), '\x1b') {
		t.Errorf("%q", got)
	}
}
