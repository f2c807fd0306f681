package python

import (
	"fmt"
	"regexp"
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

// lineOrUsersText needs the word before "line", since a sample may be called "cell line 2".
var lineOrUsersText = regexp.MustCompile(usersText + `|(^|\bon |\bwith )line ([0-9]+)( of the )?`)

// withRows rewrites a message so that it names rows in place of lines. A line "of the"
// metabolites or derivatives is another table's, and stays.
func (f frame) withRows(message string) string {
	return lineOrUsersText.ReplaceAllStringFunc(message, func(found string) string {
		parts := lineOrUsersText.FindStringSubmatch(found)
		if parts == nil || parts[3] != "" {
			return found
		}
		line, _ := strconv.Atoi(parts[2]) // 0 for the user's text
		position, isRow := f.position(line)
		if !isRow {
			return found
		}
		return fmt.Sprintf("%srow %d", strings.Replace(parts[1], "on", "in", 1), position)
	})
}

// errorWithRows is withRows for an error, which keeps its cause.
func (f frame) errorWithRows(err error) error { return reworded{err, f.withRows(err.Error())} }

type reworded struct {
	cause   error
	message string
}

func (e reworded) Error() string { return e.message }
func (e reworded) Unwrap() error { return e.cause }
