package spectrum

import (
	"slices"
	"strings"

	"github.com/isopeak/isopeak/internal/read/sheet"
)

// A quantity is a column that a peak list needs. Its headings are as sheet.Word spells them.
type quantity struct {
	name     string
	headings []string // the likeliest first
	parts    []string // a heading that holds one of these serves too, if no other does
}

var (
	mzColumn = quantity{
		name: "m/z",
		headings: strings.Fields(`mz mzvalue mzobserved observedmz measuredmz measmz mzexp expmz centroidmz peakmz moverz masscharge masstocharge
			masstochargeratio mass massmz mzda mzth massda massamu centroidmass measuredmass observedmass xthomsons xmasstocharge xdaltons centerx x`),
		parts: []string{"mz", "masscharge", "masstocharge"},
	}
	heightColumn = quantity{
		name: "intensity",
		headings: strings.Fields(`intensity intens inten int i into absoluteintensity absint absinten intensitycounts intensitycps intensityau peakintensity ai
			abundance abund height peakheight counts count ycounts cps signal relativeintensity relative relint relinten relintens relativeabundance
			probability area peakarea y`),
		parts: []string{"intensit", "abundance", "height"},
	}
)

// timeWords head the first column of a chromatogram, which programs export as they do a spectrum.
var timeWords = strings.Fields("time rt rettime retentiontime rtime min minutes xminutes xseconds")

func isTime(heading string) bool {
	return slices.Contains(timeWords, sheet.Word(heading)) || slices.Contains(timeWords, withoutUnit(heading))
}

// scanWords head the other columns that say which scan a row of a flattened run is from.
var scanWords = strings.Fields(`scan scannumber scannum scanno scanid scanindex spectrum spectrumid spectrumindex frame
	scantime rtmin rts rtsec rtseconds rtminutes timemin timesec retentiontimemin`)

func isScan(heading string) bool {
	return slices.Contains(scanWords, sheet.Word(heading)) || slices.Contains(scanWords, withoutUnit(heading))
}

// headingsOf splits a header above so many columns. Where spaces part them, a unit as in
// "I %" belongs to the word before it, and a spare # only makes the line a comment.
func headingsOf(row sheet.Row, delimiter byte, columns int) []string {
	words := cellsOf(row, delimiter)
	if delimiter != spaces || len(words) <= columns {
		return words
	}
	var headings []string
	for i, word := range words {
		if i > 0 && strings.ContainsAny(word[:1], "%([") {
			headings[len(headings)-1] += " " + word
		} else {
			headings = append(headings, word)
		}
	}
	if len(headings) > columns && headings[0] == "#" {
		return headings[1:]
	}
	return headings
}

// otherWords make a heading that of some other quantity.
var otherWords = []string{"error", "delta", "diff", "ppm", "calc", "theo", "precursor", "width", "noise", "baseline", "min", "max"}

// find returns the quantity's column, or -1.
func (q quantity) find(cells []string) int {
	words, bare := make([]string, len(cells)), make([]string, len(cells))
	for i, cell := range cells {
		words[i] = sheet.Word(cell)
		bare[i] = words[i]
		if strings.ContainsAny(cell, "([") {
			bare[i] = withoutUnit(cell)
		}
	}
	for _, spellings := range [][]string{words, bare} {
		for _, heading := range q.headings {
			if i := slices.Index(spellings, heading); i >= 0 {
				return i
			}
		}
	}
	holdsOneOf := func(word string, parts []string) bool {
		return slices.ContainsFunc(parts, func(part string) bool { return strings.Contains(word, part) })
	}
	const longest = 30 // letters; more are a sentence
	fits := func(word string) bool {
		return len(word) <= longest && holdsOneOf(word, q.parts) && !holdsOneOf(word, otherWords)
	}
	if i := slices.IndexFunc(words, fits); i >= 0 && !slices.ContainsFunc(words[i+1:], fits) {
		return i
	}
	return -1
}

// withoutUnit spells a heading such as "Mass [Da]" without what is in brackets.
func withoutUnit(heading string) string {
	if i := strings.IndexAny(heading, "(["); i > 0 {
		heading = heading[:i]
	}
	return sheet.Word(heading)
}
