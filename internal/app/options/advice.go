package options

import (
	"errors"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/notation/formula"
	"github.com/isopeak/isopeak/internal/read/sheet"
	"github.com/isopeak/isopeak/internal/read/spectrum"
	"github.com/isopeak/isopeak/internal/read/textfile"
	"github.com/isopeak/isopeak/internal/text/remark"
)

// advice says which options help with each of the library's refusals and warnings.
// The library knows no flags, so it says only what is wrong.
var advice = []struct {
	topic error
	text  string
}{
	{isopeak.ErrTooManyPeaks, "ask for fewer with --top, a lower --cover or a higher --threshold, merge them with --nominal or --resolution, or raise --max-peaks"},
	{isopeak.ErrTooWide, "ask for fewer with a higher --threshold, or merge them with --resolution"},
	{isopeak.ErrTooManyPoints, "lower --resolution, raise --step or --threshold, or take the fine structure with --top"},
	{isopeak.ErrSearchTooLarge, "narrow it with fewer --atoms or ranges for them, a lower --ppm, or fewer ions"},
	{spectrum.ErrSeveral, "pick one with --scan or --rt"},
	{spectrum.ErrNoTimes, "pick one with --scan"},
	{spectrum.ErrNoneToPick, "pick one with --scan"},
	{sheet.ErrOtherSheets, "batch takes another with --sheet"},
	{textfile.ErrCodePage, "or name its code page with --encoding, as in cp1251 or shift_jis"},
}

// Advice is the ending that a front end gives to a message about err, or "".
func Advice(err error) string {
	var word formula.UnknownWord
	if errors.As(err, &word) {
		return "; or name it with --define " + string(word) + "=FORMULA"
	}
	for _, entry := range advice {
		if errors.Is(err, entry.topic) {
			return "; " + entry.text
		}
	}
	return ""
}

// Explain gives an error's message, with any advice.
func Explain(err error) string { return err.Error() + Advice(err) }

// Advised returns a remark with any advice added to its text.
func Advised(r remark.Remark) remark.Remark {
	return remark.Remark{Kind: r.Kind, Text: r.Text + Advice(remark.Topic(r))}
}
