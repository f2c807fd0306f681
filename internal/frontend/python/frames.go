package python

import (
	"fmt"
	"strconv"
	"strings"
)

// A frame is a table that Python wrote as CSV. Its user knows the rows by their positions,
// and has never seen the lines. It holds the position of each line's row, which is -1 for
// the headings. A file has a nil frame.
type frame []int

func frameOf(source string) (f frame) {
	text, isFrame := strings.CutPrefix(source, "csv:")
	if !isFrame {
		return nil
	}
	position, quotes := -1, 0
	for line := range strings.Lines(text) {
		f = append(f, position)
		quotes += strings.Count(line, `"`)
		if quotes%2 == 0 { // else a cell goes on in the next line
			position++
		}
	}
	return f
}

// position takes a line that is counted from 1.
func (f frame) position(line int) (position int, isRow bool) {
	if line < 1 || line > len(f) {
		return 0, false
	}
	return f[line-1], f[line-1] >= 0
}

// rowOf names a line's row, or gives "" if it has none.
func (f frame) rowOf(line string) string {
	number, _ := strconv.Atoi(line) // 0 is no line
	if position, isRow := f.position(number); isRow {
		return fmt.Sprintf("row %d", position)
	}
	return ""
}
