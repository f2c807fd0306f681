package batch

import (
	"bytes"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/app/options"
	"github.com/isopeak/isopeak/internal/machine/floatfmt"
	"github.com/isopeak/isopeak/internal/read/compounds"
	"github.com/isopeak/isopeak/internal/text/remark"
	"github.com/isopeak/isopeak/internal/write/tabular"
)

// formulas has bad rows, and some whose peaks fill several pieces.
func formulas(n int) (texts []string) {
	for i := range n {
		text := fmt.Sprintf("C%dH%dNO%dP", 20+i%60, 40+i%97, 2+i%15)
		if i%5000 == 400 {
			text = "C2000H3000N500O600S20"
		} else if i%301 == 7 {
			text = "Sn1000"
		}
		texts = append(texts, text)
	}
	return texts
}

type faultLog []int

func (l *faultLog) Failed(e *compounds.Entry, _ remark.Message) error {
	*l = append(*l, e.Line)
	return nil
}
func (*faultLog) Remark(*compounds.Entry, remark.Remark) {}
func (*faultLog) Disagreed(*compounds.Entry, string)     {}
func (*faultLog) Progressed()                            {}

func run(tb testing.TB, out io.Writer, texts []string, threads string) (faults faultLog) {
	var o options.Options
	o.Set(options.Peaks, "cover", "0.999")
	o.Set(options.Peaks, "threads", threads)
	j, _ := job.New(o)
	list, _ := compounds.Open(strings.NewReader(strings.Join(texts, "\n")), compounds.Options{})
	r := &Table{Job: j, List: list, Log: &faults}
	if n, err := r.Write(tabular.NewWriter(out, tabular.TSV, r.Header(), 1)); err != nil || n != len(texts) {
		tb.Fatal(n, err)
	}
	return faults
}

func TestRowsAreThoseOfOneCallEachInOrder(t *testing.T) {
	texts := formulas(1000)
	want, bad := []byte("line\tname\tformula\tion\tmz\tprobability\trelative\n"), []int{}
	for i, text := range texts {
		m, _ := isopeak.Parse(text)
		p, err := isopeak.Fine(m, isopeak.Query{Cover: 0.999})
		if err != nil {
			bad = append(bad, i+1)
			continue
		}
		for k := range p.MZ {
			want = fmt.Appendf(want, "%d\t\t%s\tM", i+1, text)
			for _, x := range []float64{p.MZ[k], p.Probability[k], p.Relative(k)} {
				want = floatfmt.Append(append(want, '\t'), x)
			}
			want = append(want, '\n')
		}
	}
	for _, threads := range []string{"1", "5"} {
		var got bytes.Buffer
		if faults := run(t, &got, texts, threads); !bytes.Equal(got.Bytes(), want) || fmt.Sprint(faults) != fmt.Sprint(bad) {
			t.Errorf("%s threads: %d bytes, want %d; faults on the lines %v, want %v", threads, got.Len(), len(want), faults, bad)
		}
	}
}

func BenchmarkLipids(b *testing.B) {
	texts := formulas(300)[8:]
	for len(texts) < 30_000 {
		texts = append(texts, texts...)
	}
	for b.Loop() {
		run(b, io.Discard, texts, "1")
	}
}
