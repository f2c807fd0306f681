package cli

import (
	"io"
	"os"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/isopeak/isopeak/internal/app/options"
	"github.com/isopeak/isopeak/internal/read/codepage"
	"github.com/isopeak/isopeak/internal/read/sumfile"
	"github.com/isopeak/isopeak/internal/text/number"
	"github.com/isopeak/isopeak/internal/write/tabular"
	"github.com/isopeak/isopeak/topsum"
)

type sumsFlags struct {
	top      int
	smallest bool
	total    *int
}

func (a *app) sumsCommand() *cobra.Command {
	f := sumsFlags{top: 10}
	c := &cobra.Command{
		Use:   "sums FILE",
		Short: "The largest or smallest sums of one value from each list",
		Long: `Lists the best sums of one value from each list, best first. FILE has one list a line,
or is a table with the columns group and value, and perhaps name and state. A state is a
whole number, by default the value's index. Integers are added exactly; -inf is valid.

Columns:
  sum      the values added up
  indices  each value's place in its list, from 0, separated by spaces
A table with names has, instead of indices, a column of them for each group.`,
		Example: `  isopeak sums bids.csv --top 5 --smallest
  isopeak sums log-probabilities.txt --top 10 --total 42`,
		Args: needs(1, 1, "one file, or - for standard input"),
		RunE: func(_ *cobra.Command, args []string) error { return a.sums(args[0], f) },
	}
	addFlag(c, "top", "k", "the best `K` sums (default 10)", nil, func(text string) (err error) {
		f.top, err = options.Count(text)
		return err
	})
	c.Flags().BoolVar(&f.smallest, "smallest", false, "the smallest sums, not the largest")
	addFlag(c, "total", "", "only choices whose states add up to `N`", nil, func(text string) error {
		total, err := number.Whole(text)
		f.total = &total
		return err
	})
	a.optionFlags(c, options.Sums)
	a.encodingFlag(c)
	a.outputFlags(c)
	return c
}

func (a *app) sums(path string, f sumsFlags) error {
	var lists *sumfile.Lists
	err := a.read(path, func(file *os.File) (err error) {
		lists, err = sumfile.Read(codepage.Recode(file, a.encoding))
		return err
	})
	if err != nil {
		return err
	}
	a.remarks(lists.Remarks)
	if lists.Whole != nil {
		return writeSums(a, lists, lists.Whole, f, func(c *tabular.Column, sums []int) { c.Kind, c.Ints = tabular.Int, sums })
	}
	return writeSums(a, lists, lists.Floats, f, func(c *tabular.Column, sums []float64) { c.Style, c.Floats = "%.12g", sums })
}

func writeSums[T topsum.Number](a *app, lists *sumfile.Lists, values [][]T, f sumsFlags, setSums func(*tabular.Column, []T)) error {
	format, err := a.outputFormat()
	if err != nil {
		return err
	}
	var r *topsum.Result[T]
	if o := a.options.SumOptions(f.smallest); f.total == nil {
		r, err = topsum.Top(values, f.top, o)
	} else if r, err = topsum.TopWithTotal(values, lists.States, *f.total, f.top, o); err == nil && len(r.Sums) == 0 {
		a.notef("no-choice", "no choice has states that add up to %d", *f.total)
	}
	if err != nil {
		return err
	}
	block := sumColumns(lists)
	setSums(&block[0], nil)
	return a.write(a.output, func(out io.Writer) error {
		w := newWriter(out, format, block, a.options.Query.Threads)
		var indices []int
		var text []byte
		for from, size := 0, 1+1<<18/len(values); from < len(r.Sums); from += size {
			to := min(from+size, len(r.Sums))
			block.Clear()
			setSums(&block[0], r.Sums[from:to])
			for i := from; i < to; i++ {
				indices, text = r.AppendIndices(indices[:0], i), text[:0]
				for list, index := range indices {
					if lists.Names != nil {
						block[1+list].Texts = append(block[1+list].Texts, lists.Names[list][index])
					} else {
						text = strconv.AppendInt(append(text, ' '), int64(index), 10)
					}
				}
				if lists.Names == nil {
					block[1].Texts = append(block[1].Texts, string(text[1:]))
				}
			}
			if err := w.Write(block); err != nil {
				return err
			}
		}
		return w.Close()
	})
}

func sumColumns(lists *sumfile.Lists) tabular.Block {
	if lists.Names == nil {
		return tabular.Block{{Name: "sum"}, {Name: "indices", Kind: tabular.Text}}
	}
	block := tabular.Block{{Name: "sum"}}
	for _, name := range lists.Groups {
		if name == "sum" {
			for slices.Contains(lists.Groups, name) {
				name += "_"
			}
		}
		block = append(block, tabular.Column{Name: name, Kind: tabular.Text})
	}
	return block
}
