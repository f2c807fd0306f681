// Package sumfile reads the lists that the sums command takes.
package sumfile

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/isopeak/isopeak/internal/read/sheet"
	"github.com/isopeak/isopeak/internal/text/fault"
	"github.com/isopeak/isopeak/internal/text/number"
	"github.com/isopeak/isopeak/internal/text/remark"
	"github.com/isopeak/isopeak/internal/text/syntax"
	"golang.org/x/text/unicode/norm"
)

// Lists are a file's content. The values are Whole if all are written as
// integers, and else Floats.
type Lists struct {
	Whole  [][]int
	Floats [][]float64
	States [][]int // nil unless given

	Groups []string   // for a table, each list's name
	Names  [][]string // nil unless given

	Remarks []remark.Remark // for the user
}

// A cell is a value's text, and where it stands.
type cell struct {
	text         string
	line, column int32
}

func (c cell) errorf(format string, args ...any) error {
	return fault.New("bad-list", "line %d, column %d: %q %s", c.line, c.column, syntax.Clip(c.text), fmt.Sprintf(format, args...))
}

// Read reads one list a line, or a table with the columns group and value, and
// perhaps name and state.
func Read(file io.Reader) (*Lists, error) {
	r, err := sheet.Open(file, "")
	if err != nil {
		return nil, err
	}
	l := &Lists{Remarks: r.Remarks}
	var cells [][]cell
	header, isTable := r.Header(func(rows []sheet.Row, i int) int {
		return min(1, len(columns(rows[i], "group"))*len(columns(rows[i], "value")))
	})
	if isTable {
		cells, err = l.readTable(r, header)
	} else {
		cells, err = l.readLines(r)
	}
	switch {
	case err != io.EOF:
		return nil, err
	case len(cells) == 0:
		return nil, fault.New("bad-list", "there are no lists; write one a line, or a table with the columns group and value")
	}
	return l, l.convert(cells)
}

func columns(header sheet.Row, name string) (found []int) {
	for i, heading := range header.Cells {
		if sheet.Word(heading) == name {
			found = append(found, i)
		}
	}
	return found
}

func (l *Lists) readTable(r *sheet.Reader, header sheet.Row) (cells [][]cell, err error) {
	at := map[string]int{}
	for _, name := range []string{"group", "value", "name", "state"} {
		found := append(columns(header, name), -1)
		if at[name] = found[0]; len(found) > 2 {
			return nil, fault.New("bad-list", "line %d: there are two columns %s", header.Line, name)
		}
	}
	groups, alike := map[string]int{}, map[string]string{}
	for {
		row, err := r.Read(nil)
		if err != nil {
			return cells, err
		}
		if slices.Equal(row.Cells, header.Cells) {
			continue
		}
		get := func(name string) cell { return cell{row.Cell(at[name]), int32(row.Line), int32(at[name] + 1)} }
		if len(row.Cells) > len(header.Cells) && strings.Join(row.Cells[len(header.Cells):], "") != "" {
			return nil, fault.New("bad-list", "line %d has more cells than the header; put quotes around a cell that holds %q", row.Line, r.Delimiter)
		}
		group := get("group")
		if group.text == "" {
			return nil, fault.New("bad-list", "line %d, column %d: the group is empty", group.line, group.column)
		}
		group.text = norm.NFC.String(group.text)
		g, known := groups[group.text]
		if !known {
			word := strings.ToLower(strings.TrimRight(norm.NFKC.String(group.text), "."))
			if alike[word] != "" {
				l.Remarks = append(l.Remarks, remark.Warnf("similar-groups", "line %d: %q is another group than %q", row.Line, group.text, alike[word]))
			} else if word == "total" {
				l.Remarks = append(l.Remarks, remark.Warnf("read-as-group", "line %d: %q is taken for a group", row.Line, group.text))
			}
			alike[word] = group.text
			g, groups[group.text] = len(cells), len(cells)
			cells, l.Groups = append(cells, nil), append(l.Groups, group.text)
		}
		if at["name"] >= 0 {
			l.Names = appendAt(l.Names, g, get("name").text)
		}
		if state, given := len(cells[g]), get("state"); at["state"] >= 0 {
			if given.text != "" {
				if state, err = number.Whole(given.text); err != nil {
					return nil, given.errorf("is not a whole number")
				}
			}
			l.States = appendAt(l.States, g, state)
		}
		cells[g] = append(cells[g], get("value"))
	}
}

func appendAt[T any](lists [][]T, i int, value T) [][]T {
	if i == len(lists) {
		lists = append(lists, nil)
	}
	lists[i] = append(lists[i], value)
	return lists
}

func (l *Lists) convert(cells [][]cell) error {
	var decimals sheet.Decimals
	for _, list := range cells {
		for _, c := range list {
			decimals.See(c.text)
		}
	}
	whole, mixed := true, decimals.Check()
	var tooLarge error
	for _, list := range cells {
		floats, ints := make([]float64, len(list)), []int(nil)
		for i, c := range list {
			text := decimals.Plain(c.text)
			x, err := strconv.ParseFloat(strings.Replace(text, "∞", "inf", 1), 64)
			if mixed != nil && strings.Contains(c.text, ",") {
				return fmt.Errorf("line %d, column %d: %w", c.line, c.column, mixed)
			}
			if err != nil || math.IsNaN(x) || strings.ContainsAny(text, "xX_") {
				return c.errorf("is not a number")
			}
			if floats[i], whole = x, whole && strings.Trim(text, "+-0123456789") == ""; whole {
				n, err := strconv.Atoi(text)
				if ints = append(ints, n); err != nil && tooLarge == nil {
					tooLarge = c.errorf("would overflow an integer; write %s.0 to add in floating point", syntax.Clip(text))
				}
			}
		}
		l.Floats, l.Whole = append(l.Floats, floats), append(l.Whole, ints)
	}
	if whole {
		l.Floats = nil
		return tooLarge
	}
	l.Whole = nil
	return mixed
}
