package web

import (
	"fmt"
	"slices"
	"strings"
)

// autoWidth, as the page's resolution or fwhm, is a width that the user has not chosen.
const autoWidth = "auto"

// usualWidths stand in for it.
var usualWidths = map[string]string{"resolution": "60k", "fwhm": "0.7"}

// takeAutoWidth removes such a width, and returns the parameters that stand in for it, or nil.
func (p *params) takeAutoWidth() (usual params) {
	i := slices.IndexFunc(*p, func(pair [2]string) bool {
		return usualWidths[pair[0]] != "" && strings.EqualFold(pair[1], autoWidth)
	})
	if i < 0 {
		return nil
	}
	name := (*p)[i][0]
	p.take(name)
	usual = params{{name, usualWidths[name]}}
	if analyzer := p.takeLast("analyzer"); analyzer != "" {
		usual = append(usual, [2]string{"analyzer", analyzer})
	}
	return usual
}

// wordsOnWidth says, for the legend, what an automatic width is drawn as.
func wordsOnWidth(usual params) string {
	quantity := map[string]string{"resolution": "resolving power", "fwhm": "peak width"}[usual[0][0]]
	return fmt.Sprintf("The %s is %s.", quantity, usual[0][1])
}
