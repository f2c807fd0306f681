package web

import (
	"fmt"
	"slices"
	"strings"

	"github.com/isopeak/isopeak/internal/app/job"
)

// autoWidth, as the page's resolution or fwhm, is a width that the user has not chosen.
// A pattern needs some width to be drawn, but a guess must not bind a match.
const autoWidth = "auto"

// usualWidths stand in for it where no spectrum shows one.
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

// measuredWidth returns the width that the best fit found, or nil. One peak alone shows none.
func measuredWidth(r *job.Ranking) params {
	const unitMass = 0.2 // in m/z; wider peaks are a quadrupole's or a trap's, and have one width at every m/z
	if r == nil || len(r.Fits) == 0 || r.Fits[0].Found < 2 {
		return nil
	}
	best := r.Fits[0]
	if width := best.Expected.MZ[0] / best.Resolution; width >= unitMass {
		return params{{"fwhm", fmt.Sprintf("%.2f", width)}}
	}
	return params{{"resolution", fmt.Sprintf("%.0f", best.Resolution)}}
}

// drawnWidth chooses what an automatic width is drawn as, and words that for the legend.
func drawnWidth(usual params, r *job.Ranking) (width params, words string) {
	width = measuredWidth(r)
	source := "as the spectrum shows"
	if width == nil {
		width, source = usual, "until a spectrum shows another"
	}
	quantity := map[string]string{"resolution": "resolving power", "fwhm": "peak width"}[width[0][0]]
	return width, fmt.Sprintf("The %s is %s, %s.", quantity, width[0][1], source)
}
