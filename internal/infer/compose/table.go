// Package compose lists the compositions whose mass lies in a window.
//
// Nested loops would spend their time on the light elements, which have the most counts.
// So those are tabulated once, and only the heavy ones are looped over.
//
// The lightest of all, usually hydrogen, is not even tabulated. It is the filler: a mass
// can be filled up to a target only if the two leave the same remainder when they are
// divided by the filler's mass. So the table is in buckets by that remainder. With
// hydrogen at 1.00783, and 44.026 Da left to fill:
//
//	entry   mass     remainder
//	C2O     39.995   0.690      the target's is 0.690 too: 4 hydrogens fit, C2H4O
//	CN2     40.006   0.701      in another bucket, and never looked at
//
// Each bucket is sorted by mass, so a look-up stops at the first entry that is too heavy.
// The work is then in proportion to the output, and the table fits the cache.
package compose

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sort"

	"github.com/isopeak/isopeak/internal/machine/stop"
)

// A Kind is atoms of one mass, and how many there may be.
type Kind struct {
	Mass     float64
	Min, Max int
}

// MostWithin is the greatest count that weighs no more than a mass.
func (k Kind) MostWithin(mass float64) int { return int(min(float64(k.Max), math.Floor(mass/k.Mass))) }

// TableKinds is how many kinds a table can hold beside its filler.
const TableKinds = 3

// An Entry is some counts of a table's kinds.
type Entry struct {
	Mass   float64
	Counts [TableKinds]int32
}

// A Table holds all the entries up to some mass.
type Table struct {
	filler  Kind
	entries []Entry // by bucket, and then by mass
	starts  []int   // of each bucket, and the end
	perDa   float64 // buckets
}

// Size is the number of entries that some kinds have up to a mass, or a little more.
func Size(kinds []Kind, mass float64) float64 {
	box, simplex, room := 1.0, 1.0, mass
	for _, k := range kinds {
		room += k.Mass / 2
	}
	for i, k := range kinds {
		box *= float64(max(0, k.MostWithin(mass)-k.Min) + 1)
		simplex *= room / k.Mass / float64(i+1)
	}
	return min(box, simplex)
}

// NewTable tabulates at most TableKinds, for windows of about some width up to a mass.
// If ctx ends, the table is unfinished.
func NewTable(ctx context.Context, filler Kind, kinds []Kind, mass, width float64) *Table {
	// With buckets half a window wide, two entries in three that are looked at fit.
	const bucketsPerWindow, mostBuckets = 2, 1 << 12
	all := make([]Entry, 1, int(Size(kinds, mass))+1)
	for i, k := range kinds {
		// Each entry so far takes this kind's least count, and copies of it take the others.
		for at := range len(all) {
			e := all[at]
			for count := k.Min; count <= max(k.Min, k.MostWithin(mass-e.Mass)); count++ {
				next := e
				next.Mass, next.Counts[i] = e.Mass+float64(count)*k.Mass, int32(count)
				if count == k.Min {
					all[at] = next
				} else {
					all = append(all, next)
				}
			}
		}
	}
	all, spare := byFillers(all, filler.Mass), all
	buckets := int(max(1, min(mostBuckets, float64(len(all)), bucketsPerWindow*filler.Mass/width)))
	t := &Table{filler: filler, entries: spare, starts: make([]int, buckets+2), perDa: float64(buckets) / filler.Mass}
	for _, e := range all {
		t.starts[t.step(e.Mass)%buckets+2]++
	}
	for i := 2; i < len(t.starts); i++ {
		t.starts[i] += t.starts[i-1]
	}
	for _, e := range all {
		next := &t.starts[t.step(e.Mass)%buckets+1]
		t.entries[*next] = e
		*next++
	}
	t.starts = t.starts[:buckets+1]
	for bucket := 0; bucket < buckets && stop.Err(ctx) == nil; bucket++ {
		// Only those that weigh the same whole number of fillers are out of order.
		for rest := t.entries[t.starts[bucket]:t.starts[bucket+1]]; len(rest) > 0; {
			alike := 1
			for alike < len(rest) && int(rest[alike].Mass/filler.Mass) == int(rest[0].Mass/filler.Mass) {
				alike++
			}
			slices.SortFunc(rest[:alike], func(a, b Entry) int { return cmp.Compare(a.Mass, b.Mass) })
			rest = rest[alike:]
		}
	}
	return t
}

// byFillers orders entries by the whole fillers that they weigh, in linear time.
func byFillers(entries []Entry, fillerMass float64) []Entry {
	var starts []int
	for _, e := range entries {
		next := int(e.Mass/fillerMass) + 1
		for len(starts) <= next {
			starts = append(starts, 0)
		}
		starts[next]++
	}
	for i := 1; i < len(starts); i++ {
		starts[i] += starts[i-1]
	}
	ordered := make([]Entry, len(entries))
	for _, e := range entries {
		next := &starts[int(e.Mass/fillerMass)]
		ordered[*next] = e
		*next++
	}
	return ordered
}

// step counts buckets from a mass of 0, round and round.
func (t *Table) step(mass float64) int { return int(max(0, mass) * t.perDa) }

// A Hit is an entry, and the fillers that bring it into a window.
type Hit struct {
	*Entry
	Fillers int32
}

// AppendWithin appends the hits whose mass lies from low to high.
func (t *Table) AppendWithin(hits []Hit, low, high float64) []Hit {
	const rounding = 1e-9 // in Da; more than a remainder can be off
	f, buckets := t.filler, len(t.starts)-1
	lightest, heaviest := low-float64(f.Max)*f.Mass-rounding, high-float64(f.Min)*f.Mass+rounding
	if heaviest < 0 {
		return hits
	}
	perFiller := 1 / f.Mass
	first := t.step(low - rounding)
	last := min(t.step(high+rounding), first+buckets-1)
	next := first % buckets
	for range last - first + 1 {
		bucket := t.entries[t.starts[next]:t.starts[next+1]]
		if next++; next == buckets {
			next = 0
		}
		if lightest > 0 {
			bucket = bucket[sort.Search(len(bucket), func(i int) bool { return bucket[i].Mass >= lightest }):]
		}
		for i := range bucket {
			e := &bucket[i]
			if e.Mass > heaviest {
				break
			}
			// The count starts one too high if rounding has it so, and the test sets that right.
			for n := min(f.Max, int((high-e.Mass+rounding)*perFiller)); n >= f.Min; n-- {
				mass := e.Mass + float64(n)*f.Mass
				if mass < low {
					break
				}
				if mass <= high {
					hits = append(hits, Hit{e, int32(n)})
				}
			}
		}
	}
	return hits
}
