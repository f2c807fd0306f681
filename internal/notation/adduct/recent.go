package adduct

import (
	"hash/maphash"
	"strings"
	"sync/atomic"

	"github.com/isopeak/isopeak/internal/chemistry/element"
)

// A list gives the same few adducts to every row, and reading one takes as long as a
// small pattern does. So each text's last reading is kept, in a place that its hash picks.
var (
	recent     [64]atomic.Pointer[reading]
	recentSeed = maphash.MakeSeed()
)

// longestKept bounds the memory. Real adducts are far shorter.
const longestKept = 100

type reading struct {
	table  *element.Table
	adduct *Adduct
}

// Parse reads an adduct. Callers share the result, which nothing changes.
func Parse(text string, table *element.Table) (*Adduct, error) {
	if len(text) > longestKept {
		return parse(text, table)
	}
	place := &recent[maphash.String(recentSeed, text)%uint64(len(recent))]
	if last := place.Load(); last != nil && last.table == table && last.adduct.text == text {
		return last.adduct, nil
	}
	a, err := parse(strings.Clone(text), table) // a cell's text may be part of a long row
	if err == nil {
		place.Store(&reading{table, a})
	}
	return a, err
}
