package report

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/write/tabular"
)

// The most characters in a cell of the overview, so that it fits in about 120 columns.
const (
	nameWidth = 28
	fileWidth = 20
	noteWidth = 32
)

// overview is the terminal's table of fits: what was looked for, the verdict, and the main evidence.
func (s Screening) overview(hasRun bool) (all tabular.Block) {
	first := s.Rankings[0]
	evidence := []string{"ion", "score", "ppm", "mz"}
	switch {
	case hasRun && (s.NamesFiles || first.IsList):
		evidence = append(evidence, "rt", "area")
	case hasRun:
		evidence = append(evidence, "measured", "found", "missing", "rt", "area")
	case first.IsList:
		evidence = append(evidence, "measured", "intensity")
	default:
		evidence = append(evidence, "measured", "intensity", "cosine", "found", "missing")
	}
	known := slices.Concat(scoreColumns, runColumns, measuredColumns, []matchColumn{areaColumn})
	heading := "molecule"
	if slices.ContainsFunc(first.Candidates, func(c job.Candidate) bool { return c.Name != "" }) {
		heading = "name"
	}
	for _, r := range s.Rankings {
		b := appendColumns(nil, r,
			textColumn(heading, func(row matchRow) any { return shorten(cmp.Or(row.Name, row.Text), nameWidth) }),
			textColumn("verdict", func(row matchRow) any { return row.Verdict }))
		if s.NamesFiles {
			file := s.shortFile(r)
			b = appendColumns(b, r, textColumn("file", func(matchRow) any { return file }))
		}
		for _, name := range evidence {
			b = appendColumns(b, r, known[slices.IndexFunc(known, func(c matchColumn) bool { return c.Name == name })])
		}
		b = withLetterValues(withKeptCells(b, r), r)
		if r.IsList {
			b = appendColumns(b, r, textColumn("note", func(row matchRow) any { return clipEnd(row.Note(job.Minute), noteWidth) }))
		}
		all = stack(all, b)
	}
	return all
}

// shortFile is the shortest form of a file's name that tells it from the others.
func (s Screening) shortFile(r *job.Ranking) string {
	brief := func(path string) string { return shorten(filepath.Base(path), fileWidth) }
	for _, form := range []func(string) string{brief, filepath.Base} {
		if !slices.ContainsFunc(s.Rankings, func(other *job.Ranking) bool { return other.File != r.File && form(other.File) == form(r.File) }) {
			return form(r.File)
		}
	}
	return r.File
}

// readable gives times in minutes, and shortens long lists of pooled ions.
func readable(b tabular.Block) tabular.Block {
	const mostIons = 2
	for i := range b {
		switch c := &b[i]; {
		case c.Name == "rt" && c.Kind == tabular.Float:
			c.Name, c.Style = "rt_min", "%.2f"
			for row := range c.Floats {
				c.Floats[row] /= job.Minute
			}
		case c.Name == "ion":
			for row, text := range c.Texts {
				if ions := strings.Fields(text); len(ions) > mostIons {
					c.Texts[row] = fmt.Sprintf("%s and %d more", ions[0], len(ions)-1)
				}
			}
		}
	}
	return b
}

// shorten cuts out a text's middle, as like names differ at either end.
func shorten(text string, width int) string {
	letters := []rune(text)
	if len(letters) <= width {
		return text
	}
	tail := (width - 1) / 2
	return string(letters[:width-1-tail]) + "…" + string(letters[len(letters)-tail:])
}

func clipEnd(text string, width int) string {
	if letters := []rune(text); len(letters) > width {
		return string(letters[:width-1]) + "…"
	}
	return text
}
