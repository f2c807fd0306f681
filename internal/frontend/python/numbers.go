package python

import (
	"errors"
	"unsafe"

	"github.com/isopeak/isopeak/internal/app/options"
	"github.com/isopeak/isopeak/internal/text/number"
	"github.com/isopeak/isopeak/topsum"
)

// lists reads the words as a number of lists, their lengths, and their values. It
// also returns the words after those.
func lists[T int | float64](words []int) (all [][]T, rest []int) {
	lengths, rest := words[1:1+words[0]], words[1+words[0]:]
	for _, n := range lengths {
		all, rest = append(all, unsafe.Slice((*T)(unsafe.Pointer(unsafe.SliceData(rest[:n]))), n)), rest[n:]
	}
	return all, rest
}

// sums takes the lists and then their states, and the arguments top, total,
// smallest and the values' type.
func sums(c call, r *Reply) error {
	if c.args[3] == "i8" {
		return sumsOf[int](c, r)
	}
	return sumsOf[float64](c, r)
}

func sumsOf[T int | float64](c call, r *Reply) error {
	top, err := options.Count(c.args[0])
	if err != nil {
		return options.Usagef("{top}: %w", err)
	}
	values, rest := lists[T](c.words)
	var result *topsum.Result[T]
	if o := c.job.SumOptions(c.args[2] == "True"); c.args[1] == "None" {
		result, err = topsum.Top(values, top, o)
	} else if total, fault := number.Whole(c.args[1]); fault != nil {
		return options.Usagef("{total}: %w", fault)
	} else {
		states, _ := lists[int](rest)
		result, err = topsum.TopWithTotal(values, states, total, top, o)
	}
	if err != nil {
		return err
	}
	size := len(result.Sums) * len(values)
	if size > 500_000_000 {
		return errors.New("the indices would pass the limit of 500 million; ask for fewer sums")
	}
	indices := make([]int, 0, size)
	for i := range result.Sums {
		indices = result.AppendIndices(indices, i)
	}
	addArray(r, "sum", result.Sums)
	addArray(r, "indices", indices)
	return nil
}
