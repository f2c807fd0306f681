package web

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/app/options"
	"github.com/isopeak/isopeak/internal/read/compounds"
	"github.com/isopeak/isopeak/internal/read/sheet"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// A layout is how the user says that a list is to be read. Its parameters are named as batch's flags.
type layout struct {
	compounds.Options
	chargeMeans *job.ChargeMeaning // nil leaves it to the list
}

func (p *params) takeLayout() (l layout, err error) {
	l.Sheet = p.takeLast("sheet")
	l.Formula = p.takeLast("formula-column")
	l.Adduct = p.takeLast("adduct-column")
	l.Charge = p.takeLast("charge-column")
	if text := p.takeLast("sequence"); text != "" {
		i, err := options.Choose(text, compounds.Sequences)
		if err != nil {
			return l, options.Usagef("{sequence}: %w", err)
		}
		l.Sequence = compounds.Sequences[i]
	}
	if text := p.takeLast("charge-means"); text != "" {
		i, err := options.Choose(text, job.ChargeMeanings)
		if err != nil {
			return l, options.Usagef("{charge-means}: %w", err)
		}
		meaning := job.ChargeMeaning(i)
		l.chargeMeans = &meaning
	}
	return l, nil
}

// choices fill the page's menus for a list.
type choices struct {
	Sheets  []string `json:"sheets"`
	Sheet   string   `json:"sheet"` // the one that was read
	Columns []column `json:"columns"`
}

type column struct {
	Value string `json:"value"` // as a parameter
	Label string `json:"label"`
}

func choicesOf(o compounds.Outline) *choices {
	const mostColumns = 500 // a menu of more is of no use
	c := &choices{Sheets: o.Sheets, Sheet: o.Sheet}
	cells := o.Columns[:min(len(o.Columns), mostColumns)]
	for i, cell := range cells {
		value := strconv.Itoa(i + 1)
		if o.IsHeaded && namesOneColumn(cell, cells) {
			value = cell
		}
		c.Columns = append(c.Columns, column{value, fmt.Sprintf("%s (%d)", cmp.Or(syntax.Clip(cell), "Column"), i+1)})
	}
	return c
}

// namesOneColumn reports whether a heading can stand for its column. That is safer than
// its number, which another column may have as its heading.
func namesOneColumn(heading string, all []string) bool {
	const longest = 200 // bytes; it goes into an address
	isRepeated := slices.Contains(all[slices.Index(all, heading)+1:], heading)
	return !isRepeated && sheet.Word(heading) != "" && heading != compounds.None && len(heading) <= longest
}

// A listError is a refusal of a list, with what the user might choose instead.
type listError struct {
	error
	choices *choices
}

func (e listError) Unwrap() error { return e.error }
